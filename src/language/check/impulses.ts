import type { Algebra } from '../../program/algebra';
import { type Expr, HIGHEST, STATE, type Table, TIME, valuesOf } from '../../program/expression';
import { Transform } from '../../program/rewrite';
import type { Range } from '../diagnostic';
import { refuse } from '../refusal';
import type { Equation } from './equations';
import { fillOf, type Value } from './value';

/** The impulses in a formula. */
interface Content {
  readonly nodes: readonly Expr[];
  /** One in which the formula is not linear. */
  readonly nonlinear?: Expr;
}

const NONE: Content = { nodes: [] };

function joined(parts: readonly Content[], isLinear: boolean): Content {
  const nodes = [...new Set(parts.flatMap((part) => part.nodes))];
  if (nodes.length === 0) return NONE;
  return { nodes, nonlinear: parts.find(({ nonlinear }) => nonlinear)?.nonlinear ?? (isLinear ? undefined : nodes[0]) };
}

class Contents extends Transform<Content> {
  private readonly tables = new Map<Table, Content>();

  protected outside(): Content {
    return NONE;
  }

  protected visit(node: Expr): Content {
    if (node.table) return this.tables.get(node.table)!;
    const parts = node.operands.map((operand) => this.of(operand));
    if (node.op === 'dirac') return { ...joined(parts, false), nodes: [node] };
    const isFactor = (at: number): boolean => parts[at] === NONE && !(node.operands[at].depends & HIGHEST);
    const isScaled = node.op === 'mul' ? isFactor(0) || isFactor(1) : node.op === 'select' && isFactor(0);
    return joined(parts, node.op === 'add' || isScaled);
  }

  protected enter(table: Table): void {
    const parts = table.solve
      ? [table.solve.matrix, table.solve.right].map((source) => this.tables.get(source) ?? NONE)
      : valuesOf(table).map((value) => this.of(value));
    this.tables.set(table, joined(parts, table.solve ? parts[0] === NONE : table.combine !== 'max'));
  }
}

/** Makes the nodes of `dirac`, and keeps them to where they have a meaning: as terms of an equation. */
export class Impulses {
  private readonly written = new Map<Expr, Range>();
  private readonly contents: Contents;

  constructor(private readonly g: Algebra) {
    this.contents = new Contents(g, TIME);
  }

  at(argument: Expr, { start, end }: Range): Expr {
    const range = { start, end };
    if (argument.depends & STATE) {
      const message = 'The instant of an impulse cannot depend on an unknown. For an impact, write when: ... then ...';
      refuse('bad-impulse', range, message);
    }
    if (!argument.depends) refuse('bad-impulse', range, 'dirac takes a function of the time, as in dirac(t - 1).');
    const node = this.g.apply('dirac', argument);
    if (!this.written.has(node)) this.written.set(node, range);
    return node;
  }

  /** Each node in an equation, with its place. One that a short sum has written out has that of the equation. */
  within({ rows, range }: Equation): [Expr, Range][] {
    if (this.written.size === 0) return [];
    const sides = rows.flatMap(({ left, right }) => [this.contents.of(left), this.contents.of(right)]);
    const { nodes, nonlinear } = joined(sides, true);
    if (nonlinear) {
      const message = 'An equation must be linear in dirac, and its factor cannot hold a highest derivative.';
      refuse('bad-impulse', this.written.get(nonlinear) ?? range, message);
    }
    return nodes.map((node) => [node, this.written.get(node) ?? range]);
  }

  requireNone(value: Value, range: Range): void {
    if (this.written.size === 0 || !(value.depends & TIME)) return;
    if (fillOf(this.g, value).writes.every((write) => this.contents.of(write.value) === NONE)) return;
    refuse('bad-impulse', range, 'This holds dirac, which has no value. It stands only in equations.');
  }
}
