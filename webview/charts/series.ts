import type { Point } from 'chart.js';
import type { Trace } from '../../src/solve/run';

/** The edge of a trace's envelope, out along its top and back along its bottom: a line, or a band where it is dense. */
export function outline({ t, min, max }: Trace): Point[] {
  const along = (values: Float64Array): Point[] => Array.from(t, (x, index) => ({ x, y: values[index] }));
  return [...along(max), ...along(min).reverse()];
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
