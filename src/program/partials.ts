import type { Algebra } from './algebra';
import { type Expr, nodesOf } from './expression';
import type { Operation } from './operations';

/** The derivative of a node with respect to one operand. The checker keeps orders and moduli constant. */
export function partial(g: Algebra, node: Expr, operand: number): Expr {
  const [a, b] = node.operands;
  const first = operand === 0;
  const call = (op: Operation, ...operands: Expr[]): Expr => g.apply(op, ...operands);
  const square = (x: Expr): Expr => g.power(x, 2);
  switch (node.op) {
    case 'add':
      return g.one;
    case 'mul':
      return first ? b : a;
    case 'complex':
      return first ? g.one : call('complex', g.zero, g.one);
    case 'erf':
      return g.scale(2 / Math.sqrt(Math.PI), call('exp', g.neg(square(a))));
    case 'pow':
      return first ? g.mul(b, g.pow(a, g.offset(b, -1))) : g.mul(node, call('log', a));
    case 'mod':
      return first ? g.one : g.neg(call('floor', g.div(a, b)));
    case 'min':
      return first ? call('le', a, b) : call('lt', b, a);
    case 'max':
      return first ? call('le', b, a) : call('lt', a, b);
    case 'abs':
      return call('sign', a);
    case 'cbrt':
      return g.scale(1 / 3, g.power(node, -2));
    case 'sin':
      return call('cos', a);
    case 'cos':
      return g.neg(call('sin', a));
    case 'tan':
      return g.add(g.one, square(node));
    case 'asin':
    case 'acos':
      return g.scale(node.op === 'asin' ? 1 : -1, g.power(g.sub(g.one, square(a)), -0.5));
    case 'atan':
      return g.power(g.add(g.one, square(a)), -1);
    case 'atan2':
      return g.div(first ? b : g.neg(a), g.add(square(a), square(b)));
    case 'sinh':
      return call('cosh', a);
    case 'cosh':
      return call('sinh', a);
    case 'tanh':
      return g.sub(g.one, square(node));
    case 'asinh':
      return g.power(g.add(g.one, square(a)), -0.5);
    case 'exp':
      return node;
    case 'log':
    case 'log10':
      return g.scale(node.op === 'log' ? 1 : Math.LOG10E, g.power(a, -1));
    case 'besselj':
      return g.scale(0.5, g.sub(call('besselj', g.offset(a, -1), b), call('besselj', g.offset(a, 1), b)));
    case 'sn':
      return g.mul(call('cn', a, b), call('dn', a, b));
    case 'cn':
      return g.neg(g.mul(call('sn', a, b), call('dn', a, b)));
    case 'dn':
      return g.neg(g.mul(b, g.mul(call('sn', a, b), call('cn', a, b))));
    case 'kepler':
      return g.div(first ? g.one : call('sin', node), g.sub(g.one, g.mul(b, call('cos', node))));
    case 'phi':
      return g.scale(0.5, g.sub(g.mul(a, call('phi', g.offset(a, 2), b)), call('phi', g.offset(a, 1), b)));
    default:
      return g.zero;
  }
}

/** A derivative that counts only where its guard holds. Elsewhere it may be NaN, as in a branch that is not taken. */
interface Guarded {
  readonly guard: Expr;
  readonly value: Expr;
}

export interface Seed {
  readonly root: Expr;
  readonly weight: Expr;
}

/** Reverse mode: the derivative of the weighted sum of the roots by each load that has one of the `depends` bits. */
export function partialsByLoad(g: Algebra, seeds: readonly Seed[], depends: number): Map<Expr, Expr> {
  const isActive = (node: Expr): boolean => (node.depends & depends) !== 0;
  const adjoints = new Map<Expr, Guarded>();
  const settle = ({ guard, value }: Guarded): Expr => g.select(guard, value, g.zero);
  const contribute = (node: Expr, term: Guarded): void => {
    if (!isActive(node) || term.value === g.zero) return;
    const before = adjoints.get(node);
    if (!before) adjoints.set(node, term);
    else if (before.guard === term.guard) adjoints.set(node, { ...term, value: g.add(before.value, term.value) });
    else adjoints.set(node, { guard: g.or(before.guard, term.guard), value: g.add(settle(before), settle(term)) });
  };

  for (const { root, weight } of seeds) contribute(root, { guard: g.one, value: weight });
  const result = new Map<Expr, Expr>();
  for (const node of nodesOf([...adjoints.keys()], isActive).reverse()) {
    const adjoint = adjoints.get(node);
    if (!adjoint) continue;
    const { guard, value } = adjoint;
    if (node.op === 'load') result.set(node, settle(adjoint));
    else if (node.op === 'select') {
      const [condition, a, b] = node.operands;
      contribute(a, { guard: g.and(guard, condition), value });
      contribute(b, { guard: g.and(guard, g.not(condition)), value });
    } else {
      node.operands.forEach((operand, at) => {
        if (isActive(operand)) contribute(operand, { guard, value: g.mul(value, partial(g, node, at)) });
      });
    }
  }
  return result;
}

export function partialsOf(g: Algebra, root: Expr, depends: number): Map<Expr, Expr> {
  return partialsByLoad(g, [{ root, weight: g.one }], depends);
}

/** The derivative by one element of an input, which may vary with loops. Nothing if a table stands between. */
export function partialAt(g: Algebra, root: Expr, input: Expr): Expr | undefined {
  const terms: Expr[] = [];
  for (const [load, value] of partialsOf(g, root, input.depends)) {
    if (load.table !== input.table) return undefined;
    terms.push(g.select(g.apply('eq', load.operands[0], input.operands[0]), value, g.zero));
  }
  return g.sum(terms);
}
