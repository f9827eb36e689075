import type { Method } from '../../methods/method';
import type { Extras, Outcome, Work } from './stepper';

/** Measures errors in y against what each component is allowed in the step under way. */
export interface ErrorNorm {
  /** The largest |error[i]| weights()[i]. At 1 a step is just acceptable. */
  of(error: Float64Array): number;
  /** One over the error allowed in each component. It is 0 for one whose size is not known yet. */
  weights(): Float64Array;
}

/**
 * Takes steps of any length, and estimates their errors. It is told nothing of tolerances but through an `ErrorNorm`,
 * and nothing of what comes next. Its vectors are y = (x, v), as in `System`.
 */
export interface AdaptiveStepper extends Work {
  readonly method: Method;
  /** The error estimate grows like the step to this power. */
  readonly errorOrder: number;
  /**
   * Where a new step length needs new coefficients: how many lengths in each octave the steps keep to, and how many
   * steps the coefficients of one length cost.
   */
  readonly lengths?: { readonly perOctave: number; readonly cost: number };
  /** The work so far, as estimated nanoseconds. It is counted, not timed, so that runs can be repeated. */
  readonly cost: number;
  /** After the last accepted step. */
  readonly state: Float64Array;
  /** After the last attempt. */
  readonly trial: Float64Array;

  /** Begins, or begins again, from this state. */
  start(time: number, y: Float64Array): void;
  /** Tries a step from `state`. `norm` is for its iteration, if it has one. It never gives `rejected`. */
  attempt(time: number, step: number, norm: ErrorNorm): Outcome;
  /** The error of the last attempt. By now the norm has seen `trial`. */
  errorRatio(norm: ErrorNorm): number;
  /** For each component, how much of the last attempt's estimate can be rounding; see `Field.rounding`. */
  rounding(out: Float64Array): void;
  accept(): void;

  /**
   * The dense output: y at the part theta of the step that was just accepted, to 1e-4 of its size or better.
   * Without it a stepper serves neither plots nor conditions on the state.
   */
  interpolate?(theta: number, out: Float64Array): void;
  /** The same with the accuracy of the steps. Without it, a second stepper takes a shorter step there. */
  stateAt?(theta: number, norm: ErrorNorm): Float64Array | undefined;
  /** The periods of the fastest visible oscillation in that step, if they can be more than one. */
  periods?(): number;
  /** Whether the stepper can go on, if it rests on an assumption about the solution. */
  stillApplies?(): boolean;
  extras?(): Extras;
  release(): void;
}
