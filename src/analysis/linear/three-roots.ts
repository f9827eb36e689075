import type { Procedure } from '../../methods/method';
import { eigenvalues } from '../../numerics/eigen/eigenvalues';
import { factorial } from '../../numerics/phi';
import { tabulate } from '../../numerics/vector';

// A method that carries an acceleration has a third root, beside the two that follow the oscillation.

type Polynomials = Extract<Procedure, { kind: 'own-acceleration' }>['polynomials'];

/** The sum and the product of the complex pair or the two largest roots, and the third. */
export function rootsAt(
  { inertia, damping, stiffness }: Polynomials,
  x: number,
  sigma: number,
): { trace: number; determinant: number; thirdRoot: number } {
  const cubic = inertia.map((term, k) => term + sigma * damping[k] + x * stiffness[k]);
  const [c0, c1, c2] = cubic.map((term) => term / cubic[3]);
  const roots = eigenvalues(Float64Array.of(-c2, -c1, -c0, 1, 0, 0, 0, 1, 0), 3);
  const real = roots ? [...roots.real].filter((_, at) => roots.imaginary[at] === 0) : [];
  const [third = NaN] = real.sort((a, b) => Math.abs(a) - Math.abs(b));
  const trace = -c2 - third;
  return { trace, determinant: c1 - third * trace, thirdRoot: third };
}

/**
 * The factors of H^3 in the dispersion and of H^4 in the dissipation, at order 2. A root exp(s) has
 * inertia / stiffness = s^2 (1 + r2 s^2 + r3 s^3 + ...) = -H^2, and so s = i (H + r2 H^3/2) - r3 H^4/2.
 */
export function leadingFactors({ inertia, stiffness }: Polynomials): [number, number] {
  const [above, below] = [inertia, stiffness].map((cubic) =>
    tabulate(6, (n) => cubic.reduce((sum, term, k) => sum + term * k ** n, 0) / factorial(n)),
  );
  const r: number[] = [];
  for (let n = 0; n < 4; n++) r.push(r.reduce((rest, term, k) => rest - term * below[n - k], above[n + 2]) / below[0]);
  return [-r[2] / 2, r[3] / 2];
}
