import type { Clause, Name, Node } from './tree';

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
