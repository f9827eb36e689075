import type { System } from '../../compile/system';
import { maxNorm, NO_VECTOR } from '../../numerics/vector';
import type { ErrorReport } from '../run';
import { TINY } from '../steppers/adaptive/sizes';
import { largestIn, partsOf } from './parts';
import type { SecondRun } from './second-run';

/** An error above this part of an unknown's size shows in a plot. */
export const UNTRUSTED = 1e-2;

/** An error may pass through zero at the end, and the check's own is about this part of the run's. */
const OF_THE_CHECK = 0.05;

/** The errors of a run, and what to say of them. */
export interface Verdict extends ErrorReport {
  /** The component whose error at the end is the largest part of its size, with that error. */
  readonly worst?: { readonly name: string; readonly error: number };
  /** The largest such part at any checkpoint. */
  readonly relativeMax?: number;
  /** The same over the first half of the checkpoints that can be trusted. */
  readonly relativeEarly?: number;
  /** The part that the rounding of the constants alone accounts for. */
  readonly attainable?: number;
  /** Where the second run had to stop, if it did. */
  readonly checkStoppedAt?: number;
  /** Whether the only second run was one of the same method. */
  readonly isUnchecked?: boolean;
  /** A component that fell below the smallest numbers, and would have grown again. */
  readonly underflow?: { readonly name: string; readonly t: number };
  /** What the second run cost, in nanoseconds. */
  readonly cost?: number;
}

export function nameOf(system: System, index: number): string {
  return index < system.size ? system.componentName(index) : `${system.componentName(index - system.size)}'`;
}

/**
 * What each error is measured against, or Infinity if it is not. With `byUnknown` that is the position of the whole
 * unknown. A component that is nothing but rounding, of its forces or of the array that it is in, has no digits to miss.
 */
function sizesFor(system: System, { peaks, noise }: SecondRun, byUnknown: boolean): Float64Array {
  const sizes = peaks.slice();
  for (const part of partsOf(system)) {
    const largest = largestIn(part, peaks);
    for (let i = part.from; i < part.to; i++) {
      const size = byUnknown ? largest : peaks[i];
      const isRounding = size <= Math.max(16 * (noise?.[i] ?? 0), Number.EPSILON * largest, 1e16 * TINY);
      const standsStill = part.isVelocity && sizes[i - system.size] === Infinity && peaks[i - system.size] > 0;
      sizes[i] = isRounding || standsStill || (byUnknown && part.isVelocity) ? Infinity : size;
    }
  }
  return sizes;
}

/** The last time before the error shows, if it ever does. */
export function trustHorizon(start: number, times: readonly number[], errors: readonly number[]): number | undefined {
  const lost = times.findIndex((_, at) => !(errors[at] <= UNTRUSTED));
  return lost < 0 ? undefined : (times[lost - 1] ?? start);
}

/** Compares a run with a second one. */
export function verdictOn(system: System, start: number, second: SecondRun, byUnknown: boolean): Verdict {
  const { checkpoints, states, finished, noise } = second;
  const sizes = sizesFor(system, second, byUnknown);
  const errors = states.map((state, at) => state.map((value, i) => Math.abs(value - checkpoints[at].state[i])));
  const relativeOf = (error: Float64Array): number =>
    error.reduce((most, value, i) => Math.max(most, value / sizes[i]), 0);
  const times = checkpoints.map(({ t }) => t);
  const last = checkpoints[checkpoints.length - 1];
  // Two runs that end at a stop must also agree on its time.
  const delay = finished ? Math.abs(second.elapsed - last.elapsed) : 0;
  const relatives = errors.map(relativeOf);
  if (finished) relatives[errors.length - 1] = Math.max(relatives[errors.length - 1], delay / last.elapsed || 0);
  const common = { kind: 'estimate', trustedUntil: trustHorizon(start, times, relatives), cost: second.cost } as const;
  if (!finished) return { ...common, end: Infinity, checkStoppedAt: second.time };

  const rounding = sharedRounding(system, second);
  const lately = recentErrors(second, errors);
  const atEnd = errors[errors.length - 1].map((error, i) => {
    const ofNoise = sizes[i] === Infinity && !byUnknown ? Math.min(noise?.[i] ?? 0, second.peaks[i]) : 0;
    return error + (byUnknown ? 0 : OF_THE_CHECK * lately[i]) + (second.doubt?.[i] ?? 0) + rounding[i] + ofNoise;
  });
  const worst = atEnd.reduce((best, error, i) => (error / sizes[i] > atEnd[best] / sizes[best] ? i : best), 0);
  const end = maxNorm(atEnd, system.size);
  const lost = relatives.findIndex((relative) => relative > UNTRUSTED);
  const ofTime = delay / last.elapsed || 0;
  return {
    ...common,
    end,
    max: errors.reduce((most, error) => Math.max(most, maxNorm(error, system.size)), end),
    unknowns: Object.fromEntries([
      ...(system.stop ? [['t', delay + Number.EPSILON * Math.abs(last.t)]] : []),
      ...partsOf(system).map((part) => [part.name, largestIn(part, atEnd)]),
    ]),
    relative: Math.max(relativeOf(atEnd), ofTime),
    relativeMax: relatives.reduce((a, b) => Math.max(a, b)),
    relativeEarly: Math.max(0, ...relatives.slice(0, (lost < 0 ? relatives.length : lost) / 2)),
    attainable: relativeOf(rounding),
    worst:
      ofTime > relativeOf(atEnd) ? { name: 't', error: delay } : { name: nameOf(system, worst), error: atEnd[worst] },
  };
}

/** Both runs share the rounding of the constants, which shifts the phase by that part of the time. */
function sharedRounding(system: System, { checkpoints, states, peaks }: SecondRun): Float64Array {
  const { t, elapsed, state } = checkpoints[checkpoints.length - 1];
  const slope = new Float64Array(state.length);
  // A stop ends both at one phase, and often where the force is singular.
  if (!system.stop) system.firstOrder.evaluate(t, states[states.length - 1], NO_VECTOR, slope);
  return state.map((value, i) =>
    Math.min(Number.EPSILON * (Math.abs(value) + (elapsed * Math.abs(slope[i]) || 0)), peaks[i]),
  );
}

/** The errors at the two checkpoints before the end, less what a component has decayed since. */
function recentErrors({ checkpoints }: SecondRun, errors: readonly Float64Array[]): Float64Array {
  const last = errors.length - 1;
  const end = checkpoints[last].state;
  return end.map((value, i) => {
    const carried = [last - 2, last - 1]
      .filter((at) => at >= 0)
      .map((at) => errors[at][i] * Math.min(1, Math.abs((100 * value) / checkpoints[at].state[i]) || 0));
    return Math.min(Math.max(0, ...carried), 100 * errors[last][i]);
  });
}
