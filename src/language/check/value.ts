import { volumeOf } from '../../numerics/vector';
import { type Algebra, combineAll } from '../../program/algebra';
import { type Expr, type Fill, loopsOf, spanOf, type Table } from '../../program/expression';
import { LimitError, LIMITS } from '../../program/limits';
import { numbered, store, substitute } from '../../program/rewrite';
import type { Range } from '../diagnostic';

/** An axis or a range up to this length is written out. A longer one is a loop. */
export const SHORT = 8;

/** An index as the file gives it, with what is known to hold where it stands. */
export interface Subscript {
  readonly indices: readonly Expr[];
  readonly guard: Expr;
  readonly range: Range;
}

/** A scalar or an array, as a formula for its elements. */
export interface Value {
  readonly shape: readonly number[];
  readonly depends: number;
  /** The indices count from 0. */
  readonly at: (indices: readonly Expr[]) => Expr;
  /** The index of the first element on each axis, if that is not 1; NaN where arrays that disagree were combined. */
  readonly origin?: readonly number[];
  /** All its elements, if they are plain numbers in memory. */
  readonly data?: Float64Array;
  /** Which leading axes wrap round. */
  readonly wraps?: readonly boolean[];
  /** Of a large matrix with few diagonals: element (i, i + k), with the column wrapped, is `bands.get(k)` at i. */
  readonly bands?: ReadonlyMap<number, Value>;
  /** Of a large matrix whose entries are few and scattered: its product with a vector, and its transpose. */
  readonly times?: (vector: Value) => Value;
  readonly transposed?: () => Value;
  /** Of a vector that is written as MATLAB would have a row or a column. Nothing but a warning depends on it. */
  readonly orientation?: 'row' | 'column';
  /** Takes over indexing by at least `rank` indices, for an array with boundary elements. */
  readonly elements?: { readonly rank: number; read(subscript: Subscript): Value };
  /** Of an unknown: its derivative, and what to do if only a matrix shows that it is no scalar. */
  readonly derivative?: (primes: number, range: Range) => Value;
  readonly becomesVector?: (length: number) => void;
}

export function scalar(expr: Expr): Value {
  return { shape: [], depends: expr.depends, at: () => expr };
}

export function describe(shape: readonly number[]): string {
  if (shape.length < 2) return shape.length === 0 ? 'a scalar' : `a vector of ${shape[0]}`;
  return `${shape.length === 2 ? 'a matrix' : 'an array'} of ${shape.join(' by ')}`;
}

/** The first index on each axis, for naming elements: 1 unless the array has one of its own. */
export function originOf({ shape, origin }: Value): number[] {
  return shape.map((_, axis) => (origin && !Number.isNaN(origin[axis]) ? origin[axis] : 1));
}

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((length, axis) => length === b[axis]);
}

/** Indices that together reach every element: numbers on the short axes and a loop on each long one. */
export function cellsOf(g: Algebra, shape: readonly number[]): { loops: Expr[]; cells: Expr[][] } {
  if (shape.length > LIMITS.axes) throw new LimitError(`An array has at most ${LIMITS.axes} indices.`);
  const loops: Expr[] = [];
  let cells: Expr[][] = [[]];
  shape.forEach((length, axis) => {
    const choices = length > SHORT ? [g.axis(axis, length)] : Array.from({ length }, (_, at) => g.number(at));
    if (length > SHORT) loops.push(choices[0]);
    cells = cells.flatMap((cell) => choices.map((choice) => [...cell, choice]));
  });
  g.budget.write(cells.length);
  return { loops, cells };
}

/** The fill that writes an array, row by row, from `start` on. */
export function fillOf(g: Algebra, { shape, at }: Pick<Value, 'shape' | 'at'>, start: Expr = g.zero): Fill {
  const { loops, cells } = cellsOf(g, shape);
  return { loops, writes: cells.map((cell) => ({ index: g.add(start, g.flatIndex(cell, shape)), value: at(cell) })) };
}

export function fromTable(g: Algebra, table: Table, shape: readonly number[], offset = 0): Value {
  const at: Value['at'] = (indices) => g.load(table, g.offset(g.flatIndex(indices, shape), offset));
  return { shape, depends: table.depends, data: table.data, at };
}

/** The same array, computed once into memory unless its elements are mere reads. */
export function stored(g: Algebra, value: Value): Value {
  const fill = fillOf(g, value);
  if (fill.loops.length === 0 || fill.writes.every((write) => write.value.table || write.value.op === 'number')) {
    return value;
  }
  const read = store(g, volumeOf(value.shape), 'set', fill);
  return { ...value, at: (indices) => read(g.flatIndex(indices, value.shape)) };
}

