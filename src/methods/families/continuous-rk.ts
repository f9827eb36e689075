import { lagrangeIntegral, lagrangeValue, lobattoNodes } from '../../numerics/lagrange';
import { gaussRule } from '../../numerics/legendre';
import { rk } from '../builders';
import { family, keepingEnergy, type Scheme } from '../method';
import { type Numbers, wholeNumbers } from '../parameter';
import { wuLiuShi } from '../sources';
import { MOST_NODES, polynomialCollocation } from './collocation';

/** s Legendre terms of the force, found on k Gauss nodes. HBVM(k, s) and the continuous method are both this. */
function onGaussNodes(s: number, k: number): Scheme {
  return keepingEnergy((2 * k) / s, {
    order: 2 * s,
    properties: k === s ? ['symplectic', 'symmetric', 'A-stable'] : ['symmetric', 'A-stable'],
    ...polynomialCollocation(gaussRule(k), s),
  });
}

/** Equation (12.6), with its integrals by k Gauss nodes. */
function onLobattoNodes(s: number, k: number): Scheme {
  const generating = lobattoNodes(s);
  const { nodes: c, weights: b } = gaussRule(k);
  const tested = c.map((x) =>
    generating.map((_, m) => lagrangeValue(generating, m, x) / lagrangeIntegral(generating, m, 1)),
  );
  const a = c.map((x) => {
    const integrals = generating.map((_, m) => lagrangeIntegral(generating, m, x));
    return tested.map((values, j) => b[j] * values.reduce((sum, value, m) => sum + value * integrals[m], 0));
  });
  return keepingEnergy((2 * k) / s, { order: 2 * s - 2, properties: ['symmetric'], ...rk({ c, a, b }) });
}

type CrkValues = { s: number; q: number; nodes: string };

const MOST_TERMS = 10;

export const continuousRk = family('Continuous Runge-Kutta', [
  {
    id: 'hbvm',
    use: 'Any Hamiltonian problem whose energy must be kept: exactly, for a polynomial of degree up to 2k/s.',
    source: 'Brugnano, Iavernaro and Trigiante, as compared in Wang, Iserles and Wu 2016, section 5',
    parameters: [
      { name: 'k', meaning: 'Gauss nodes', domain: wholeNumbers(1, MOST_NODES), fallback: ({ s }) => s ?? 3 },
      {
        name: 's',
        meaning: 'Legendre terms; the order is 2s',
        domain: wholeNumbers(1, MOST_NODES),
        fallback: ({ k }: Numbers) => Math.min(k, 3),
      },
    ],
    objection: ({ k, s }: Numbers) => (s > k ? `s = ${s} terms need at least as many nodes, but k = ${k}.` : undefined),
    build: ({ k, s }: Numbers) => onGaussNodes(s, k),
  },
  {
    id: 'crk',
    use: 'Discretised wave equations whose energy must be kept: exactly, for a polynomial of degree up to 2q/s.',
    source: wuLiuShi('equations (12.5) and (12.6), after Hairer 2010'),
    parameters: [
      { name: 's', meaning: 'terms; the order is 2s', domain: wholeNumbers(1, MOST_TERMS), fallback: () => 2 },
      {
        name: 'q',
        meaning: 'Gauss points for the integrals',
        domain: wholeNumbers(1, MOST_NODES),
        fallback: ({ s }: Numbers) => 3 * s,
      },
      {
        name: 'nodes',
        meaning: 'the generating nodes; lobatto lowers the order by 2',
        domain: { kind: 'word', words: ['gauss', 'lobatto'] },
        fallback: () => 'gauss',
      },
    ],
    objection({ s, q, nodes }: CrkValues) {
      if (s > q) return `s = ${s} terms need at least as many points, but q = ${q}.`;
      return nodes === 'lobatto' && s < 2 ? 'Lobatto nodes include both ends, so s must be at least 2.' : undefined;
    },
    build: ({ s, q, nodes }: CrkValues) => (nodes === 'lobatto' ? onLobattoNodes : onGaussNodes)(s, q),
  },
  {
    id: 'et2',
    use: 'crk(s=1, q=3): the average vector field method, which keeps the energy of a cubic or quintic NLS.',
    source: wuLiuShi('section 12.7'),
    build: () => onGaussNodes(1, 3),
  },
  {
    id: 'et4',
    use: 'crk(s=2, q=4): keeps a quartic energy, as of the cubic NLS, at order 4.',
    source: wuLiuShi('section 12.6'),
    build: () => onGaussNodes(2, 4),
  },
  {
    id: 'et4gl6',
    use: 'crk(s=2, q=3): cheaper than et4, and keeps a quartic energy only nearly.',
    source: wuLiuShi('experiment 12.3'),
    build: () => onGaussNodes(2, 3),
  },
  {
    id: 'st2',
    use: 'crk(s=1, q=1): the implicit midpoint rule, which keeps quadratic invariants such as charge.',
    source: wuLiuShi('section 12.7'),
    build: () => onGaussNodes(1, 1),
  },
  {
    id: 'mst4',
    use: 'crk(s=2, q=2): the two-stage Gauss method, the symplectic rival of et4.',
    source: wuLiuShi('section 12.6'),
    build: () => onGaussNodes(2, 2),
  },
]);
