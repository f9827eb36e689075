import type { Method } from '../../../methods/method';
import type { Observer } from '../../stages/observer';
import type { DenseOutput, Extras, Outcome, Work } from '../stepper';

/** Measures errors in y against what each component is allowed in the step under way. */
export interface ErrorNorm {
  /** The part of its size that a component is allowed. */
  readonly tolerance: number;
  /** The largest ratio of an error to what is allowed, in a step that ends at `trial`. It is NaN if one is. */
  of(error: Float64Array, trial: Float64Array): number;
  /** The size of each component in the last step. It is 0 for one that has not moved yet. */
  sizes(): Float64Array;
  /** The error that each component is allowed besides, since it may be rounding. */
  floors(): Float64Array;
}

/** A step of length h may use the part max(least, h perTime min(1, h perLength)) of each size. */
export interface Allowance {
  readonly perTime: number;
  readonly perLength: number;
  readonly least: number;
}

/** How far some components of y can differ from the line between the ends of a step. */
export interface Bend {
  readonly components: readonly number[];
  /** For each of them: in its value, and in its slope times the step. */
  readonly stray: Float64Array;
  readonly tilt: Float64Array;
}

/** A stretch of a run with no event, landing or review in it. Lengths are positive. */
export interface LegPlan {
  readonly time: number;
  readonly direction: number;
  /** Of its first step, of any step, and of all together. */
  readonly length: number;
  readonly longest: number;
  readonly room: number;
  readonly steps: number;
  readonly allowance: Allowance;
  readonly norm: ErrorNorm;
  /** The largest magnitude of each component so far. */
  readonly peaks: Float64Array;
  readonly observer?: Observer;
}

/** What has become of a leg so far. */
export class LegRecord {
  isOver = false;
  taken = 0;
  rejected = 0;
  covered = 0;
  /** Of the next step, and of the last. */
  length = 0;
  lastLength = 0;
  shortest = Infinity;
  longest = 0;
  /** The sum of the error ratios, and the largest. */
  used = 0;
  worst = 0;
  /** The error ratio of the attempt that ended it, if one did. It is NaN for one that gave no estimate. */
  failedWith?: number;
}

/** Steps that generated code takes by itself, far faster than the integrator's loop could. */
export interface Leg {
  readonly record: LegRecord;
  /** Takes up to this many steps, while it has covered no more than the horizon. How it is divided changes nothing. */
  run(count: number, horizon: number): void;
  /** Gives the peaks that it has seen. `origin` is then a state in it that does not depend on that division. */
  close(): Float64Array | undefined;
}

/**
 * Takes steps of any length, and estimates their errors. It is told nothing of tolerances but through an `ErrorNorm`,
 * and nothing of what comes next. Its vectors are y = (x, v), as in `System`.
 */
export interface AdaptiveStepper extends Work {
  readonly method: Method;
  /** The error estimate grows like the step to this power. At 0 there is none, and the steps are given. */
  readonly errorOrder: number;
  /** The least part of the tolerance that one step may use, however short it is. */
  readonly leastShare: number;
  /** Whether its errors change the energy, and so grow twice over: a wrong amplitude is a wrong frequency. */
  readonly drifts?: boolean;
  /**
   * Where a new step length needs new coefficients: how many lengths in each octave the steps keep to, and how many
   * steps the coefficients of one length cost.
   */
  readonly lengths?: { readonly perOctave: number; readonly cost: number };
  /** It can take no step below this. */
  readonly shortestStep?: number;
  /** In nanoseconds: the work so far, and that of a usual step. It is counted, not timed, so that runs repeat. */
  readonly cost: number;
  readonly stepCost: number;
  /** After the last accepted step. */
  readonly state: Float64Array;
  /** The beginning and the end of the last attempt, and the estimate of its error. */
  readonly origin: Float64Array;
  readonly trial: Float64Array;
  readonly error: Float64Array;

  /** Begins, or begins again, from this state. */
  start(time: number, y: Float64Array): void;
  /** Tries a step from `state`. */
  attempt(time: number, step: number, norm: ErrorNorm): Outcome;
  /** For each component, how much of the last attempt's estimate can be rounding. */
  rounding(out: Float64Array, norm: ErrorNorm): void;
  accept(): void;
  openLeg?(plan: LegPlan): Leg | undefined;

  /**
   * The dense output: y at the part theta of the last attempt, accepted or not, to about 1e-4 of its size or better.
   * It is exact at both ends. Without it a stepper serves no condition on the state.
   */
  interpolate?(theta: number, out: Float64Array): void;
  /** Fills in the bounds for the last attempt. False if it cannot. */
  bend?(out: Bend): boolean;
  /** The dense output with the accuracy of the steps, if that is at hand. Otherwise a second stepper takes a shorter step. */
  stateAt?(theta: number, norm: ErrorNorm): Float64Array | undefined;
  /** A faster way to many points in the last attempt. */
  readonly denseOutput?: DenseOutput;
  /** The periods of the fastest visible oscillation in the last attempt, if they can be more than a few tenths. */
  periods?(): number;
  /** Whether the last attempt stands, if the stepper rests on an assumption about the solution. */
  stillApplies?(norm: ErrorNorm): boolean;
  extras?(): Extras;
  release(): void;
}
