import type { Schedule } from '../language/settings';
import type { Plan } from '../solve/plan';
import type { Run } from '../solve/run';

/** What `shoot:` found. */
export interface Shot {
  readonly name: string;
  readonly value: number;
  /** Estimated from a finer run. Absent if the search failed. */
  readonly error?: number;
  /** The condition as written, and its left side less its right at the end of the first trial runs. */
  readonly condition: string;
  readonly tried: { readonly values: Float64Array; readonly misses: Float64Array };
}

export type Stability = 'stable' | 'neutral' | 'unstable';

/** What `period:` found. */
export interface Orbit {
  /** The Floquet multipliers as real and imaginary part, the largest first. */
  readonly multipliers: readonly (readonly [number, number])[];
  readonly stability: Stability;
  /** For some positions, the amplitude of each multiple of the basic frequency, from the mean on. */
  readonly harmonics: readonly { readonly name: string; readonly amplitudes: readonly number[] }[];
  /** Half the widest swing of a position. */
  readonly amplitude: number;
  /** The Fourier nodes that resolve it. Absent if it is too rough for them, and was found by shooting. */
  readonly nodes?: number;
  /** How far a run from its start misses that start a period later. */
  readonly gap: number;
}

/** What a control problem found. */
export interface Policy {
  readonly objective: number;
  /** The same from an independent integration. */
  readonly checkedObjective?: number;
  /** The times at which a control goes from one bound to the other. */
  readonly switches: readonly number[];
  readonly controls: readonly (Schedule & { readonly bounds: readonly [number, number] })[];
}

/** Plain data, so that it can be posted between threads. */
export interface Findings {
  readonly shot?: Shot;
  readonly orbit?: Orbit;
  readonly policy?: Policy;
}

/**
 * The solution of any file, as the run of an initial value problem. If the search failed, the run is that of its best
 * attempt, has not finished, and says why.
 */
export interface Answer {
  /** What the run solved: with the parameter, the initial values or the control that were found. */
  readonly plan: Plan;
  readonly run: Run;
  readonly findings: Findings;
  /** Of a periodic solution: its states at equally spaced times, for the next one to start from. */
  readonly cycle?: readonly Float64Array[];
}
