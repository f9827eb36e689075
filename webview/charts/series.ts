import type { Point } from 'chart.js';
import type { Trace } from '../../src/solve/run';

/** The edge of a trace's envelope, out along its top and back along its bottom: a line, or a band where it is dense. */
export function outline({ t, min, max }: Trace): Point[] {
  // Where the curve only passes through a slice, its middle gives a line of even width.
  const middle = min.map((low, at) => low / 2 + max[at] / 2);
  const rises = (from: number, to: number): boolean => middle[from] <= min[to] && max[from] <= middle[to];
  const passes = (at: number): boolean =>
    (rises(at - 1, at) && rises(at, at + 1)) || (rises(at + 1, at) && rises(at, at - 1));
  const along = (edge: Float64Array): Point[] =>
    Array.from(t, (x, at) => ({ x, y: passes(at) ? middle[at] : edge[at] }));
  return [...along(max), ...along(min).reverse()];
}

/** A range that holds the traces with a margin. It is never empty, even for a constant. */
export function extentOf(traces: readonly Trace[]): { min: number; max: number } {
  const low = Math.min(...traces.map(({ min }) => Math.min(...min)));
  const high = Math.max(...traces.map(({ max }) => Math.max(...max)));
  if (!(low <= high)) return { min: -1, max: 1 };
  const size = Math.max(-low, high);
  const margin = high - low > 1e-11 * size ? 0.07 * high - 0.07 * low : size / 2 || 1;
  // The length of the axis must not overflow, even after a blow-up.
  const limit = Number.MAX_VALUE / 2;
  return { min: Math.max(low - margin, -limit), max: Math.min(high + margin, limit) };
}

export function meanThickness({ min, max }: Trace): number {
  return max.reduce((sum, top, index) => sum + top - min[index], 0) / max.length;
}

/** The base-10 logarithm of the largest magnitude around each time; minus infinity for zero. */
export function logMagnitudes({ min, max }: Trace): Float64Array {
  return max.map((top, index) => Math.log10(Math.max(Math.abs(top), Math.abs(min[index]))));
}

export interface Decades {
  readonly min: number;
  readonly max: number;
  readonly tickStep: number;
}

/** Over fewer, the flicker of a bounded error would look like a large change. */
const LEAST_DECADES = 3;

/** Whole decades that hold every finite logarithm, with room for zeros below. Nothing if none is finite. */
export function decadesOf(series: readonly Float64Array[]): Decades | undefined {
  const finite = series.flatMap((values) => [...values].filter(Number.isFinite));
  if (finite.length === 0) return undefined;
  const high = Math.floor(finite.reduce((a, b) => Math.max(a, b))) + 1;
  const low = Math.min(high - LEAST_DECADES, Math.ceil(finite.reduce((a, b) => Math.min(a, b))) - 1);
  const tickStep = [1, 2, 4, 10, 20, 50, 100].find((step) => high - low <= 5 * step) ?? 200;
  return { min: tickStep * Math.floor(low / tickStep), max: tickStep * Math.ceil(high / tickStep), tickStep };
}
