import type { OverRun } from '../language/check/context';
import type { Coordinate } from '../language/check/definitions';
import type { Unknown } from '../language/check/problem';
import type { Diagnostic, Range } from '../language/diagnostic';
import type { Schedule, Settings } from '../language/settings';
import type { SparseMatrix } from '../numerics/sparse';
import type { Conditions, Switched } from './events';
import type { Field, Jacobian, VectorFunction } from './functions';

export type { Field, Jacobian, Unknown, VectorFunction };

/** q'' + M q = f(t, q, q'), solved for q''. */
export interface SecondOrderForm {
  /** Finite, with no stored zeros. */
  readonly matrix: SparseMatrix;
  /** Whether M is the inverse of sparse masses times a stiffness, and so is full, and found only when it is read. */
  readonly isMatrixDear: boolean;
  /** f. */
  readonly perturbation: Field;
  /** If f_i is the same function of q_i and q_i' for every i: that force on any other number of points. */
  pointwise(size: number): Field | undefined;
  /** f - M q. */
  readonly acceleration: Field;
  /** U(q) as one output, where f = -grad U and M is symmetric. */
  readonly potential?: VectorFunction;
}

/** The quantities that a run follows at every step. */
export interface Watched {
  /** The names of the first outputs: `energy` if there is one, then the file's invariants. */
  readonly invariants: readonly string[];
  /** Whether a last output holds the max-norm distance of the positions from `exact:`. */
  readonly hasExact: boolean;
  readonly values: VectorFunction;
}

/** dE/dt = P, each as one output of the time, x and v. */
export interface Balance {
  readonly energy: VectorFunction;
  readonly power: VectorFunction;
}

/** Where the right-hand side has jumps or kinks: if, abs, sign, min, max, floor, ceil, round, mod. */
export interface Switches {
  /** Whether some switch depends on the time alone. */
  readonly inTime: boolean;
  /** Whether some switch depends on the unknowns. */
  readonly inState: boolean;
}

/** B y' = g(t, y), where B is the identity but for the masses, which are its last block. */
export interface ImplicitForm {
  masses(): SparseMatrix;
  force(): Field;
}

/** A system whose switches are frozen, with every condition at which a run must end a step. */
export interface Hybrid extends Switched {
  readonly system: System;
  /** `inState` and the landmarks in the state, which are dear to watch. */
  guarded(): Conditions | undefined;
}

/** Places in the file that a refusal can point to. */
export interface Places {
  /** The first q' that the force depends on. */
  readonly velocity?: Range;
  /** The first use of an unknown that f depends on. Absent when f depends on the time alone. */
  readonly state?: Range;
}

/** Numbers of series, to be drawn against one more of them or else against the time. */
export interface PlotRequest {
  readonly series: readonly number[];
  readonly against?: number;
  /** Of a curve in space. */
  readonly depth?: number;
}

/** `section:` or `stop:`. */
export interface Crossing {
  /** The equation as written. */
  readonly text: string;
  readonly range: Range;
  /** The left side less the right. */
  readonly distance: VectorFunction;
  /** Of the distance, as time increases. */
  readonly direction?: 'rising' | 'falling';
}

/** Formulas of the file, with their own switches frozen. They take y as their `x`. */
export type Formulas = Switched & { readonly values: Conditions };

/** Numbers that are read off a whole run. */
export interface Readings {
  /** The names of what `plot:` asks for. `plots` numbers these. */
  readonly results: readonly string[];
  readonly plots: readonly PlotRequest[];
  /** What to keep of each output of `reduced` over a run. The results are formulas in those numbers. */
  readonly reductions: readonly OverRun[];
  reduced(): VectorFunction;
  frozen(): Formulas;
  resultsFrom(reduced: ArrayLike<number>): Float64Array;
}

export interface SweepAxis {
  readonly name: string;
  readonly values: readonly number[];
}

export interface Sweep extends Readings, SweepAxis {
  /** Of a chart. */
  readonly second?: SweepAxis;
}

/** `follow:`. A result that varies round an orbit is its greatest value. */
export interface Following extends Readings {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly range: Range;
  /** The file's own. Absent if the name is that of an invariant. */
  readonly value?: number;
  leastFrom(reduced: ArrayLike<number>): Float64Array;
}

/** What a file asks for beside the solution. */
export interface Requests {
  /** From `plot:`. The series are the elements of the state y, and after them the `quantities`. */
  readonly plots: readonly PlotRequest[];
  /** Any controls that have their schedules come first. */
  readonly quantities: { readonly names: readonly string[]; values(): VectorFunction; frozen(): Formulas };
  /** The first place where `plot:` reads a highest derivative. */
  readonly plottedHighest?: Range;
  /** What `plot:` asks of the whole run, without a sweep. */
  readonly numbers?: Readings;
  /** The constants that are named like a place or a spacing. */
  readonly coordinates: readonly (Omit<Coordinate, 'table'> & { values(): Float64Array })[];
  /** A `frequency:` or an `exponent:` that changes during the run. */
  readonly fitting?: { readonly isExponent: boolean; readonly value: VectorFunction; readonly range: Range };
  readonly section?: Crossing;
  readonly stop?: Crossing;
  readonly sweep?: Sweep;
  readonly follow?: Following;
}

