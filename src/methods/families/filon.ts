import { inverse } from 'ml-matrix';
import { type Coefficient, combine, times } from '../../numerics/coefficient';
import type { FunctionsOfV } from '../../numerics/functions-of-v';
import { polynomialWithRoots } from '../../numerics/lagrange';
import { factorial } from '../../numerics/phi';
import { tabulate } from '../../numerics/vector';
import { family, type Scheme } from '../method';
import { type Numbers, type Parameter, wholeNumbers } from '../parameter';
import { wuLiuShi } from '../sources';
import { flowChange, flowPosition, flowVelocity, type Stage } from '../tableau';

// These methods replace f along a step by a Hermite polynomial, and solve the equation with that force exactly.

const MOST_AT_NODE = 4;
const MOST_VALUES = 10;

const FILON = { form: 'adapted', allowsVelocity: true, procedure: { kind: 'derivatives' } } as const;

type WeightsAt = (of: FunctionsOfV, time?: number) => Coefficient[][];

/** The weights in q and in h q', after `time` steps, of counts[l] derivatives of f from the 0th on at each nodes[l]. */
function hermiteWeights(nodes: readonly number[], counts: readonly number[]): WeightsAt {
  const data = nodes.flatMap((c, l) => tabulate(counts[l], (j) => ({ c, j })));
  // Column k belongs to s^k / k!, whose response is phi_(k+2) in q and phi_(k+1) in h q'.
  const conditions = data.map(({ c, j }) => data.map((_, k) => (k < j ? 0 : c ** (k - j) / factorial(k - j))));
  const ofDatum = inverse(conditions).transpose().to2DArray();
  return (of, time = 1) =>
    [2, 1].map((first) => {
      const responses = data.map((_, k) => times(time ** (first + k), of.phi(first + k, time)));
      return ofDatum.map((multipliers) => combine(multipliers, responses));
    });
}

/** `count` derivatives at the time c h, where the state is the free flow over `flow` steps with these forces added. */
function stagesAt(of: FunctionsOfV, c: number, count: number, flow: number, [bbar, b]: Coefficient[][] = []): Stage[] {
  const position = { state: flowPosition(of, flow), force: bbar ?? [] };
  const velocity = { state: flowVelocity(of, flow), force: b ?? [] };
  return tabulate(count, (derivative) => ({ c, position, velocity, derivative }));
}

/** Equation (3.19). */
function converged(theta1: number, theta2: number): Scheme {
  const weightsOf = hermiteWeights([0, 1], [theta1, theta2]);
  return {
    ...FILON,
    order: theta1 + theta2,
    properties: theta1 === theta2 ? ['symmetric', 'exact-linear'] : ['exact-linear'],
    tableau({ of }) {
      const weights = weightsOf(of);
      return {
        stages: [...stagesAt(of, 0, theta1, 0), ...stagesAt(of, 1, theta2, 1, weights)],
        change: flowChange(of, weights[0], weights[1]),
      };
    },
  };
}

/** Equation (3.21): each iteration is two explicit stages, and the first looks at the old state at the new time. */
function iterated(iterations: number, usesVelocity: boolean): Scheme {
  const weightsOf = hermiteWeights([0, 1], [2, 2]);
  return {
    ...FILON,
    order: Math.min(4, usesVelocity ? iterations : 2 * iterations - 1),
    properties: ['exact-linear'],
    tableau({ of }) {
      const weights = weightsOf(of);
      const after = (iteration: number): Coefficient[][] =>
        weights.map((row) => [...row.slice(0, 2), ...tabulate(2 * iteration, () => 0), ...row.slice(2)]);
      const later = tabulate(iterations - 1, (iteration) => stagesAt(of, 1, 2, 1, after(iteration)));
      const [bbar, b] = after(iterations - 1);
      return {
        stages: [stagesAt(of, 0, 2, 0), stagesAt(of, 1, 2, 0), ...later].flat(),
        change: flowChange(of, bbar, b),
      };
    },
  };
}

type Nodes = { nodes: readonly number[]; counts: readonly number[] };

