import type { Algebra } from './algebra';
import { type Expr, type Fill, GRADIENT, HIGHEST, POSITION, type Table, tablesOf, valuesOf } from './expression';
import { partialsOf } from './partials';
import { type Reader, Transform, withValues } from './rewrite';

export interface Parts<T> {
  readonly linear: T;
  readonly rest: T;
}

/**
 * Splits expressions into the terms that are linear in a variable and the rest. The variable is the positions, the
 * gradients or the highest derivatives. Only the last may have coefficients that are not constant.
 */
export class LinearSplit extends Transform<Parts<Expr>> {
  private readonly tables = new Map<Table, Parts<Reader>>();

  constructor(
    g: Algebra,
    private readonly variable: typeof POSITION | typeof GRADIENT | typeof HIGHEST,
    private readonly gradients: { has(table: Table): boolean },
  ) {
    super(g, variable);
  }

  protected outside(node: Expr): Parts<Expr> {
    return { linear: this.g.zero, rest: node };
  }

  protected visit(node: Expr): Parts<Expr> {
    const { g } = this;
    const [a, b, c] = node.operands;
    const each = (part: (which: keyof Parts<Expr>) => Expr): Parts<Expr> => {
      const linear = part('linear');
      return { linear, rest: linear === g.zero ? node : part('rest') };
    };
    if (node.table) {
      const isVariable = this.variable === GRADIENT ? this.gradients.has(node.table) : node.table.input;
      const parts = this.tables.get(node.table);
      return isVariable ? { linear: node, rest: g.zero } : parts ? each((p) => parts[p](a)) : this.outside(node);
    }
    if (node.op === 'add') return each((p) => g.add(this.of(a)[p], this.of(b)[p]));
    if (node.op === 'mul' && this.isCoefficient(a)) return each((p) => g.mul(a, this.of(b)[p]));
    if (node.op === 'mul' && this.isCoefficient(b)) return each((p) => g.mul(b, this.of(a)[p]));
    if (node.op === 'select' && this.isCoefficient(a)) return each((p) => g.select(a, this.of(b)[p], this.of(c)[p]));
    return this.outside(node);
  }

  protected enter(table: Table): void {
    if (table.input || table.solve || this.gradients.has(table)) return;
    const part = (which: keyof Parts<Expr>): Reader => withValues(this.g, table, (value) => this.of(value)[which]);
    const hasLinearPart = valuesOf(table).some((value) => this.of(value).linear !== this.g.zero);
    if (hasLinearPart) this.tables.set(table, { linear: part('linear'), rest: part('rest') });
  }

  private isCoefficient(node: Expr): boolean {
    return this.variable === HIGHEST ? !(node.depends & HIGHEST) : !node.depends;
  }
}

/** The dense matrix, row by row, of a table that is linear in an input. */
export function matrixOf(g: Algebra, root: Table, input: Table): Table {
  const matrices = new Map<Table, Table>();
  const width = input.size;
  const column = g.counter(width);
  const place = (row: Expr, at: Expr): Expr => g.add(g.scale(width, row), at);
  for (const table of tablesOf([root], (t) => t === root || ((t.depends & input.depends) !== 0 && t !== input))) {
    const fills = table.fills.flatMap((fill) =>
      fill.writes.flatMap((write) =>
        [...partialsOf(g, write.value, input.depends)].map(([load, factor]): Fill => {
          const [source] = load.operands;
          if (load.table === input) return { ...fill, writes: [{ index: place(write.index, source), value: factor }] };
          const inner = g.mul(factor, g.load(matrices.get(load.table!)!, place(source, column)));
          const value = g.select(g.within(source, 0, load.table!.size - 1), inner, g.zero);
          return { ...fill, loops: [...fill.loops, column], writes: [{ index: place(write.index, column), value }] };
        }),
      ),
    );
    matrices.set(table, g.table(table.size * width, 'add', fills));
  }
  return matrices.get(root)!;
}

export function inverseOf(g: Algebra, matrix: Table): Table {
  const size = Math.sqrt(matrix.size);
  const row = g.counter(size);
  const diagonal = { loops: [row], writes: [{ index: g.scale(size + 1, row), value: g.one }] };
  return g.solve(matrix, g.table(matrix.size, 'add', [diagonal]));
}
