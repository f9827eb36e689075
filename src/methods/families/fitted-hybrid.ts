import { hybrid, type RkCoefficients } from '../builders';
import { type Fit, fitOf } from '../fitting';
import { family, type Hazard, MULTIPLES_OF_PI, type Property, type Scheme } from '../method';
import type { HybridCoefficients } from './hybrid';

/**
 * The update weighs the perturbation F + w^2 Y and adds (2 cos v - 2) q. Since the weights sum to 2 phi_2 and
 * b.c = 0, the terms in q and d cancel, and a hybrid method with the weights b + v^2 b A is left.
 */
function adapted(
  order: number,
  { poles = [], properties = [] }: { poles?: number[]; properties?: Property[] },
  coefficients: (p2: number, p4: number, p6: number) => HybridCoefficients,
): Scheme {
  const shape = hybrid((step) => {
    const { V, S } = fitOf(step);
    const { c, a: rows, b } = coefficients(S(2), S(4), S(6));
    const a = [[], [], ...rows];
    return { c, a, b: b.map((bj, j) => bj + V * b.reduce((sum, bi, i) => sum + bi * (a[i][j] ?? 0), 0)) };
  });
  // At multiples of pi the positions do not tell the velocity.
  const hazards = [MULTIPLES_OF_PI, ...poles.map((at) => ({ at }))].map((at): Hazard => ({ kind: 'pole', ...at }));
  return { order, properties: ['exact-fitted', ...properties], fitted: true, onlyFrequency: true, hazards, ...shape };
}

const NODES_8 = [-1, 0, -3 / 5, -1 / 5, 1 / 5, 3 / 5, -3 / 5, 1];

/** Rows 3 to 8, from column 3 on. */
const CONSTANTS_8 = [
  [],
  [-29 / 450],
  [61 / 900, -1 / 150],
  [-52 / 1415, 13717 / 21225, 4849 / 12735],
  [1079 / 42450, -9886 / 21225, -13453 / 50940, 233 / 11320],
  [805 / 5409, 0, 23915 / 21636, 2045 / 43272, 2440 / 5409],
];

const WEIGHTS_8 = [601 / 64512, 155 / 756, 0, 6625 / 32256, 6625 / 32256, 35375 / 193536, 35375 / 193536, 601 / 64512];

/** The change of the weights that keeps their moments up to degree 5. */
const FREEDOM_8 = [3, -256, 0, 150, 150, -25, -25, 3];

/** The fitting conditions, solved without the cancellation of the paper's closed forms. */
function fittedEighthOrder({ V, S, cos, sinc }: Fit): RkCoefficients {
  const c = NODES_8;
  const rows = CONSTANTS_8.map((constants, row) => {
    const ci = c[row + 2];
    const sum = (term: (cj: number) => number): number =>
      constants.reduce((total: number, entry, j) => total + entry * term(c[j + 2]), 0);
    const first = (sum((cj) => cj * sinc(cj)) + ci * S(3) - ci ** 3 * S(3, ci)) / sinc(1);
    const second = ci * ci * S(2, ci) + ci * S(2) - first * cos(1) - sum(cos);
    return [first, second, ...constants];
  });
  const defect = 2 * S(10) - WEIGHTS_8.reduce((sum, weight, i) => sum + weight * c[i] ** 8 * S(8, c[i]), 0);
  const x = cos(1 / 5);
  const mu = (-1e6 * V * defect) / (256 * sinc(1 / 10) ** 6 * (3 * x * x + 9 * x + 8));
  return { c, a: [[], [], ...rows], b: WEIGHTS_8.map((weight, i) => weight + mu * FREEDOM_8[i]) };
}

