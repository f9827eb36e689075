import type { Expr } from '../../program/expression';
import type { Range } from '../diagnostic';
import type { Resolved } from '../names/resolve';
import type { Name, NameSymbol, Node } from '../syntax/tree';
import { childrenOf, nodesIn, walk } from '../syntax/walk';
import type { Context } from './context';
import { added, isSquare, negated } from './elementwise';
import type { Owned } from './ownership';
import type { Placement } from './region';
import type { State } from './state';
import { fitted, type UnknownShape } from './unknown';
import { cellsOf, type Domain, spread, type Value } from './value';

/** One scalar equation, for each value of the loops. */
export interface Row {
  /** Of its unknown, in x. */
  readonly index: Expr;
  readonly left: Expr;
  readonly right: Expr;
}

/** A term of an equation as it is written, for pointing at a cause. */
export interface Term {
  readonly isLeft: boolean;
  readonly values: () => Expr[];
  /** The first position or velocity in it, or in the definitions that it uses. */
  readonly firstUse: (of: 'position' | 'velocity') => Range | undefined;
}

export interface Equation extends Domain {
  readonly range: Range;
  readonly rows: readonly Row[];
  readonly terms: readonly Term[];
}

function firstUse({ declarations }: Resolved, root: Node, of: 'position' | 'velocity'): Range | undefined {
  const seen = new Set<NameSymbol>();
  const next = (node: Node): readonly Node[] => {
    if (node.kind !== 'name' || !node.symbol || seen.has(node.symbol)) return childrenOf(node);
    seen.add(node.symbol);
    const definitions = declarations.get(node.symbol)?.definitions ?? [];
    return definitions.flatMap(({ value, clause }) => [value, ...nodesIn(clause)]);
  };
  const isWanted = ({ symbol, primes }: Name): boolean => {
    if (symbol?.kind !== 'unknown') return symbol?.kind === 'argument' && primes === 1 && of === 'velocity';
    return primes === (of === 'position' ? 0 : 1) && primes < declarations.get(symbol)!.order;
  };
  for (const node of walk([root], next)) {
    if (node.kind === 'name' && isWanted(node)) return { start: node.start, end: node.end };
  }
  return undefined;
}

export function lowerEquation(
  context: Context,
  resolved: Resolved,
  state: State,
  unknown: UnknownShape,
  { relation, head }: Owned,
  placement: Placement,
): Equation {
  const { g } = context;
  const subject = state.subject(unknown, placement);
  const frame = { ...placement.frame, subject: () => subject };
  const { loops, cells } = cellsOf(g, subject.shape);
  const terms: Term[] = [];

  const side = (node: Node, isLeft: boolean): Value => {
    const written = node.kind === 'sum' ? node.terms : [{ negative: false, node }];
    const values = written.map(({ negative, node: term }) => {
      const value = context.lower(term, frame);
      // In an indexed equation, a vector is more likely an array whose index was forgotten.
      const isOpen = unknown.form().isOpen && placement.indices.length === 0;
      if (isOpen && (value.shape.length === 1 || isSquare(value))) state.reshape(unknown, value.shape[0]);
      const elements = (): Expr[] => cells.map(spread(value, subject.shape).at);
      terms.push({ isLeft, values: elements, firstUse: (of) => firstUse(resolved, term, of) });
      return negative ? negated(context, value, term) : value;
    });
    const what = `Like ${context.text.slice(head.start, head.end)}, this side of the equation`;
    return fitted(added(context, values, node), subject.shape, what, node);
  };
  const [left, right] = [side(relation.left, true), side(relation.right, false)];
  const rowAt = (cell: Expr[]): Row => ({
    index: subject.at(cell).operands[0],
    left: left.at(cell),
    right: right.at(cell),
  });
  const rows = placement.box ? cells.map(rowAt) : [];
  const range = { start: relation.start, end: relation.end };
  return { range, loops: [...placement.loops, ...loops], condition: placement.condition, rows, terms };
}
