import { tabulate } from '../numerics/vector';
import type { Extremum } from './landmarks';
import type { Piecewise } from './piecewise';
import type { Estimate } from './types';

/** What a series does in time. Each error is the disagreement among the cycles that were measured. */
export interface Oscillation {
  readonly period?: Estimate;
  /** Half the distance from the lowest to the highest value. */
  readonly amplitude?: Estimate;
  /** The gamma of exp(-gamma t). It is negative for growth. */
  readonly decay?: Estimate;
  /** The whole periods in which it repeats. */
  readonly cycles?: { readonly from: number; readonly to: number; readonly count: number };
}

/** Cycles repeat if they agree to three digits, which no eye tells apart. A rate is given if it has two. */
const [REPEATS, STEADY_RATE] = [1e-3, 1e-2];
const MOST_PEAKS_IN_A_PERIOD = 16;
/** After a transient, the cycles must fill this part of the time. In less, the top of a slow beat could pass for them. */
const SETTLED = 1 / 3;

function agreed(values: readonly number[]): Estimate {
  const value = values.reduce((a, b) => a + b) / values.length;
  return { value, error: values.reduce((most, one) => Math.max(most, Math.abs(one - value)), 0) };
}

function rangeOf(extrema: readonly Extremum[]): number {
  return (
    extrema.reduce((a, { y }) => Math.max(a, y), -Infinity) - extrema.reduce((a, { y }) => Math.min(a, y), Infinity)
  );
}

/** The first extremum from which all come back, `lag` further on, as they are in the last period. */
function settledFrom(extrema: readonly Extremum[], lag: number): number {
  const last = extrema.length - 1;
  const [period, range] = [extrema[last].x - extrema[last - lag].x, rangeOf(extrema.slice(-lag))];
  let first = last - lag;
  for (; first >= 0; first--) {
    const { x, y } = extrema[first];
    const alike = extrema[last - ((last - first) % lag)];
    const isLate = Math.abs(extrema[first + lag].x - x - period) > REPEATS * period;
    if (isLate || Math.abs(y - alike.y) > REPEATS * range) break;
  }
  return first + 1;
}

function periodic(extrema: readonly Extremum[], duration: number): Oscillation | undefined {
  const last = extrema.length - 1;
  for (let lag = 2; lag <= 2 * MOST_PEAKS_IN_A_PERIOD && lag < last; lag += 2) {
    const first = settledFrom(extrema, lag);
    const all = Math.floor((last - first) / lag);
    // One period is too little to be sure of, unless it is all that there is.
    const isSure =
      first === 0 ? lag === 2 || all >= 2 : all >= 2 && extrema[last].x - extrema[first].x >= SETTLED * duration;
    if (!isSure) continue;
    // The later half is further from the transient.
    const count = first > 0 && all >= 4 ? Math.ceil(all / 2) : all;
    const used = extrema.slice(count === all ? first : last - count * lag);
    const starts = tabulate(used.length - lag, (at) => at);
    return {
      period: agreed(starts.map((at) => used[at + lag].x - used[at].x)),
      amplitude: agreed(starts.map((at) => rangeOf(used.slice(at + 1, at + lag + 1)) / 2).concat(rangeOf(used) / 2)),
      cycles: { from: extrema[last - count * lag].x, to: extrema[last].x, count },
    };
  }
  return undefined;
}

function steadyRate(rates: readonly number[]): Estimate | undefined {
  const rate = rates.length >= 2 ? agreed(rates) : undefined;
  return rate && rate.error < STEADY_RATE * Math.abs(rate.value) ? rate : undefined;
}

/** From the swings between neighbouring extrema, which need no knowledge of the level that it settles at. */
function damped(extrema: readonly Extremum[], noise: number): Oscillation | undefined {
  const swing = (at: number): number => Math.abs(extrema[at + 1].y - extrema[at].y);
  const length = (at: number): number => extrema[at + 2].x - extrema[at].x;
  const starts = tabulate(Math.max(0, extrema.length - 2), (at) => at).filter(
    (at) => Math.min(swing(at), swing(at + 1)) > noise / REPEATS,
  );
  const decay = steadyRate(starts.map((at) => Math.log(swing(at) / swing(at + 1)) / (length(at) / 2)));
  const period = decay && agreed(starts.map(length));
  return decay && { decay, period: period!.error < STEADY_RATE * period!.value ? period : undefined };
}

/** Without a turn, the changes in equal times must fall in equal ratios. */
function relaxing(curve: Piecewise, duration: number, noise: number): Oscillation {
  for (let reach = duration; reach > duration / 1000; reach /= 2) {
    const changes = tabulate(8, (at) => curve.at((reach * (at + 1)) / 8) - curve.at((reach * at) / 8));
    const hasEnded = Math.abs(curve.at(duration) - curve.at(reach)) <= noise / REPEATS ** 2;
    if (changes.some((change) => Math.abs(change) < noise / REPEATS)) continue;
    const rates = changes.slice(1).map((change, at) => Math.log(changes[at] / change) / (reach / 8));
    return { decay: hasEnded ? steadyRate(rates) : undefined };
  }
  return {};
}

/** The curve begins at x = 0. A turn by less than `noise` is not among its extrema. */
export function oscillationOf(curve: Piecewise, extrema: readonly Extremum[], noise: number): Oscillation {
  const duration = curve.ends[curve.ends.length - 1];
  if (extrema.length === 0) return relaxing(curve, duration, noise);
  const cycles = periodic(extrema, duration);
  // After its last turn a series must not rest, or drift away.
  const goesOn = cycles && duration - extrema.at(-1)!.x < cycles.period!.value;
  return { ...damped(extrema, noise), ...(goesOn && cycles) };
}
