import { remember } from '../numerics/memo';
import type { Algebra } from './algebra';
import { type Expr, type Fill, STATE, type Table, tablesIn, tablesOf, TIME, type Write } from './expression';
import { partial, partialsByLoad, type Seed } from './partials';
import { mapValues, type Reader, stretch, Transform } from './rewrite';

/** The gradient of an expression without loops by an input, in reverse mode. The table gets the `marks` bits. */
export function gradient(g: Algebra, root: Expr, input: Table, marks = 0): Table {
  const adjointFills = new Map<Table, Fill[]>();
  const scatter = (fill: Fill, seeds: readonly Seed[]): void => {
    const writes = new Map<Table, Write[]>();
    for (const [load, value] of partialsByLoad(g, seeds, input.depends)) {
      remember(writes, load.table!, () => []).push({ index: load.operands[0], value });
    }
    for (const [table, ofTable] of writes) {
      remember(adjointFills, table, () => []).push({ ...fill, writes: ofTable });
    }
  };

  scatter({ loops: [], writes: [] }, [{ root, weight: g.one }]);
  for (const table of tablesOf(tablesIn([root]), (t) => (t.depends & input.depends) !== 0 && t !== input).reverse()) {
    const fills = adjointFills.get(table) ?? [];
    // The adjoint of a plain sum is one expression, whose coefficient can then fold into the terms.
    const isScalar = table.size === 1 && fills.every(({ loops, condition }) => loops.length === 0 && !condition);
    const adjoint = isScalar
      ? g.list([g.sum(fills.flatMap(({ writes }) => writes.map(({ value }) => value)))])
      : g.table(table.size, 'add', fills);
    for (const fill of table.fills) {
      const seeds = fill.writes.map(({ index, value }) => ({ root: value, weight: g.load(adjoint, index) }));
      scatter(fill, seeds);
    }
  }
  return g.table(input.size, 'add', adjointFills.get(input) ?? [], marks);
}

/** The table right - matrix z, for a square matrix. */
export function residualOf(g: Algebra, matrix: Reader, z: Reader, right: Reader, size: number): Table {
  const [row, column] = [g.counter(size), g.counter(size)];
  const value = g.neg(g.mul(matrix(g.flatIndex([row, column], [size, size])), z(column)));
  return g.table(size, 'add', [stretch(g, 0, size, right), { loops: [row, column], writes: [{ index: row, value }] }]);
}

/** Forward mode: derivatives by the time, given those of the inputs. */
export class TimeDerivative extends Transform<Expr> {
  private readonly rates = new Map<Table, Table>();

  constructor(
    g: Algebra,
    private readonly rateOfInput: (input: Table, index: Expr) => Expr,
    /** With 0, it is the derivative in the direction that the inputs give. */
    private readonly rateOfTime = g.one,
  ) {
    super(g, TIME | STATE);
  }

  table(table: Table): Table {
    this.reach([table]);
    return this.rates.get(table) ?? this.g.table(table.size, 'add', []);
  }

  protected outside(): Expr {
    return this.g.zero;
  }

  protected visit(node: Expr): Expr {
    const { g } = this;
    const [a, b, c] = node.operands;
    if (node.op === 'time') return this.rateOfTime;
    if (node.op === 'select') return g.select(a, this.of(b), this.of(c));
    if (node.table) return node.table.input ? this.rateOfInput(node.table, a) : g.load(this.table(node.table), a);
    const rates = node.operands.map((operand) => this.of(operand));
    return g.sum(rates.map((rate, at) => (rate === g.zero ? rate : g.mul(partial(g, node, at), rate))));
  }

  protected enter(table: Table): void {
    const { g } = this;
    const { size, combine, solve, input } = table;
    if (solve) {
      // From A z = b: A z' = b' - A' z.
      const [matrix, z, right] = [this.table(solve.matrix), table, this.table(solve.right)].map(
        (source): Reader =>
          (index) =>
            g.load(source, index),
      );
      this.rates.set(table, g.solve(solve.matrix, residualOf(g, matrix, z, right, size)));
    } else if (!input) {
      const fills = mapValues(table.fills, (value) => this.of(value));
      this.rates.set(table, g.table(size, combine, fills));
    }
  }
}
