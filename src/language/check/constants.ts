import { Memory } from '../../codegen/memory';
import { volumeOf } from '../../numerics/vector';
import type { Algebra } from '../../program/algebra';
import {
  type Expr,
  isFixed,
  isWhole,
  loopsOf,
  nodesOf,
  rootsOf,
  spanOf,
  type Table,
  tablesOf,
} from '../../program/expression';
import { positionIn, rewriteNodes } from '../../program/rewrite';
import type { Range } from '../diagnostic';
import { refuse } from '../refusal';

export interface Parameter {
  readonly name: string;
  readonly value: number;
  /** The ends of the range that the file gives it. */
  readonly ends: readonly number[];
  /** Whether the shape of the program depends on it, as on a size or an exponent. Changing it needs a new program. */
  structural: boolean;
}

/** A quotient such as 0.3/0.1 misses a whole number by this much at most. */
const ROUNDING = 1e-13;

/** The parameters, and the values of constants at the parameters that the file gives. */
export class Constants {
  readonly parameters: Parameter[] = [];
  private readonly values: number[] = [];
  readonly memory: Memory;
  private readonly pinned = new Set<Expr | Table>();
  private readonly copies = new Map<Table, Table>();

  constructor(private readonly g: Algebra) {
    this.memory = new Memory(g, this.values);
  }

  parameter(name: string, value: number, ends: readonly number[]): Expr {
    this.parameters.push({ name, value, ends, structural: false });
    return this.g.parameter(this.values.push(value) - 1);
  }

  /** A constant with numbers in the place of its parameters, which thereby become structural. */
  freeze(root: Expr): Expr {
    const { g, memory } = this;
    if (isWhole(root) && (root.op === 'number' || root.op === 'loop')) return root;
    this.pin([root]);
    const nodes = nodesOf([root], (node) => !isFixed(node));
    return rewriteNodes(g, nodes, (node, [index]) => {
      if (isFixed(node)) return g.number(memory.number(node));
      if (!node.table || node.table.data) return undefined;
      if (!this.copies.has(node.table)) this.copies.set(node.table, g.data(memory.table(node.table)));
      return g.load(this.copies.get(node.table)!, index);
    })(root);
  }

  /** The elements of a constant table, whose parameters thereby become structural. */
  numbers(table: Table): Float64Array {
    this.pin(table.fills.flatMap(rootsOf));
    return this.memory.table(table);
  }

  /** A frozen constant that is known to be whole wherever the guard holds. */
  whole(expr: Expr, guard: Expr, what: string, range: Range): Expr {
    const { g } = this;
    if (expr.depends) refuse('not-constant', range, `${what} cannot depend on the time or on an unknown.`);
    const frozen = this.freeze(expr);
    if (isWhole(frozen)) return frozen;
    const rounded = (value: number): number => {
      const nearest = Math.round(value);
      if (Number.isSafeInteger(nearest) && Math.abs(value - nearest) <= ROUNDING * Math.abs(value)) return nearest;
      if (Math.abs(value) > Number.MAX_SAFE_INTEGER) refuse('limit', range, `${what} cannot be as large as ${value}.`);
      return this.holdsSomewhere(guard)
        ? refuse('not-whole', range, `${what} must be a whole number, not ${value}.`)
        : 0;
    };
    if (frozen.op === 'number') return g.number(rounded(frozen.value));
    const loops = loopsOf([frozen, guard]);
    const index = positionIn(g, loops);
    const fill = { loops, condition: this.freeze(guard), writes: [{ index, value: frozen }] };
    const values = this.memory.table(g.table(volumeOf(loops.map(spanOf)), 'set', [fill]));
    return g.load(g.data(values.map(rounded)), index);
  }

  /** Visits the values that whole expressions take together, wherever the guard holds. */
  enumerate(exprs: readonly Expr[], guard: Expr, visit: (values: number[]) => void, over: readonly Expr[] = []): void {
    const { g } = this;
    const condition = this.freeze(guard);
    const loops = loopsOf([...exprs, condition, ...over]);
    const index = positionIn(g, loops);
    const size = volumeOf(loops.map(spanOf));
    const [present, ...columns] = [g.one, ...exprs].map((value) =>
      new Memory(g, this.values).table(g.table(size, 'set', [{ loops, condition, writes: [{ index, value }] }])),
    );
    const values = exprs.map(() => 0);
    for (let at = 0; at < size; at++) {
      if (present[at] === 0) continue;
      for (let column = 0; column < columns.length; column++) values[column] = columns[column][at];
      visit(values);
    }
  }

  private holdsSomewhere(guard: Expr): boolean {
    let holds = false;
    this.enumerate([], guard, () => (holds = true));
    return holds;
  }

  private pin(roots: readonly Expr[]): void {
    const isNew = (item: Expr | Table): boolean => !this.pinned.has(item);
    const pinNodes = (from: readonly Expr[]): Table[] =>
      nodesOf(from, isNew).flatMap((node) => {
        this.pinned.add(node);
        if (node.op === 'parameter') this.parameters[node.value].structural = true;
        return node.table ?? [];
      });
    for (const table of tablesOf(pinNodes(roots), isNew)) {
      this.pinned.add(table);
      pinNodes(table.fills.flatMap(rootsOf));
    }
  }
}
