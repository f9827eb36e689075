import { expect, test } from 'vitest';
import { decadesOf, logMagnitudes, outline } from '../../webview/charts/series';

const traceOf = (min, max) => ({
  name: 'q',
  t: Float64Array.from(min.keys()),
  min: Float64Array.from(min),
  max: Float64Array.from(max),
});

test('an outline goes out along the top and back along the bottom', () => {
  expect(outline(traceOf([-1, -2], [3, 4])).flatMap(({ x, y }) => [x, y])).toEqual([0, 3, 1, 4, 1, -2, 0, -1]);
});

test('the larger side of a signed change counts', () => {
  expect([...logMagnitudes(traceOf([0, -100, -1], [0, 10, 1000]))]).toEqual([-Infinity, 2, 3]);
});

test('a zero does not spoil the range of a logarithmic axis', () => {
  const values = [0, 2e-12, 2e-9];
  expect(decadesOf([logMagnitudes(traceOf(values, values))])).toEqual({ min: -12, max: -8, tickStep: 1 });
});

test('an error that is zero throughout has no range', () => {
  expect(decadesOf([logMagnitudes(traceOf([0, 0], [0, 0]))])).toBeUndefined();
});
