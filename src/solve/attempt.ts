import type { Diagnostic } from '../language/diagnostic';
import type { Method } from '../methods/method';
import { chooseForStep } from './control/choose';
import { EndingIntegrator } from './control/ending';
import type { Integrator } from './integrator/integrator';
import { collocationMethod } from './control/policies';
import { findSteps } from './find-step';
import { trialFrequency } from './frequency/of-trial';
import { Hazards } from './hazards';
import type { Driver } from './driver';
import type { Snapshot } from './run';
import type { Observer } from './stages/observer';

/** `auto` takes at least this many steps: to have points for the invariants, and not to step over a short pulse. */
const LEAST_STEPS = { observed: 200, forced: 64, other: 4 };

/** The time of a stop is found this much more accurately than the run is asked to be. */
const STOP_TOLERANCE = 1e-2;

/** One way to solve a plan. Only an integrator with varying steps has a tolerance of its own. */
export interface Attempt {
  readonly tolerance?: number;
  /** What could not be known before a trial run. */
  readonly diagnostics?: readonly Diagnostic[];
  begin(observer?: Observer): Integrator;
}

/** By `auto`, or by the embedded pair that the file names. */
export function varyingAttempt(driver: Driver, tolerance: number): Attempt {
  const { system, method } = driver.plan;
  const isForced = (system.secondOrder?.perturbation ?? system.firstOrder).usesTime;
  return {
    tolerance,
    begin(observer) {
      const least = LEAST_STEPS[observer ? 'observed' : isForced ? 'forced' : 'other'];
      return method ? driver.embedded(method, tolerance, least, observer) : driver.auto(tolerance, least, observer);
    },
  };
}

function namedAttempt(driver: Driver, method: Method): Attempt {
  const { system, steps, tolerance } = driver.plan;
  const needsTrial = method.fitted && driver.tuning.frequency === undefined;
  if (needsTrial) driver.tuning = { ...driver.tuning, frequency: trialFrequency(driver) };
  if (steps === undefined && method.withEstimate) return varyingAttempt(driver, tolerance);
  const hazards = new Hazards(system, method, driver.tuning.frequency);
  const count = steps ?? hazards.clearCount(findSteps(driver, method));
  // A frequency from a trial is not exact enough to refuse a step by.
  const diagnostics = (needsTrial ? hazards.diagnose(count) : []).map((found): Diagnostic => ({
    ...found,
    severity: 'warning',
    code: 'near-pole',
  }));
  return { diagnostics, begin: (observer) => driver.constant(method, count, observer) };
}

/** Equal steps of the file's method, or of one that `auto` chooses for their length. */
export function constantAttempt(driver: Driver, steps: number): Attempt {
  const { method } = driver.plan;
  if (method) return { begin: (observer) => driver.constant(method, steps, observer) };
  const { id, k, reason } = chooseForStep(driver.equations, driver.duration / steps);
  const chosen = collocationMethod(id, k);
  return { begin: (observer) => driver.constant(chosen, steps, observer, `auto chose ${chosen.name}, ${reason}.`) };
}

function attemptOn(driver: Driver): Attempt {
  const { method, steps, tolerance } = driver.plan;
  if (method) return namedAttempt(driver, method);
  return steps === undefined ? varyingAttempt(driver, tolerance) : constantAttempt(driver, steps);
}

function findStop(driver: Driver, integrator: Integrator): Snapshot | undefined {
  const { stop } = driver.plan.system;
  const crossings = stop && driver.crossings(stop, 1, true);
  driver.run(integrator, 'choosing', crossings ? [crossings] : []);
  integrator.release();
  return crossings?.found[0];
}

export function endingAt(attempt: Attempt, end: Snapshot): Attempt {
  return { ...attempt, begin: (observer) => new EndingIntegrator(attempt.begin(observer), end, observer) };
}

/**
 * The way to solve a plan, and the driver for the time it takes. A stop is looked for first, so that the plot, the
 * tolerance and the error all belong to the time that the run really has.
 */
export function firstAttempt(whole: Driver): { driver: Driver; attempt: Attempt; stopped?: true } {
  const { system, steps, tolerance } = whole.plan;
  if (!system.stop) return { driver: whole, attempt: attemptOn(whole) };
  const given = steps === undefined ? undefined : attemptOn(whole);
  const stop = findStop(whole, given?.begin() ?? whole.auto(STOP_TOLERANCE * tolerance, LEAST_STEPS.observed));
  if (!stop) return { driver: whole, attempt: given ?? attemptOn(whole) };
  const driver = whole.part({ t: whole.span.start, state: system.initial }, stop.t);
  return { driver, attempt: given ? endingAt(given, stop) : attemptOn(driver), stopped: true };
}
