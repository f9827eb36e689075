import { type ComplexAlgebra, isComplex } from '../../program/complex';
import { type Expr, HIGHEST, type Table } from '../../program/expression';
import { LinearSplit } from '../../program/linear';
import { partialsOf } from '../../program/partials';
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

/**
 * The real and the imaginary part of an equation. One such as i z' = f is first divided by the factor of its own
 * derivative, so that each part holds the derivative of its own unknown and no mass matrix arises.
 */
function complexRows(g: ComplexAlgebra, position: Expr, left: Expr, right: Expr, highest: Table): Row[] {
  const indices = g.parts(position).map(({ operands }) => operands[0]);
  const [re, im] = indices.map((index) => g.load(highest, index));
  const split = new LinearSplit(g, HIGHEST, new Set());
  const partOf = (side: Expr, which: 'linear' | 'rest'): Expr => {
    const [a, b] = g.parts(side).map((part) => split.of(part)[which]);
    return g.complex(a, b);
  };
  const [ofReal, ofImaginary] = g
    .parts(g.sub(partOf(left, 'linear'), partOf(right, 'linear')))
    .map((part) => partialsOf(g, part, HIGHEST));
  const [a, b] = [ofReal, ofImaginary].map((factors) => factors.get(re) ?? g.zero);
  const isOwn = [...ofReal.keys(), ...ofImaginary.keys()].every((load) => load === re || load === im);
  const isProduct = (ofImaginary.get(im) ?? g.zero) === a && (ofReal.get(im) ?? g.zero) === g.neg(b);
  const over = (side: Expr): Expr => g.div(partOf(side, 'rest'), g.complex(a, b));
  const sides =
    isOwn && isProduct && b !== g.zero ? [g.add(g.complex(re, im), over(left)), over(right)] : [left, right];
  return indices.map((index, part) => ({ index, left: g.parts(sides[0])[part], right: g.parts(sides[1])[part] }));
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
      const elements = (): Expr[] =>
        cells.map(spread(value, subject.shape).at).flatMap((z) => g.parts(z).slice(0, unknown.isComplex ? 2 : 1));
      terms.push({ isLeft, values: elements, firstUse: (of) => firstUse(resolved, term, of) });
      return negative ? negated(context, value, term) : value;
    });
    const what = `Like ${context.text.slice(head.start, head.end)}, this side of the equation`;
    return fitted(added(context, values, node), subject.shape, what, node);
  };
  const [left, right] = [side(relation.left, true), side(relation.right, false)];
  const rowsAt = (cell: Expr[]): Row[] => {
    const [position, a, b] = [subject, left, right].map((value) => value.at(cell));
    if (unknown.isComplex) return complexRows(g, position, a, b, state.inputs.highest);
    return isComplex(a) || isComplex(b)
      ? state.makeComplex(unknown)
      : [{ index: position.operands[0], left: a, right: b }];
  };
  const rows = placement.box ? cells.flatMap(rowsAt) : [];
  const range = { start: relation.start, end: relation.end };
  return { range, loops: [...placement.loops, ...loops], condition: placement.condition, rows, terms };
}
