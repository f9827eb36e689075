import { rk, rkn } from '../builders';
import { family, type Property, type Scheme } from '../method';
import { type Numbers, numbers } from '../parameter';
import { combineRows, forceOf, type Row } from '../tableau';

function newmark(beta: number, gamma: number): Scheme {
  const [bbar, b] = [
    [1 / 2 - beta, beta],
    [1 - gamma, gamma],
  ];
  const properties: Property[] = gamma !== 1 / 2 ? [] : beta === 0 ? ['symplectic', 'symmetric'] : ['symmetric'];
  return { order: gamma === 1 / 2 ? 2 : 1, properties, ...rkn({ c: [0, 1], abar: [[], bbar], a: [[], b], bbar, b }) };
}

/** The implicit midpoint rule in Nystrom form. */
const MIDPOINT = { c: [1 / 2], abar: [[1 / 4]], a: [[1 / 2]], bbar: [1 / 2], b: [1] };

/** A polynomial times low + (1 - low) x. */
function timesMean(polynomial: readonly number[], low: number): number[] {
  return [...polynomial, 0].map((term, k) => low * term + (1 - low) * (polynomial[k - 1] ?? 0));
}

/**
 * Newmark's update with accelerations a for which (1 - alpha_m) a_(n+1) + alpha_m a_n is the force at the part
 * 1 - alpha_f of the step. The stages are a_n, that force, and a_(n+1).
 */
function generalisedAlpha(rho: number): Scheme {
  // The accelerations then cancel from the update.
  if (rho === 1) return { order: 2, properties: ['symplectic', 'symmetric'], ...rkn(MIDPOINT) };
  const [alphaM, alphaF] = [(2 * rho - 1) / (rho + 1), rho / (rho + 1)];
  const gamma = 1 / 2 - alphaM + alphaF;
  const beta = (gamma + 1 / 2) ** 2 / 4;
  const [q, hv]: Row[] = [[1], [0, 1]].map((state) => ({ state, force: [] }));
  const next = combineRows([-alphaM / (1 - alphaM), 1 / (1 - alphaM)], [forceOf(0), forceOf(1)]);
  const change = [
    combineRows([1, 1 / 2 - beta, beta], [hv, forceOf(0), next]),
    combineRows([1 - gamma, gamma], [forceOf(0), next]),
  ];
  const [position, velocity] = [q, hv].map((start, k) => combineRows([1, 1 - alphaF], [start, change[k]]));
  const stages = [
    { c: 0, position: q, velocity: hv },
    { c: 1 - alphaF, position, velocity },
    { c: 1, position: next, velocity: hv },
  ];
  const polynomials = {
    inertia: timesMean([1, -2, 1], alphaM),
    damping: timesMean(timesMean([-1, 1], 1 - gamma), alphaF),
    stiffness: timesMean([1 / 2 + beta - gamma, 1 / 2 - 2 * beta + gamma, beta], alphaF),
  };
  return {
    form: 'classical',
    order: 2,
    properties: [],
    allowsVelocity: true,
    procedure: { kind: 'own-acceleration', polynomials },
    tableau: () => ({ stages, change }),
  };
}

export const textbook = family('First methods, and those of structural dynamics', [
  {
    id: 'euler',
    aliases: ['explicit-euler'],
    use: 'For teaching: every oscillation spirals outwards.',
    source: 'Euler 1768',
    build: () => ({ order: 1, properties: [], ...rk({ c: [0], a: [[]], b: [1] }) }),
  },
  {
    id: 'implicit-euler',
    aliases: ['backward-euler'],
    use: 'For teaching: it is stable at any step, and every oscillation spirals inwards.',
    source: 'Cauchy 1824',
    build: () => ({ order: 1, properties: ['A-stable', 'L-stable'], ...rk({ c: [1], a: [[1]], b: [1] }) }),
  },
  {
    id: 'symplectic-euler',
    use: 'For teaching: a kick and then a drift, which cost as much as euler and keep the energy from drifting.',
    source: 'De Vogelaere 1956',
    build: () => ({ order: 1, properties: ['symplectic'], ...rkn({ c: [0], abar: [[]], a: [[]], bbar: [1], b: [1] }) }),
  },
  {
    id: 'heun',
    use: 'The simplest explicit method of order 2; oscillations grow slowly.',
    source: 'Heun 1900',
    build: () => ({ order: 2, properties: [], ...rk({ c: [0, 1], a: [[], [1]], b: [1 / 2, 1 / 2] }) }),
  },
  {
    id: 'trapezoidal',
    aliases: ['crank-nicolson'],
    use: 'The trapezoidal rule: it neither damps nor amplifies a linear oscillation, at any step.',
    source: 'Crank and Nicolson 1947',
    build: () => {
      const b = [1 / 2, 1 / 2];
      return { order: 2, properties: ['symmetric', 'A-stable'], ...rk({ c: [0, 1], a: [[], b], b }) };
    },
  },
  {
    id: 'newmark',
    use: 'The standard of structural dynamics, stable at any step if 2 beta >= gamma >= 1/2; a gamma above 1/2 damps, at order 1.',
    source: 'Newmark 1959',
    parameters: [
      {
        name: 'beta',
        meaning: 'the weight of the new acceleration in the position',
        domain: numbers(0, 1),
        fallback: () => 1 / 4,
      },
      { name: 'gamma', meaning: 'the same in the velocity', domain: numbers(0, 1.5), fallback: () => 1 / 2 },
    ],
    build: ({ beta, gamma }: Numbers) => newmark(beta, gamma),
  },
  {
    id: 'generalised-alpha',
    aliases: ['generalized-alpha'],
    use: "Structures whose fast modes are to be damped away, while the slow ones keep order 2, as they do not with newmark's damping.",
    source: 'Chung and Hulbert 1993',
    parameters: [
      {
        name: 'rho',
        meaning: 'what a step leaves of an infinitely fast mode',
        domain: numbers(0, 1),
        fallback: () => 0.8,
      },
    ],
    build: ({ rho }: Numbers) => generalisedAlpha(rho),
  },
]);
