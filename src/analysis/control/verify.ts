import type { System } from '../../compile/system';
import { gaussRule } from '../../numerics/legendre';
import { tabulate } from '../../numerics/vector';
import { jumpsOf, stretchesOf } from '../collocation/jumps';
import { type Tick, statesAt } from '../trials';
import { endsOf } from './corrector';
import type { Piece, Plant } from './plant';

const TOLERANCE = 1e-12;
const QUADRATURE = { panels: 32, nodes: 8 };

/** The goals of a control by `auto` and Gauss's quadrature, which share nothing with the search. Nothing if the run stops. */
export function integratedGoals(
  plant: Plant,
  steered: System,
  pieces: readonly Piece[],
  tick: Tick,
): number[] | undefined {
  const { period, states, goals, system } = plant;
  const ends = endsOf(pieces).map((end) => end * period);
  const even = tabulate(QUADRATURE.panels, (panel) => (panel * period) / QUADRATURE.panels);
  const cuts = [...new Set([...even, ...ends, ...jumpsOf(system)])].sort((a, b) => a - b);
  const { nodes, weights } = gaussRule(QUADRATURE.nodes);
  const points = stretchesOf(0, period, cuts).flatMap(([from, to]) =>
    nodes.map((c, l) => ({ time: from + c * (to - from), weight: (weights[l] * (to - from)) / period })),
  );
  const samples = statesAt(steered, [...points.map(({ time }) => time), period], TOLERANCE, tick);
  if (samples.length <= points.length) return undefined;

  const y = system.initial.slice();
  const place = (sample: Float64Array): void => states.forEach((index, i) => (y[index] = sample[i]));
  const means = new Float64Array(plant.outputs);
  points.forEach(({ time, weight }, at) => {
    place(samples[at]);
    plant.steer(y, pieces[ends.findIndex((end) => time <= end)].levels);
    plant.evaluate(time, y).forEach((value, output) => (means[output] += weight * value));
  });
  place(samples[points.length]);
  return goals.map((goal) => (goal < plant.size ? (y[goal] - system.initial[goal]) / period : means[goal]));
}
