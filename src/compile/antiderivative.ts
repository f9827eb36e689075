import type { Algebra } from '../program/algebra';
import { type Expr, GRADIENT, isFixed, POSITION, type Table, valuesOf } from '../program/expression';
import { LinearSplit } from '../program/linear';
import { partialAt, partialsOf } from '../program/partials';
import { Replacement, sumOver } from '../program/rewrite';
import { DegreeSplit } from './homogeneous';

/** A sum is taken apart this deep. */
const DEEPEST = 64;

/** The terms of a sum, each as a constant factor and the rest. */
function termsOf(g: Algebra, node: Expr, factor: Expr, depth = 0): [Expr, Expr][] {
  const [a, b, c] = node.operands;
  const next = (part: Expr, times: Expr): [Expr, Expr][] => termsOf(g, part, times, depth + 1);
  g.budget.write(1);
  if (node === g.zero) return [];
  if (!node.depends || depth === DEEPEST) return [[factor, node]];
  if (node.op === 'add') return [...next(a, factor), ...next(b, factor)];
  if (node.op === 'mul' && !(a.depends && b.depends)) {
    return a.depends ? next(a, g.mul(factor, b)) : next(b, g.mul(factor, a));
  }
  if (node.op !== 'select' || a.depends) return [[factor, node]];
  return [...next(b, g.select(a, factor, g.zero)), ...next(c, g.select(a, g.zero, factor))];
}

/** For a node g(u): its argument u, and an antiderivative of g. */
function primitiveOf(g: Algebra, node: Expr): [Expr, (u: Expr) => Expr] | undefined {
  const [a, b] = node.operands;
  const logAbs = (u: Expr): Expr => g.apply('log', g.apply('abs', u));
  const square = (u: Expr): Expr => g.power(u, 2);
  switch (node.op) {
    case 'sin':
      // 2 sin(u/2)^2 is 1 - cos(u) without its cancellation at small swings.
      return [a, (u) => g.scale(2, square(g.apply('sin', g.scale(0.5, u))))];
    case 'sinh':
      return [a, (u) => g.scale(2, square(g.apply('sinh', g.scale(0.5, u))))];
    case 'cos':
    case 'cosh':
      return [a, (u) => g.apply(node.op === 'cos' ? 'sin' : 'sinh', u)];
    case 'exp':
      return [a, (u) => g.apply('exp', u)];
    case 'tan':
      return [a, (u) => g.neg(logAbs(g.apply('cos', u)))];
    case 'tanh': {
      const logCosh = (u: Expr): Expr => g.add(u, g.apply('log', g.offset(g.apply('exp', g.scale(-2, u)), 1)));
      return [a, (u) => logCosh(g.apply('abs', u))];
    }
    case 'abs':
      return [a, (u) => g.scale(0.5, g.mul(u, g.apply('abs', u)))];
    case 'sign':
      return [a, (u) => g.apply('abs', u)];
    case 'min':
    case 'max':
      if (a !== g.zero && b !== g.zero) return undefined;
      return [a === g.zero ? b : a, (u) => g.scale(0.5, square(g.apply(node.op as 'min' | 'max', u, g.zero)))];
    case 'pow':
      if (b.op !== 'number') return undefined;
      return [a, (u) => (b.value === -1 ? logAbs(u) : g.scale(1 / (b.value + 1), g.power(u, b.value + 1)))];
    default:
      return undefined;
  }
}

/**
 * A term c g(u) in the force on x, with u = a·x + b, is its share of the potential -k G(u), where c = k a_x.
 * Weighted by a_x/|a|^2, the shares of all the positions in u add up to the whole.
 */
function shareOf(g: Algebra, term: Expr, position: Expr, atOrigin: Replacement): Expr | undefined {
  const [argument, primitive] = primitiveOf(g, term) ?? [];
  if (!argument || !primitive) return undefined;
  const slopes = [...partialsOf(g, argument, POSITION).values()];
  const own = partialAt(g, argument, position);
  if (!own || slopes.some(({ depends }) => depends)) return undefined;
  const weight = g.div(own, g.sum(slopes.map((slope) => g.power(slope, 2))));
  const base = primitive(atOrigin.of(argument));
  const finiteBase = g.select(g.apply('lt', g.apply('abs', base), g.number(Infinity)), base, g.zero);
  return g.mul(weight, g.sub(finiteBase, primitive(argument)));
}

/** The potentials that the file writes under `grad`, each times its factor in the force, and the rest of the force. */
function writtenPart(g: Algebra, force: Table, gradients: ReadonlyMap<Table, Expr>): [Expr, (value: Expr) => Expr] {
  const split = new LinearSplit(g, GRADIENT, gradients);
  const factors = new Map<Table, Expr>();
  for (const value of valuesOf(force)) {
    for (const [{ table }, factor] of partialsOf(g, split.of(value).linear, GRADIENT)) {
      if (!gradients.has(table!) || !isFixed(factor)) return [g.zero, (whole) => whole];
      factors.set(table!, factor);
    }
  }
  const potential = g.sum([...factors].map(([table, factor]) => g.neg(g.mul(factor, gradients.get(table)!))));
  return [potential, (value) => split.of(value).rest];
}

/** A formula for the potential of a force, if one can be found. It is right if the force has a potential at all. */
export function candidatePotential(
  g: Algebra,
  force: Table,
  x: Table,
  gradients: ReadonlyMap<Table, Expr>,
): Expr | undefined {
  const [written, restOf] = writtenPart(g, force, gradients);
  const degrees = new DegreeSplit(g);
  const atOrigin = new Replacement(g, x, () => g.zero);
  let isFound = true;

  // Euler: the terms F of degree p have the potential -x·F/(p + 1).
  const byEuler = (term: Expr, position: Expr): Expr | undefined => {
    const parts = [...degrees.of(term)];
    if (parts.some(([degree]) => Number.isNaN(degree) || degree === -1)) return undefined;
    return g.mul(position, g.sum(parts.map(([degree, part]) => g.scale(-1 / (degree + 1), part))));
  };
  const found = sumOver(g, force.fills, (value, index) => {
    const position = g.load(x, index);
    const rest = restOf(value);
    const whole = byEuler(rest, position);
    if (whole) return whole;
    const shares = termsOf(g, rest, g.one).map(([factor, term]) => {
      const share = byEuler(term, position) ?? shareOf(g, term, position, atOrigin);
      isFound &&= share !== undefined;
      const product = g.mul(factor, share ?? g.zero);
      return factor.loops.length > 0 ? g.select(factor, product, g.zero) : product;
    });
    return g.sum(shares);
  });
  return isFound ? g.add(written, found) : undefined;
}
