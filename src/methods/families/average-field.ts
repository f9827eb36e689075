import { times } from '../../numerics/coefficient';
import { gaussRule, type QuadratureRule } from '../../numerics/legendre';
import { asClassical, erkn, rk } from '../builders';
import { family, keepingEnergy, type Scheme, type Traits, type Shape } from '../method';
import { type Numbers, wholeNumbers } from '../parameter';
import { wuLiuShi } from '../sources';
import { combineRows, flowChange } from '../tableau';
import { MOST_NODES } from './collocation';

const SIMPSON: QuadratureRule = { nodes: [0, 1 / 2, 1], weights: [1 / 6, 2 / 3, 1 / 6] };

/** The exact flow under a constant force, which is the mean of f over the segment from the old q to the new. */
export function meanForce({ nodes, weights }: QuadratureRule): Shape {
  return {
    form: 'adapted',
    iteratesOnEnd: true,
    tableau({ of }) {
      const [bbar, b] = [2, 1].map((k) => weights.map((weight) => times(weight, of.phi(k))));
      const change = flowChange(of, bbar, b);
      const start = { state: [1], force: [] };
      return { stages: nodes.map((c) => ({ c, position: combineRows([1, c], [start, change[0]]) })), change };
    },
  };
}

function degreeKept(rule: QuadratureRule): number {
  return rule === SIMPSON ? 4 : 2 * rule.nodes.length;
}

export function aavf(rule: QuadratureRule): Scheme {
  return keepingEnergy(degreeKept(rule), { order: 2, properties: ['symmetric', 'exact-linear'], ...meanForce(rule) });
}

/** Both forms are one method. That of second order has half the unknowns, and is the one the book iterates on. */
function avf(rule: QuadratureRule, { secondOrder, usesVelocity }: Traits): Scheme {
  const { nodes: c, weights: b } = rule;
  const shape =
    secondOrder && !usesVelocity
      ? asClassical(meanForce(rule))
      : { ...rk({ c, a: c.map((ci) => b.map((weight) => ci * weight)), b }), iteratesOnEnd: true };
  return keepingEnergy(degreeKept(rule), { order: 2, properties: ['symmetric', 'A-stable'], ...shape });
}

export const averageField = family('Average vector field', [
  {
    id: 'aavf',
    use: 'When the energy must be kept while M is stiff: exactly, for a polynomial U of degree up to twice the points.',
    source: wuLiuShi('equation (4.30); with 3 points, Wang and Wu 2012'),
    recommended: true,
    parameters: [
      { name: 'points', meaning: 'Gauss points for the mean', domain: wholeNumbers(1, MOST_NODES), fallback: () => 3 },
    ],
    build: ({ points }: Numbers) => aavf(gaussRule(points)),
  },
  {
    id: 'aavf1',
    use: "aavf with Simpson's rule, for a quartic potential.",
    source: wuLiuShi('equation (4.34)'),
    build: () => aavf(SIMPSON),
  },
  {
    id: 'aavf2',
    use: 'aavf with 2 Gauss points, the cheapest for a quartic potential.',
    source: wuLiuShi('equation (4.35)'),
    build: () => aavf(gaussRule(2)),
  },
  {
    id: 'aavf3',
    use: 'aavf with 4 Gauss points, for a potential of high degree or none.',
    source: wuLiuShi('equation (4.38)'),
    build: () => aavf(gaussRule(4)),
  },
  {
    id: 'aavf4',
    use: 'aavf with 5 Gauss points, for a potential of high degree or none.',
    source: wuLiuShi('equation (4.39)'),
    build: () => aavf(gaussRule(5)),
  },
  {
    id: 'aavf-explicit',
    use: 'An explicit relative of aavf at one evaluation a step, which does not keep the energy.',
    source: wuLiuShi('equation (4.36)'),
    build: () => ({
      order: 2,
      properties: ['exact-linear'],
      ...erkn(({ of }) => {
        const [bbar, kick] = [[of.phi(2)], times(1 / 2, of.phi(1))];
        return { c: [0, 1], abar: [[], bbar], bbar, b: [kick, kick] };
      }),
    }),
  },
  {
    id: 'avf1',
    use: 'The classical rival of aavf1, which also runs on first-order systems.',
    source: wuLiuShi('equations (4.2) and (4.40)'),
    build: (_, problem) => avf(SIMPSON, problem),
  },
  {
    id: 'avf2',
    use: 'The classical rival of aavf2, which also runs on first-order systems.',
    source: wuLiuShi('equations (4.2) and (4.41)'),
    build: (_, problem) => avf(gaussRule(2), problem),
  },
  {
    id: 'avf3',
    use: 'The classical rival of aavf3, which also runs on first-order systems.',
    source: wuLiuShi('equations (4.2) and (4.42)'),
    build: (_, problem) => avf(gaussRule(4), problem),
  },
  {
    id: 'avf4',
    use: 'The classical rival of aavf4, which also runs on first-order systems.',
    source: wuLiuShi('equations (4.2) and (4.43)'),
    build: (_, problem) => avf(gaussRule(5), problem),
  },
]);
