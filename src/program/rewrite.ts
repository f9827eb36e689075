import { volumeOf } from '../numerics/vector';
import type { Algebra } from './algebra';
import {
  type Combination,
  type Expr,
  type Fill,
  loopsOf,
  nodesOf,
  rootsOf,
  spanOf,
  type Table,
  tablesOf,
  type Write,
} from './expression';

/** Gives a node's replacement, from its rewritten operands, or nothing to keep the node. */
export type Rule = (node: Expr, operands: readonly Expr[]) => Expr | undefined;

/** Rewrites nodes that are in order, and gives what became of each. Operands that are not among them stay. */
export function rewriteNodes(g: Algebra, nodes: readonly Expr[], rule: Rule): (node: Expr) => Expr {
  const results = new Map<Expr, Expr>();
  const resultOf = (node: Expr): Expr => results.get(node) ?? node;
  for (const node of nodes) {
    const operands = node.operands.map(resultOf);
    results.set(node, rule(node, operands) ?? g.rebuild(node, operands));
  }
  return resultOf;
}

/** Puts values in the place of loop variables, all at once. */
export function substitute(g: Algebra, root: Expr, loops: readonly Expr[], values: readonly Expr[]): Expr {
  const changed = loops.filter((loop, at) => loop !== values[at]);
  const isAffected = (node: Expr): boolean => node.loops.some((loop) => changed.includes(loop));
  if (!isAffected(root)) return root;
  const nodes = nodesOf([root], isAffected).filter(isAffected);
  return rewriteNodes(g, nodes, (node) => values[loops.indexOf(node)])(root);
}

export function mapValues(fills: readonly Fill[], map: (value: Expr, index: Expr) => Expr): Fill[] {
  return fills.map((fill) => ({
    ...fill,
    writes: fill.writes.map(({ index, value }) => ({ index, value: map(value, index) })),
  }));
}

/** Reads a table at an index. */
export type Reader = (index: Expr) => Expr;

/** The table with other values, as a reader. One of zeros reads as zero, so that no loop is spent on it. */
export function withValues(g: Algebra, table: Table, map: (value: Expr) => Expr): Reader {
  const fills = mapValues(table.fills, map);
  if (fills.every(({ writes }) => writes.every(({ value }) => value === g.zero))) return () => g.zero;
  const mapped = g.table(table.size, table.combine, fills);
  return (index) => g.load(mapped, index);
}

/**
 * Carries a result for each node through expressions and the tables behind them, without recursion. Only nodes and
 * tables that depend on one of the `depends` bits are visited; the others get the `outside` result.
 */
export abstract class Transform<Result> {
  private readonly results = new Map<Expr, Result>();
  private readonly entered = new Set<Table>();

  constructor(
    protected readonly g: Algebra,
    private readonly depends: number,
  ) {}

  protected abstract outside(node: Expr): Result;
  protected abstract visit(node: Expr): Result;
  /** Called once for each table, before any load from it is visited. */
  protected abstract enter(table: Table): void;

  of(root: Expr): Result {
    if (!(root.depends & this.depends)) return this.outside(root);
    if (!this.results.has(root)) {
      const isNew = (node: Expr): boolean => (node.depends & this.depends) !== 0 && !this.results.has(node);
      const nodes = nodesOf([root], isNew).filter(isNew);
      this.reach(nodes.flatMap(({ table }) => table ?? []));
      for (const node of nodes) if (isNew(node)) this.results.set(node, this.visit(node));
    }
    return this.results.get(root)!;
  }

  protected reach(tables: readonly Table[]): void {
    for (const table of tablesOf(tables, (t) => (t.depends & this.depends) !== 0 && !this.entered.has(t))) {
      this.entered.add(table);
      this.enter(table);
    }
  }
}

/** Replaces what is read from an input, in expressions and in all tables behind them. */
export class Replacement extends Transform<Expr> {
  private readonly tables = new Map<Table, Table>();

  constructor(
    g: Algebra,
    private readonly input: Table,
    private readonly read: Reader,
  ) {
    super(g, input.depends);
  }

  table(table: Table): Table {
    this.reach([table]);
    return this.tables.get(table) ?? table;
  }

  protected outside(node: Expr): Expr {
    return node;
  }

  protected visit(node: Expr): Expr {
    const operands = node.operands.map((operand) => this.of(operand));
    if (node.table === this.input) return this.read(operands[0]);
    return node.table ? this.g.load(this.table(node.table), operands[0]) : this.g.rebuild(node, operands);
  }

  protected enter(table: Table): void {
    const { g } = this;
    const { size, combine, solve, input } = table;
    const fills = mapValues(table.fills, (value) => this.of(value));
    if (solve) this.tables.set(table, g.solve(this.table(solve.matrix), this.table(solve.right)));
    else if (!input) this.tables.set(table, g.table(size, combine, fills));
  }
}

/** The place of the loops' current values among all that they can take. */
export function positionIn(g: Algebra, loops: readonly Expr[]): Expr {
  const counts = loops.map((loop) => g.offset(loop, -loop.min));
  return g.flatIndex(counts, loops.map(spanOf));
}

/** Stores a fill that may use outer loops: the table has one block of `size` elements for each of their values. */
export function store(g: Algebra, size: number, combine: Combination, fill: Fill): Reader {
  const outer = loopsOf(rootsOf(fill)).filter((loop) => !fill.loops.includes(loop));
  const block = g.scale(size, positionIn(g, outer));
  const writes = fill.writes.map(({ index, value }) => ({ index: g.add(block, index), value }));
  const loops = [...outer, ...fill.loops];
  const table = g.table(size * volumeOf(outer.map(spanOf)), combine, [{ ...fill, loops, writes }]);
  return (index) => g.load(table, g.add(block, index));
}

export function numbered(g: Algebra, values: readonly Expr[]): Write[] {
  return values.map((value, index) => ({ index: g.number(index), value }));
}

/** A fill that writes `count` elements from `start` on. */
export function stretch(g: Algebra, start: number, count: number, read: Reader): Fill {
  const counter = g.counter(count);
  return { loops: [counter], writes: count > 0 ? [{ index: g.offset(counter, start), value: read(counter) }] : [] };
}

/** The sum over the writes of some fills, each giving one term. */
export function sumOver(g: Algebra, fills: readonly Fill[], term: (value: Expr, index: Expr) => Expr): Expr {
  const totals = mapValues(fills, term).map((fill) => ({
    ...fill,
    writes: [{ index: g.zero, value: g.sum(fill.writes.map(({ value }) => value)) }],
  }));
  return g.load(g.table(1, 'add', totals), g.zero);
}
