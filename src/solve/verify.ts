import { maxDistance, maxNorm } from '../numerics/vector';
import type { Integrator } from './integrator/integrator';
import { listedTimes } from './output/sampler';
import type { Driver } from './driver';
import type { ErrorReport, Snapshot } from './run';
import { exactError } from './stages/observer';

/** An error above this part of the solution's size shows in a plot. */
const UNTRUSTED = 1e-2;

/** The tolerance of a finer run is at least this much tighter. */
const TIGHTER = 1e-3;
const TIGHTEST_NEEDED = 1e-12;

/** An odd number that shares no grid with the run being checked, so that the two do not round alike. */
const FINER_LEAST_STEPS = 389;

/** The errors of a run at its checkpoints. */
export interface Verdict extends ErrorReport {
  /** The largest position, but at least 1: what a tolerance is relative to. */
  readonly scale: number;
  /** Where the finer run had to stop, if it did. */
  readonly finerStoppedAt?: number;
}

/** The distance of an integrator from each checkpoint that it reaches. */
export function distancesFrom(
  driver: Driver,
  integrator: Integrator,
  checkpoints: readonly Snapshot[],
  mostEvaluations?: number,
  phase: 'choosing' | 'checking' = 'checking',
): number[] {
  return driver
    .statesAt(integrator, listedTimes(checkpoints.map(({ t }) => t)), phase, mostEvaluations)
    .map(({ state }, at) => maxDistance(state, checkpoints[at].state, driver.plan.system.size));
}

export function largestPosition({ plan: { system } }: Driver, checkpoints: readonly Snapshot[]): number {
  return Math.max(maxNorm(system.initial, system.size), ...checkpoints.map(({ state }) => maxNorm(state, system.size)));
}

/** The last time before the error at the checkpoints shows beside the solution, if it ever does. */
export function trustHorizon(
  checkpoints: readonly Snapshot[],
  errors: readonly number[],
  { start, positions, leastSize }: { start: number; positions: number; leastSize: number },
): number | undefined {
  // A run that blows up must be judged by its size before it did, not by how large it gets.
  let sizeSoFar = leastSize;
  const lost = checkpoints.findIndex(({ state }, index) => {
    sizeSoFar = Math.max(sizeSoFar, maxNorm(state, positions));
    return !(errors[index] <= UNTRUSTED * sizeSoFar);
  });
  return lost < 0 ? undefined : (checkpoints[lost - 1]?.t ?? start);
}

function verdictOn(
  driver: Driver,
  kind: Verdict['kind'],
  checkpoints: readonly Snapshot[],
  errors: readonly number[],
): Verdict {
  const size = largestPosition(driver, checkpoints);
  const { start } = driver.span;
  return {
    kind,
    end: errors[checkpoints.length - 1] ?? Infinity,
    trustedUntil: trustHorizon(checkpoints, errors, {
      start,
      positions: driver.plan.system.size,
      leastSize: Math.min(size, 1),
    }),
    scale: Math.max(1, size),
  };
}

/**
 * The error of an integrator that has run: true if the file has `exact:`, else against a finer run. That is `auto` where
 * it is affordable, since halving a step that resonates with M, or damps it away, gives the same wrong answer again.
 */
export function verify(
  driver: Driver,
  integrator: Integrator,
  checkpoints: readonly Snapshot[],
  tolerance?: number,
): Verdict | undefined {
  const { system } = driver.plan;
  if (checkpoints.length === 0) return undefined;
  if (system.watched.hasExact)
    return verdictOn(
      driver,
      'exact',
      checkpoints,
      checkpoints.map((checkpoint) => exactError(system, checkpoint)),
    );
  if (!integrator.finished) return undefined;

  const { steps, evaluations } = integrator.statistics();
  const affordable = tolerance === undefined ? 4 * evaluations + 2e7 / system.size : Infinity;
  let finer = driver.auto(tolerance === undefined ? TIGHTEST_NEEDED : TIGHTER * tolerance, FINER_LEAST_STEPS);
  let errors = distancesFrom(driver, finer, checkpoints, affordable);
  if (tolerance === undefined && !finer.finished && (finer.failure ?? 'chattering') === 'chattering') {
    finer = driver.constant(integrator.method, 2 * steps + 1);
    const richardson = 1 / (1 - 2 ** -integrator.method.order);
    errors = distancesFrom(driver, finer, checkpoints).map((distance) => richardson * distance);
  }
  return { ...verdictOn(driver, 'estimate', checkpoints, errors), finerStoppedAt: finer.failure && finer.time };
}
