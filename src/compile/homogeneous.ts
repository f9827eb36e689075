import type { Algebra } from '../program/algebra';
import { type Expr, POSITION, type Table, valuesOf } from '../program/expression';
import { type Reader, Transform, withValues } from '../program/rewrite';

/** Terms by their degree p, with term(s x) = s^p term(x) for s > 0. All other terms stand under NaN. */
export type Degrees = ReadonlyMap<number, Expr>;

/** A sum with more degrees than this is not expanded. */
const MOST_DEGREES = 16;

/** Sorts the terms of an expression by their degree in the positions. */
export class DegreeSplit extends Transform<Degrees> {
  private readonly tables = new Map<Table, Map<number, Reader>>();

  constructor(g: Algebra) {
    super(g, POSITION);
  }

  protected outside(node: Expr): Degrees {
    return new Map(node === this.g.zero ? [] : [[0, node]]);
  }

  protected visit(node: Expr): Degrees {
    const degrees = this.expand(node);
    // With one degree there was nothing to expand, and the node as it is shares most with the force.
    if (degrees?.size === 1) return new Map([[[...degrees.keys()][0], node]]);
    return degrees && degrees.size <= MOST_DEGREES ? degrees : new Map([[NaN, node]]);
  }

  protected enter(table: Table): void {
    if (table.input || table.solve) return;
    const degrees = new Set(valuesOf(table).flatMap((value) => [...this.of(value).keys()]));
    const reader = (degree: number): Reader =>
      withValues(this.g, table, (value) => this.of(value).get(degree) ?? this.g.zero);
    this.tables.set(
      table,
      new Map(
        [...degrees].map((degree) => [degree, degrees.size > 1 ? reader(degree) : (at) => this.g.load(table, at)]),
      ),
    );
  }

  private expand(node: Expr): Degrees | undefined {
    const { g } = this;
    const [a, b, c] = node.operands;
    const all = (degree: number): Degrees => new Map([[degree, node]]);
    if (node.table) {
      const parts = this.tables.get(node.table);
      return node.table.input ? all(1) : parts && new Map([...parts].map(([degree, read]) => [degree, read(a)]));
    }
    switch (node.op) {
      case 'add':
        return this.collect([...this.of(a), ...this.of(b)]);
      case 'mul':
        return this.product(this.of(a), this.of(b));
      case 'pow': {
        if (b.op !== 'number') return undefined;
        if (this.of(a).size === 1) return all(this.common([a]) * b.value);
        const isPolynomial = Number.isInteger(b.value) && b.value > 0 && b.value <= MOST_DEGREES;
        return isPolynomial
          ? new Array<Degrees>(b.value).fill(this.of(a)).reduce((x, y) => this.product(x, y))
          : undefined;
      }
      case 'cbrt':
        return all(this.common([a]) / 3);
      case 'abs':
      case 'min':
      case 'max':
        return all(this.common(node.operands));
      case 'sign':
      case 'lt':
      case 'le':
      case 'atan2':
        return all(0 * this.common(node.operands));
      case 'select': {
        if (a.depends && this.common([a]) !== 0) return undefined;
        const degrees = [...new Set([...this.of(b).keys(), ...this.of(c).keys()])];
        return new Map(degrees.map((p) => [p, g.select(a, this.of(b).get(p) ?? g.zero, this.of(c).get(p) ?? g.zero)]));
      }
      default:
        return node.operands.every((operand) => this.common([operand]) === 0) ? all(0) : undefined;
    }
  }

  /** The one degree that all these have, or NaN. Zero has every degree. */
  private common(nodes: readonly Expr[]): number {
    const degrees = new Set(nodes.flatMap((node) => [...this.of(node).keys()]));
    return degrees.size > 1 ? NaN : ([...degrees][0] ?? 0);
  }

  private product(a: Degrees, b: Degrees): Degrees {
    return this.collect(
      [...a].flatMap(([p, x]) => [...b].map(([q, y]): [number, Expr] => [p + q + 0, this.g.mul(x, y)])),
    );
  }

  private collect(terms: readonly (readonly [number, Expr])[]): Degrees {
    const degrees = new Map<number, Expr>();
    for (const [degree, term] of terms) degrees.set(degree, this.g.add(degrees.get(degree) ?? this.g.zero, term));
    return degrees;
  }
}
