import type { Range } from '../../language/diagnostic';
import type { Method } from '../../methods/method';
import type { Jump } from '../run';
import type { DenseOutput, Extras, Work } from '../steppers/stepper';
import type { StepPath } from './step-path';

/** Why an integrator could not go on. */
export type Failure =
  'not-finite' | 'not-converged' | 'step-collapsed' | 'chattering' | 'endless-events' | 'reset-not-finite';

export interface Statistics extends Work {
  readonly steps: number;
  readonly rejected: number;
  /** The lengths of the steps, if they vary. One that was cut to land on a given time does not count. */
  readonly stepRange?: { readonly min: number; readonly max: number };
}

/** A stepper, and a rule for its steps that takes it from the start of the time range to the end. */
export interface Integrator {
  readonly method: Method;
  /** What was chosen for the user, in a sentence. */
  readonly choice?: string;
  readonly time: number;
  /** The time since the start, which keeps its digits however late that is. */
  readonly elapsed: number;
  readonly finished: boolean;
  /** Whether `stop:` has finished it. */
  readonly stopped?: boolean;
  readonly failure?: Failure;
  /** The place in the file of an event that caused it. */
  readonly failedAt?: Range;
  readonly jumps?: readonly Jump[];
  /** The solution over the coming step once `nextStep` has settled it, and so after `advance(1)` over the last. */
  readonly path?: StepPath;
  readonly denseOutput?: DenseOutput;
  /** Whether something has stuck, rested or slid along a switch. */
  readonly wasHeld?: boolean;
  /** In nanoseconds, as counted, while generated code takes the steps. */
  readonly legStepCost?: number;
  /** Settles the length of the coming steps, and gives it. It is negative when time runs backwards. May fail or finish. */
  nextStep(): number;
  /** Takes up to `limit` steps of that length; the result never depends on the limits. With a `path`, it calls `afterStep` after each. */
  advance(limit: number, afterStep?: () => void): void;
  state(): Float64Array;
  /** The state at an elapsed time within the last step, if it has a `path`. */
  stateWithin?(elapsed: number): Float64Array;
  statistics(): Statistics;
  extras?(): Extras;
  release(): void;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The spacing of the floating-point times in a span, at its coarsest. */
export function timeResolution({ start, end }: Span): number {
  return Number.EPSILON * Math.max(Math.abs(start), Math.abs(end));
}
