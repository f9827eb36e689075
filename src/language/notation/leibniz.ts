// dx/dt, d²x/dt², d/dt and ∂H/∂p. The parser has read them as quotients.

import { span } from '../diagnostic';
import { refuse } from '../refusal';
import { LETTERS } from '../syntax/letters';
import { mapChildren } from '../syntax/map';
import type { Application, Derivative, Factor, Group, Name, Node } from '../syntax/tree';
import {
  bare,
  childrenOf,
  factorsOf,
  HIGHEST_ORDER,
  plainNumber,
  referenceIn,
  signedAs,
  withoutSigns,
} from '../syntax/walk';
import { undotted } from './dots';
import type { Survey } from './survey';

/** `d`, `d^2` or `∂`, with what follows it. */
interface Differential {
  readonly isPartial: boolean;
  readonly order: number;
  readonly operand?: Node;
  /** What was joined to its front, as m is in `mdx`. */
  readonly before?: Name;
  /** The name as it is written. */
  readonly written: string;
  readonly start: number;
}

/** The name that a factor begins with. */
function headOf(node: Node): Name | undefined {
  if (node.kind === 'name') return node;
  return ['prime', 'index', 'application', 'power'].includes(node.kind) ? headOf(childrenOf(node)[0]) : undefined;
}

function withHead(node: Node, head: Node): Node {
  if (node.kind === 'name') return head;
  const [first] = childrenOf(node);
  return { ...mapChildren(node, (child) => (child === first ? withHead(first, head) : child)), start: head.start };
}

/** A whole exponent as an order, and what it stands on. */
function raised(node: Node): [Node, number] {
  const order = node.kind === 'power' ? plainNumber(bare(node.exponent)) : undefined;
  return node.kind === 'power' && order && Number.isInteger(order) && order > 0 ? [node.base, order] : [node, 1];
}

function groupOf({ arguments: [first], parentheses }: Application): Node {
  return { kind: 'group', inner: first.value, ...parentheses };
}

/** The parentheses or square brackets that touch a name, as a group. */
function bracketsOf(node: Node): Node | undefined {
  if (node.kind === 'application' && node.arguments.length === 1 && !node.clause) return groupOf(node);
  if (node.kind !== 'index' || node.indices.length > 1) return undefined;
  return { kind: 'group', inner: node.indices[0], start: node.array.end, end: node.end };
}

/** An operator that still lacks its operand. */
function operatorIn(node: Node): Derivative | undefined {
  const inner = bare(withoutSigns(node));
  return inner.kind === 'derivative' && !inner.operand ? inner : undefined;
}

export class LeibnizReader {
  constructor(
    private readonly survey: Survey,
    private readonly locals: ReadonlySet<string>,
  ) {}

  /** `isSure` if nothing else could be meant, as on the left of a statement that has no prime. */
  read(root: Node, isSure: boolean): Node {
    const visit = (node: Node): Node => {
      const inner = mapChildren(node, visit);
      if (inner.kind === 'name' && inner.name.startsWith('∂_')) {
        const variable = { ...inner, name: inner.name.slice(2) };
        return { kind: 'derivative', variable, order: 1, isPartial: true, ...span(inner, inner) };
      }
      if (inner.kind !== 'product') return inner;
      const factors = this.applied(this.quotients(inner.factors, isSure));
      return factors.length === 1 ? factors[0].node : { ...inner, factors };
    };
    return visit(root);
  }

  private isPlausible(name: string): boolean {
    return (
      this.survey.isKnown(name) ||
      this.locals.has(name) ||
      [...(undotted(name)?.name ?? name)].length === 1 ||
      LETTERS.has(name)
    );
  }

  /** The differential that one factor is, or begins. */
  private differential(node: Node): Differential | undefined {
    const head = headOf(node);
    const [, before, mark, digits, rest] = /^(.*?)([d∂])(\d?)(.*)$/u.exec(head?.name ?? '') ?? [];
    if (!head || !mark || (before && !this.survey.isKnown(before))) return undefined;
    const start = head.start + before.length;
    const common = {
      isPartial: mark === '∂',
      written: head.name,
      start,
      before: before ? { ...head, name: before, end: start } : undefined,
    };
    if (rest) {
      const name = { ...head, name: rest, start: start + 1 + digits.length };
      return { ...common, order: Number(digits || 1), operand: withHead(node, name) };
    }
    const [base, order] = raised(node);
    if (base === head) return { ...common, order: Number(digits || order) };
    const operand = node.kind === 'application' && node.callee === head ? bracketsOf(node) : undefined;
    return operand && { ...common, order: Number(digits || 1), operand };
  }

  /** The differential that begins at a factor, and how many factors it takes. */
  private startingAt(factors: readonly Factor[], at: number): [Differential, number] | undefined {
    const found = this.differential(withoutSigns(factors[at].node));
    const next = factors.at(at + 1);
    return found && (found.operand || !next || next.operator ? [found, 1] : [{ ...found, operand: next.node }, 2]);
  }

