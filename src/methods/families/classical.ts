import { rk, rkn } from '../builders';
import { family } from '../method';
import { wuLiuShi } from '../sources';

// These stages serve the ARKN methods too.

export const NYSTROM_3 = { c: [0, 1 / 2, 1], abar: [[], [1 / 8], [0, 1 / 2]] };

export const NYSTROM_4 = {
  c: [0, 1 / 5, 2 / 3, 1],
  abar: [[], [1 / 50], [-1 / 27, 7 / 27], [3 / 10, -2 / 35, 9 / 35]],
};

export const KUTTA = { c: [0, 1 / 2, 1 / 2, 1], a: [[], [1 / 2], [0, 1 / 2], [0, 0, 1]] };

export const SIX_STAGES = {
  c: [0, 1 / 6, 1 / 3, 1 / 2, 2 / 3, 1],
  abar: [[], [], [1 / 18], [1 / 8], [0, 2 / 9], [21 / 22, -18 / 11, 9 / 11, 4 / 11]],
  a: [
    [],
    [1 / 6],
    [0, 1 / 3],
    [-1 / 4, 3 / 4],
    [-1 / 27, 2 / 9, 1 / 3, 4 / 27],
    [-2 / 11, 3 / 11, 27 / 11, -4, 27 / 11],
  ],
};

const KUTTA_WEIGHTS = [1 / 6, 1 / 3, 1 / 3, 1 / 6];
const TEXTBOOK = 'Hairer, Norsett and Wanner 1993, section II.14';

export const classical = family('Classical Runge-Kutta and Nystrom', [
  {
    id: 'rk4',
    use: 'The familiar baseline for any problem; its energy drifts.',
    source: 'Kutta 1901',
    recommended: true,
    build: () => ({ order: 4, properties: [], ...rk({ ...KUTTA, b: KUTTA_WEIGHTS }) }),
  },
  {
    id: 'rkn3s4',
    use: 'Order 4 from three evaluations, for short runs without a fast linear part.',
    source: `${TEXTBOOK}, as compared in ${wuLiuShi('section 7.6')}`,
    build: () => ({
      order: 4,
      properties: [],
      ...rkn({ ...NYSTROM_3, bbar: [1 / 6, 1 / 3], b: [1 / 6, 2 / 3, 1 / 6] }),
    }),
  },
  {
    id: 'rkn4s4',
    use: "Nystrom's method for a force that depends on q'; the classical rival of arkn4s4.",
    source: `${TEXTBOOK}, as compared in ${wuLiuShi('section 10.4')}`,
    build: () => ({
      order: 4,
      properties: [],
      ...rkn({ ...KUTTA, abar: [[], [1 / 8], [1 / 8], [0, 0, 1 / 2]], bbar: [1 / 6, 1 / 6, 1 / 6], b: KUTTA_WEIGHTS }),
    }),
  },
  {
    id: 'rkn6s5',
    use: "Order 5 for a force that depends on q'; the classical rival of arkn6s5.",
    source: wuLiuShi('section 10.4'),
    build: () => ({
      order: 5,
      properties: [],
      ...rkn({
        ...SIX_STAGES,
        bbar: [11 / 120, 0, 9 / 20, -4 / 15, 9 / 40],
        b: [11 / 120, 0, 27 / 40, -8 / 15, 27 / 40, 11 / 120],
      }),
    }),
  },
  {
    id: 'rkn4-dep',
    use: 'A one-step rival of the two-step methods of order 4, at three evaluations a step.',
    source: 'Dormand, El-Mikkawy and Prince, as compared in Franco 2006 (ERKN4)',
    build: () => {
      const bbar = [1 / 14, 8 / 27, 25 / 189];
      const abar = [[], [1 / 32], [7 / 1000, 119 / 500], bbar];
      const b = [1 / 14, 32 / 81, 250 / 567, 5 / 54];
      return { order: 4, properties: [], ...rkn({ c: [0, 1 / 4, 7 / 10, 1], abar, bbar, b }) };
    },
  },
  {
    id: 'rkn5-nystrom',
    use: 'Order 5 from four evaluations; it amplifies oscillations slightly at every step.',
    source: `Nystrom, as compared in Franco 2006 (ERKN5) and ${wuLiuShi('section 8.5 (RKN4s5)')}`,
    build: () => ({
      order: 5,
      properties: [],
      ...rkn({ ...NYSTROM_4, bbar: [14 / 336, 100 / 336, 54 / 336], b: [14 / 336, 125 / 336, 162 / 336, 35 / 336] }),
    }),
  },
]);
