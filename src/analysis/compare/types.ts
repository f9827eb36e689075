import type { Trace } from '../../solve/run';

/** The solution that errors are measured against. */
export interface Reference {
  readonly kind: 'exact' | 'computed';
  /** Errors are taken at these times, and at every step too if the solution is exact. The last is the end, unless nothing can be known that far. */
  readonly times: readonly number[];
  /** The positions at each time, unless the file gives the solution. */
  readonly positions?: readonly Float64Array[];
  /** Its own error. Nothing below this can be measured. */
  readonly floor: number;
  /** Present if `exact:` is this far from the solution of the equations, which is then the floor. */
  readonly misfit?: number;
  /** The largest position. */
  readonly scale: number;
  readonly start: number;
  /** Of the whole run. */
  readonly end: number;
  /** What it took `auto`, which tells where to begin the steps of the others. */
  readonly steps: number;
  readonly evaluations: number;
  readonly seconds: number;
}

/** One run of one method. */
export interface Trial {
  readonly steps: number;
  /** The mean length, if they vary. */
  readonly step: number;
  /** Present if the method chose its own steps. */
  readonly tolerance?: number;
  /** It did not reach the end, or its error is many times the solution. It then has no error. */
  readonly diverged: boolean;
  readonly error?: number;
  readonly evaluations: number;
  readonly iterations: number;
  readonly seconds: number;
}

/** A run over the whole time, with the energy watched. */
export interface WatchedTrial extends Trial {
  readonly drift?: number;
  readonly energy?: Trace;
}

/** What the runs of the table have in common. */
export type Equal = 'step' | 'cost';

export interface Contestant {
  readonly method: string;
  /** Of the catalogue, or from the coefficients of a file's own method. `auto` has none. */
  readonly order?: number;
  /** From long steps to short ones. */
  readonly trials: readonly Trial[];
  readonly measuredOrder?: number;
  readonly equal: Partial<Record<Equal, WatchedTrial>>;
  /** Why it has no runs. */
  readonly refusal?: string;
}

export interface Comparison {
  readonly title?: string;
  readonly reference: Omit<Reference, 'positions'>;
  /** Why there is no energy to show. */
  readonly whyNoEnergy?: string;
  readonly contestants: readonly Contestant[];
  /** How errors are measured, in a sentence or two. */
  readonly basis: string;
  /** Which method wins at which accuracy, once all have run. */
  readonly verdict?: string;
  /** From 0 to 1. */
  readonly progress: number;
}
