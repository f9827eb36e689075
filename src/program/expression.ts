import type { Axis } from '../numerics/fourier-plan';
import { remember } from '../numerics/memo';
import type { SparseMatrix } from '../numerics/sparse';
import type { Operation } from './operations';

/** What a value can depend on, as bits. One with none of them is a constant, though it may use parameters and loops. */
export const TIME = 1;
export const POSITION = 2;
export const VELOCITY = 4;
/** The highest derivatives, before the equations are solved for them. */
export const HIGHEST = 8;
/** A gradient that the file asks for by `grad`. */
export const GRADIENT = 16;
/** The side of a condition, which is frozen during a step. */
export const MODE = 32;
export const STATE = POSITION | VELOCITY | HIGHEST;

/** A number computed from others. Equal expressions are one object, and each has a greater id than its operands. */
export interface Expr {
  readonly id: number;
  /** A `load` has one operand: its index into the table, counted from 0. */
  readonly op: Operation | 'number' | 'parameter' | 'time' | 'loop' | 'load';
  readonly operands: readonly Expr[];
  /** A number's value, or a parameter's slot. */
  readonly value: number;
  readonly table: Table | undefined;
  /** A loop's first and last value, which may depend on outer loops. */
  readonly bounds: readonly [Expr, Expr] | undefined;
  readonly depends: number;
  /** The loops that it varies with, by ascending id. */
  readonly loops: readonly Expr[];
  /** Finite if the value is known to be a whole number within them. */
  readonly min: number;
  readonly max: number;
}

export interface Write {
  readonly index: Expr;
  readonly value: Expr;
}

/** For every value of the loops, outermost first, at which the condition holds: make the writes. */
export interface Fill {
  readonly loops: readonly Expr[];
  /** A constant. */
  readonly condition?: Expr;
  readonly writes: readonly Write[];
  /** Of a derivative in space: the points in each cell of its ring, which is 1 for a spectral one. */
  readonly pointsInCell?: number;
  readonly shortcut?: Shortcut;
}

/**
 * A faster way to add `weight` times a table's element `from` to element `to`, or the reverse, over a fill's loops.
 * Fills that are derived from this one inherit it, so it holds only where the write still has that form.
 */
export type Shortcut = { readonly weight: Expr; readonly from: Expr; readonly to: Expr } & (
  | /** The weights are those of the spectral derivative of this order along the axis, for the period 2 pi. */
    { readonly axis: Axis; readonly order: number }
    /** They are the entries of the inverse of a sparse matrix. */
  | { readonly inverseOf: (constants: Constants) => SparseMatrix }
);

/** The values of everything that depends on the parameters alone. */
export interface Constants {
  number(expr: Expr): number;
  table(table: Table): Float64Array;
}

/** How writes meet in a table that starts as zeros. With `set`, no element is written twice. */
export type Combination = 'set' | 'add' | 'max';

/** An array of numbers that is a pure function of earlier tables. A program is a table with all that it reads. */
export interface Table {
  readonly id: number;
  readonly size: number;
  readonly depends: number;
  readonly combine: Combination;
  readonly fills: readonly Fill[];
  /** The operations that filling it takes. */
  readonly work: number;
  /** An argument of the generated function, in place of fills. */
  readonly input?: 'x' | 'v' | 'highest' | 'modes';
  /** Known numbers, in place of fills. */
  readonly data?: Float64Array;
  /** The X with matrix X = right, in place of fills. Both are stored row by row. */
  readonly solve?: { readonly matrix: Table; readonly right: Table };
  /** It stands for the weights of a shortcut, and is too large ever to be filled. */
  readonly isVirtual?: boolean;
  /** The same as its fills, for a table that is a plain list. */
  readonly elements?: readonly Expr[];
  /** Of a table of complex numbers, which is only ever loaded from: its real and its imaginary part. */
  readonly parts?: readonly [Table, Table];
}

export function isWhole(expr: Expr): boolean {
  return expr.min > -Infinity;
}

/** Whether it is one number for a whole run. */
export function isFixed(expr: Expr): boolean {
  return expr.depends === 0 && expr.loops.length === 0;
}

export function byId(a: { readonly id: number }, b: { readonly id: number }): number {
  return a.id - b.id;
}

function reachable<T extends { readonly id: number }>(roots: readonly T[], next: (item: T) => readonly T[]): T[] {
  const found = new Set(roots);
  for (const item of found) for (const child of next(item)) found.add(child);
  return [...found].sort(byId);
}

/** The roots and all below them, operands first. It does not recurse, so no formula is too deep for it. */
export function nodesOf(roots: readonly Expr[], enter?: (node: Expr) => boolean): Expr[] {
  return reachable(roots, (node) => (!enter || enter(node) ? node.operands : []));
}

export function rootsOf({ loops, condition, writes }: Fill): Expr[] {
  const roots = loops.flatMap((loop) => loop.bounds!);
  if (condition) roots.push(condition);
  for (const { index, value } of writes) roots.push(index, value);
  return roots;
}

export function valuesOf(table: Table): Expr[] {
  return table.fills.flatMap(({ writes }) => writes.map(({ value }) => value));
}

export function tablesIn(roots: readonly Expr[]): Table[] {
  return nodesOf(roots).flatMap(({ table }) => table ?? []);
}

const sources = new WeakMap<Table, readonly Table[]>();

function sourcesOf(table: Table): readonly Table[] {
  if (table.solve) return [table.solve.matrix, table.solve.right];
  return remember(sources, table, () => tablesIn(table.fills.flatMap(rootsOf)));
}

/** Those of the roots and the tables behind them that are wanted, each after all that it reads. */
export function tablesOf(roots: readonly Table[], wanted: (table: Table) => boolean): Table[] {
  return reachable(roots.filter(wanted), (table) => sourcesOf(table).filter(wanted));
}

/** The loops that the expressions vary with, and those that their bounds need, outermost first. */
export function loopsOf(roots: readonly Expr[]): Expr[] {
  return reachable(
    roots.flatMap(({ loops }) => loops),
    (loop) => loop.bounds!.flatMap(({ loops }) => loops),
  );
}

/** How many values a loop can take, over all values of the outer loops. */
export function spanOf(loop: Expr): number {
  return Math.max(0, loop.max - loop.min + 1);
}
