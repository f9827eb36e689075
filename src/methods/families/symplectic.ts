import { combine, times } from '../../numerics/coefficient';
import { arkn, asClassical, splitting } from '../builders';
import { family, MULTIPLES_OF_PI, type Property, type Scheme, type Shape } from '../method';
import { RECONSTRUCTED, wuLiuShi } from '../sources';

const g = 1 / (2 - Math.cbrt(2));

const MIDPOINT = { c: [1 / 2], d: [1] };
const FOREST_RUTH = { c: [g / 2, 1 / 2, 1 - g / 2], d: [g, 1 - 2 * g, g] };

// The nodes are as printed, and d solves sum d_i c_i^k = 1/(k + 1) for k = 0..4.
const OKUNBOR_SKEEL_4 = {
  c: [0.9617299001463765, 0.8664758198260553, 0.1270489844339273, 0.7543583352163764, 0.22929655056040596],
  d: [0.39682804502747626, -0.8243775635899889, 0.20420286893142495, 1.0021847152079377, 0.22116193442314996],
};
const OKUNBOR_SKEEL_2 = {
  c: [0.7707034494393954, 0.24564166478370675, 0.8729510155665758, 0.13352418017438367, 0.03827009985427366],
  d: [0.2211619344241882, 1.002184715210046, 0.20420286893044848, -0.8243775635944074, 0.3968280450297247],
};

function adapted(order: number, shape: Shape, ...more: Property[]): Scheme {
  const hazards = [{ kind: 'resonance', ...MULTIPLES_OF_PI } as const];
  return { order, properties: ['symplectic', ...more, 'exact-linear'], hazards, ...shape };
}

function classical(order: number, shape: Shape, ...more: Property[]): Scheme {
  return { order, properties: ['symplectic', ...more], ...asClassical(shape) };
}

export const symplectic = family('Explicit symplectic', [
  {
    id: 'isv1',
    use: 'The first improved Stormer-Verlet formula; isv2 is usually more accurate at the same cost.',
    source: wuLiuShi('section 2.2.1'),
    build: () =>
      adapted(
        2,
        arkn(({ of }) => ({
          c: [1 / 2],
          abar: [[]],
          bbar: [combine([1, -1 / 2], [of.phi(1), of.phi(0)])],
          b: [combine([1, 1 / 2], [of.phi(0), times(of.V, of.phi(1))])],
        })),
      ),
  },
  {
    id: 'isv2',
    use: 'Very long runs of a weakly perturbed oscillator, at one evaluation a step.',
    source: wuLiuShi('section 2.2.2'),
    recommended: true,
    build: () => adapted(2, splitting(MIDPOINT), 'symmetric'),
  },
  {
    id: 'smmerkn3s3',
    use: 'A third-order symplectic ERKN method, to compare those of order 5 with.',
    source: wuLiuShi('section 9.4'),
    caveat: "A stand-in: the nodes of the method cited there are unknown, and Ruth's are used.",
    build: () => adapted(3, splitting({ c: [0, 2 / 3, 0], d: [7 / 24, 3 / 4, -1 / 24] })),
  },
  {
    id: 'ssmerkn3s4',
    use: 'Long reversible runs of a perturbed oscillator at order 4.',
    source: wuLiuShi('Theorem 2.3'),
    caveat: "An addition to the book: the member of its family that has Forest and Ruth's nodes.",
    build: () => adapted(4, splitting(FOREST_RUTH), 'symmetric'),
  },
  {
    id: '1smmerkn5s5',
    use: 'Long and accurate runs of a perturbed oscillator, explicit and without energy drift.',
    source: wuLiuShi('section 9.3, case 1'),
    recommended: true,
    build: () => adapted(5, splitting(OKUNBOR_SKEEL_4)),
  },
  {
    id: '2smmerkn5s5',
    use: 'The adjoint of 1smmerkn5s5, and as good.',
    source: wuLiuShi('section 9.3, case 2'),
    build: () => adapted(5, splitting(OKUNBOR_SKEEL_2)),
  },
  {
    id: 'verlet',
    use: 'The cheapest symplectic method, for long runs with a step well below the shortest period.',
    source: 'Velocity form of Stormer-Verlet; Hairer, Lubich and Wanner 2006, section I.1.4',
    recommended: true,
    build: () => classical(2, splitting({ c: [0, 1], d: [1 / 2, 1 / 2] }), 'symmetric'),
  },
  {
    id: 'sv',
    use: 'The position form of Stormer-Verlet, which isv1 and isv2 become for M = 0.',
    source: wuLiuShi('equation (2.4)'),
    build: () => classical(2, splitting(MIDPOINT), 'symmetric'),
  },
  {
    id: 'srkn3s4',
    use: "Forest and Ruth's method: long runs at order 4, with h times the top frequency below 1.5.",
    source: `Forest and Ruth, as compared in ${wuLiuShi('section 9.4')}`,
    caveat: RECONSTRUCTED,
    build: () => classical(4, splitting(FOREST_RUTH), 'symmetric'),
  },
  {
    id: 'm2srkn5s5',
    use: 'Long and accurate runs of orbits; the classical rival of 2smmerkn5s5.',
    source: `Okunbor and Skeel 1994, method 2, as compared in ${wuLiuShi('section 9.4')}`,
    build: () => classical(5, splitting(OKUNBOR_SKEEL_2)),
  },
  {
    id: 'm4srkn5s5',
    use: 'Long and accurate runs of orbits; the classical rival of 1smmerkn5s5.',
    source: `Okunbor and Skeel 1994, method 4, as compared in ${wuLiuShi('section 9.4')}`,
    build: () => classical(5, splitting(OKUNBOR_SKEEL_4)),
  },
]);
