export interface GalleryGroup {
  readonly heading: string;
  /** One line on each file of examples/, by its name. The title is the file's own. */
  readonly examples: Readonly<Record<string, string>>;
}

/** Simplest first. */
export const GALLERY: readonly GalleryGroup[] = [
  {
    heading: 'First steps',
    examples: {
      pendulum: 'One equation, and nothing to choose',
      duffing: 'A nonlinear spring, checked against its exact solution',
      'van-der-pol': 'Every start ends on the same cycle',
      beats: 'A system with a matrix',
      kepler: 'A vector unknown, and an invariant to watch',
    },
  },
  {
    heading: 'Mechanics and chaos',
    examples: {
      'double-pendulum': "Lagrange's equations as they come",
      lagrangian: 'The same from its two energies',
      lorenz: "Three equations in Leibniz's notation",
      'henon-heiles': 'How long a chaotic solution can be trusted',
      poincare: 'A Poincaré section of a driven double well',
      'outer-planets': 'Six bodies, from real data',
      earthquake: 'A recorded load, read from a file',
      fpu: 'Stiff and soft springs (Wang, Iserles and Wu)',
    },
  },
  {
    heading: 'Impacts, friction and resets',
    examples: {
      'bouncing-ball': 'Bounces that come to rest',
      'impact-oscillator': 'A driven spring against a wall',
      'stick-slip': 'Dry friction that sticks',
      neuron: 'A reset at each spike',
    },
  },
  {
    heading: 'Sweeps and searches',
    examples: {
      resonance: 'A sweep of the drive',
      bifurcation: 'A bifurcation diagram of the driven pendulum',
      'steady-state': 'Found directly, with its Floquet multipliers',
      'response-curve': 'A sweep of periodic solutions',
      'schrodinger-harmonic': 'Shooting (Wu, Liu and Shi)',
      'schrodinger-anharmonic': 'Shooting again (Wu, Liu and Shi)',
      chemostat: 'Periodic optimal control (Elgindy)',
    },
  },
  {
    heading: 'Branches and stability',
    examples: {
      'resonance-curve': 'Round both folds, with the unstable part',
      'limit-cycle': 'A cycle of unknown period',
      backbone: 'Frequency against energy',
      'doubling-cascade': 'A Hopf point, and the branches that split off',
      'mathieu-chart': 'Two sweeps as a chart',
      lyapunov: 'How fast neighbours part',
      'boundary-layer': 'A two-point problem',
    },
  },
  {
    heading: 'Waves and quantum mechanics',
    examples: {
      'sine-gordon': 'A breather on a ring of points',
      rabi: 'Complex amplitudes of a two-level atom',
      soliton: 'A complex field',
      membrane: 'A grid with two indices',
      advection: 'A local law (Conte and Frasca-Caccia)',
      'mkdv-breather': 'A stiff scheme (Conte)',
      'nls-breather': 'Two fields (Conte)',
      'coupled-nls': 'Spectral derivatives (Li and Wu)',
      'nls-2d': 'Spectral, in a plane (Li and Wu)',
      'gauss-in-space': 'A soliton on cells (Wu, Liu and Shi)',
    },
  },
  {
    heading: 'Methods of the papers',
    examples: {
      logistic: 'A repaired scheme (Obayomi and others)',
      'forced-spring': 'An adapted two-step method (Van de Vyver)',
      bessel: 'A two-step method of order 8 (Tsitouras)',
      chirp: 'A small phase error (Franco)',
      'embedded-pair': 'Fitting with step control (París and Rández)',
      'lotka-volterra': 'A fitted symplectic DIRK method (Ehigie and others)',
      'rigid-body': 'A fitted Gauss method (Calvo and others)',
      'own-fitted': 'The same method typed in, with a frequency that follows the orbit',
      'two-springs': 'A fitted two-step method (Franco and Rández)',
      'star-orbit': 'The blended iteration (Wang, Meng and Fang)',
      string: 'How matrix functions are computed (Shi, Wu and Liu)',
    },
  },
  {
    heading: 'Studying methods',
    examples: {
      'work-precision': 'Five to compare',
      'step-resonance': 'Where long steps fail',
      'own-method': 'A tableau written in the file',
    },
  },
];
