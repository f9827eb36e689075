import { type Range, span } from '../diagnostic';
import type { Application, Clause, Comparison, Factor, Name, Node, Relation, Setting } from './tree';

/** Of a derivative. */
export const HIGHEST_ORDER = 12;

export function nodesIn(clause: Clause | undefined): Node[] {
  const bounds = clause?.loops.flatMap(({ interval }) => [interval.first, interval.last]) ?? [];
  return clause?.condition ? [...bounds, clause.condition] : bounds;
}

export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'prime':
    case 'unary':
      return [node.operand];
    case 'group':
      return [node.inner];
    case 'derivative':
      return node.operand ? [node.operand, node.variable] : [node.variable];
    case 'sum':
      return node.terms.map((term) => term.node);
    case 'product':
      return node.factors.map((factor) => factor.node);
    case 'power':
      return [node.base, node.exponent];
    case 'comparison':
    case 'logic':
      return node.operands;
    case 'application':
      return [node.callee, ...node.arguments.map(({ value }) => value), ...nodesIn(node.clause)];
    case 'index':
      return [node.array, ...node.indices];
    case 'list':
      return node.rows.flat();
    case 'comprehension':
      return [node.element, ...nodesIn(node.clause)];
    default:
      return [];
  }
}

/** The roots and the nodes below them, in the order of the text. */
export function* walk(roots: readonly Node[], next: (node: Node) => readonly Node[] = childrenOf): Generator<Node> {
  const pending = roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    yield node;
    const children = next(node);
    for (let at = children.length - 1; at >= 0; at--) pending.push(children[at]);
  }
}

/** A name with its primes and indices, in whichever order they were written. */
export interface Reference {
  readonly name: Name;
  readonly primes: number;
  readonly indices: readonly Node[];
}

export function referenceIn(node: Node): Reference | undefined {
  if (node.kind === 'name') return { name: node, primes: node.primes, indices: [] };
  const inner = node.kind === 'prime' ? referenceIn(node.operand) : node.kind === 'index' && referenceIn(node.array);
  if (!inner) return undefined;
  if (node.kind === 'prime') return { ...inner, primes: inner.primes + node.count };
  return node.kind === 'index' ? { ...inner, indices: [...inner.indices, ...node.indices] } : undefined;
}

export function isTime(node: Node): boolean {
  return node.kind === 'name' && node.name === 't';
}

/** The value of a number with at most a sign. */
export function plainNumber(node: Node): number | undefined {
  if (node.kind === 'number') return node.value;
  if (node.kind !== 'unary' || node.operand.kind !== 'number') return undefined;
  return node.operator === '-' ? -node.operand.value : node.operator === '+' ? node.operand.value : undefined;
}

/** What stands within any parentheses. */
export function bare(node: Node): Node {
  return node.kind === 'group' ? bare(node.inner) : node;
}

export function withoutSigns(node: Node): Node {
  return node.kind === 'unary' && node.operator !== '√' ? withoutSigns(node.operand) : node;
}

export function baseOf(node: Node): Node {
  return node.kind === 'power' ? node.base : node;
}

export function factorsOf(node: Node): readonly Factor[] {
  return node.kind === 'product' ? node.factors : [{ node }];
}

/**
 * The names in a formula, each with its own primes and those on the brackets round it. `expand` gives the formula of
 * a name that is defined by one.
 */
export function* differentiatedIn(
  root: Node,
  expand: (name: Name) => Node | undefined,
): Generator<Reference & { readonly head: Node; readonly outer: number }> {
  const pending: { node: Node; outer: number; head?: Node }[] = [{ node: root, outer: 0 }];
  const expanded = new Set<string>();
  for (let item = pending.pop(); item; item = pending.pop()) {
    const { node, outer, head = node } = item;
    const reference = referenceIn(node);
    if (!reference) {
      const within = node.kind === 'prime' ? { outer: outer + node.count, head } : item;
      for (const child of childrenOf(node).toReversed()) pending.push({ ...within, node: child });
      continue;
    }
    const primes = reference.primes + outer;
    yield { ...reference, primes, head, outer };
    const key = `${reference.name.name} ${primes}`;
    const formula = primes > 0 && primes <= HIGHEST_ORDER && !expanded.has(key) && expand(reference.name);
    if (!formula) continue;
    expanded.add(key);
    pending.push({ node: formula, outer: primes, head });
  }
}

/** Puts another node under the signs of a factor. */
export function signedAs(factor: Node, node: Node): Node {
  if (factor.kind !== 'unary' || factor.operator === '√') return node;
  return { ...factor, operand: signedAs(factor.operand, node), end: node.end };
}

/** A call that is not written with parentheses of its own. */
export function callOf(callee: Node, values: readonly Node[], { start, end }: Range): Application {
  const list = values.map((value) => ({ value }));
  return { kind: 'application', callee, arguments: list, parentheses: { start, end }, start, end };
}

export function relationOf(left: Node, right: Node): Relation {
  return { kind: 'relation', left, right, ...span(left, right) };
}

export function isEquality(node: Node): node is Comparison {
  return node.kind === 'comparison' && node.operators.every((operator) => operator === '==');
}

/** What `a == b`, `Eq(a, b)`, or a list or a conjunction of such states. Nothing if it is anything else. */
export function equalitiesIn(node: Node): Relation[] | undefined {
  if (node.kind === 'list' || (node.kind === 'logic' && node.operator === 'and')) {
    const parts = childrenOf(node).map(equalitiesIn);
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }
  const isCall = node.kind === 'application' && referenceIn(node.callee)?.name.name === 'Eq';
  const sides = isCall ? node.arguments.map(({ value }) => value) : isEquality(node) ? node.operands : [];
  return sides.length > 1 ? sides.slice(1).map((right, at) => relationOf(sides[at], right)) : undefined;
}

/** The argument of a built-in function, if the node is just a call of it. */
export function argumentOf(node: Node, name: string): Node | undefined {
  if (node.kind !== 'application' || node.clause || node.arguments.length !== 1) return undefined;
  const { callee } = node;
  return callee.kind === 'name' && !callee.symbol && callee.name === name ? node.arguments[0].value : undefined;
}

/** Of a setting that is one formula, perhaps with a name. */
export function formulaOf({ value }: Setting): { label?: Node; node: Node } {
  if (value.form === 'relation') return { label: value.relation.left, node: value.relation.right };
  return { node: (value as Extract<Setting['value'], { form: 'expressions' }>).items[0] };
}
