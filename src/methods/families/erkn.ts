import { type Coefficient, combine, minus, over, times } from '../../numerics/coefficient';
import { phi } from '../../numerics/phi';
import { boundary } from '../../numerics/roots';
import { erkn } from '../builders';
import { family, firstPole, type Scheme } from '../method';
import { numbers, type Numbers } from '../parameter';
import { wuLiuShi } from '../sources';

/** Nodes this close count as equal. */
const APART = 1e-3;

/** The least h omega at which b_3 vanishes, for c2 > 2/3. */
function zeroOfLastWeight(c2: number): number {
  return boundary((v) => c2 * phi(2, v * v) > 2 * phi(3, v * v), 0, 2 * Math.PI, 1e-13);
}

/** Equation (7.28). */
function threeStages(c2: number, c3: number): Scheme {
  const shape = erkn(({ of }) => {
    const weights = (k: number): Coefficient[] =>
      [
        [1, -(c2 + c3) / (c2 * c3), 2 / (c2 * c3)],
        [0, 1 / (c2 * (1 - c2 / c3)), -2 / (c2 * (c3 - c2))],
        [0, 1 / (c3 * (1 - c3 / c2)), -2 / (c3 * (c2 - c3))],
      ].map((multipliers) => combine(multipliers, [of.phi(k), of.phi(k + 1), of.phi(k + 2)]));
    const b = weights(1);
    const abar32 = over(of.phi(4), times(c2, b[2]));
    const abar = [[], [times(c2 * c2, of.phi(2, c2))], [minus(times(c3 * c3, of.phi(2, c3)), abar32), abar32]];
    return { c: [0, c2, c3], abar, bbar: weights(2), b };
  });
  return {
    order: Math.abs(3 - 4 * (c2 + c3) + 6 * c2 * c3) < 1e-10 ? 4 : 3,
    properties: ['exact-linear'],
    hazards: c2 > 2 / 3 ? firstPole(zeroOfLastWeight(c2)) : [],
    ...shape,
  };
}

export const erknMethods = family('Extended Runge-Kutta-Nystrom (ERKN)', [
  {
    id: 'merkn3s3',
    use: 'Explicit and accurate when M q dominates; its error bound of order 3 does not grow with M.',
    source: wuLiuShi('section 7.5'),
    build: () => threeStages((6 - Math.sqrt(6)) / 10, (6 + Math.sqrt(6)) / 10),
  },
  {
    id: 'erkn3s3',
    use: 'To try other nodes than those of merkn3s3; the order is 4 if 3 - 4 (c2 + c3) + 6 c2 c3 = 0, else 3.',
    source: wuLiuShi('equation (7.28)'),
    parameters: [
      { name: 'c2', meaning: 'the second node', domain: numbers(APART, 1), fallback: () => 1 / 2 },
      { name: 'c3', meaning: 'the third node', domain: numbers(APART, 1), fallback: () => 1 },
    ],
    objection({ c2, c3 }: Numbers) {
      if (Math.abs(c2 - c3) < APART) return 'The nodes c2 and c3 must differ.';
      return Math.abs(c2 - 2 / 3) < APART ? 'With c2 = 2/3 a coefficient is infinite for short steps.' : undefined;
    },
    build: ({ c2, c3 }: Numbers) => threeStages(c2, c3),
  },
]);