/** Each unknown has `pointsInCell` consecutive values in each of an array of cells, which are all alike. */
export interface PeriodicGrid {
  readonly cells: readonly number[];
  readonly pointsInCell: number;
}

/** `shoot:`. */
export interface Shooting extends Omit<Crossing, 'direction'> {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

/** Each control is a component of y whose derivative is 0. */
export interface ControlProblem {
  readonly controls: readonly {
    readonly name: string;
    readonly index: number;
    readonly bounds: readonly [number, number];
  }[];
  /** The objective and then the constraints, as written. */
  readonly means: readonly { readonly text: string; readonly range: Range }[];
  /** For each of these, what is averaged over the period. The mean of a constraint must be 0. */
  readonly integrands: Field;
  /** The components of y that must end where they began. */
  readonly periodic: readonly number[];
}

/** `law: ddt(density) + rest = 0`, with an output for each point. `rest` takes y' as its v. */
export interface Law {
  readonly name: string;
  readonly range: Range;
  readonly density: VectorFunction;
  readonly rest: VectorFunction;
}

/** What a file asks to be found or checked. */
export interface Searches {
  readonly shoot?: Shooting;
  /** The conditions of a two-point problem, which must be 0. Its `x` is y at the start and then y at the end. */
  readonly twoPoint?: Field;
  readonly control?: ControlProblem;
  readonly laws: readonly Law[];
}

export interface Compiled {
  /** In the order of the text. */
  readonly diagnostics: Diagnostic[];
  /** Present if and only if there is no error. */
  readonly system?: System;
  /**
   * The same code at other values of some parameters. It gives nothing if that needs new code, as for a size or an
   * exponent; compile with `Overrides.set` then. Present if only the values of the parameters can be wrong.
   */
  readonly rebind?: (values: ReadonlyMap<string, number>) => Compiled | undefined;
}

/** The systems that a search goes through. */
export interface Variants {
  /** With another value of a constant. New code is generated only if that is a size, a power or a formula. */
  varied(name: string, value: number, ...more: (readonly [string, number])[]): Compiled;
  /** With the controls as these functions of the time, and no longer part of the state. */
  steered(schedules: readonly Schedule[]): Compiled;
}

/**
 * A problem as executable code, at given parameter values. Its state is y = (x, v): x holds the components of all
 * unknowns, those of order 2 first, and v the velocities of those.
 */
export interface System extends Requests, Searches, Variants {
  readonly settings: Settings;
  readonly unknowns: readonly Unknown[];
  /** The length of x. */
  readonly size: number;
  /** y at the start time. It is finite, and so is the right-hand side there. */
  readonly initial: Float64Array;
  /** y' = g(t, y), with all of y as its `x`. */
  readonly firstOrder: Field;
  /** Present when every unknown has order 2. */
  readonly secondOrder?: SecondOrderForm;
  /** `firstOrder` as the sum of its terms with constant coefficients, and the rest. */
  semilinear(): { readonly linear: VectorFunction; readonly rest: VectorFunction };
  readonly watched: Watched;
  /** Why there is no energy and how to declare one, if there is none. */
  readonly whyNoEnergy?: string;
  /** Present if the system has an energy that forces or events change. */
  balance(): Balance | undefined;
  readonly switches: Switches;
  /** With sparse masses, if all equations have one order. */
  readonly implicitForm?: ImplicitForm;
  /** Whether the file has `when:` or `dirac`. */
  readonly jumps: boolean;
  /** With modes of its own. If it is `literal`, the switches stay as they are written and have no conditions. */
  hybrid(literal?: boolean): Hybrid;
  /** That of `section:`. */
  sectionCondition(): Conditions | undefined;
  /** The same, if it has kinks or pulses of its own. */
  roughSection(): Formulas | undefined;
  /** The stretches of y whose elements are measured against one size: the values or the velocities of a field. */
  readonly fields: readonly { readonly from: number; readonly to: number }[];
  readonly places: Places;
  /** Present if the equations take `diff` or `gaussdiff`, and all unknowns have one shape. */
  readonly grid?: PeriodicGrid;
  /** What the tapes' `constant` instructions read. It grows as tapes are made, so read it after `tape()`. */
  readonly constants: Float64Array;
  /** The name of x[index] as the file would write it: `q`, `u[0]`, `r[2, 1]`. */
  componentName(index: number): string;
}
