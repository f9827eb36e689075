import { symmetricEigensystem } from './eigen/symmetric';
import { gaussRule } from './legendre';
import { tabulate } from './vector';

/** Interpolation and integration on the zeros of a Gegenbauer polynomial, in [-1, 1]. */
export interface GegenbauerRule {
  readonly nodes: readonly number[];
  /** The barycentric weights, scaled so that their magnitudes add up to 1. */
  readonly barycentric: readonly number[];
  /** Row i integrates the interpolant from -1 to node i. */
  readonly running: readonly Float64Array[];
  /** The same up to 1. */
  readonly whole: Float64Array;
}

function nodesOf(degree: number, alpha: number): number[] {
  const n = degree + 1;
  const jacobi = new Float64Array(n * n);
  for (let j = 1; j <= degree; j++) {
    const square = j === 1 ? 1 / (2 + 2 * alpha) : (j * (j + 2 * alpha - 1)) / (4 * (j + alpha) * (j + alpha - 1));
    jacobi[j * n + j - 1] = jacobi[(j - 1) * n + j] = Math.sqrt(square);
  }
  return [...(symmetricEigensystem(jacobi, n)?.values ?? new Float64Array(n).fill(NaN))];
}

/** Alpha is above -1/2. At 0 the nodes are Chebyshev's, and at 1/2 Gauss's, for which `whole` has twice the degree. */
export function gegenbauerRule(degree: number, alpha: number): GegenbauerRule {
  const nodes = nodesOf(degree, alpha);
  const weights = nodes.map((x, j) =>
    nodes.reduce((product, other, k) => (k === j ? product : product / (x - other)), 1),
  );
  const total = weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
  const barycentric = weights.map((weight) => weight / total);

  const cardinals = (y: number): number[] => {
    if (nodes.includes(y)) return nodes.map((x) => Number(x === y));
    const terms = nodes.map((x, j) => barycentric[j] / (y - x));
    const sum = terms.reduce((a, b) => a + b);
    return terms.map((term) => term / sum);
  };
  const gauss = gaussRule(Math.ceil((degree + 1) / 2));
  const upTo = (end: number): Float64Array => {
    const values = gauss.nodes.map((c) => cardinals(c * (end + 1) - 1));
    return Float64Array.from(
      tabulate(degree + 1, (j) => (end + 1) * gauss.weights.reduce((sum, weight, l) => sum + weight * values[l][j], 0)),
    );
  };
  return { nodes, barycentric, running: nodes.map(upTo), whole: upTo(1) };
}