  /** A differential that fills a pair of parentheses, as in a fraction of TeX. */
  private filling(node: Node): Differential | undefined {
    const factors = factorsOf(bare(node));
    const [found, count] = (node.kind === 'group' && this.startingAt(factors, 0)) || [];
    const isWhole = count === factors.length && !found!.before && factors[0].node === withoutSigns(factors[0].node);
    return isWhole ? { ...found!, start: node.start } : undefined;
  }

  private numerator(factors: readonly Factor[]): [Differential, number] | undefined {
    const last = factors.length - 1;
    const filled = this.filling(withoutSigns(factors[last].node));
    if (filled) return [filled, 1];
    const [one, two] = [last, last - 1].map((at) => (at >= 0 ? this.startingAt(factors, at) : undefined));
    const name = one?.[0].operand && headOf(one[0].operand)?.name;
    return one && (!name || this.isPlausible(name) || two?.[1] !== 2) ? one : two?.[1] === 2 ? two : undefined;
  }

  private quotients(written: readonly Factor[], isSure: boolean): Factor[] {
    const factors: Factor[] = [];
    for (let at = 0; at < written.length; at++) {
      const { operator, node } = written[at];
      const filled = operator?.text === '/' ? this.filling(node) : undefined;
      const [below, taken = 1] =
        (operator?.text === '/' && node === withoutSigns(node) && (filled ? [filled] : this.startingAt(written, at))) ||
        [];
      const [above, count = 0] = (below?.operand && !below.before && this.numerator(factors)) || [];
      const first = factors[factors.length - count];
      const hasMeaning = (side: Differential): boolean => this.survey.hasMeaning(side.written, this.locals);
      const isQuotient =
        !below ||
        !above ||
        first.operator?.text === '/' ||
        (!isSure &&
          hasMeaning(above) &&
          (this.survey.isOwn(below.written) || this.locals.has(below.written) || (filled && hasMeaning(below))));
      const made = !isQuotient && this.derivative(above, below, written[at + taken - 1].node.end);
      if (!made) {
        factors.push(written[at]);
        continue;
      }
      factors.length -= count;
      const nodes = [...(above.before ? [above.before] : []), ...made];
      nodes.forEach((part, index) =>
        factors.push(index === 0 ? { ...first, node: signedAs(first.node, part) } : { node: part }),
      );
      at += taken - 1;
    }
    return factors;
  }

  /** The derivative, and any brackets that followed its denominator. */
  private derivative(above: Differential, below: Differential, end: number): Node[] | undefined {
    let [variable, order] = raised(below.operand!);
    const head = headOf(variable);
    const isElement = variable.kind === 'index' && above.operand !== undefined;
    const brackets = isElement ? undefined : bracketsOf(variable);
    if (brackets) variable = childrenOf(variable)[0];
    if (!head || !referenceIn(variable)) return undefined;
    if (above.order > 1 && order === 1 && head.name.endsWith(String(above.order))) {
      [variable, order] = [{ ...head, name: head.name.slice(0, -1), end: head.end - 1 }, above.order];
    }
    if (!this.isPlausible(headOf(variable)!.name)) return undefined;
    const range = { start: above.start, end: brackets ? variable.end : end };
    if (order !== above.order || order > HIGHEST_ORDER) {
      refuse('bad-derivative', range, 'The order of a derivative stands above and below: d^2x/dt^2.');
    }
    const derivative: Node = {
      kind: 'derivative',
      operand: above.operand,
      variable,
      order,
      isPartial: above.isPartial,
      ...range,
    };
    if (!brackets) return [derivative];
    if (!above.operand || brackets.start > variable.end) return [derivative, brackets];
    const value = (brackets as Group).inner;
    return [
      {
        kind: 'application',
        callee: derivative,
        arguments: [{ value }],
        parentheses: span(brackets, brackets),
        start: range.start,
        end,
      },
    ];
  }

  /** d/dt takes the brackets after it, or else all the factors that stand side by side. */
  private applied(written: Factor[]): Factor[] {
    const factors = [...written];
    for (let at = factors.length - 2; at >= 0; at--) {
      const { node } = factors[at];
      const operator = operatorIn(node);
      const next = factors[at + 1].node;
      if (!operator || factors[at + 1].operator) continue;
      const isBracket = next.kind === 'group' || (next.kind === 'list' && next.rows.flat().length === 1);
      let end = at + 2;
      while (!isBracket && end < factors.length && !factors[end].operator) end++;
      const taken = factors.splice(at + 1, end - at - 1);
      const range = span(next, taken.at(-1)!.node);
      const inner: Node =
        taken.length > 1
          ? { kind: 'product', factors: taken, ...range }
          : next.kind === 'list' && isBracket
            ? next.rows[0][0]
            : next;
      const start = withoutSigns(node).start;
      factors[at] = {
        ...factors[at],
        node: signedAs(node, { ...operator, operand: { kind: 'group', inner, ...range }, start, end: range.end }),
      };
    }
    return factors;
  }
}
