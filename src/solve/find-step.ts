import type { Method } from '../methods/method';
import { peaksOf, relativeDistance } from './estimate/parts';
import type { Integrator } from './integrator/integrator';
import { listedTimes, unevenTimes } from './output/sampler';
import type { Driver } from './driver';
import type { Snapshot } from './run';

/** Trials are compared at twice this many times, and their step counts are multiples of it. */
const LOOKS = 16;

/** No step count is chosen that takes more evaluations, times unknowns, than this. The error is then reported. */
const MOST_WORK = 4e8;

/** An evaluation costs about this many more for a method that cannot run wholly in the kernel. */
const PROCEDURE_COST = 16;

/** Errors above this part of the solution's size say nothing of how they fall with the step. */
const ASYMPTOTIC = 1e-2;

/** The errors of an integrator at the known states that it reaches, each unknown against its own size. */
function errorsOf(driver: Driver, integrator: Integrator, known: readonly Snapshot[], sizes: Float64Array): number[] {
  return driver
    .statesAt(integrator, listedTimes(known.map(({ t }) => t)), 'choosing')
    .map(({ state }, at) => relativeDistance(driver.plan.system, state, known[at].state, sizes));
}

/** The true solution, as far as it can be known to the tolerance: up to a singularity, or the onset of chaos. */
function knownSolution(driver: Driver): { known: Snapshot[]; sizes: Float64Array } {
  const { tolerance } = driver.plan;
  const integrator = driver.auto(tolerance / 1000, 2 * LOOKS);
  const times = [driver.span.start, ...unevenTimes(driver.span, 2 * LOOKS)];
  const samples = driver.statesAt(integrator, listedTimes(times), 'choosing');
  const { scales } = integrator;
  const peaks = integrator.finished ? scales.peaks() : peaksOf([driver.initial, ...samples.map(({ state }) => state)]);
  const sizes = peaks.map((peak, i) => (peak > 16 * scales.noise[i] ? peak : 0));
  const doubts = errorsOf(driver, driver.auto(tolerance / 10, LOOKS + 1), samples, sizes);
  const unknown = doubts.findIndex((doubt) => doubt > 10 * tolerance);
  return { known: samples.slice(0, unknown < 0 ? undefined : Math.max(2, unknown)), sizes };
}

/** The number of equal steps with which a method meets the plan's tolerance. */
export function findSteps(driver: Driver, method: Method): number {
  const { tolerance, system } = driver.plan;
  const { known, sizes } = knownSolution(driver);
  // With nothing known but the start, fine steps at least come close to where the solution ends.
  if (known.length < 2) return 1000 * LOOKS;
  const work = MOST_WORK / Math.max(system.size, method.procedure ? 4 * PROCEDURE_COST : 4);
  let previous = { steps: 0, error: Infinity };
  for (let steps = LOOKS; ;) {
    const trial = driver.constant(method, steps);
    const distances = errorsOf(driver, trial, known, sizes);
    const error = distances.length === known.length ? Math.max(...distances) : Infinity;
    if (error <= tolerance) return steps;
    const slope = Math.log(previous.error / error) / Math.log(steps / previous.steps);
    const isRounding = error < 1e-10 && slope < 0.2;
    if (isRounding) return steps;

    const wanted = steps * (error < ASYMPTOTIC ? Math.max(1.2, ((2 * error) / tolerance) ** (1 / method.order)) : 3);
    const { evaluations, steps: taken } = trial.statistics();
    const most = work / Math.max(1, Math.min(100, evaluations / Math.max(1, taken)));
    const rounded = (count: number): number => LOOKS * Math.ceil(count / LOOKS);
    if (steps >= most) return steps;
    // A long run is not tried first once the error is seen to follow the order.
    const followsOrder = previous.error < ASYMPTOTIC && Math.abs(slope / method.order - 1) < 0.05;
    if (followsOrder && wanted > 1e5) return rounded(Math.min(wanted, most));
    previous = { steps, error };
    steps = rounded(Math.min(wanted, most, 8 * steps));
  }
}
