// A function on [0, 1] as a polynomial on each interval of a mesh: its values at the left end and at the Gauss points.

import { lagrangeIntegral } from '../../numerics/lagrange';
import { gaussRule, type QuadratureRule } from '../../numerics/legendre';
import { once } from '../../numerics/memo';

/** Even, so that no growing mode meets a pole of the method. The order is 12 at the mesh points, and 7 between. */
export const STAGES = 6;
/** The values on each interval. */
export const PLACES = STAGES + 1;

export interface StageRule extends QuadratureRule {
  /** A row for each stage, and then the weights. */
  readonly rows: readonly Float64Array[];
}

export function stageRule(rule: QuadratureRule): StageRule {
  const { nodes } = rule;
  const stages = nodes.map((c) => Float64Array.from(nodes, (_, k) => lagrangeIntegral(nodes, k, c)));
  return { ...rule, rows: [...stages, Float64Array.from(rule.weights)] };
}

export const gauss = once(() => stageRule(gaussRule(STAGES)));
const places = once(() => [0, ...gauss().nodes]);
const barycentric = once(() =>
  places().map((x, l) => 1 / places().reduce((all, other, k) => (k === l ? all : all * (x - other)), 1)),
);

export class Mesh {
  readonly intervals: number;
  /** Of values, the last of which is at 1. */
  readonly count: number;

  constructor(readonly points: Float64Array) {
    this.intervals = points.length - 1;
    this.count = this.intervals * PLACES + 1;
  }

  /** Equal intervals between points that must be kept. */
  static even(intervals: number, kept: readonly number[] = []): Mesh {
    return new Mesh(Float64Array.of(0, 1)).adapted([intervals], kept);
  }

  width(interval: number): number {
    return this.points[interval + 1] - this.points[interval];
  }

  /** Where a value lies. */
  place(index: number): number {
    const interval = Math.floor(index / PLACES);
    return index % PLACES === 0
      ? this.points[interval]
      : this.points[interval] + places()[index % PLACES] * this.width(interval);
  }

  /** Of a value, in the integral over [0, 1]. */
  weight(index: number): number {
    return index % PLACES === 0 ? 0 : gauss().weights[(index % PLACES) - 1] * this.width(Math.floor(index / PLACES));
  }

  /** The n components of some values at any place. */
  valueAt(values: Float64Array, n: number, s: number): Float64Array {
    const { points } = this;
    if (s >= 1) return values.slice((this.count - 1) * n, this.count * n);
    let [low, high] = [0, this.intervals];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (points[middle] <= s) low = middle;
      else high = middle;
    }
    const [x, nodes, weights] = [(s - points[low]) / this.width(low), places(), barycentric()];
    const result = values.slice(low * PLACES * n, (low * PLACES + 1) * n);
    for (let l = 1; l < PLACES; l++) {
      let basis = weights[l];
      for (let k = 0; k < PLACES; k++) if (k !== l) basis *= x - nodes[k];
      for (let i = 0; i < n; i++)
        result[i] += basis * (values[(low * PLACES + l) * n + i] - values[low * PLACES * n + i]);
    }
    return result;
  }

  /** The derivatives of some values. The last is taken to be the first, as on a closed orbit. */
  slopes(values: Float64Array, n: number): Float64Array {
    const [nodes, weights] = [places(), barycentric()];
    const slopes = new Float64Array(this.count * n);
    for (let at = 0; at < slopes.length - n; at++) {
      const index = Math.floor(at / n);
      const l = index % PLACES;
      let sum = 0;
      for (let k = 0; k < PLACES; k++) {
        if (k !== l)
          sum += ((weights[k] / weights[l]) * (values[at + (k - l) * n] - values[at])) / (nodes[l] - nodes[k]);
      }
      slopes[at] = sum / this.width((index - l) / PLACES);
    }
    return slopes.copyWithin(-n, 0, n);
  }

  /** The values of a function on this mesh, followed by some further numbers. */
  sample(
    valueAt: (s: number, index: number) => ArrayLike<number>,
    n: number,
    further: ArrayLike<number> = [],
  ): Float64Array {
    const values = new Float64Array(this.count * n + further.length);
    for (let index = 0; index < this.count; index++) values.set(valueAt(this.place(index), index), index * n);
    values.set(further, this.count * n);
    return values;
  }

  /** The same for values on another mesh. */
  takeOver(from: Mesh, values: Float64Array, n: number): Float64Array {
    return from === this ? values : this.sample((s) => from.valueAt(values, n, s), n, values.subarray(from.count * n));
  }

  halved(): Mesh {
    const { points } = this;
    return new Mesh(
      new Float64Array(2 * this.intervals + 1).map((_, at) => (points[at >> 1] + points[(at + 1) >> 1]) / 2),
    );
  }

  /** The mesh that has about this many intervals in the place of each of these, and has the points to be kept. */
  adapted(shares: ArrayLike<number>, kept: readonly number[] = []): Mesh {
    const { points } = this;
    const sums = [0];
    for (let j = 0; j < this.intervals; j++) sums.push(sums[j] + shares[j]);
    const across = (from: ArrayLike<number>, to: ArrayLike<number>): ((x: number) => number) => {
      let j = 0;
      return (x) => {
        while (j < this.intervals - 1 && from[j + 1] < x) j++;
        return to[j] + ((x - from[j]) / (from[j + 1] - from[j])) * (to[j + 1] - to[j]);
      };
    };
    const [sumAt, placeAt] = [across(points, sums), across(sums, points)];
    const result = [0];
    for (const end of [...kept.filter((s) => s > 1e-12 && s < 1 - 1e-12), 1]) {
      const [from, to] = [sumAt(result.at(-1)!), sumAt(end)];
      const count = Math.ceil(to - from - 1e-9);
      for (let k = 1; k < count; k++) result.push(placeAt(from + ((to - from) * k) / count));
      result.push(end);
    }
    return new Mesh(Float64Array.from(result));
  }
}
