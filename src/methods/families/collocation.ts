import { type Coefficient, combine, times } from '../../numerics/coefficient';
import {
  gaussRule,
  legendreIntegrals,
  legendreValues,
  type QuadratureRule,
  radauRule,
  restriction,
} from '../../numerics/legendre';
import { rk } from '../builders';
import { family, type Property, type Scheme, type Shape } from '../method';
import { type Numbers, type Parameter, wholeNumbers } from '../parameter';
import { flowChange, flowPosition, flowVelocity, type Stage } from '../tableau';

// These methods replace the force along a step by its first r Legendre terms, gamma_j = sum_l b_l P_j(c_l) F_l,
// and solve the equation with that force exactly.

export const MOST_NODES = 32;

/** projection[l][j] is the weight of F_l in gamma_j. */
export function legendreProjection({ nodes, weights }: QuadratureRule, r: number): number[][] {
  return nodes.map((c, l) => legendreValues(r, c).map((value) => weights[l] * value));
}

/** The weight of each F_l in the first r Legendre terms of the force on the part [0, c] of the step, times `scale`. */
function projectionOnPart(projection: number[][], c: number, scale: number): number[][] {
  const T = restriction(projection[0].length, c);
  return projection.map((weights) =>
    weights.map((_, m) => {
      let sum = 0;
      for (let j = m; j < weights.length; j++) sum += weights[j] * T[j][m];
      return scale * sum;
    }),
  );
}

function weigh(projection: number[][], moments: readonly Coefficient[]): Coefficient[] {
  return projection.map((weights) => combine(weights, moments));
}

/** Wang, Iserles and Wu (2016), section 3.3. In classical form V is 0, which gives their RKN-type method. */
function fourierCollocation(k: number, r: number): Pick<Scheme, 'order' | 'tableau' | 'stageAt'> {
  const rule = gaussRule(k);
  const projection = legendreProjection(rule, r);
  const toPosition = rule.nodes.map((c) => projectionOnPart(projection, c, c * c));
  const toVelocity = rule.nodes.map((c) => projectionOnPart(projection, c, c));
  return {
    order: 2 * r,
    tableau: ({ of, withVelocity }) => {
      const whole = of.moments(r, 1);
      return {
        stages: rule.nodes.map((c, i) => {
          const part = of.moments(r, c);
          return {
            c,
            position: { state: flowPosition(of, c), force: weigh(toPosition[i], part.position) },
            velocity: withVelocity
              ? { state: flowVelocity(of, c), force: weigh(toVelocity[i], part.velocity) }
              : undefined,
          };
        }),
        change: flowChange(of, weigh(projection, whole.position), weigh(projection, whole.velocity)),
      };
    },
    stageAt: ({ of, withVelocity }, c) => {
      const part = of.moments(r, c);
      const T = restriction(r, c);
      const weights = (moments: readonly Coefficient[], scale: number): Coefficient[] =>
        weigh(
          projection,
          T.map((row) => times(scale, combine(row, moments))),
        );
      return {
        c,
        position: { state: flowPosition(of, c), force: weights(part.position, c * c) },
        velocity: withVelocity ? { state: flowVelocity(of, c), force: weights(part.velocity, c) } : undefined,
      };
    },
  };
}

/** The Runge-Kutta method with s Legendre terms on the nodes of a rule. With s nodes it is plain collocation. */
export function polynomialCollocation(rule: QuadratureRule, s: number): Shape {
  const projection = legendreProjection(rule, s);
  const stageAt = (c: number): Stage => ({
    c,
    position: { state: [1], force: weigh(projection, legendreIntegrals(s, c)) },
  });
  const tableau = { stages: rule.nodes.map(stageAt), change: [{ state: [], force: rule.weights }] };
  return {
    form: 'first-order',
    tableau: () => tableau,
    stageAt: (_step, c) => stageAt(c),
    expansion: { rule, terms: s },
  };
}

const NODES_AND_TERMS: Parameter[] = [
  { name: 'k', meaning: 'Gauss nodes', fallback: ({ r }) => r ?? 3, domain: wholeNumbers(2, MOST_NODES) },
  {
    name: 'r',
    meaning: 'Legendre terms; the order is 2r',
    fallback: ({ k }) => k ?? 3,
    domain: wholeNumbers(2, MOST_NODES),
  },
];

const STAGES: Parameter = { name: 's', meaning: 'stages', fallback: () => 3, domain: wholeNumbers(1, MOST_NODES) };

