import { remember } from '../numerics/memo';
import { volumeOf } from '../numerics/vector';
import {
  byId,
  type Combination,
  type Expr,
  type Fill,
  isWhole,
  nodesOf,
  rootsOf,
  spanOf,
  type Table,
  TIME,
} from './expression';
import { Budget } from './limits';
import { COMPARISONS, costOf, isOperation, type Operation } from './operations';

/** The operations for each row of a sparse system, if it is a band or a plane mesh. */
const SPARSE_SOLVE = 12;

const NONE: readonly Expr[] = [];
type Interval = readonly [number, number];
const ANY: Interval = [-Infinity, Infinity];

function hull(...values: number[]): Interval {
  const interval: Interval = [Math.min(...values), Math.max(...values)];
  return interval.every(Number.isSafeInteger) ? interval : ANY;
}

/** The range of an operation on whole numbers. Indices are checked, and loops split, by it. */
function intervalOf(op: Operation, [a, b, c]: readonly Expr[]): Interval {
  if (COMPARISONS.has(op)) return [0, 1];
  if (op === 'select') return isWhole(b) && isWhole(c) ? hull(b.min, b.max, c.min, c.max) : ANY;
  if (!isWhole(a) || (b && !isWhole(b))) return ANY;
  if (op === 'add') return hull(a.min + b.min, a.max + b.max);
  if (op === 'mul') return hull(a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max);
  if (op === 'min' || op === 'max') return [Math[op](a.min, b.min), Math[op](a.max, b.max)];
  if (op === 'abs') return [0, Math.max(-a.min, a.max)];
  return op === 'mod' && b.min > 0 ? [0, b.max - 1] : ANY;
}

function mergeLoops(a: readonly Expr[], b: readonly Expr[]): readonly Expr[] {
  if (a === b || b.every((loop) => a.includes(loop))) return a;
  return a.length === 0 ? b : [...a, ...b.filter((loop) => !a.includes(loop))].sort(byId);
}

function workOf(fill: Fill): number {
  let cost = 1;
  for (const { op, operands } of nodesOf(rootsOf(fill))) {
    const isSmallPower = op === 'pow' && operands[1].op === 'number' && Number.isInteger(2 * operands[1].value);
    cost += isSmallPower ? 2 : isOperation(op) ? costOf(op) : operands.length;
  }
  return cost * volumeOf(fill.loops.map((loop) => Math.max(1, spanOf(loop))));
}

/** Makes expressions and tables, and keeps one object for equal expressions. It simplifies nothing. */
export class Graph {
  readonly budget = new Budget();
  private count = 0;
  private readonly numbers = new Map<number, Expr>();
  private readonly nodes = new Map<string, Expr>();
  private readonly axes = new Map<string, Expr>();
  private readonly intervals = new Map<Table, Interval>();
  readonly zero = this.number(0);
  readonly one = this.number(1);
  readonly time = this.create('time', { depends: TIME });

  number(value: number): Expr {
    let node = this.numbers.get(value);
    if (!node) {
      node = this.create('number', { value: value + 0 }, Number.isSafeInteger(value) ? [value, value] : ANY);
      this.numbers.set(value, node);
    }
    return node;
  }

  parameter(slot: number): Expr {
    return this.create('parameter', { value: slot });
  }

  /** A new loop variable. Both bounds are whole. */
  loop(first: Expr, last: Expr): Expr {
    const loops: Expr[] = [];
    loops.push(this.create('loop', { bounds: [first, last], loops }, [first.min, last.max]));
    return loops[0];
  }

  /** A new loop from 0 to length - 1. */
  counter(length: number): Expr {
    return this.loop(this.zero, this.number(length - 1));
  }

  /** The counter that all arrays share for an axis, so that elementwise operations need no renaming. */
  axis(position: number, length: number): Expr {
    return remember(this.axes, `${position} ${length}`, () => this.counter(length));
  }

  /** The operation exactly as given. */
  raw(op: Operation, ...operands: Expr[]): Expr {
    return this.intern(op, operands, undefined);
  }

