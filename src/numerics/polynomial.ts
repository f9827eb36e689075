import { polynomialWithRoots } from './lagrange';

/** For each node, the coefficients from x^0 up of the polynomial that is 1 there and 0 at the others. */
export function lagrangeCoefficients(nodes: readonly number[]): Float64Array[] {
  return nodes.map((node, index) => {
    const others = nodes.toSpliced(index, 1);
    const atNode = others.reduce((product, other) => product * (node - other), 1);
    return Float64Array.from(polynomialWithRoots(others), (coefficient) => coefficient / atNode);
  });
}

/** The polynomial whose `count` coefficients, from x^0 up, begin at `first`. */
export function horner(coefficients: Float64Array, first: number, count: number, x: number): number {
  let sum = 0;
  for (let at = first + count - 1; at >= first; at--) sum = sum * x + coefficients[at];
  return sum;
}
