import type { Method } from '../../methods/method';
import type { Curve, Extras, Work } from '../steppers/stepper';

/** Why an integrator could not go on. */
export type Failure = 'not-finite' | 'not-converged' | 'step-collapsed' | 'chattering';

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
  readonly finished: boolean;
  readonly failure?: Failure;
  readonly curve?: Curve;
  /** Settles the length of the coming steps, and gives it. It is negative when time runs backwards. May fail. */
  nextStep(): number;
  /** Takes up to `limit` steps of that length; none, if the first is rejected. The result never depends on the limits. */
  advance(limit: number): void;
  state(): Float64Array;
  /** The state at a time within the last step, if a shorter step of the method would not give it. */
  stateWithin?(time: number): Float64Array | undefined;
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

export function sumOfStatistics(tallies: readonly Partial<Statistics>[]): Statistics {
  const total = (name: Exclude<keyof Statistics, 'stepRange'>): number =>
    tallies.reduce((sum, statistics) => sum + (statistics[name] ?? 0), 0);
  const lengths = tallies.flatMap(({ stepRange }) => (stepRange ? [stepRange.min, stepRange.max] : []));
  return {
    steps: total('steps'),
    rejected: total('rejected'),
    evaluations: total('evaluations'),
    iterations: total('iterations'),
    stepRange: lengths.length > 0 ? { min: Math.min(...lengths), max: Math.max(...lengths) } : undefined,
  };
}
