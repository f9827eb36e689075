import type { Method } from '../../methods/method';
import { combineRows, flowPosition, flowVelocity, type Row, type Stage, type StepContext } from '../../methods/tableau';
import { times } from '../../numerics/coefficient';
import { remember } from '../../numerics/memo';
import { GOLDEN, NO_VECTOR, scattered, tabulate } from '../../numerics/vector';
import type { CoefficientStore } from '../stages/coefficients';
import type { Layout } from '../stages/layout';
import type { Stages } from '../stages/stages';
import type { DenseOutput } from './stepper';
import { Register } from '../stages/workspace';

export const POINTS_PER_PERIOD = 32;

/** Modes below this part of the largest amplitude do not show in a plot. */
const VISIBLE = 1e-4;

/** Passes from the free flow out of the step's start to the free flow into its end. Exact when f = 0. */
function blendedFlows({ of }: StepContext, change: readonly Row[], theta: number, flow: typeof flowPosition): Row {
  const [fromPosition, fromVelocity] = flow(of, theta - 1).map((weight) => times(theta, weight));
  const start = { state: flow(of, theta), force: [] };
  const endWithoutChange = { state: [fromPosition, fromVelocity], force: [] };
  return combineRows([1 - theta, 1, fromPosition, fromVelocity], [start, endWithoutChange, ...change]);
}

/** The rows of the position, and if asked for of the velocity, at each theta in turn. */
function rowsAt(method: Method, context: StepContext, thetas: readonly number[]): Row[] {
  if (method.stageAt) {
    const stages = thetas.map((theta) => method.stageAt?.(context, theta) as Stage);
    return stages.flatMap(({ position, velocity }) =>
      context.withVelocity && velocity ? [position, velocity] : [position],
    );
  }
  const { change } = method.tableau(context);
  const flows = context.withVelocity ? [flowPosition, flowVelocity] : [flowPosition];
  return thetas.flatMap((theta) => flows.map((flow) => blendedFlows(context, change, theta, flow)));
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

/** Parts of a step. Over more periods than points, their phases go round by the golden ratio, and so miss no peak. */
function pointsIn(count: number, even: boolean, periods: number): number[] {
  return tabulate(count, (point) =>
    periods > count
      ? (Math.floor((point * periods) / count) + (((point + 1) * GOLDEN) % 1)) / periods
      : (point + (even ? 1 : 0.5 + scattered(point))) / (count + 1),
  );
}

function allInputs({ inputs }: Layout): Int32Array {
  return new Int32Array(inputs).map((_, j) => j);
}

/** The curve through the last step, from the inputs that it left behind. */
export function denseOutputOf(method: Method, stages: Stages, store: CoefficientStore): DenseOutput | undefined {
  if (!method.stageAt && method.form !== 'adapted') return undefined;
  const { equation, layout, work, positions } = stages;
  const { basis } = equation;
  const used = allInputs(layout);
  const periods = (): number => (Math.abs(work.registers[Register.step]) * visibleFrequency(stages)) / (2 * Math.PI);
  return {
    pointsWanted(forSmoothness) {
      return Math.floor(Math.max(POINTS_PER_PERIOD * periods(), method.stageAt ? forSmoothness : 0));
    },
    trace({ count: asked, even, withVelocity: wantsVelocity = false }, visit) {
      // Few different counts mean few tables.
      const count = 2 ** Math.max(1, Math.round(Math.log2(asked)));
      const withVelocity = wantsVelocity && layout.secondOrder;
      const pairs = withVelocity ? count : count / 2;
      const step = work.registers[Register.step];
      const { thetas, table } = remember(
        store.at(step).innerTables,
        4 * count + 2 * Number(even) + Number(withVelocity),
        () => {
          const thetas = pointsIn(count, even, periods());
          const table = basis.tabulate(step, layout.inputs, (V) => {
            const rows = rowsAt(method, { ...store.context(step, V), withVelocity }, thetas);
            return tabulate(pairs, (pair) => rows.slice(2 * pair, 2 * pair + 2));
          });
          return { thetas, table };
        },
      );
      for (let pair = 0; pair < pairs; pair++) {
        basis.mix(table, pair, used, work.inputs, positions[0], positions[1]);
        basis.transform?.fromModes(positions[0], positions[1]);
        const both = basis.grid?.expand(positions[0], positions[1]) ?? positions;
        if (withVelocity) {
          for (let i = 0; i < both[1].length; i++) both[1][i] /= step;
          visit(thetas[pair], both[0], both[1]);
        } else {
          visit(thetas[2 * pair], both[0], NO_VECTOR);
          visit(thetas[2 * pair + 1], both[1], NO_VECTOR);
        }
      }
    },
  };
}

/** The state y at a part theta of the last step of a second-order method, on its own curve. */
export function stateInStep(method: Method, stages: Stages, store: CoefficientStore, theta: number): Float64Array {
  const { equation, layout, work } = stages;
  const { basis } = equation;
  const step = work.registers[Register.step];
  const table = basis.tabulate(step, layout.inputs, (V) => [
    rowsAt(method, { ...store.context(step, V), withVelocity: true }, [theta]),
  ]);
  const y = new Float64Array(2 * basis.size);
  const [x, v] = [y.subarray(0, basis.size), y.subarray(basis.size)];
  basis.mix(table, 0, allInputs(layout), work.inputs, x, v);
  basis.transform?.fromModes(x, v);
  for (let i = 0; i < v.length; i++) v[i] /= step;
  return y;
}
