import { rk, type RkCoefficients } from '../builders';
import { type Fit, fittedRk, SYMMETRIC_AND_SYMPLECTIC as properties, UNFITTED } from '../fitting';
import { family } from '../method';

/** A chain of fitted midpoint steps, of these fractions of the step. */
function midpointChain(w: readonly number[], { cos, sinc }: Fit = UNFITTED): RkCoefficients {
  const b = w.map((wi) => wi * sinc(wi / 2));
  const gamma = w.map((wi) => 1 / cos(wi / 2));
  return {
    c: w.map((wi, i) => w.slice(0, i).reduce((sum, wj) => sum + wj, wi / 2)),
    a: gamma.map((factor, i) => [...b.slice(0, i), b[i] / 2].map((entry) => factor * entry)),
    b,
    gamma,
  };
}

/** Equation 28: the first node as a polynomial in v^2. */
const FIRST_NODE = [
  0.6756035959798288, 0.005139544220654198, 0.0002601330165622101, 1.666283131524079e-5, 1.2120229097161083e-6,
];

function tripleJump(V: number): number[] {
  const c1 = FIRST_NODE.reduceRight((sum, term) => sum * V + term);
  return [2 * c1, 1 - 4 * c1, 2 * c1];
}

const ehigie = (section: string): string => `Ehigie, Diao, Zhang, Fang, Hou and You 2017, section ${section}`;

export const fittedDirk = family('Fitted diagonally implicit', [
  {
    id: 'ef-midpoint',
    aliases: ['efssdirk1s2'],
    use: 'Discretised wave equations that breathe at one frequency; it keeps their local conservation laws.',
    source: `${ehigie('3.1')}; Conte and Frasca-Caccia 2021, equation (3.17)`,
    build: () => fittedRk({ order: 2, properties, pole: Math.PI }, (fit) => midpointChain([1], fit)),
  },
  {
    id: 'efssdirk2s2',
    use: 'Two half steps of ef-midpoint, with a quarter of its error.',
    source: ehigie('3.2'),
    build: () => fittedRk({ order: 2, properties, pole: 2 * Math.PI }, (fit) => midpointChain([1 / 2, 1 / 2], fit)),
  },
  {
    id: 'efssdirk3s4',
    use: 'Long runs of a Hamiltonian system near one frequency, at order 4.',
    source: ehigie('3.3'),
    build: () => fittedRk({ order: 4, properties, pole: 1.76582 }, (fit) => midpointChain(tripleJump(fit.V), fit)),
  },
  {
    id: 'tfssdirk3s4',
    use: 'The rival of efssdirk3s4 whose nodes do not depend on the frequency.',
    source: `Kalogiratou 2013, as compared in ${ehigie('5')}`,
    caveat: 'A reconstruction, inferred from the order and the phase constant that the comparison prints.',
    build: () => fittedRk({ order: 4, properties, pole: 1.84537 }, (fit) => midpointChain(tripleJump(0), fit)),
  },
  {
    id: 'ssdirk1s2',
    use: 'The implicit midpoint rule; the classical rival of ef-midpoint.',
    source: ehigie('3.1'),
    build: () => ({ order: 2, properties: [...properties, 'A-stable'], ...rk(midpointChain([1])) }),
  },
  {
    id: 'ssdirk2s2',
    use: 'The classical rival of efssdirk2s2.',
    source: ehigie('3.2'),
    build: () => ({ order: 2, properties: [...properties, 'A-stable'], ...rk(midpointChain([1 / 2, 1 / 2])) }),
  },
  {
    id: 'ssdirk3s4',
    use: 'The classical rival of efssdirk3s4; not for stiff problems.',
    source: ehigie('3.3'),
    build: () => ({ order: 4, properties, ...rk(midpointChain(tripleJump(0))) }),
  },
  {
    id: 'sdirk4s4',
    use: 'An unsymmetric rival with large errors; it evaluates f up to 3 steps before the start.',
    source: `Feng and Qin, as compared in ${ehigie('5')}`,
    caveat: 'A repair: the quoted weights miss the order conditions by 2e-7, and were solved for again.',
    build: () => ({
      order: 4,
      properties: ['symplectic'],
      ...rk(midpointChain([-2.703094122164939, -0.5365270824355359, 2.3789393190004753, 1.8606818856])),
    }),
  },
]);
