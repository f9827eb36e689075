import { expect, test } from 'vitest';
import { previewJobs } from '../../src/worker/preview-job';
import { shown, spring } from './previewing';

const move = (name, written, value) => ({ name, written, value });
const endOf = (text, ...moves) => shown(text, { moves, role: 'draft' }).solved.run.end.state[0];
const written = (text, ...moves) =>
  previewJobs
    .sliderEdits({ text, moves })
    .sort((a, b) => b.range.start - a.range.start)
    .reduce((all, { range, text }) => all.slice(0, range.start) + text + all.slice(range.end), text);

test('each plain number has a slider, over its own range if it has one', () => {
  const text =
    "n = 3\na = pi/2 in 0 .. 2 pi\nb = -4\nc = 2 b\nq'' = -a q^n + c\nq(0) = 1\nq'(0) = 0\ntime: 1\nstep: 0.01";
  expect(shown(text).summary.summary.sliders).toMatchObject([
    { name: 'a', min: 0, max: 2 * Math.PI, written: Math.PI / 2 },
    { name: 'b', min: -8, max: 0, scale: 'linear' },
    { name: 'n', min: 1, max: 6, scale: 'whole' },
    { label: 'step', written: 0.01, scale: 'logarithmic' },
  ]);
});

test('a slider gives the solution at its value, until the file changes that number', () => {
  expect(endOf(spring(), move('w', 2, 3))).toBeCloseTo(Math.cos(30), 8);
  expect(endOf(spring(), move('w', 7, 3))).toBeCloseTo(Math.cos(20), 8);
});

test('a slider of a size works together with the others, and back again', () => {
  const text = "n = 2\na = 1\nq'' = sum(a for i in 1..n)\nq(0) = 0\nq'(0) = 0\ntime: 2";
  expect(endOf(text, move('n', 2, 5), move('a', 1, 3))).toBeCloseTo(30, 10);
  expect(endOf(text, move('n', 2, 5))).toBeCloseTo(10, 10);
  expect(endOf(text, move('a', 1, 3))).toBeCloseTo(12, 10);
});

test.each([
  ['step: 0.1', 0.1],
  ['steps: 100', 0.1],
  ['tolerance: 1e-3', 0],
  ['', 0],
])('the slider of the step replaces "%s", in the run and in the file', (setting, step) => {
  const text = spring(`time: 0 .. 10\nmethod: verlet\n${setting}`).trim();
  // Verlet turns by 2 asin(h w/2) in a step.
  expect(endOf(text, move('step:', step, 0.25))).toBeCloseTo(Math.cos(40 * 2 * Math.asin(0.25)), 12);
  expect(written(text, move('step:', step, 0.25)).trim()).toBe(
    spring('time: 0 .. 10\nmethod: verlet\nstep: 0.25').trim(),
  );
});

test('writing changes the numbers and nothing else', () => {
  const text = spring().replace('w = 2', 'w = -2 in -3 .. 3  # the frequency');
  expect(written(text, move('w', -2, 0.5))).toBe(text.replace('-2', '0.5'));
});

test('a value at which the problem cannot start is refused', () => {
  const { status } = shown(spring().replace('q(0) = 1', 'q(0) = 1/w'), { moves: [move('w', 2, 0)], role: 'draft' });
  expect(status.status.kind).toBe('refused');
});

test('a draft leaves out the error and the stability region', () => {
  const page = shown(spring(), { role: 'draft', wishes: { tab: 'stability' } });
  expect([page.status.status.kind, page.stability, page.summary.summary.run.error]).toEqual([
    'draft',
    undefined,
    undefined,
  ]);
});
