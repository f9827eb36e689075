import type { Diagnostic, Range } from '../language/diagnostic';

/** A series thinned for drawing: its least and greatest value around each time. Times follow the run's direction. */
export interface Trace {
  readonly name: string;
  readonly t: Float64Array;
  readonly min: Float64Array;
  readonly max: Float64Array;
}

export interface Plot {
  /** Every position of a small system, and evenly spread ones of a large system. */
  readonly solution: readonly Trace[];
  /** The signed change of each invariant since the start, at the ends of steps. The energy is first. */
  readonly invariants: readonly Trace[];
  /** The max-norm distance from `exact:`. */
  readonly error?: Trace;
}

export interface InvariantReport {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  /** The largest absolute change over all steps. */
  readonly drift: number;
}

export interface LawReport {
  /** Its density, as written. */
  readonly name: string;
  /** The largest magnitude at any point, over all steps and around each time. */
  readonly residual: number;
  readonly trace: Trace;
}

export interface ErrorReport {
  readonly kind: 'exact' | 'estimate';
  /** The max-norm error of the positions at the end. */
  readonly end: number;
  /** The largest such error over the run. */
  readonly max?: number;
  /** The max-norm error at the end of each unknown and each velocity, under its name: `q`, `q'`. */
  readonly unknowns?: Readonly<Record<string, number>>;
  /** The largest error at the end of any component, as a part of the largest size that it had. */
  readonly relative?: number;
  /** The time from which the error exceeds a hundredth of the solution's size, if it ever does. */
  readonly trustedUntil?: number;
}

/** The state y = (x, v) of `System` at a time. */
export interface Snapshot {
  readonly t: number;
  readonly state: Float64Array;
}

/** The time since the start keeps its digits however late that is. */
export interface Checkpoint extends Snapshot {
  readonly elapsed: number;
}

/** A reset by `when:`, or an impulse by `dirac`. The state is the one after it. */
export interface Jump extends Snapshot {
  readonly before: Float64Array;
  readonly range: Range;
}

/** What a second run of `auto` does besides, after its check found the first one wanting. */
export interface Care {
  /** Whether it watches the landmarks in the state. */
  readonly isGuarded: boolean;
  /** Whether each element of a field is held to its own size. */
  readonly isElementwise?: boolean;
  /** In nanoseconds: it takes no shortcut while the equations as written can be solved for this much. */
  readonly allowance: number;
}

/** The outcome of solving a problem. It is plain data, so it can be posted between threads. */
export interface Run {
  /** The method that took the steps, as a file would name it. Never `auto`. */
  readonly method: string;
  /** What `auto` chose and why, in one sentence. Absent when the file names the method. */
  readonly choice?: string;
  /** The length of a step; the mean length if it varies. */
  readonly step: number;
  /** Present if the step varies. */
  readonly stepRange?: { readonly min: number; readonly max: number };
  readonly steps: number;
  readonly rejected: number;
  /** Of the force, one of its derivatives or the potential, by the method's own steps. */
  readonly evaluations: number;
  /** What a two-step method evaluated besides: for its second value, and to recover velocities. */
  readonly extraEvaluations?: { readonly starter: number; readonly velocity: number };
  readonly iterations: number;
  /** The steps whose iteration was cut off by `max=`. Present if `iteration:` was used. */
  readonly cappedSteps?: number;
  /** The tolerance that was worked to, unless the file gives the step. */
  readonly tolerance?: number;
  /** The frequency that a fitted method used. */
  readonly frequency?: number;
  /** In its place, with `exponent:`. */
  readonly exponent?: number;
  /** Present if either was taken anew at every step. The value is that of the first. */
  readonly refitted?: true;
  /** Present if `auto` took steps over many periods of a fast frequency, by following some harmonics of it. */
  readonly modulation?: { readonly frequency: number; readonly harmonics: number };
  readonly seconds: { readonly setup: number; readonly integrate: number };
  /** False if the run stopped early. An error among the diagnostics then says when and why. */
  readonly finished: boolean;
  /** The last good step. */
  readonly end: Snapshot;
  readonly error?: ErrorReport;
  readonly invariants: readonly InvariantReport[];
  /** For each `law:`. */
  readonly laws?: readonly LawReport[];
  readonly plot?: Plot;
  /** With `section:`, in the order of the run. */
  readonly crossings?: readonly Snapshot[];
  /** With `when:` or `dirac`, in the order of the run. */
  readonly events?: readonly Jump[];
  /** Present if `stop:` ended the run. It has then finished, and `end` is the crossing. */
  readonly stopped?: true;
  /** What it takes to replay the run or a part of it. It is not for showing. */
  readonly checkpoints?: { readonly states: readonly Checkpoint[]; readonly tolerance?: number; readonly care?: Care };
  /** What the run itself found, beside the diagnostics of its preparation. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface Progress {
  /** A search for a parameter, an orbit or a control; trials of steps; the run; the finer run that finds its error. */
  readonly phase: 'searching' | 'choosing' | 'solving' | 'checking';
  /** Of this phase, from 0 to 1. */
  readonly fraction: number;
}

export interface RunOptions {
  /** Compute just the end state: no plot, invariants, crossings or error. */
  readonly endOnly?: boolean;
  /** The number of time slices in the plot. Without it there is no plot. */
  readonly plotWidth?: number;
  /** Called every few milliseconds. What it throws ends the run and reaches the caller. */
  readonly onProgress?: (progress: Progress) => void;
  /** Leaves out the finer run, and so the error. */
  readonly skipError?: boolean;
  /** For a run whose `error.max` nobody will see: the error is taken at the checkpoints alone, and that is left out. */
  readonly skipLargestError?: boolean;
  /** Receives the plot so far, about ten times a second. During the call, `soFar` gives the run as if it ended there. */
  readonly onPartialPlot?: (plot: Plot, soFar: () => Run) => void;
  /** Receives the run before the finer run that estimates its error begins. */
  readonly onFirstResult?: (run: Run) => void;
}
