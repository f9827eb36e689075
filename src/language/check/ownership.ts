import { span } from '../diagnostic';
import { lowered } from '../names/outline';
import type { Resolved } from '../names/resolve';
import type { Report } from '../refusal';
import type { Name, NameSymbol, Node, Relation } from '../syntax/tree';
import { differentiatedIn, walk } from '../syntax/walk';

/** An equation with the unknown, or the elements of one, that it is for. */
export interface Owned {
  readonly relation: Relation;
  readonly symbol: NameSymbol;
  readonly indices: readonly Node[];
  /** Where the derivative stands. */
  readonly head: Node;
}

interface Claim extends Owned {
  /** Two claims with one key are for the same elements. */
  readonly key: string;
}

/** The highest derivatives on the left of an equation, best first. */
function claimsOf({ text, declarations }: Resolved, relation: Relation): Claim[] {
  const variables = relation.clause?.loops.map(({ variable }) => variable) ?? [];
  const isVariable = (node: Node): boolean =>
    node.kind === 'name' && variables.some(({ symbol }) => symbol === node.symbol);
  const isForeign = (node: Node): boolean => node.kind === 'name' && node.symbol?.kind === 'index' && !isVariable(node);
  const spelling = (node: { start: number; end: number }): string =>
    text.slice(node.start, node.end).replace(/\s/g, '');

  const claims: Claim[] = [];
  const formulaOfName = ({ symbol }: Name): Node | undefined =>
    symbol?.kind === 'definition' ? declarations.get(symbol)?.definitions[0].value : undefined;
  for (const { name, primes, indices: written, head } of differentiatedIn(
    relation.subject ?? relation.left,
    formulaOfName,
  )) {
    if (name.symbol?.kind !== 'unknown') continue;
    const [symbol, order] = lowered(name.symbol, primes);
    if (symbol.higher || order !== declarations.get(symbol)!.order) continue;
    // In `sum(A[i, j] q[j]'' for j ...)`, the equation is for the element that its own `for` counts.
    const isIndirect = [...walk(written)].some(isForeign) || (written.length === 0 && variables.length > 0);
    const indices: readonly (Node | Name)[] = isIndirect ? variables : written;
    const key = [symbol.name, ...indices.map(spelling), relation.clause && spelling(relation.clause)].join(' ');
    claims.push({ relation, symbol, indices, head, key });
  }
  if (!relation.clause) return claims;
  const plainFirst = [...claims.filter(({ indices }) => indices.every(isVariable)), ...claims];
  return [...new Set(plainFirst.map(({ symbol }) => symbol))].map((symbol) =>
    plainFirst.find((claim) => claim.symbol === symbol)!,
  );
}

/** Gives each equation an unknown of its own, also where several hold the same derivatives. */
export function assignEquations(resolved: Resolved, report: Report): Owned[] {
  const claims = new Map(resolved.equations.map((relation) => [relation, claimsOf(resolved, relation)]));
  const holders = new Map<string, Claim>();
  const settle = (relation: Relation, tried: Set<string>): boolean => {
    const options = claims.get(relation)!;
    const canTake = ({ key }: Claim): boolean => !tried.has(key) && settle(holders.get(key)!.relation, tried.add(key));
    const claim = options.find(({ key }) => !holders.has(key)) ?? options.find(canTake);
    if (claim) holders.set(claim.key, claim);
    return claim !== undefined;
  };

  for (const [relation, options] of claims) {
    if (settle(relation, new Set()) || [...walk([relation.left])].some(({ kind }) => kind === 'invalid')) continue;
    const message =
      options.length > 0
        ? 'Each unknown on the left of this already has its equation.'
        : 'The left of an equation must hold the highest derivative of an unknown that has no other equation.';
    report.note('error', 'duplicate-equation', span(relation.left, relation.left), message);
  }
  return [...holders.values()].sort((a, b) => a.relation.start - b.relation.start);
}

/** An unknown of an order above 2 has the equation that its second derivative is the unknown which stands for that. */
export function linkingEquations(symbol: NameSymbol, ofHigher: readonly Owned[]): Owned[] {
  return ofHigher.map(({ relation: { clause }, indices, head }) => {
    const range = span(head, head);
    const element = (own: NameSymbol, primes: number): Node => {
      const array: Name = { kind: 'name', name: own.name, primes, symbol: own, ...range };
      return indices.length > 0 ? { kind: 'index', array, indices, ...range } : array;
    };
    const relation = {
      kind: 'relation',
      left: element(symbol, 2),
      right: element(symbol.higher!, 0),
      clause,
      ...range,
    } as const;
    return { relation, symbol, indices, head };
  });
}
