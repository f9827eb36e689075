import { expect, it } from 'vitest';
import { depthsOf } from '../../webview/methods/overlap';

it('a curve is as deep as the curves that cover it, wherever their points lie', () => {
  const line = (slope, x) => ({ x, y: x.map((at) => slope * at) });
  const axis = { min: 0, max: 4 };
  const curves = [line(1, [0, 2, 4]), line(0.5, [1, 2, 3, 4]), line(1, [0, 1, 3, 4]), line(1.001, [0, 4])];
  expect(depthsOf(curves, axis, axis)).toEqual([2, 0, 1, 0]);
});
