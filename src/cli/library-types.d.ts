// The declarations that the package ships. The results are the objects that the command prints with --json.

export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'info' | 'hint';
  readonly code: string;
  /** Lines and columns count from 1. */
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

/** A number, or a formula as the file would have it. */
export type Formula = number | string;

/** Each replaces the file's setting. Any one of step, steps and tolerance replaces all three. */
export interface Settings {
  readonly step?: Formula;
  readonly steps?: Formula;
  readonly tolerance?: Formula;
  readonly frequency?: Formula;
  readonly exponent?: Formula;
  /** As in `'0 .. 10'`. */
  readonly time?: Formula;
  readonly iteration?: string;
  readonly phi?: string;
  /** New values for definitions of the file. */
  readonly set?: Readonly<Record<string, Formula>>;
  /** What `load` may read, by the names that the text gives. The library itself reads no file. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** Leaves out all that needs more than the end state. */
  readonly endOnly?: boolean;
}

/** A number for a scalar, and nested lists for an array. A complex unknown has both its parts in that shape. */
export type Value = number | readonly Value[] | { readonly re: Value; readonly im: Value };

/** The time, and each unknown and its velocity under its own name: `q` and `q'`. */
export interface State {
  readonly t: number;
  readonly [name: string]: Value;
}

export interface Checked {
  readonly diagnostics: readonly Diagnostic[];
  /** This and the rest are present if the problem itself has no error. */
  readonly unknowns?: readonly { readonly name: string; readonly order: number; readonly shape: readonly number[] }[];
  readonly title?: string;
  readonly size?: number;
  readonly M?: { readonly structure: string; readonly entries?: readonly (readonly number[])[] };
  readonly energy?: boolean;
  readonly invariants?: readonly string[];
}

export interface SolveOptions extends Settings {
  readonly method?: string;
  /** The number of equally spaced states to return, both ends included. */
  readonly samples?: number;
  /** With `follow:`, adds the states round each orbit. */
  readonly orbits?: boolean;
}

export interface Solved {
  /** False if the file has an error or the run stopped early. The diagnostics then say why. */
  readonly finished: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** This and the rest are present if the run began. */
  readonly end?: State;
  readonly method?: string;
  readonly step?: number;
  readonly steps?: number;
  readonly evaluations?: number;
  readonly iterations?: number;
  readonly seconds?: { readonly compile: number; readonly setup: number; readonly integrate: number };
  readonly error?: {
    readonly kind: 'exact' | 'estimate';
    /** The largest error of a position, at the end and over the run. */
    readonly end: number;
    readonly max?: number;
    /** At the end: for each unknown and velocity, and the largest as a part of its own size. */
    readonly unknowns?: Readonly<Record<string, number>>;
    readonly relative?: number;
    readonly trustedUntil?: number;
  };
  readonly invariants?: Readonly<
    Record<string, { readonly start: number; readonly end: number; readonly drift: number }>
  >;
  readonly samples?: readonly State[];
  readonly crossings?: readonly State[];
  /** With `when:` or `dirac`: each with its line in the file, and the state after it. */
  readonly events?: readonly (State & { readonly line: number; readonly state: State })[];
  /** With `shoot:`. */
  readonly found?: Readonly<Record<string, number>>;
  /** With `period:`, as real and imaginary part. */
  readonly multipliers?: readonly (readonly [number, number])[];
  readonly period?: number;
  readonly stability?: 'stable' | 'neutral' | 'unstable';
  /** Of a periodic solution or a two-point problem. */
  readonly start?: State;
  /** With `follow:`. */
  readonly branches?: readonly {
    readonly kind: 'equilibrium' | 'periodic';
    readonly from: number | null;
    readonly ends: readonly [string, string];
    readonly points: readonly {
      readonly value: number;
      readonly state: State;
      readonly stable?: boolean;
      readonly period?: number;
      readonly amplitude?: number;
      readonly orbit?: readonly State[];
    }[];
  }[];
  readonly bifurcations?: readonly {
    readonly kind: 'fold' | 'hopf' | 'period-doubling' | 'torus' | 'branch-point';
    readonly value: number;
    readonly error: number;
    readonly branch: number;
    readonly period?: number;
  }[];
  /** With `lyapunov:`. */
  readonly lyapunov?: readonly number[];
  readonly lyapunovError?: readonly number[];
  /** With `control:`. */
  readonly objective?: number;
  readonly switches?: readonly number[];
}

export interface CompareOptions extends Settings {
  /** In place of the file's `compare:`. */
  readonly methods?: readonly string[];
}

export interface Trial {
  readonly step: number;
  readonly steps: number;
  /** Present if the method chose its own steps. */
  readonly tolerance?: number;
  readonly diverged: boolean;
  readonly error?: number;
  readonly evaluations: number;
  readonly iterations: number;
  readonly seconds: number;
}

export interface Compared {
  readonly finished: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly title?: string;
  readonly reference?: { readonly kind: 'exact' | 'computed'; readonly floor: number; readonly until?: number };
  readonly methods?: readonly {
    readonly method: string;
    readonly order?: number;
    readonly measuredOrder?: number;
    /** From long steps to short ones. */
    readonly runs: readonly Trial[];
    readonly equalStep?: Trial;
    readonly equalCost?: Trial;
  }[];
  /** Which method wins at which accuracy. */
  readonly verdict?: string;
}

export interface Method {
  readonly id: string;
  /** The id with its parameters at their defaults, which `order` and `properties` describe. */
  readonly signature: string;
  readonly family: string;
  readonly order: number;
  readonly properties: readonly string[];
  readonly needs: readonly string[];
  readonly use: string;
  readonly source: string;
  readonly recommended: boolean;
}

/** What is wrong with the text of a file, and what it states. */
export function check(text: string, options?: Settings): Checked;

/** Solves the text of a file, in this thread. Of a sweep it solves one run: choose its value with `set`. */
export function solve(text: string, options?: SolveOptions): Solved;

/** Compares methods by their work and precision, in this thread. It rejects if one of `methods` cannot be used. */
export function compare(text: string, options?: CompareOptions): Promise<Compared>;

export function methods(): readonly Method[];
