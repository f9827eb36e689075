import { gaussRule, legendreIntegrals, legendreValues } from './legendre';
import { tabulate } from './vector';

/** The coefficients, from x^0 up, of the product of (x - root). Exact for small whole numbers. */
export function polynomialWithRoots(roots: readonly number[]): number[] {
  return roots.reduce(
    (product, root) => tabulate(product.length + 1, (k) => (product[k - 1] ?? 0) - root * (product[k] ?? 0)),
    [1],
  );
}

/** At x, the polynomial that is 1 at nodes[index] and 0 at the others. */
export function lagrangeValue(nodes: readonly number[], index: number, x: number): number {
  return nodes.reduce(
    (product, node, j) => (j === index ? product : (product * (x - node)) / (nodes[index] - node)),
    1,
  );
}

/** Its integral over [0, x]. */
export function lagrangeIntegral(nodes: readonly number[], index: number, x: number): number {
  const rule = gaussRule(nodes.length);
  return x * rule.nodes.reduce((sum, c, l) => sum + rule.weights[l] * lagrangeValue(nodes, index, c * x), 0);
}

/** The n >= 2 Lobatto nodes on [0, 1], which are the zeros of the integral of P_(n-1). */
export function lobattoNodes(n: number): number[] {
  return tabulate(n, (i) => {
    let x = (1 - Math.cos((Math.PI * i) / (n - 1))) / 2;
    if (i === 0 || i === n - 1) return x;
    for (let round = 0; round < 12; round++) x -= legendreIntegrals(n, x)[n - 1] / legendreValues(n, x)[n - 1];
    return x;
  });
}
