import type { Trace } from '../../src/solve/run';
import type { Extent } from '../../src/views/view-settings';
import { formatNumber } from '../format';
import type { Axis, Band, Colour, LegendEntry } from './drawing';
import { seriesColour } from './theme';

/** A trace's envelope: a line, or a band where it is dense. */
export function bandOf({ name, t, min, max }: Trace, colour: Colour): Band {
  // Where the curve only passes through a slice, its middle gives a line of even width.
  const middle = min.map((low, at) => low / 2 + max[at] / 2);
  const rises = (from: number, to: number): boolean => middle[from] <= min[to] && max[from] <= middle[to];
  const passes = (at: number): boolean =>
    (rises(at - 1, at) && rises(at, at + 1)) || (rises(at + 1, at) && rises(at, at - 1));
  const along = (edge: Float64Array): Float64Array => edge.map((value, at) => (passes(at) ? middle[at] : value));
  return { kind: 'band', name, colour, x: t, top: along(max), bottom: along(min) };
}

/** The least and the greatest finite number. If there is none, the least is the greater. */
export function rangeOf(columns: readonly ArrayLike<number>[]): Extent {
  let [min, max] = [Infinity, -Infinity];
  for (const column of columns) {
    for (let at = 0; at < column.length; at++) {
      if (!Number.isFinite(column[at])) continue;
      min = Math.min(min, column[at]);
      max = Math.max(max, column[at]);
    }
  }
  return { min, max };
}

/** A range that holds the numbers with a margin. It is never empty, even for a constant. */
export function extentOf(columns: readonly ArrayLike<number>[]): Extent {
  const { min: low, max: high } = rangeOf(columns);
  if (!(low <= high)) return { min: -1, max: 1 };
  const size = Math.max(-low, high);
  const margin = high - low > 1e-11 * size ? 0.04 * high - 0.04 * low : size / 2 || 1;
  // Rounded ends keep an axis still while a slider changes the numbers a little.
  const unit = 2 ** Math.ceil(Math.log2(margin));
  // The length of the axis must not overflow, even after a blow-up.
  const limit = Number.MAX_VALUE / 2;
  return {
    min: Math.max(unit * Math.floor((low - margin) / unit), -limit),
    max: Math.min(unit * Math.ceil((high + margin) / unit), limit),
  };
}

/** For a screen reader: `q from −1 to 1`. */
export function describeRange(name: string, ...columns: ArrayLike<number>[]): string {
  const { min, max } = rangeOf(columns);
  return min <= max ? `${name} from ${formatNumber(min)} to ${formatNumber(max)}` : `no values of ${name}`;
}

/** One curve alone is named by its axis. */
export function legendOf(labels: readonly string[]): LegendEntry[] {
  return labels.length > 1 ? labels.map((label, at) => ({ label, colour: seriesColour(at), shape: 'line' })) : [];
}

/** `q[1]` and `q[2]` share the title `q`. */
export function sharedTitle(names: readonly string[]): string {
  const title =
    names.length === 1 ? names[0] : [...new Set(names.map((name) => name.replace(/\[[^\]]*\]('?)$/, '$1')))].join(', ');
  return title.length <= 24 ? title : 'value';
}

export function meanThickness({ min, max }: Trace): number {
  return max.reduce((sum, top, index) => sum + (top - min[index] || 0), 0) / max.length;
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
  const { min, max } = rangeOf(series);
  if (!(min <= max)) return undefined;
  const high = Math.floor(max) + 1;
  const low = Math.min(high - LEAST_DECADES, Math.ceil(min) - 1);
  const tickStep = [1, 2, 4, 10, 20, 50, 100].find((step) => high - low <= 5 * step) ?? 200;
  return { min: tickStep * Math.floor(low / tickStep), max: tickStep * Math.ceil(high / tickStep), tickStep };
}

/** An axis with nothing on it shows where rounding errors would be. */
const ROUNDING_DECADES: Decades = { min: -18, max: -12, tickStep: 2 };

export function logarithmicAxis(title: string, logarithms: readonly Float64Array[]): Axis {
  return { title, isLogarithmic: true, ...(decadesOf(logarithms) ?? ROUNDING_DECADES) };
}

/** A logarithmic axis has no zero, so zeros lie on its floor. */
export function onAxis(logarithms: Float64Array, { min }: Axis): Float64Array {
  return logarithms.map((value) => Math.max(value, min));
}