function tooFewNodes({ k, r }: Numbers): string | undefined {
  return r > k ? `r = ${r} terms need at least as many nodes, but k = ${k}.` : undefined;
}

const TFC_PROPERTIES: Property[] = ['symmetric', 'exact-linear'];

export const collocation = family('Collocation', [
  {
    id: 'tfc',
    use: 'High accuracy when M q dominates: the step may span whole periods of the fastest mode.',
    source: 'Wang, Iserles and Wu 2016, section 3.3',
    recommended: true,
    parameters: NODES_AND_TERMS,
    objection: tooFewNodes,
    build: ({ k, r }: Numbers) => ({ form: 'adapted', properties: TFC_PROPERTIES, ...fourierCollocation(k, r) }),
  },
  {
    id: 'tfcv',
    use: "High accuracy for weakly damped oscillators, where f depends on q'.",
    source: 'Wang, Iserles and Wu 2016, section 3.3',
    caveat: 'An addition to the paper: tfc, with each stage given the velocity of the same collocation curve.',
    recommended: true,
    parameters: NODES_AND_TERMS,
    objection: tooFewNodes,
    build: ({ k, r }: Numbers) => ({
      form: 'adapted',
      allowsVelocity: true,
      properties: TFC_PROPERTIES,
      ...fourierCollocation(k, r),
    }),
  },
  {
    id: 'rkn-fc',
    use: 'High accuracy for orbits and other problems without a fast linear part; symplectic when k = r.',
    source: 'Wang, Iserles and Wu 2016, section 3.3; Wang, Meng and Fang 2017, section 2',
    recommended: true,
    parameters: NODES_AND_TERMS,
    objection: tooFewNodes,
    build: ({ k, r }: Numbers) => ({
      form: 'classical',
      properties: k === r ? ['symplectic', 'symmetric'] : ['symmetric'],
      expansion: { rule: gaussRule(k), terms: r },
      ...fourierCollocation(k, r),
    }),
  },
  {
    id: 'gauss',
    use: 'Any problem, at order 2s, keeping its symplectic structure and quadratic invariants.',
    source: 'Butcher 1964, as compared in Wang, Iserles and Wu 2016, section 5',
    recommended: true,
    parameters: [STAGES],
    build: ({ s }: Numbers) => ({
      order: 2 * s,
      properties: ['symplectic', 'symmetric', 'A-stable'],
      ...polynomialCollocation(gaussRule(s), s),
    }),
  },
  {
    id: 'exp-gauss',
    use: 'First-order waves on a periodic grid, such as KdV and Schrodinger: it is exact for their linear part.',
    source: 'Exponential collocation; Hochbruck and Ostermann 2010, section 2.2',
    caveat: 'Off a periodic grid it is gauss, whose properties and stability region are shown.',
    parameters: [{ ...STAGES, domain: wholeNumbers(1, 12) }],
    build: ({ s }: Numbers) => ({
      order: 2 * s,
      properties: ['symplectic', 'symmetric', 'A-stable'],
      followsWaves: true,
      ...polynomialCollocation(gaussRule(s), s),
    }),
  },
  {
    id: 'radau',
    use: 'Stiff problems, whose fast modes decay and should be damped rather than followed.',
    source: 'Radau IIA; Hairer and Wanner 1996, section IV.5',
    recommended: true,
    parameters: [STAGES],
    build: ({ s }: Numbers) => ({
      order: 2 * s - 1,
      properties: ['A-stable', 'L-stable'],
      ...polynomialCollocation(radauRule(s), s),
    }),
  },
  {
    id: 'lobatto-iiia6',
    use: 'A symmetric rival of gauss(s=3) whose stages include both ends of the step.',
    source: 'Lobatto IIIA, as compared in Wang, Iserles and Wu 2016, section 5',
    build: () => {
      const w = Math.sqrt(5);
      const a = [
        [],
        [11 + w, 25 - w, 25 - 13 * w, -1 + w],
        [11 - w, 25 + 13 * w, 25 + w, -1 - w],
        [10, 50, 50, 10],
      ].map((row) => row.map((entry) => entry / 120));
      const c = [0, (5 - w) / 10, (5 + w) / 10, 1];
      return { order: 6, properties: ['symmetric', 'A-stable'], ...rk({ c, a, b: a[3] }) };
    },
  },
]);
