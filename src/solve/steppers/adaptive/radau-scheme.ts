import { add, type Complex, divide, scale } from '../../../numerics/complex';
import { identity } from '../../../numerics/dense';
import { eigenvalues } from '../../../numerics/eigen/eigenvalues';
import { eliminate } from '../../../numerics/elimination';
import { polynomialWithRoots } from '../../../numerics/lagrange';
import { radauRule } from '../../../numerics/legendre';
import { remember } from '../../../numerics/memo';
import { horner, lagrangeCoefficients } from '../../../numerics/polynomial';

/** Radau IIA with an odd number of stages, prepared as in Hairer and Wanner 1996, section IV.8. Matrices are by rows. */
export interface RadauScheme {
  readonly nodes: readonly number[];
  /** The inverse of A, which gives h y' at the nodes from the increments z. */
  readonly derivative: Float64Array;
  /** Its real eigenvalue, and one of each complex pair. */
  readonly gamma: number;
  readonly shifts: readonly Complex[];
  /** Its eigenvectors as columns: the real one, then the real part and the negated imaginary part of each other. */
  readonly transform: Float64Array;
  readonly inverse: Float64Array;
  /** For each stage the polynomial that is 1 at its node, and 0 at the others and at 0. */
  readonly basis: readonly Float64Array[];
}

function inverseOf(matrix: Float64Array, size: number): Float64Array {
  const inverse = new Float64Array(matrix.length);
  eliminate(matrix, identity(size), inverse, new Float64Array(2 * matrix.length + size));
  return inverse;
}

/** An eigenvector is a polynomial u with u' - mu u = M, the nodes' polynomial. So u is the sum of M^(j) / mu^(j+1). */
function eigenvectorAt(nodes: readonly number[], mu: Complex, x: number): Complex {
  const derivatives = [Float64Array.from(polynomialWithRoots(nodes))];
  while (derivatives.length <= nodes.length)
    derivatives.push(
      derivatives
        .at(-1)!
        .slice(1)
        .map((value, power) => (power + 1) * value),
    );
  return derivatives.reduceRight<Complex>((sum, of) => divide(add(sum, [horner(of, 0, of.length, x), 0]), mu), [0, 0]);
}

/** By the barycentric formula on 0 and the nodes, which keeps more digits than inverting A. It is exact for a line. */
function derivativeAt(nodes: readonly number[]): Float64Array {
  const products = nodes.map((c, i) =>
    nodes.reduce((product, other, j) => (j === i ? product : product * (c - other)), c),
  );
  const rows = nodes.map((c, i) => {
    const row = nodes.map((other, j) => (j === i ? 0 : products[i] / products[j] / (c - other)));
    return row.with(i, (1 - row.reduce((sum, entry, j) => sum + entry * nodes[j], 0)) / c);
  });
  return Float64Array.from(rows.flat());
}

const schemes = new Map<number, RadauScheme>();

export function radauScheme(s: number): RadauScheme {
  return remember(schemes, s, () => {
    const { nodes } = radauRule(s);
    const derivative = derivativeAt(nodes);
    const { real, imaginary } = eigenvalues(derivative.slice(), s)!;
    const all = nodes.map((_, at): Complex => [real[at], imaginary[at]]);
    const [gamma] = all.find(([, part]) => part === 0)!;
    const shifts = all.filter(([, part]) => part > 0);
    const rowAt = (c: number): number[] =>
      [[gamma, 0] as const, ...shifts].flatMap((mu, at) => {
        const [re, im] = scale(1 / Math.hypot(...eigenvectorAt(nodes, mu, 1)), eigenvectorAt(nodes, mu, c));
        return at === 0 ? [re] : [re, -im];
      });
    const transform = Float64Array.from(nodes.flatMap(rowAt));
    const basis = lagrangeCoefficients([0, ...nodes]).slice(1);
    return { nodes, derivative, gamma, shifts, transform, inverse: inverseOf(transform, s), basis };
  });
}
