import type { Range } from '../language/diagnostic';
import type { VectorFunction } from './functions';

/** How the values of a condition are divided: at 0, at the whole numbers, or at these ascending levels. */
export type Cells = 'sign' | 'floor' | Float64Array;

/** Of the condition's value, as time increases. */
export type Direction = 'rising' | 'falling' | undefined;

export interface ResetRole {
  readonly kind: 'reset';
  readonly direction: Direction;
  readonly range: Range;
  /** The components of y that are set, and their new values. */
  readonly targets: readonly number[];
  readonly values: VectorFunction;
}

/** What it means when a condition passes from one cell to the next. */
export type Role =
  /** The modes from `firstMode` on hold a switch's cell; and 1 while the weight of an impulse is asked for. */
  | { readonly kind: 'switch' | 'impulse'; readonly firstMode: number; readonly range: Range }
  | { readonly kind: 'section' | 'stop'; readonly direction: Direction; readonly range: Range }
  | ResetRole
  /** These only end a step. */
  | { readonly kind: 'landmark' | 'peak' };

/** Scalar functions of the time and of y, which they take as their `x`. Each item has `count` outputs. */
export interface Conditions {
  readonly items: readonly { readonly cells: Cells; readonly count: number; readonly role: Role }[];
  readonly values: VectorFunction;
  readonly usesState: boolean;
  /** Whether they are all a constant plus a constant combination of the components of y. */
  isAffine(): boolean;
  /** Their derivatives by the time, where y moves with the velocity given as `v`. */
  rates(): VectorFunction;
  /** The same of their rates along a solution. */
  secondRates(): VectorFunction;
}

/** The conditions of a frozen program. Each run has its own, as it changes the modes. */
export interface Switched {
  /** The cell of each switch: -1, 0 or 1 for a sign. */
  readonly modes: Float64Array;
  readonly inTime?: Conditions;
  readonly inState?: Conditions;
}
