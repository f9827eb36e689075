import type { Stability } from '../analysis/findings';
import type { Diagnostic } from '../language/diagnostic';
import type { Span } from '../solve/integrator/integrator';
import type { InvariantReport } from '../solve/run';

/**
 * Anything that can be plotted has a number: first the state y = (x, v) of `System`, then the quantities that
 * `plot:` names.
 */
export type Series = number;

export interface Estimate {
  readonly value: number;
  /** How far it may be off. */
  readonly error: number;
}

export interface ViewOptions {
  /** A part of the run's time, in the run's direction. By default all of it. */
  readonly window?: Span;
  /** Called every few milliseconds. What it throws ends the work and reaches the caller. */
  readonly onProgress?: () => void;
  /** With less work, as for one frame of a slider's drag. */
  readonly isRough?: boolean;
}

export interface ReadingOptions extends Pick<ViewOptions, 'onProgress'> {
  /** For the second run of an error estimate, which must not share the first one's blind spots. */
  readonly isCheck?: boolean;
}

/** A curve in a plane. A long run is shown by short pieces from all over it, with NaN between them. */
export interface Path {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Of a curve in space, which stands on the plane of x and y. */
  readonly z?: Float64Array;
  /** The time of each point. */
  readonly t?: Float64Array;
}

export interface Spectrum {
  /** Angular frequencies, ascending. */
  readonly frequencies: Float64Array;
  /** For each series asked for, the amplitude of a sinusoid at each frequency. Thinning keeps the peaks. */
  readonly amplitudes: readonly Float64Array[];
  /** For each series, the frequencies of its strongest peaks that stay in their place, with their heights. */
  readonly peaks: readonly (readonly (Estimate & { readonly amplitude: number })[])[];
  /** The frequencies of M within that range. */
  readonly modes: Float64Array;
  /** The time that was transformed. It is only the first part of a run with too many oscillations to sample. */
  readonly span: Span;
}

/** An array unknown at equally spaced times. */
export interface Frames {
  readonly t: Float64Array;
  /** For each axis, the places that were kept, counted from 0: all of them unless the array is large. */
  readonly places: readonly Int32Array[];
  /** Frame by frame, and row by row within a frame. */
  readonly values: Float32Array;
}

/** One run of a sweep. */
export interface SweepPoint {
  readonly value: number;
  /** In a chart, the value of the second sweep. */
  readonly other?: number;
  /** False if the file was refused at this value, or the run stopped early. The diagnostics say why. */
  readonly finished: boolean;
  /** Under the names that `resultNames` gives. NaN unless the run finished. */
  readonly results: Float64Array;
  /** Of a periodic solution. */
  readonly stability?: Stability;
  /** det(M - I) and det(M + I) of its monodromy matrix, whose roots are the edges of a stability chart. */
  readonly determinants?: readonly number[];
  readonly invariants: readonly InvariantReport[];
  /** The series asked for, crossing by crossing, at each crossing of `section:` in the second half of the run, when transients have died. */
  readonly crossings: Float64Array;
  readonly diagnostics: readonly Diagnostic[];
  /** Those of them that put its results in doubt. */
  readonly warnings: readonly Diagnostic[];
}
