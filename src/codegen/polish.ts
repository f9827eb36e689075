import { remember } from '../numerics/memo';
import type { Algebra } from '../program/algebra';
import { type Expr, isFixed, nodesOf } from '../program/expression';
import type { Operation } from '../program/operations';

/** A sign travels beside its value until a sum or a constant can take it in for free. */
interface Signed {
  readonly value: Expr;
  readonly negative: boolean;
}

interface Product {
  /** Fixed. */
  readonly coefficient: Expr;
  readonly factors: readonly Expr[];
}

const HIGHEST_MULTIPLIED_POWER = 32;

/** Turns expressions in the normal form of `Algebra` into the operations that a careful person would write. */
export function polish(g: Algebra, roots: readonly Expr[]): Expr[] {
  const varies = (node: Expr): boolean => node.depends !== 0 && node.op !== 'load';
  const nodes = nodesOf(roots, varies).filter(varies);
  const products = productsIn(g, nodes, roots);
  const sharers = new Map<Expr, Product[]>();
  for (const product of products.values()) {
    for (const factor of product.factors) remember(sharers, factor, () => []).push(product);
  }

  const results = new Map<Expr, Signed>();
  const magnitude = (node: Expr): Expr => (isFixed(node) && g.isNegated(node) ? g.neg(node) : node);
  const signed = (node: Expr): Signed =>
    results.get(node) ?? { value: magnitude(node), negative: magnitude(node) !== node };
  const settled = (node: Expr): Expr => {
    const { value, negative } = signed(node);
    return negative ? (negatedForFree(g, value) ?? g.raw('neg', value)) : value;
  };
  const times = (a: Expr, b: Expr): Expr => (a === g.one ? b : b === g.one ? a : g.raw('mul', a, b));

  const raise = (base: Expr, exponent: number): Expr => {
    if (!Number.isInteger(2 * exponent) || exponent > HIGHEST_MULTIPLIED_POWER) {
      return g.raw('pow', base, g.number(exponent));
    }
    if (exponent % 1 !== 0) return times(raise(base, exponent - 0.5), g.raw('sqrt', base));
    if (exponent % 2 === 1) return times(raise(base, exponent - 1), base);
    return exponent === 0 ? g.one : times(raise(base, exponent / 2), raise(base, exponent / 2));
  };
  const denominatorOf = (node: Expr): Expr | undefined => {
    const [base, exponent] = g.exponentIn(node);
    return exponent < 0 && node.depends ? raise(settled(base), -exponent) : undefined;
  };

  const multiply = ({ coefficient, factors }: Product): Signed => {
    let { value, negative } = signed(coefficient);
    let divisor = g.one;
    // The most shared factors go first, so that products have their beginnings in common.
    const shares = (factor: Expr): number => sharers.get(factor)!.length;
    for (const factor of [...factors].sort((a, b) => shares(b) - shares(a) || b.id - a.id)) {
      const denominator = denominatorOf(factor);
      if (denominator && shares(factor) === 1) divisor = times(divisor, denominator);
      else if (denominator && sharers.get(factor)!.every((other) => magnitude(other.coefficient) === value)) {
        value = g.raw('div', value, denominator);
      } else {
        value = times(value, signed(factor).value);
        negative = negative !== signed(factor).negative;
      }
    }
    return { value: divisor === g.one ? value : g.raw('div', value, divisor), negative };
  };

  const add = (a: Signed, b: Signed): Signed => {
    if (a.negative === b.negative) return { value: g.raw('add', a.value, b.value), negative: a.negative };
    return { value: a.negative ? g.raw('sub', b.value, a.value) : g.raw('sub', a.value, b.value), negative: false };
  };

  const other = (node: Expr): Expr => {
    const [base, exponent] = g.exponentIn(node);
    if (exponent !== 1) {
      return exponent < 0 ? g.raw('div', g.one, denominatorOf(node)!) : raise(settled(base), exponent);
    }
    const operands = node.operands.map(settled);
    if (node.op === 'hold') return operands[0];
    return node.op === 'time' ? node : g.raw(node.op as Operation, ...operands);
  };

  for (const node of nodes) {
    if (node.op === 'add') results.set(node, add(signed(node.operands[0]), signed(node.operands[1])));
    else if (node.op !== 'mul') results.set(node, { value: other(node), negative: false });
    else if (products.has(node)) results.set(node, multiply(products.get(node)!));
  }
  return roots.map(settled);
}

/** Each product with all its factors, looking through the inner products that nothing else uses. */
function productsIn(g: Algebra, nodes: readonly Expr[], roots: readonly Expr[]): Map<Expr, Product> {
  const uses = new Map<Expr, number>(roots.map((root) => [root, 1]));
  for (const node of nodes) for (const operand of node.operands) uses.set(operand, (uses.get(operand) ?? 0) + 1);
  const products = new Map<Expr, Product>();
  for (const node of nodes.filter(({ op }) => op === 'mul')) {
    const [coefficient, rest] = g.coefficient(node);
    const factors = (rest === node ? node.operands : [rest]).flatMap((operand) => {
      const inner = uses.get(operand) === 1 ? products.get(operand) : undefined;
      if (!inner || inner.coefficient !== g.one || inner.factors.length > 16) return operand;
      products.delete(operand);
      return inner.factors;
    });
    products.set(node, { coefficient, factors });
  }
  return products;
}

function negatedForFree(g: Algebra, value: Expr, depth = 0): Expr | undefined {
  const [a, b] = value.operands;
  if (isFixed(value)) return g.neg(value);
  if (value.op === 'sub') return g.raw('sub', b, a);
  if (depth === 3 || (value.op !== 'mul' && value.op !== 'div' && value.op !== 'add') || a === b) return undefined;
  const first = negatedForFree(g, a, depth + 1);
  return first && g.raw(value.op === 'add' ? 'sub' : value.op, first, b);
}
