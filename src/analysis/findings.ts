import type { Schedule } from '../language/settings';
import type { Plan } from '../solve/plan';
import type { Run } from '../solve/run';
import type { Diagram } from './follow/types';
import type { Anchors } from './mesh/anchors';

/** What `shoot:` found. */
export interface Shot {
  readonly name: string;
  readonly value: number;
  /** Estimated from a finer run. Absent if the search failed. */
  readonly error?: number;
  /** The other values in the range at which the condition holds, as far as they were found. */
  readonly others?: readonly number[];
  /** The condition as written, and its left side less its right at the end of the first trial runs. */
  readonly condition: string;
  readonly tried: { readonly values: Float64Array; readonly misses: Float64Array };
}

export type Stability = 'stable' | 'neutral' | 'unstable';

/** What `period:` found. */
export interface Orbit {
  readonly period: number;
  /** If the period was sought: how much a finer mesh changes it. */
  readonly periodError?: number;
  /** The logarithms of the magnitudes of the multipliers, which may be too small for a number. */
  readonly logMultipliers?: readonly number[];
  /** Of the mesh, if it was found on one. */
  readonly intervals?: number;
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
  /** The objective as written. */
  readonly name: string;
  readonly objective: number;
  /** The same from an independent integration. */
  readonly checkedObjective?: number;
  /** The times at which a control goes from one bound to the other. */
  readonly switches: readonly number[];
  readonly controls: readonly (Schedule & { readonly bounds: readonly [number, number] })[];
}

/** What `lyapunov:` found, the largest first. */
export interface Lyapunov {
  readonly exponents: readonly number[];
  /** Twice the standard error of the mean over blocks of time. */
  readonly errors: readonly number[];
  /** The mean, which all the exponents would sum to. */
  readonly divergence: number;
  /** For each exponent, its mean up to each of the times. */
  readonly times: Float64Array;
  readonly running: readonly Float64Array[];
}

/** A periodic solution at equally spaced times, for the next one of a sweep to start from. */
export type Cycle = readonly Float64Array[];

/** Plain data, so that it can be posted between threads. */
export interface Findings {
  readonly shot?: Shot;
  readonly orbit?: Orbit;
  readonly policy?: Policy;
  readonly diagram?: Diagram;
  readonly lyapunov?: Lyapunov;
  readonly isTwoPoint?: boolean;
  /** The state that the run began from, if that was sought: of the solution, or of the best attempt at it. */
  readonly start?: Float64Array;
  /** The length of the run, if the file does not give it. */
  readonly period?: number;
  readonly anchors?: Anchors;
}

/**
 * The solution of any file, as the run of an initial value problem. If the search failed, the run is that of its best
 * attempt, has not finished, and says why.
 */
export interface Solution {
  /** What the run solved: with the parameter, the initial values or the control that were found. */
  readonly plan: Plan;
  readonly run: Run;
  readonly findings: Findings;
  readonly cycle?: Cycle;
}
