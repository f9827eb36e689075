import type { FunctionOfV } from '../numerics/formula-in-v';
import type { Range } from './diagnostic';
import type { FigureStyle } from './figure';
import type { Builder } from './vocabulary';

/** A value with its place in the file. One that an override gave has the place of the line it replaces, else 0..0. */
export interface Located<T> {
  readonly value: T;
  readonly range: Range;
}

export interface CallArgument {
  readonly name?: string;
  /** A string is a bare word that the file does not define, as in `nodes=lobatto`. */
  readonly value: number | string | readonly number[];
  readonly range: Range;
}

/** `tfc(k=3, r=3)` or `newton(max=20)`, with the arguments evaluated. */
export interface Call {
  /** In lower case. */
  readonly id: string;
  readonly idRange: Range;
  readonly arguments: readonly CallArgument[];
  readonly range: Range;
}

export type OwnCoefficient = number | FunctionOfV;

/** `mine = erkn(...)`, with the coefficients that its builder takes. Each has an entry or a row for every node. */
export interface OwnMethod {
  readonly name: string;
  /** Of the name where it is defined. */
  readonly range: Range;
  readonly builder: Builder;
  /** Only those of a fitted method may depend on V. */
  readonly c: readonly OwnCoefficient[];
  /** The factors of y in the stages. With them the method is fitted, and V is the square of its v. */
  readonly gamma?: readonly OwnCoefficient[];
  /** A row may stop short of its last zeros. */
  readonly a?: readonly (readonly OwnCoefficient[])[];
  readonly abar?: readonly (readonly OwnCoefficient[])[];
  readonly b?: readonly OwnCoefficient[];
  readonly bbar?: readonly OwnCoefficient[];
  readonly d?: readonly OwnCoefficient[];
}

/** What a file says about its run. All numbers are finite; at most one of step, steps and tolerance is given. */
export interface Settings {
  readonly title?: string;
  /** The name of the independent variable. */
  readonly variable: string;
  readonly time: Located<{ readonly start: number; readonly end: number }>;
  /** Whether the time is one `period:`, from 0. */
  readonly isPeriodic?: boolean;
  /** With `period: auto`. The time is then a stand-in, as it is where an equilibrium is followed. */
  readonly hasFreePeriod?: boolean;
  /** The number of exponents. */
  readonly lyapunov?: Located<number>;
  readonly method?: Call;
  /** Positive, also when time runs backwards. */
  readonly step?: Located<number>;
  readonly steps?: Located<number>;
  readonly tolerance?: Located<number>;
  /** Absent if it varies: see `Requests.fitting`. */
  readonly frequency?: Located<number>;
  readonly exponent?: Located<number>;
  readonly iteration?: Call;
  /** How the phi functions are computed: `phi: taylor(degree=4)`. */
  readonly phi?: Call;
  /** How an optimal control is corrected. */
  readonly corrector?: Call;
  readonly compare: readonly Call[];
  /** By the names of the figures. */
  readonly figures?: Readonly<Record<string, FigureStyle>>;
  /** Their names differ in more than case. */
  readonly ownMethods: readonly OwnMethod[];
}

/** A control that holds each level from one of the times to the next. They run from 0 to the period. */
export interface Schedule {
  readonly name: string;
  readonly times: readonly number[];
  readonly levels: readonly number[];
}

/** Replacements for a file's settings and definitions, each as the text that would stand in the file. */
export interface Overrides {
  readonly method?: string;
  /** Any one of step, steps and tolerance replaces all three. */
  readonly step?: string;
  readonly steps?: string;
  readonly tolerance?: string;
  readonly frequency?: string;
  readonly exponent?: string;
  readonly time?: string;
  readonly iteration?: string;
  readonly phi?: string;
  readonly set?: ReadonlyMap<string, string>;
  /** What `load` may read. */
  readonly files?: DataFiles;
}

/** By their names in `load`: the text of each, or why it was not read. */
export type DataFiles = ReadonlyMap<string, string | { readonly refusal: string }>;

/** The text of a file, with the data that it loads. */
export interface FileContents {
  readonly text: string;
  readonly files?: DataFiles;
}
