import type { Method } from '../../methods/method';
import { combineRows, flowPosition, type Row, type StepContext } from '../../methods/tableau';
import { times } from '../../numerics/coefficient';
import { remember } from '../../numerics/memo';
import { scattered, tabulate } from '../../numerics/vector';
import type { CoefficientStore } from './coefficients';
import type { Stages } from './stages';
import type { Curve } from './stepper';
import { Register } from './workspace';

const POINTS_PER_PERIOD = 32;

/** Modes below this part of the largest amplitude do not show in a plot. */
const VISIBLE = 1e-4;

/** Passes from the free flow out of the step's start to the free flow into its end. Exact when f = 0. */
function blendedFlows({ of }: StepContext, change: readonly Row[], theta: number): Row {
  const [fromPosition, fromVelocity] = flowPosition(of, theta - 1).map((weight) => times(theta, weight));
  const start = { state: flowPosition(of, theta), force: [] };
  const endWithoutChange = { state: [fromPosition, fromVelocity], force: [] };
  return combineRows([1 - theta, 1, fromPosition, fromVelocity], [start, endWithoutChange, ...change]);
}

/** The highest frequency of M whose mode shows in a state (position and velocity of each mode). */
export function visibleFrequency({ equation, work: { state } }: Pick<Stages, 'equation' | 'work'>): number {
  const { modes, transform, topFrequency } = equation.basis;
  if (!modes || !transform) return topFrequency;
  const frequencyOf = (mode: number): number => Math.sqrt(Math.abs(modes.eigenvalues[modes.slotOf[mode]]));
  const amplitudeOf = (mode: number): number =>
    Math.abs(state[2 * mode]) + Math.abs(state[2 * mode + 1]) / (frequencyOf(mode) || Infinity);
  let [largest, frequency] = [0, 0];
  for (let mode = 0; mode < modes.slotOf.length; mode++) largest = Math.max(largest, amplitudeOf(mode));
  for (let mode = 0; mode < modes.slotOf.length; mode++) {
    if (amplitudeOf(mode) > VISIBLE * largest) frequency = Math.max(frequency, frequencyOf(mode));
  }
  return frequency;
}

/** The curve through the last step, from the inputs that it left behind. */
export function curveOf(method: Method, stages: Stages, store: CoefficientStore): Curve | undefined {
  if (!method.stageAt && method.form !== 'adapted') return undefined;
  const { equation, layout, work, positions } = stages;
  const { basis } = equation;
  const used = new Int32Array(layout.inputs).map((_, j) => j);
  const rowsAt = (context: StepContext, thetas: number[]): Row[] => {
    const change = method.stageAt ? [] : method.tableau(context).change;
    return thetas.map((theta) => method.stageAt?.(context, theta).position ?? blendedFlows(context, change, theta));
  };
  return {
    pointsWanted(smoothLimit) {
      const periods = (Math.abs(work.registers[Register.step]) * visibleFrequency(stages)) / (2 * Math.PI);
      return Math.floor(
        Math.max(POINTS_PER_PERIOD * periods, method.stageAt ? Math.min(4 * layout.stages, smoothLimit) : 0),
      );
    },
    trace(count, even, visit) {
      // Few different counts mean few tables.
      const pairs = 2 ** Math.round(Math.log2(Math.max(1, count / 2)));
      const thetaAt = (point: number): number => (point + (even ? 1 : 0.5 + scattered(point))) / (2 * pairs + 1);
      const step = work.registers[Register.step];
      const table = remember(store.at(step).curves, even ? pairs : -pairs, () =>
        basis.tabulate(step, layout.inputs, (V) => {
          const rows = rowsAt(store.context(step, V), tabulate(2 * pairs, thetaAt));
          return tabulate(pairs, (pair) => rows.slice(2 * pair, 2 * pair + 2));
        }),
      );
      for (let pair = 0; pair < pairs; pair++) {
        basis.mix(table, pair, used, work.inputs, positions[0], positions[1]);
        basis.transform?.fromModes(positions[0], positions[1]);
        const [first, second] = basis.grid?.expand(positions[0], positions[1]) ?? positions;
        visit(thetaAt(2 * pair), first);
        visit(thetaAt(2 * pair + 1), second);
      }
    },
  };
}