  load(table: Table, index: Expr): Expr {
    if (index.op === 'number') {
      // Only a branch that is not taken can read outside a table.
      if (!isWhole(index) || index.value < 0 || index.value >= table.size) return this.number(NaN);
      if (table.data) return this.number(table.data[index.value]);
      if (table.elements) return table.elements[index.value];
    }
    const isEmpty = table.fills.length === 0 && !table.input && !table.data && !table.solve && !table.isVirtual;
    return isEmpty ? this.zero : this.intern('load', [index], table);
  }

  /** The fills that write something, without conditions that are already decided. */
  effective(fills: readonly Fill[]): Fill[] {
    return fills
      .filter(({ writes, condition }) => writes.length > 0 && condition !== this.zero)
      .map((fill) => (fill.condition?.op === 'number' ? { ...fill, condition: undefined } : fill));
  }

  table(size: number, combine: Combination, allFills: readonly Fill[], marks = 0): Table {
    const nonZero = (fill: Fill): Fill => ({ ...fill, writes: fill.writes.filter(({ value }) => value !== this.zero) });
    const fills = this.effective(combine === 'set' ? allFills : allFills.map(nonZero));
    let depends = marks;
    let work = 0;
    for (const fill of fills) {
      for (const { value } of fill.writes) depends |= value.depends;
      work += fill.shortcut && 'inverseOf' in fill.shortcut ? SPARSE_SOLVE * size : workOf(fill);
    }
    this.budget.reserve(size, work);
    return { id: this.count++, size, depends, combine, fills, work };
  }

  list(elements: readonly Expr[]): Table {
    if (elements.every(({ op }) => op === 'number')) return this.data(Float64Array.from(elements, (e) => e.value));
    const writes = elements.map((value, index) => ({ index: this.number(index), value }));
    return { ...this.table(elements.length, 'set', [{ loops: [], writes }]), elements };
  }

  data(data: Float64Array): Table {
    const table = { ...this.table(data.length, 'set', []), data };
    if (data.length > 0 && data.every(Number.isSafeInteger)) {
      this.intervals.set(table, [data.reduce((a, b) => Math.min(a, b)), data.reduce((a, b) => Math.max(a, b))]);
    }
    return table;
  }

  input(input: NonNullable<Table['input']>, size: number, depends: number): Table {
    return { id: this.count++, size, depends, combine: 'set', fills: [], work: 0, input };
  }

  virtual(size: number): Table {
    return { id: this.count++, size, depends: 0, combine: 'set', fills: [], work: Infinity, isVirtual: true };
  }

  solve(matrix: Table, right: Table): Table {
    const work = Math.sqrt(matrix.size) * (matrix.size / 3 + right.size);
    this.budget.reserve(matrix.size, work);
    return { ...this.table(right.size, 'set', [], matrix.depends | right.depends), work, solve: { matrix, right } };
  }

  private intern(op: Operation | 'load', operands: readonly Expr[], table: Table | undefined): Expr {
    this.budget.write(1);
    let key = table ? `${table.id}` : op;
    for (const { id } of operands) key += ` ${id}`;
    let node = this.nodes.get(key);
    if (node) return node;
    let depends = table?.depends ?? 0;
    let loops = NONE;
    for (const operand of operands) {
      depends |= operand.depends;
      loops = mergeLoops(loops, operand.loops);
    }
    // A node within many loops costs more to make, and to rewrite.
    if (loops.length > 2) this.budget.write(loops.length / 2);
    const interval = op === 'load' ? this.intervals.get(table!) : intervalOf(op, operands);
    node = this.create(op, { operands, table, depends, loops }, interval);
    this.nodes.set(key, node);
    return node;
  }

  private create(op: Expr['op'], fields: Partial<Expr>, [min, max]: Interval = ANY): Expr {
    const { operands = NONE, value = NaN, table, bounds, depends = 0, loops = NONE } = fields;
    return { id: this.count++, op, operands, value, table, bounds, depends, loops, min, max };
  }
}
