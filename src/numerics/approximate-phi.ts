import { type Coefficient, combine, normOf, plus, times } from './coefficient';
import { functionsOf, type FunctionsOfV } from './functions-of-v';
import { factorial } from './phi';
import { tabulate } from './vector';

// The two ways of Shi, Wu and Liu (2020) to compute phi_0 and phi_1. A step adds phi_0 - 1 = -V phi_2 to the state,
// so phi_2 is made to agree with their phi_0. All higher functions stay exact.

type FirstThree = (V: Coefficient) => readonly Coefficient[];

function series(k: number, degree: number, V: Coefficient): Coefficient {
  return tabulate<Coefficient>(degree + 1, (j) => (-1) ** j / factorial(2 * j + k)).reduceRight((sum, term) =>
    plus(term, times(V, sum)),
  );
}

function truncated(V: Coefficient, cosineDegree: number, sincDegree: number): Coefficient[] {
  return [series(0, cosineDegree, V), series(1, sincDegree, V), series(2, cosineDegree - 1, V)];
}

function replacing(firstThree: FirstThree): (V: Coefficient) => FunctionsOfV {
  return (V) => {
    const exact = functionsOf(V);
    return {
      V,
      phi: (k, c = 1) => (k > 2 ? exact.phi(k, c) : firstThree(times(c * c, V))[k]),
      moments: (count, c) => exact.moments(count, c),
    };
  };
}

/** Taylor polynomials of this degree in V, with no scaling. */
export function taylorFunctions(degree: number): (V: Coefficient) => FunctionsOfV {
  return replacing((V) => truncated(V, degree, degree));
}

/** Tables 1 and 2: below these norms, the series of each degree is exact in double precision. */
const DEGREES = [1, 2, 4, 6, 9, 12];
const COSINE_BOUNDS = [5.1619e-8, 4.3077e-5, 0.013196, 0.18939, 1.4675, 1.734];
const SINC_BOUNDS = [1.1542e-7, 8.2403e-5, 0.02133, 0.28094, 2.247, 4.7388];

/** Algorithm 4.1: sum the series at V / 4^n, then double the angle n times. */
export const scaledFunctions = replacing((V) => {
  const norm = normOf(V);
  if (!Number.isFinite(norm)) return [NaN, NaN, NaN];
  let doublings = 0;
  while (norm / 4 ** doublings >= COSINE_BOUNDS[DEGREES.length - 1]) doublings++;
  const degreeFor = (bounds: number[]): number => DEGREES[bounds.findIndex((bound) => norm / 4 ** doublings < bound)];
  let [C, S, rest] = truncated(times(4 ** -doublings, V), degreeFor(COSINE_BOUNDS), degreeFor(SINC_BOUNDS));
  for (let level = 0; level < doublings; level++) {
    [C, S, rest] = [combine([2, -1], [times(C, C), 1]), times(C, S), times(1 / 2, rest, plus(1, C))];
  }
  return [C, S, rest];
});
