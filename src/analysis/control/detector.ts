import { fourierSeries, seriesAt } from '../../numerics/fourier-integration';
import { leastBetween } from '../../numerics/roots';
import { tabulate } from '../../numerics/vector';

// Elgindy 2022, Algorithm A.2: a signal with two levels is recovered from its Fourier interpolant, whose overshoots
// are alike on both sides of a jump, so that it crosses their middle there.

/** A signal of period 1 that begins at `outside`, and changes between that and `inside` at each edge. */
export interface Pulse {
  readonly outside: number;
  readonly inside: number;
  readonly edges: readonly number[];
}

const NEAR_MIDDLE = 0.005;

/** Of samples at j / count, over the period 1. */
export function interpolantOf(samples: readonly number[]): (x: number) => number {
  const series = fourierSeries(samples);
  return (x) => seriesAt(series, 2 * Math.PI * x);
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The interpolant is looked at in `points` points. An edge after the last sample is put at 1. */
export function detectPulse(samples: readonly number[], points: number): Pulse {
  const interpolant = interpolantOf(samples);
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
    if (isEdge[i]) return isEdge[i - 1] ? [] : i * gap;
    return i + 1 < points && !isEdge[i + 1] && isOutside[i] !== isOutside[i + 1] ? (i + 0.5) * gap : [];
  });
  return {
    outside: median(values.filter((_, i) => isOutside[i])),
    inside: median(values.filter((_, i) => !isOutside[i])),
    edges: edges.map((edge) => (1 - edge <= Math.max(gap, 1 / samples.length) + Number.EPSILON ? 1 : edge)),
  };
}
