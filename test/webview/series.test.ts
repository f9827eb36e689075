import { expect, test } from 'vitest';
import { bandOf, decadesOf, extentOf, logMagnitudes } from '../../webview/charts/series';
import { roundTicks } from '../../webview/charts/ticks';
import { trendOf } from '../../webview/views/drift';

const traceOf = (min, max) => ({
  name: 'q',
  t: Float64Array.from(min.keys()),
  min: Float64Array.from(min),
  max: Float64Array.from(max),
});

test.each([
  ['a bounded error', (t) => Math.sin(t) ** 2, 'level'],
  ['a linear drift', (t) => -t, 'growing ×2'],
  ['a quadratic drift', (t) => t * t, 'growing ×4'],
  ['a drift in the last digit', (t) => 1e-18 * t, 'rounding'],
])('%s is told apart', (_case, change, trend) => {
  const values = Array.from({ length: 1001 }, (_, t) => change(t));
  expect(trendOf(traceOf(values, values), 1)).toBe(trend);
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

test('a slice that the curve only passes through is one point, but a peak keeps its height', () => {
  const { top, bottom } = bandOf(traceOf([0, 2, 5, 1], [1, 4, 9, 3]), 'ink');
  expect([...top, ...bottom]).toEqual([1, 3, 9, 3, 0, 3, 5, 1]);
});

test.each([
  [0, 0],
  [3, 3],
  [-1e-20, 1e-20],
  [1e9, 1e9 + 1],
  [-1e307, 5e307],
])('values from %d to %d get an axis that holds them, with a few ticks', (low, high) => {
  const { min, max } = extentOf([[low, NaN, high]]);
  expect([min < low, high < max, Number.isFinite(max - min)]).toEqual([true, true, true]);
  const ticks = roundTicks(min, max, 6);
  expect(ticks.length).toBeGreaterThanOrEqual(2);
  expect(ticks.length).toBeLessThanOrEqual(7);
});

test('ticks are round, and reach both ends if those are', () => {
  expect(roundTicks(-1.14, 1.14, 6)).toEqual([-1, -0.5, 0, 0.5, 1]);
  expect(roundTicks(0, 0.3, 4)).toEqual([0, 0.1, 0.2, 0.3].map((tick) => expect.closeTo(tick, 15)));
});
