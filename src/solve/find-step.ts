import type { Method } from '../methods/method';
import { evenTimes } from './output/sampler';
import type { Driver } from './driver';
import type { Snapshot } from './run';
import { distancesFrom, largestPosition } from './verify';

/** Trials are compared at this many equally spaced times, and their step counts are multiples of it. */
const LOOKS = 16;

/** No step count is chosen that takes more evaluations, times unknowns, than this. The error is then reported. */
const MOST_WORK = 4e8;

/** An evaluation costs about this many more for a method that cannot run wholly in the kernel. */
const PROCEDURE_COST = 16;

/** Errors above this part of the solution's size say nothing of how they fall with the step. */
const ASYMPTOTIC = 1e-2;

/** The true solution, as far as it can be known to the tolerance: up to a singularity, or the onset of chaos. */
function knownSolution(driver: Driver): Snapshot[] {
  const { tolerance } = driver.plan;
  const samples = driver.statesAt(
    driver.auto(tolerance / 1000, 2 * LOOKS),
    evenTimes(driver.span, LOOKS + 1),
    'choosing',
  );
  const scale = Math.max(1, largestPosition(driver, samples));
  const doubts = distancesFrom(driver, driver.auto(tolerance / 10, LOOKS + 1), samples, Infinity, 'choosing');
  const unknown = doubts.findIndex((doubt) => doubt > 10 * tolerance * scale);
  return samples.slice(0, unknown < 0 ? undefined : Math.max(2, unknown));
}

/** The number of equal steps with which a method meets the plan's tolerance. */
export function findSteps(driver: Driver, method: Method): number {
  const { tolerance, system } = driver.plan;
  const known = knownSolution(driver);
  const scale = Math.max(1, largestPosition(driver, known));
  // With nothing known but the start, fine steps at least come close to where the solution ends.
  if (known.length < 2) return 1000 * LOOKS;
  const work = MOST_WORK / Math.max(system.size, method.procedure ? 4 * PROCEDURE_COST : 4);
  let previous = { steps: 0, error: Infinity };
  for (let steps = LOOKS; ;) {
    const trial = driver.constant(method, steps);
    const distances = distancesFrom(driver, trial, known, Infinity, 'choosing');
    const error = distances.length === known.length ? Math.max(...distances) / scale : Infinity;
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
