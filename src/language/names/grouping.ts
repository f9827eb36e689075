// The parentheses that a paper leaves out: sin 2t, g/L sin θ, 1/LC.

import { shortened } from '../../text/words';
import { type Range, span } from '../diagnostic';
import { rewriteAs } from '../edits';
import { refuse } from '../refusal';
import { spellingKey } from '../syntax/letters';
import type { Factor, Group, Name, Node } from '../syntax/tree';
import { argumentOf, bare, baseOf, isTime, plainNumber, referenceIn, signedAs, withoutSigns } from '../syntax/walk';
import { FUNCTIONS } from '../vocabulary';
import { isFraction, requireOneReading, touch } from './ambiguity';
import type { Scope } from './scope';

const INVERSES = new Map(
  Object.entries({ sin: 'asin', cos: 'acos', tan: 'atan', sinh: 'asinh', cosh: 'acosh', tanh: 'atanh' }),
);
const LOGARITHMS = new Set(['ln', 'log', 'log10']);
const UNARY = new Set(FUNCTIONS.filter(({ arity }) => arity[1] === 1).map(({ name }) => name));

function productOf(factors: readonly Factor[]): Node {
  const nodes = factors.map(({ node }) => ({ node }));
  return nodes.length === 1
    ? nodes[0].node
    : { kind: 'product', factors: nodes, ...span(nodes[0].node, nodes.at(-1)!.node) };
}

/** A built-in function, or a power of one, that has no argument yet. */
function bareFunction(node: Node): Name | undefined {
  const name = baseOf(withoutSigns(node));
  return name.kind === 'name' && !name.symbol && UNARY.has(name.name) ? name : undefined;
}

function isNumber(node: Node): boolean {
  return withoutSigns(node).kind === 'number';
}

/** Groups the resolved factors of a product, where a reader would be sure how. */
export class Grouping {
  /** Where parentheses were understood. */
  readonly implied: Range[] = [];
  /** The denominators that end where they seem to. */
  readonly settled = new Set<Node>();

  constructor(
    private readonly text: string,
    private readonly scope: Scope,
  ) {}

  of(factors: readonly Factor[]): Factor[] {
    return this.quotients(this.exponents(this.calls(factors)));
  }

  private calls(written: readonly Factor[]): Factor[] {
    const factors: Factor[] = [];
    for (let at = 0; at < written.length; at++) {
      const { node } = written[at];
      const callee = bareFunction(node);
      let end = at + 1;
      const isOperand = (factor?: Factor): boolean => Boolean(factor && !factor.operator && !bareFunction(factor.node));
      const isCall = ({ node }: Factor): boolean => node.kind === 'application' && !isRoot(node);
      if (callee && isOperand(written[end]) && !this.isEnclosed(written[end++].node)) {
        while (isOperand(written[end]) && !isCall(written[end])) end++;
      }
      const taken = written.slice(at + 1, end);
      factors.push(
        callee && taken.length > 0
          ? { ...written[at], node: signedAs(node, this.call(withoutSigns(node), callee, taken, written[end])) }
          : written[at],
      );
      at = end - 1;
    }
    return factors;
  }

  private isEnclosed(node: Node): boolean {
    return baseOf(node).kind === 'group' && !isFraction(this.text, baseOf(node));
  }

  /** In `e^-t sin 2t`, a call after a space is no part of the exponent. */
  private exponents(factors: readonly Factor[]): Factor[] {
    return factors.map((factor, at) => {
      const [power, next] = [withoutSigns(factor.node), factors.at(at + 1)];
      if (power.kind !== 'power' || power.exponent.kind !== 'unary' || !next || next.operator) return factor;
      const { exponent } = power;
      const isEnd = baseOf(next.node).kind === 'application' && power.end < next.node.start;
      if (!isEnd || exponent.operand.kind !== 'name') return factor;
      const range = span(exponent, exponent);
      this.implied.push(range);
      return {
        ...factor,
        node: signedAs(factor.node, { ...power, exponent: { kind: 'group', inner: exponent, ...range } }),
      };
    });
  }

  private call(head: Node, callee: Name, taken: readonly Factor[], next: Factor | undefined): Node {
    const [first] = taken;
    const isEnclosed = this.isEnclosed(first.node);
    // In sin{x}^2 the power is the function's, as in sin(x)^2.
    const value = isEnclosed ? (baseOf(first.node) as Group).inner : productOf(taken);
    const range = span(head, taken.at(-1)!.node);
    if (!isEnclosed) this.requireOneArgument(head, callee, taken, next);
    if (!isEnclosed && taken.length > 1) this.implied.push(span(value, value));
    const inverse = head.kind === 'power' && plainNumber(bare(head.exponent)) === -1 && INVERSES.get(callee.name);
    const named = inverse ? { ...callee, name: inverse } : callee;
    const call: Node = {
      kind: 'application',
      callee: named,
      arguments: [{ value }],
      parentheses: span(first.node, range),
      ...range,
    };
    const raised: Node =
      head.kind === 'power' && !inverse ? { ...head, base: call, operator: 'superscript', ...range } : call;
    return isEnclosed && first.node.kind === 'power' ? { ...first.node, base: raised, ...range } : raised;
  }

