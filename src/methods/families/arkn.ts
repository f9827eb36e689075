import { type Coefficient, combine } from '../../numerics/coefficient';
import { arkn, type NystromCoefficients } from '../builders';
import { family, type Scheme } from '../method';
import { RECONSTRUCTED, wuLiuShi } from '../sources';
import { KUTTA, NYSTROM_3, NYSTROM_4, SIX_STAGES } from './classical';

type Brackets = readonly (readonly number[])[];

/** Each weight is a list of multipliers: of phi_1, phi_2, ... in b, and of phi_2, phi_3, ... in bbar. */
function adapted(order: number, stages: Omit<NystromCoefficients, 'b' | 'bbar'>, b: Brackets, bbar = b): Scheme {
  const shape = arkn(({ of }) => {
    const weights = (brackets: Brackets, first: number): Coefficient[] =>
      brackets.map((multipliers) =>
        combine(
          multipliers,
          multipliers.map((_, k) => of.phi(first + k)),
        ),
      );
    return { ...stages, b: weights(b, 1), bbar: weights(bbar, 2) };
  });
  return { order, properties: ['exact-linear'], ...shape };
}

const SIMPSON = [
  [1, -3, 4],
  [0, 4, -8],
  [0, -1, 4],
];

export const arknMethods = family('Adapted Runge-Kutta-Nystrom (ARKN)', [
  {
    id: 'arkn3s3',
    use: "A cheap explicit method for a perturbed oscillator whose force depends on q'.",
    source: wuLiuShi('section 10.3'),
    build: () =>
      adapted(3, { c: [0, 1 / 2, 1], abar: [[], [1 / 8], [1 / 2]], a: [[], [1 / 2], [-1, 2]] }, SIMPSON, [
        [1, -3 / 2],
        [0, 1],
        [0, 1 / 2],
      ]),
  },
  {
    id: 'arkn4s4',
    use: 'Weakly damped oscillators: rk4, made exact for the linear part.',
    source: wuLiuShi('section 10.3'),
    build: () =>
      adapted(4, { ...KUTTA, abar: [[], [], [1 / 4], [0, 1 / 2]] }, [
        [1, -3, 4],
        [0, 2, -4],
        [0, 2, -4],
        [0, -1, 4],
      ]),
  },
  {
    id: 'arkn6s5',
    use: 'Weakly damped oscillators at order 5, explicitly.',
    source: wuLiuShi('section 10.3'),
    build: () =>
      adapted(
        5,
        SIX_STAGES,
        [
          [1, -15 / 2, 40, -135, 216],
          [],
          [0, 27, -243, 1053, -1944],
          [0, -32, 352, -1728, 3456],
          [0, 27 / 2, -162, 891, -1944],
          [0, -1, 13, -81, 216],
        ],
        [
          [1, -5, 64 / 5, -13],
          [],
          [0, 9, -171 / 5, 45],
          [0, -4, 64 / 5, -16],
          [0, 0, 54 / 5, -27],
          [0, 0, -11 / 5, 11],
        ],
      ),
  },
  {
    id: 'arkn3s4',
    use: 'rkn3s4, made exact for the linear part; the rival of merkn3s3.',
    source: wuLiuShi('section 7.6'),
    caveat: RECONSTRUCTED,
    build: () => adapted(4, NYSTROM_3, SIMPSON),
  },
  {
    id: 'arkn4s5',
    use: 'rkn5-nystrom, made exact for the linear part; its energy drifts.',
    source: wuLiuShi('section 9.4'),
    caveat: RECONSTRUCTED,
    build: () =>
      adapted(5, NYSTROM_4, [
        [1, -15 / 2, 28, -45],
        [0, 125 / 14, -625 / 14, 1125 / 14],
        [0, -27 / 14, 324 / 14, -810 / 14],
        [0, 1 / 2, -13 / 2, 45 / 2],
      ]),
  },
]);
