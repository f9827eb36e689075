import type { VectorFunction } from './system';

/** The Clenshaw-Curtis rule on [0, 1]. It has nodes at the ends, so no jump in a force can hide beside one. */
const INTERVALS = 16;
const NODES = Array.from({ length: INTERVALS + 1 }, (_, j) => (1 - Math.cos((Math.PI * j) / INTERVALS)) / 2);
const WEIGHTS = NODES.map((_, j) => {
  let sum = 1;
  for (let k = 1; k <= INTERVALS / 2; k++) {
    sum -= ((k === INTERVALS / 2 ? 1 : 2) * Math.cos((2 * Math.PI * j * k) / INTERVALS)) / (4 * k * k - 1);
  }
  return ((j % INTERVALS === 0 ? 0.5 : 1) * sum) / INTERVALS;
});

const TOLERANCE = 1e-14;
const DEEPEST = 60;
const MOST_PANELS = 4000;
/** The path starts this far along, as a force such as q/norm(q) is 0/0 at the origin itself. */
const FIRST_NODE = 1e-40;

/** The work against a force on the straight path from `base` to x, to rounding; NaN where the quadrature fails. */
export function lineIntegral(force: VectorFunction, base: Float64Array): (x: Float64Array) => number {
  const [point, value] = [new Float64Array(base.length), new Float64Array(base.length)];
  let [end, panels, magnitude] = [base, 0, 0];

  const rule = (from: number, to: number): number => {
    let sum = (magnitude = 0);
    for (let j = 0; j <= INTERVALS; j++) {
      const s = Math.max(FIRST_NODE, from + (to - from) * NODES[j]);
      for (let i = 0; i < point.length; i++) point[i] = base[i] + s * (end[i] - base[i]);
      force.evaluate(0, point, point, value);
      for (let i = 0; i < point.length; i++) {
        const term = (to - from) * WEIGHTS[j] * value[i] * (end[i] - base[i]);
        sum -= term;
        magnitude += Math.abs(term);
      }
    }
    return sum;
  };

  /** `scale` is the size of the integrand as far as it is known: an estimate from a panel with a pole would be huge. */
  const refine = (from: number, to: number, coarse: number, scale: number, depth: number): number => {
    if (depth === DEEPEST || ++panels > MOST_PANELS || !Number.isFinite(coarse)) return NaN;
    const middle = (from + to) / 2;
    const [left, leftSize] = [rule(from, middle), magnitude];
    const [right, rightSize] = [rule(middle, to), magnitude];
    if (Math.abs(left + right - coarse) <= TOLERANCE * (scale + leftSize + rightSize)) return left + right;
    return (
      refine(from, middle, left, scale + Math.min(leftSize, rightSize), depth + 1) +
      refine(middle, to, right, scale + Math.min(leftSize, rightSize), depth + 1)
    );
  };

  return (x) => {
    [end, panels] = [x, 0];
    return refine(0, 1, rule(0, 1), 0, 0);
  };
}
