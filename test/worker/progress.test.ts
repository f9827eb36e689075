import { expect, test } from 'vitest';
import { reportingProgress } from '../../src/worker/progress';

function textsOf(events) {
  const texts = [];
  let now = 0;
  const onProgress = reportingProgress(
    ({ text }) => texts.push(text),
    () => now,
  );
  for (const [time, phase, fraction] of events) {
    now = time;
    onProgress({ phase, fraction });
  }
  return texts;
}

const steady = (phase, start, seconds, times) => times.map((time) => [start + time, phase, time / seconds]);

test('a short run reports nothing', () => {
  expect(textsOf(steady('solving', 0, 0.3, [0, 0.1, 0.2, 0.3]))).toEqual([]);
});

test('a long run reports the time left, a few times a second', () => {
  expect(textsOf(steady('solving', 0, 8, [0, 2, 2.01, 2.02, 4]))).toEqual([
    'Solving: 25%, about 6 s left',
    'Solving: 50%, about 4 s left',
  ]);
  expect(textsOf(steady('solving', 0, 7200, [0, 1]))).toEqual(['Solving: 0%, about 2 h left']);
});

test('each phase is timed from its own start', () => {
  const events = [...steady('solving', 0, 100, [0, 100]), ...steady('checking', 101, 4, [0, 1])];
  expect(textsOf(events).slice(1)).toEqual(['Estimating the error: 0%', 'Estimating the error: 25%, about 3 s left']);
});
