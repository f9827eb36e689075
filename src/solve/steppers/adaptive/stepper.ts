import type { Method } from '../../../methods/method';
import type { Curve, Extras, Outcome, Work } from '../stepper';

/** Measures errors in y against what each component is allowed in the step under way. */
export interface ErrorNorm {
  /** The part of its size that a component is allowed. */
  readonly tolerance: number;
  /** The largest ratio of an error to what is allowed, in a step that ends at `trial`. It is NaN if one is. */
  of(error: Float64Array, trial: Float64Array): number;
  /** The size of each component in the last step. It is 0 for one that has not moved yet. */
  sizes(): Float64Array;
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

  /**
   * The dense output: y at the part theta of the last attempt, accepted or not, to about 1e-4 of its size or better.
   * It is exact at both ends. Without it a stepper serves no condition on the state.
   */
  interpolate?(theta: number, out: Float64Array): void;
  /** The same with the accuracy of the steps, if that is at hand. Otherwise a second stepper takes a shorter step. */
  stateAt?(theta: number, norm: ErrorNorm): Float64Array | undefined;
  /** A faster way to many points in the last attempt. */
  readonly curve?: Curve;
  /** The periods of the fastest visible oscillation in the last attempt, if they can be more than a few tenths. */
  periods?(): number;
  /** Whether the last attempt stands, if the stepper rests on an assumption about the solution. */
  stillApplies?(norm: ErrorNorm): boolean;
  extras?(): Extras;
  release(): void;
}
