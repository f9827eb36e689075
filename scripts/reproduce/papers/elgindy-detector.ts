import { fourierSeries, seriesAt } from '../../../src/numerics/fourier-integration';
import { leastBetween } from '../../../src/numerics/roots';
import { tabulate } from '../../../src/numerics/vector';

// Elgindy's Algorithm A.2, which only his Tables 2 to 4 need. The control solver knows the two levels, and places
// an edge so that the integral of the control is kept.

/** A signal of period 1 that is `inside` from one edge up to the other. */
export interface Tick {
  readonly outside: number;
  readonly inside: number;
  readonly edges: readonly number[];
}

const NEAR_MIDDLE = 0.005;

export function samplesOf({ outside, inside, edges: [from, to] }: Tick, count: number): number[] {
  return tabulate(count, (j) => (j / count >= from && j / count < to ? inside : outside));
}

export function interpolantOf(pulse: Tick, count: number): (x: number) => number {
  const series = fourierSeries(samplesOf(pulse, count));
  return (x) => seriesAt(series, 2 * Math.PI * x);
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The pulse as it is recovered from its interpolant on `nodes` nodes, looked at in `points` points. */
export function detected(pulse: Tick, nodes: number, points: number): Tick {
  const interpolant = interpolantOf(pulse, nodes);
  const gap = 1 / (points - 1);
  const values = tabulate(points, (i) => interpolant(i * gap));
  const [low, high] = [1, -1].map((sign) => {
    const signed = values.map((value) => sign * value);
    const near = gap * signed.indexOf(Math.min(...signed));
    return sign * leastBetween((x) => sign * interpolant(x), near - gap, near + gap).y;
  });
  const middle = (low + high) / 2;
  const isEdge = values.map((value) => Math.abs(value - middle) <= NEAR_MIDDLE * (high - low));
  const isOutside = values.map((value) => value > middle === values[0] > middle);
  const edges = values.flatMap((_, i) => {
    if (isEdge[i]) return i * gap;
    return i + 1 < points && !isEdge[i + 1] && isOutside[i] !== isOutside[i + 1] ? (i + 0.5) * gap : [];
  });
  return {
    outside: median(values.filter((_, i) => isOutside[i])),
    inside: median(values.filter((_, i) => !isOutside[i])),
    edges: edges.map((edge) => (1 - edge <= Math.max(gap, 1 / nodes) + Number.EPSILON ? 1 : edge)),
  };
}
