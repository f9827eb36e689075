import { hybrid } from '../builders';
import { family, type Property, type Scheme } from '../method';

/** The rows of `a` begin with the third, as in the papers. */
export interface HybridCoefficients {
  readonly c: readonly number[];
  readonly a: readonly (readonly number[])[];
  readonly b: readonly number[];
}

function constant(order: number, properties: Property[], { c, a, b }: HybridCoefficients): Scheme {
  return { order, properties, ...hybrid({ c, a: [[], [], ...a], b }) };
}

export const hybridMethods = family('Two-step hybrid', [
  {
    id: 'explicit-numerov',
    use: 'The simplest two-step method of order 4, at two evaluations a step.',
    source: 'Chawla, in Franco 2006, section 2; TS3s4 in Wu, Liu and Shi 2015, section 8.5',
    build: () => constant(4, ['zero-dissipative'], { c: [-1, 0, 1], a: [[0, 1]], b: [1 / 12, 5 / 6, 1 / 12] }),
  },
  {
    id: 'etshm5',
    use: 'Order 5 with a small error constant; it amplifies oscillations slightly at every step.',
    source: 'Franco 2006, section 3.1',
    build: () =>
      constant(5, [], {
        c: [-1, 0, 63 / 100, -23 / 37],
        a: [
          [126651 / 2000000, 900249 / 2000000],
          [-43347640 / 916464729, -4864523 / 50602347, 213026000 / 8248182561],
        ],
        b: [31 / 13692, 1675 / 2898, 10000000 / 47555739, 1874161 / 8947092],
      }),
  },
  {
    id: 'etshm5-8-5',
    use: 'Order 5 with a phase error of order 8; it evaluates f up to 3.6 steps before the start.',
    source: 'Franco 2006, section 3.1',
    build: () =>
      constant(5, [], {
        c: [-1, 0, 25 / 28, -23 / 5],
        a: [
          [1325 / 43904, 35775 / 43904],
          [16744 / 33125, 383111 / 15625, -13866608 / 828125],
        ],
        b: [173 / 1908, 2791 / 3450, 307328 / 3056775, -125 / 636732],
      }),
  },
  {
    id: 'etshm4-6-inf',
    use: 'Long runs at order 4 with no damping and a phase error of order 6.',
    source: 'Franco 2006, section 3.1',
    build: () =>
      constant(4, ['zero-dissipative'], {
        c: [-1, 0, 33 / 50, -13 / 17],
        a: [
          [0, 2739 / 5000],
          [314860 / 20796729, -1058746 / 8268579, 15743000 / 686292057],
        ],
        b: [-89 / 1992, 545 / 858, 625000 / 3316929, 83521 / 377832],
      }),
  },
  {
    id: 'etshm6',
    use: 'Order 6 from four evaluations, with a small error constant.',
    source: 'Franco 2006, section 3.2',
    build: () =>
      constant(6, [], {
        c: [-1, 0, -1 / 5, -2 / 5, 2 / 3],
        a: [
          [-4 / 125, -6 / 125],
          [-133 / 3000, -13 / 750, -7 / 120],
          [-1115 / 52488, 4175 / 4374, -2275 / 1944, 5200 / 6561],
        ],
        b: [1 / 60, 23 / 24, -125 / 156, 125 / 192, 729 / 4160],
      }),
  },
  {
    id: 'etshm6-8-7',
    use: 'Order 6 with a phase error of order 8, for nearly linear oscillations.',
    source: 'Franco 2006, section 3.2',
    build: () =>
      constant(6, [], {
        c: [-1, 0, 3 / 4, -25 / 42, 7 / 13],
        a: [
          [7 / 128, 77 / 128],
          [-1107125 / 21781872, -30175 / 345744, 48025 / 2722734],
          [13215760 / 246167259, 71321558 / 217206405, 33220000 / 4908864753, 1177085448 / 46361500445],
        ],
        b: [403 / 71400, 2861 / 5250, 7936 / 130515, 32672808 / 148637375, 4826809 / 28597800],
      }),
  },
  {
    id: 'etshm6-6-inf',
    use: 'Long runs at order 6 with no damping.',
    source: 'Franco 2006, section 3.2',
    build: () =>
      constant(6, ['zero-dissipative'], {
        c: [-1, 0, 1 / 5, 7 / 10, -1 / 2],
        a: [
          [4 / 125, 11 / 125],
          [119 / 2000, 1071 / 2000, 0],
          [-11 / 204, -7 / 144, -7 / 144, 4 / 153],
        ],
        b: [1 / 68, 11 / 42, 25 / 84, 50 / 357, 2 / 7],
      }),
  },
  {
    id: 'chara',
    use: 'The earlier rival of etshm4-6-inf, with the same phase error.',
    source: 'Chawla and Rao 1986, as compared in Franco 2006',
    caveat: 'Rebuilt from the nodes and the error constant, which is all that Franco prints of it.',
    build: () =>
      constant(4, ['zero-dissipative'], {
        c: [-1, 0, 1, 0],
        a: [
          [0, 1],
          [1 / 300, -1 / 150, 1 / 300],
        ],
        b: [1 / 12, 0, 1 / 12, 5 / 6],
      }),
  },
  {
    id: 'tsitouras6',
    use: 'The earlier rival of etshm6, with a longer interval of stability.',
    source: 'Tsitouras 2003, as compared in Franco 2006',
    caveat: 'Rebuilt from the nodes and the error constant, which is all that Franco prints of it.',
    build: () =>
      constant(6, [], {
        c: [-1, 0, 1 / 2, -1 / 2, 1],
        a: [
          [1 / 16, 5 / 16],
          [-7 / 144, -5 / 48, 1 / 36],
          [-2 / 9, 1 / 3, 2 / 9, 2 / 3],
        ],
        b: [1 / 60, 13 / 30, 4 / 15, 4 / 15, 1 / 60],
      }),
  },
  {
    id: 'tshm8',
    use: 'High accuracy on oscillations of unknown frequency: its phase error has order 16.',
    source: 'Tsitouras 2006, appendix B',
    caveat: "A repair: the paper's listing lacks the fourth row, which its simplifying conditions fix.",
    build: () =>
      constant(8, [], {
        c: [
          -1, 0, -1.618033988749895, -0.08935969452190692, -0.7180027509073758, 0.7180027509073758, -0.25, 0.25, -1, 1,
        ],
        a: [
          [0.4363389981249825, 0.06366100187501753],
          [-0.026639448384756206, -0.021380850973542927, 0.007333029599869927],
          [-0.05259994463359025, 0.1179873479656171, 0.006223764486158627, -0.1728485681165938],
          [-0.1594931414841811, 1.756644381705087, 0.002177668974400012, -1.462560200318788, 0.4799966417324492],
          [
            -0.01315251843525407, 0.08148753879227717, 0.002255441346558031, -0.1407999204529257, -0.02359301393743279,
            5.247268677732879e-5,
          ],
          [
            0.118225140695003, -0.2071467658425108, -0.009902612273876664, 0.2377506314405291, -0.1720715921748083,
            0.00845671590612, 0.1809384822495436,
          ],
          [
            0.6545342597532786, 4.968502507588174, -0.05384950599580273, -4.016696408666935, -1.0553589301557,
            0.20673623305394, 1.043495190976432, -1.747363346553386,
          ],
          [
            -0.273125814192867, -19.26209659195308, 0.2868033393908071, 21.50877058850632, -1.286133152186278,
            0.7520725477949123, -1.229894203564763, 0.676513073737046, -0.1729097875320912,
          ],
        ],
        b: [
          0.02267478608411768, 0, 0, 0, 0.1091598371161353, 0.1091598371161353, 0.3880338950775969, 0.3880338950775969,
          -0.01986851827784987, 0.002806267806267806,
        ],
      }),
  },
]);