/** The number of values, and one more for each power of s that their node polynomial is orthogonal to. */
function quadratureOrder({ nodes, counts }: Nodes): number {
  const roots = nodes.flatMap((c, l) => tabulate(counts[l], () => c));
  const polynomial = polynomialWithRoots(roots);
  const moment = (power: number): number => polynomial.reduce((sum, term, k) => sum + term / (k + power + 1), 0);
  let gained = 0;
  while (gained < nodes.length - 2 && Math.abs(moment(gained)) < 1e-13) gained++;
  return roots.length + gained;
}

/** Equation (3.9). The stages lie on the free flow, which a force g(t) does not look at. */
function forForcing({ nodes, counts }: Nodes): Scheme {
  const weightsOf = hermiteWeights(nodes, counts);
  return {
    ...FILON,
    allowsVelocity: false,
    force: 'time-only',
    order: quadratureOrder({ nodes, counts }),
    properties: ['exact-linear'],
    tableau({ of }) {
      const [bbar, b] = weightsOf(of);
      return { stages: nodes.flatMap((c, l) => stagesAt(of, c, counts[l], c)), change: flowChange(of, bbar, b) };
    },
    stageAt: ({ of }, c) => stagesAt(of, c, 1, c, weightsOf(of, c))[0],
  };
}

function objectToNodes({ nodes, counts }: Nodes): string | undefined {
  const ascends = nodes.every((c, l) => l === 0 || c >= nodes[l - 1] + 0.01);
  if (nodes[0] !== 0 || nodes.at(-1) !== 1 || !ascends) return 'The nodes must rise from 0 to 1, at least 0.01 apart.';
  if (counts.length !== nodes.length) return `${nodes.length} nodes need as many counts, not ${counts.length}.`;
  const total = counts.reduce((sum, count) => sum + count, 0);
  return total > MOST_VALUES ? `The counts add up to ${total}, but at most ${MOST_VALUES} are allowed.` : undefined;
}

function valuesAt(name: string, end: string): Parameter {
  const meaning = `values f, f', ... at the ${end} of a step`;
  return { name, meaning, domain: wholeNumbers(1, MOST_AT_NODE), fallback: () => 2 };
}

export const filon = family('Filon-type', [
  {
    id: 'fam',
    use: "A smooth perturbation of fast oscillations, from f and its total derivative at the step's ends.",
    source: wuLiuShi('section 3.3'),
    parameters: [
      {
        name: 'sweeps',
        meaning:
          "a fixed number of iterations in place of convergence; 1, 2, 3 give order 1, 3, 4, or 1, 2, 3 with q' in f",
        domain: wholeNumbers(1, 10),
      },
    ],
    build: ({ sweeps: iterations }: Partial<Numbers>, { usesVelocity }) =>
      iterations ? iterated(iterations, usesVelocity) : converged(2, 2),
  },
  {
    id: 'filon',
    use: 'fam with other numbers of derivatives; the order is theta1 + theta2.',
    source: wuLiuShi('equation (3.19)'),
    parameters: [valuesAt('theta1', 'start'), valuesAt('theta2', 'end')],
    build: ({ theta1, theta2 }: Numbers) => converged(theta1, theta2),
  },
  {
    id: 'filon-linear',
    use: "The forced linear equation q'' + M q = g(t), with an error bound that is free of M.",
    source: wuLiuShi('equation (3.9)'),
    parameters: [
      {
        name: 'nodes',
        meaning: 'the points of a step at which g is taken',
        domain: { kind: 'list', least: 0, most: 1 },
        fallback: ({ counts }: Partial<Nodes>) => counts?.map((_, l) => l / (counts.length - 1)) ?? [0, 1 / 2, 1],
      },
      {
        name: 'counts',
        meaning: "values g, g', ... at each node",
        domain: { kind: 'list', least: 1, most: MOST_AT_NODE, whole: true },
        fallback: ({ nodes }: Nodes) => nodes.map(() => 1),
      },
    ],
    objection: objectToNodes,
    build: forForcing,
  },
]);