export const fittedHybrid = family('Fitted two-step hybrid', [
  {
    id: 'atsh-numerov',
    use: 'explicit-numerov, adapted to one known frequency.',
    source: 'Van de Vyver, section 7.1',
    build: () =>
      adapted(4, { properties: ['zero-dissipative'] }, (p2, p4) => ({
        c: [-1, 0, 1],
        a: [[0, 1]],
        b: [2 * p4, 2 * p2 - 4 * p4, 2 * p4],
      })),
  },
  {
    id: 'atsh5-6-5',
    use: 'A perturbed oscillator of one known frequency, with the smallest error of the adapted two-step methods.',
    source: 'Van de Vyver, equation (7.62)',
    caveat: 'A repair: the third node is 63/100, which the paper misprints as 6/100.',
    build: () =>
      adapted(5, { poles: [5.579199052, 8.201274448] }, (p2, p4, p6) => {
        const [S1, S2, S3] = [600 * p6 - 13 * p4, 400 * p6 - 21 * p4, 40000 * p6 - 2877 * p4];
        const common = (S1 * S2) / p4 ** 4;
        return {
          c: [-1, 0, 63 / 100, (3 * S2) / (37 * p4)],
          a: [
            [126651 / 2000000, 900249 / 2000000],
            [
              (100 * common * (720000 * p6 ** 2 - 124158 * p6 * p4 + 6031 * p4 ** 2)) / 305488243,
              (common * (-8000000 * p6 ** 2 + 886200 * p6 * p4 + 2849 * p4 ** 2)) / 13119127,
              (20000 * common * S3 * p6) / 2138417701,
            ],
          ],
          b: [
            (6 * (40000 * p6 - 1323 * p4) * p4) / (163 * S1),
            (2 * (15338 * p4 ** 2 - 240000 * p6 * p4 - 3969 * p4 * p2 + 75600 * p2 * p6)) / (189 * S2),
            (400000000 * (12 * p6 - p4) * p4) / (30807 * S3),
            3748322 / (9 * common * S3),
          ],
        };
      }),
  },
  {
    id: 'atsh5-8-5',
    use: 'Adapted to one frequency, with a phase error of order 8; it evaluates f up to 3.6 steps before the start.',
    source: 'Van de Vyver, equation (7.63)',
    build: () =>
      adapted(5, { poles: [7.220292323, 8.769231677, 27.43912715, 30.02037816, 31.95171595] }, (p2, p4, p6) => {
        const [S1, S2, S3] = [336 * p6 - 25 * p4, 168 * p6 - 11 * p4, 9408 * p6 - 775 * p4];
        const common = (S1 * S2) / p4 ** 4;
        return {
          c: [-1, 0, 25 / 28, S1 / (3 * p4)],
          a: [
            [1325 / 43904, 35775 / 43904],
            [
              (28 * common * (18816 * p6 ** 2 - 2186 * p6 * p4 + 53 * p4 ** 2)) / 4293,
              (-common * (526848 * p6 ** 2 - 51800 * p6 * p4 + 475 * p4 ** 2)) / 2025,
              (1568 * common * S3 * p6) / 107325,
            ],
          ],
          b: [
            (2 * (9408 * p6 - 625 * p4) * p4) / (53 * S2),
            (2 * (1418 * p4 ** 2 - 625 * p4 * p2 - 18816 * p6 * p4 + 8400 * p2 * p6)) / (25 * S1),
            (2458624 * (12 * p6 - p4) * p4) / (1325 * S3),
            162 / (common * S3),
          ],
        };
      }),
  },
  {
    id: 'atsh4-6-inf',
    use: 'Long runs near one known frequency, with no damping and a phase error of order 6.',
    source: 'Van de Vyver, equation (7.66)',
    build: () =>
      adapted(4, { properties: ['zero-dissipative'] }, (p2, p4, p6) => ({
        c: [-1, 0, 13 / 20, -5 / 7],
        a: [
          [0, 429 / 800],
          [(38200 * p6) / (79233 * p4), (-5 * (7640 * p6 + 637 * p4)) / (31213 * p4), (764000 * p6) / (1030029 * p4)],
        ],
        b: [(-6 * p4) / 11, 2 * p2 - (596 * p4) / 65, (128000 * p4) / 27313, (4802 * p4) / 955],
      })),
  },
  {
    id: 'eftshm8',
    use: 'High accuracy, explicitly, for orbits and oscillations near one frequency; it is safer to guess that low.',
    source: 'Franco and Randez, section 3.1',
    caveat: 'Rebuilt from its fitting conditions, since the tableau is lost; the printed phase constants confirm it.',
    recommended: true,
    build: () => ({
      order: 8,
      properties: ['exact-fitted'],
      fitted: true,
      hazards: [{ kind: 'pole', ...MULTIPLES_OF_PI, onwards: true }],
      ...hybrid((step) => fittedEighthOrder(fitOf(step))),
    }),
  },
]);