  /**
   * Whether a factor and the next are surely in one argument: they touch, or it is a number, or a constant before the
   * time. But `ln 2`, `sin 30°` and `cos θ` are whole by themselves, and a thin space of TeX sets a factor apart.
   */
  private leads(callee: Name, node: Node, next: Node, last: Node): boolean {
    const { text } = this;
    if (!this.scope.isConstant(node) || (node.kind === 'number' && node.unit)) return false;
    if (LOGARITHMS.has(callee.name)) return touch(text, node, next) || (isNumber(node) && node.end === next.start);
    if (node.kind === 'name' && /^(theta|phi)\d*$/.test(spellingKey(node.name))) return false;
    const isBuiltUp = isFraction(text, node) || isRoot(node);
    if (text.slice(node.end, next.start).includes('\\') && !(isBuiltUp && isTime(next))) return false;
    return node.end === next.start || isTime(baseOf(last)) || isNumber(node) || isPi(node);
  }

  private requireOneArgument(head: Node, callee: Name, taken: readonly Factor[], next: Factor | undefined): void {
    const { text, scope } = this;
    const nodes = taken.map(({ node }) => node);
    const last = nodes.at(-1)!;
    const leads = (node: Node, at: number): boolean => this.leads(callee, node, nodes[at + 1], last);
    const isPlain =
      nodes.length === 1 || (nodes.slice(0, -1).every(leads) && !nodes.some((node) => this.isEnclosed(node)));
    const operator = next?.operator?.text;
    const runsOn = operator === '/' || (operator === '*' && scope.isConstant(last));
    if (isPlain && !runsOn) return requireOneReading(text, taken);
    const [short, long] = isPlain ? [last, next!.node] : [nodes[0], last];
    const slice = (start: number, end: number): string => text.slice(start, end);
    const [base, whole] = [baseOf(head), span(head, long)];
    const readings = [short, long].map(
      ({ end }) =>
        `${slice(base.start, base.end)}(${slice(nodes[0].start, end)})${slice(base.end, head.end)}${slice(end, long.end)}`,
    );
    const [shown, a, b] = [slice(whole.start, whole.end), ...readings].map(shortened);
    refuse(
      'missing-parentheses',
      whole,
      `${shown} can be read as ${a} or as ${b}. Say which with parentheses.`,
      readings.map((reading) => rewriteAs(whole, reading)),
    );
  }

  private quotients(written: readonly Factor[]): Factor[] {
    const { text, scope } = this;
    const factors: Factor[] = [];
    for (let at = 0; at < written.length; at++) {
      const { operator, node } = written[at];
      const above = factors.at(-1)?.node;
      const follower = (): Node | undefined =>
        written[at + 1] && !written[at + 1].operator ? written[at + 1].node : undefined;
      if (operator?.text !== '/' || !follower()) {
        factors.push(written[at]);
        continue;
      }
      const isNumeric = isNumber(above!) && isNumber(node);
      const first = at;
      const staysBelow = (next?: Node): boolean =>
        Boolean(next && baseOf(next).kind === 'name' && written[at].node.end === next.start && scope.isConstant(next));
      if (!isNumeric && scope.isConstant(node)) while (staysBelow(follower())) at++;
      const next = follower();
      const isApart = !next || !touch(text, written[at].node, next);
      const isSure =
        !next ||
        (isNumeric ? !isPi(baseOf(next)) : scope.isConstant(above!) && scope.isConstant(node) && standsAlone(next));
      if (!isApart || !isSure) {
        factors.push(written[(at = first)]);
        continue;
      }
      const parts = written.slice(first, at + 1);
      requireOneReading(
        text,
        parts.map((part) => ({ node: part.node })),
      );
      const below: Node =
        parts.length === 1 ? node : { kind: 'group', inner: productOf(parts), ...span(node, written[at].node) };
      if (parts.length > 1) this.implied.push(span(below, below));
      if (next) this.implied.push(span(withoutSigns(above!), below));
      this.settled.add(below);
      factors.push({ operator, node: below });
    }
    return factors;
  }
}

function isRoot(node: Node): boolean {
  return argumentOf(node, 'sqrt') !== undefined;
}

function isPi(node: Node): boolean {
  return node.kind === 'name' && !node.symbol && node.name === 'pi';
}

/** A call, a bracket, or an unknown to the first power: nobody writes these in a denominator after a space. */
function standsAlone(node: Node): boolean {
  const isCall = baseOf(node).kind === 'application';
  return isCall || node.kind === 'group' || referenceIn(node)?.name.symbol?.kind === 'unknown';
}