/** Evaluates the formula now, so that arrays made of arrays need no chain of calls. */
export function tabulate(g: Algebra, shape: readonly number[], element: (indices: readonly Expr[]) => Expr): Value {
  if (shape.length === 0) return scalar(element([]));
  const { loops, cells } = cellsOf(g, shape);
  const formulas = cells.map(element);
  let read: ((index: Expr) => Expr) | undefined;
  const at = (indices: readonly Expr[]): Expr => {
    if (formulas.every((formula) => formula === formulas[0]) && loops.length === 0) return formulas[0];
    let cell = 0;
    for (let axis = 0; axis < shape.length; axis++) {
      if (shape[axis] > SHORT) continue;
      const index = indices[axis];
      if (index.op !== 'number') {
        read ??= store(g, volumeOf(shape), 'set', fillOf(g, { shape, at }));
        return read(g.flatIndex(indices, shape));
      }
      if (!(index.value >= 0 && index.value < shape[axis])) return g.number(NaN);
      cell = cell * shape[axis] + index.value;
    }
    const longIndices = indices.filter((_, axis) => shape[axis] > SHORT);
    return substitute(g, formulas[cell], loops, longIndices);
  };
  return { shape, at, depends: formulas.reduce((bits, { depends }) => bits | depends, 0) };
}

/** An array from all its elements, row by row. */
export function fromElements(g: Algebra, shape: readonly number[], elements: readonly Expr[]): Value {
  if (shape.every((length) => length <= SHORT)) {
    return tabulate(g, shape, (cell) => elements[g.flatIndex(cell, shape).value]);
  }
  if (loopsOf(elements).length === 0) return fromTable(g, g.list(elements), shape);
  const read = store(g, elements.length, 'set', { loops: [], writes: numbered(g, elements) });
  return tabulate(g, shape, (cell) => read(g.flatIndex(cell, shape)));
}

export function elementsOf(g: Algebra, { shape, at }: Value): Expr[] {
  const count = volumeOf(shape);
  g.budget.write(count);
  return Array.from({ length: count }, (_, flat) => at(unflatten(flat, shape).map((index) => g.number(index))));
}

export function unflatten(flat: number, shape: readonly number[]): number[] {
  return shape.map((length, axis) => Math.floor(flat / volumeOf(shape.slice(axis + 1))) % length);
}

/** Lets a scalar stand for every element of an array. */
export function spread(value: Value, shape: readonly number[]): Value {
  return value.shape.length > 0 ? value : { shape, depends: value.depends, at: () => value.at([]) };
}

/** Loops with a condition, as a `for` gives them. */
export interface Domain {
  readonly loops: readonly Expr[];
  readonly condition: Expr;
}

export type Reduction = 'add' | 'mul' | 'min' | 'max';
const NEUTRAL: Record<Reduction, number> = { add: 0, mul: 1, min: Infinity, max: -Infinity };

/** Combines a term over a domain. Only a long sum stays a loop. */
export function reduce(g: Algebra, op: Reduction, { loops, condition }: Domain, term: Expr): Expr {
  const neutral = g.number(NEUTRAL[op]);
  if (op === 'add' && volumeOf(loops.map(spanOf)) > SHORT) {
    const isStatic = !condition.depends;
    const writes = [{ index: g.zero, value: isStatic ? term : g.select(condition, term, neutral) }];
    return store(g, 1, 'add', { loops, condition: isStatic ? condition : undefined, writes })(g.zero);
  }
  return loops.reduceRight(
    (inner, loop) => {
      g.budget.write(spanOf(loop));
      const terms = Array.from({ length: spanOf(loop) }, (_, at) => {
        const index = g.number(loop.min + at);
        const inRange = g.and(g.apply('le', loop.bounds![0], index), g.apply('le', index, loop.bounds![1]));
        return g.select(inRange, substitute(g, inner, [loop], [index]), neutral);
      });
      return terms.length === 0 ? neutral : combineAll(terms, (a, b) => g.apply(op, a, b));
    },
    g.select(condition, term, neutral),
  );
}

/** Combines a term over every index of a shape. */
export function reduceOver(g: Algebra, op: Reduction, shape: readonly number[], term: Value['at']): Expr {
  const { loops, cells } = cellsOf(g, shape);
  // The term may vary with the shared counters of an array that is being made, so the sum needs its own.
  const counters = loops.map((loop) => g.counter(spanOf(loop)));
  const terms = cells.map((cell) => term(cell.map((index) => counters[loops.indexOf(index)] ?? index)));
  const inner = combineAll(terms, (a, b) => g.apply(op, a, b));
  return reduce(g, op, { loops: counters, condition: g.one }, inner);
}

/** The greatest magnitude among the elements of an array over a domain; NaN if any is. */
export function largest(g: Algebra, value: Value, { loops, condition }: Domain): Expr {
  const fill = fillOf(g, value);
  const magnitudes = fill.writes.map((write) => g.apply('abs', write.value));
  const greatest = combineAll(magnitudes, (a, b) => g.apply('max', a, b));
  if (loops.length + fill.loops.length === 0) return greatest;
  const writes = [{ index: g.zero, value: greatest }];
  return g.load(g.table(1, 'max', [{ loops: [...loops, ...fill.loops], condition, writes }]), g.zero);
}
