import { evenlySpread } from '../../numerics/vector';
import type { Driver } from '../driver';
import type { Listener } from '../integrator/integrate';
import type { Integrator } from '../integrator/integrator';
import { listedTimes } from '../output/sampler';
import type { Checkpoint } from '../run';
import type { Effort } from './effort';
import { peaksOf } from './parts';

/** Another solution of the problem, at some checkpoints of a run. */
export interface SecondRun {
  /** The last is the run's end. */
  readonly checkpoints: readonly Checkpoint[];
  /** As far as it got. If it has finished, its own end is last. */
  readonly states: readonly Float64Array[];
  readonly finished: boolean;
  /** Where it ended, and whether that was for a failure. */
  readonly time: number;
  readonly elapsed: number;
  readonly hasFailed: boolean;
  /** For each component its largest size, and the rounding that it has gathered if its forces were in balance. */
  readonly peaks: Float64Array;
  readonly noise?: Float64Array;
  /** About its own error in each component at the end. */
  readonly doubt?: Float64Array;
  /** In nanoseconds, as counted. */
  readonly cost: number;
}

/** An odd number that shares no grid with the run being checked, so that the two do not round alike. */
export const LEAST_STEPS = 37;

/** A checkpoint costs the second run up to a step, so there is one for this many of the run's, within bounds. */
const CHECKPOINTS = { stepsForOne: 32, least: 16 };

export function someOf(checkpoints: readonly Checkpoint[], steps: number): Checkpoint[] {
  const inner = checkpoints.slice(0, -1);
  const count = Math.max(CHECKPOINTS.least, Math.floor(steps / CHECKPOINTS.stepsForOne));
  return [...evenlySpread(count, inner.length).map((at) => inner[at]), ...checkpoints.slice(-1)];
}

export interface CheckOptions extends Omit<Effort, 'mostCost'> {
  readonly isElementwise?: boolean;
  readonly listeners?: readonly Listener[];
  mostCost(): number;
  /** The elapsed time of the checkpoint with this number, or Infinity beyond the last before the end. */
  due(index: number): number;
}

/** What a check finds by itself. It is plain data. If it has finished, its own end is the last of its states. */
export type Checked = Omit<SecondRun, 'checkpoints'>;

/** By `auto` with other nodes and other steps, which end on the checkpoints, and with no shortcut that it can do without. */
export function independentRun(driver: Driver, options: CheckOptions): Checked {
  const { tolerance, allowance } = options;
  const states: Float64Array[] = [];
  const due = (): number => options.due(states.length);
  const isAside = (): boolean => integrator.landsDearly;
  const integrator = driver.auto(tolerance, LEAST_STEPS, {
    isCheck: true,
    isGuarded: true,
    isElementwise: options.isElementwise,
    allowance,
    landingAfter: (elapsed) => (due() > elapsed && !isAside() ? due() : Infinity),
  });
  const keeper: Listener = {
    allow: (_, step) => Math.max(1, Math.floor((due() - integrator.elapsed) / Math.abs(step))),
    look() {
      while (due() <= integrator.elapsed) {
        states.push(due() === integrator.elapsed ? integrator.state() : integrator.stateWithin(due()));
      }
    },
  };
  driver.run(
    integrator,
    'checking',
    [keeper, ...(options.listeners ?? [])],
    (fraction) => integrator.cost < options.mostCost() * Math.min(1, 0.2 + fraction),
  );
  integrator.release();
  const { finished, time, elapsed, failure, scales, cost } = integrator;
  while (finished && due() < Infinity) states.push(integrator.state());
  if (finished) states.push(integrator.state());
  const hasFailed = failure !== undefined;
  const doubt = scales.sizes().map((size) => size * tolerance * integrator.usedShare);
  return {
    states,
    finished,
    time,
    elapsed,
    hasFailed,
    peaks: scales.peaks(),
    noise: scales.noise.map((sum, i) => (scales.isDriven[i] ? 0 : sum)),
    doubt,
    cost,
  };
}

/** By Richardson's extrapolation from the same method with a little over twice the steps. */
export function halvedRun(
  driver: Driver,
  run: Integrator,
  checkpoints: readonly Checkpoint[],
  step: number,
): SecondRun {
  const finer = driver.constant(run.method, 2 * Math.round(driver.duration / step) + 1);
  const samples = driver.statesAt(finer, listedTimes(checkpoints.slice(0, -1).map(({ t }) => t)), 'checking');
  const found = samples.map(({ state }) => state);
  if (finer.finished) while (found.length < checkpoints.length) found.push(finer.state());
  const factor = 1 / (1 - 2 ** -run.method.order);
  const states = found.map((state, at) => checkpoints[at].state.map((own, i) => own + factor * (state[i] - own)));
  const { finished, time, elapsed, failure } = finer;
  const peaks = peaksOf([driver.initial, ...found]);
  return { checkpoints, states, finished, time, elapsed, hasFailed: failure !== undefined, peaks, cost: 0 };
}
