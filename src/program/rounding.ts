import type { Algebra } from './algebra';
import { type Expr, type Fill, isWhole, STATE, type Table, tablesIn, TIME } from './expression';
import { partial } from './partials';
import { mapValues, type Reader, stretch, Transform } from './rewrite';

/**
 * A running error bound (Higham 2002, section 3.3), in units of the rounding unit: an operation adds its own size to
 * the errors of its operands, each times the partial derivative. The time and the state count as rounded once.
 */
export class RoundingBound extends Transform<Expr> {
  private readonly bounds = new Map<Table, Table>();

  constructor(g: Algebra) {
    super(g, TIME | STATE);
  }

  table(table: Table): Table {
    this.reach([table]);
    return this.bounds.get(table) ?? this.g.table(table.size, 'add', []);
  }

  protected outside(): Expr {
    return this.g.zero;
  }

  protected visit(node: Expr): Expr {
    const { g } = this;
    const [a, b, c] = node.operands;
    if (isWhole(node)) return g.zero;
    if (node.op === 'select') return g.select(a, this.of(b), this.of(c));
    if (node.op === 'load' && !node.table!.input) return g.load(this.table(node.table!), a);
    const inherited = node.operands.map((operand, at) => {
      const error = this.of(operand);
      if (error === g.zero || node.op === 'add') return error;
      const term = g.mul(this.abs(partial(g, node, at)), error);
      // At a root of 0 the derivative is infinite, and says nothing.
      return node.op === 'mul' ? term : g.select(g.apply('lt', term, g.number(Infinity)), term, g.zero);
    });
    return g.sum([this.abs(node), ...inherited]);
  }

  protected enter(table: Table): void {
    if (table.input) return;
    const { g } = this;
    const { size, combine, solve } = table;
    const boundOf = (fill: Fill): Fill =>
      fill.shortcut
        ? 'axis' in fill.shortcut
          ? this.ofTransform(fill, size)
          : this.ofSolve(fill)
        : mapValues([fill], (value) => this.of(value))[0];
    if (!solve) {
      const bounds = g.table(size, combine, table.fills.map(boundOf));
      const hasSigns = table.fills.some(({ shortcut }) => shortcut && 'inverseOf' in shortcut);
      const magnitudes = (): Table => g.table(size, 'set', [stretch(g, 0, size, (at) => this.abs(g.load(bounds, at)))]);
      return void this.bounds.set(table, hasSigns ? magnitudes() : bounds);
    }
    const passedOn = g.solve(solve.matrix, this.table(solve.right));
    const bound: Reader = (index) => g.add(this.abs(g.load(table, index)), this.abs(g.load(passedOn, index)));
    this.bounds.set(table, g.table(size, 'set', [stretch(g, 0, size, bound)]));
  }

  /** A matrix of masses is well conditioned, so its inverse passes rounding on as it does forces. */
  private ofSolve(fill: Fill): Fill {
    const { g } = this;
    const { weight, from } = fill.shortcut!;
    const source = tablesIn([fill.writes[0].value]).find(({ depends }) => depends !== 0);
    return mapValues([fill], () => (source ? g.mul(weight, g.load(this.table(source), from)) : g.zero))[0];
  }

  /** A Fourier transform mixes all elements, so each result is as uncertain as the largest term. */
  private ofTransform({ shortcut, writes }: Fill, size: number): Fill {
    const { g } = this;
    const largestIn = (tables: readonly Table[], measure: (element: Expr) => Expr): Expr => {
      const fills = tables.map((table): Fill => {
        const loop = g.counter(table.size);
        return { loops: [loop], writes: [{ index: g.zero, value: measure(g.load(table, loop)) }] };
      });
      return g.load(g.table(1, 'max', fills), g.zero);
    };
    const sources = tablesIn([writes[0].value]).filter(({ depends }) => depends !== 0);
    const error = g.mul(
      largestIn(tablesIn([shortcut!.weight]), (weight) => this.abs(weight)),
      largestIn(sources, (element) => this.of(element)),
    );
    return stretch(g, 0, size, () => error);
  }

  private abs(node: Expr): Expr {
    return this.g.apply('abs', node);
  }
}
