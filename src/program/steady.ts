import type { Algebra } from './algebra';
import { type Expr, type Table, TIME, VELOCITY } from './expression';
import { type Reader, Transform, withValues } from './rewrite';

/** Keeps the terms that depend on neither the time nor a velocity, as if products had been multiplied out. */
export class SteadyPart extends Transform<Expr> {
  private readonly tables = new Map<Table, Reader>();

  constructor(g: Algebra) {
    super(g, TIME | VELOCITY);
  }

  protected outside(node: Expr): Expr {
    return node;
  }

  protected visit({ op, table, operands }: Expr): Expr {
    const { g } = this;
    if (table) return this.tables.get(table)?.(operands[0]) ?? g.zero;
    const [a, b, c] = operands.map((operand) => this.of(operand));
    if (op === 'add' || op === 'mul') return g[op](a, b);
    return op === 'select' && a === operands[0] ? g.select(a, b, c) : g.zero;
  }

  protected enter(table: Table): void {
    if (table.input || table.solve) return;
    this.tables.set(
      table,
      withValues(this.g, table, (value) => this.of(value)),
    );
  }
}
