import type { Diagnostic } from '../language/diagnostic';
import type { Method } from '../methods/method';
import { chooseForStep } from './auto/equal-steps';
import type { Driver } from './driver';
import { findSteps } from './find-step';
import { trialFrequency } from './frequency/of-trial';
import { Hazards } from './hazards';
import type { Integrator } from './integrator/integrator';
import type { Plan } from './plan';
import type { Care } from './run';
import type { Observer } from './stages/observer';

/** `auto` takes at least this many steps, so that the invariants have a curve. */
export const LEAST_STEPS = 64;

/** One way to solve a plan. Only an integrator with varying steps has a tolerance of its own. */
export interface Attempt {
  readonly tolerance?: number;
  readonly care?: Care;
  /** In nanoseconds: it is given up beyond this. */
  readonly mostCost?: number;
  /** The length of equal steps. */
  readonly step?: number;
  /** What could not be known before a trial run. */
  readonly diagnostics?: readonly Diagnostic[];
  begin(observer?: Observer): Integrator;
}

/** By `auto`, or by the embedded pair that the file names. */
export function varyingAttempt(driver: Driver, tolerance: number, care?: Care): Attempt {
  const { method } = driver.plan;
  return {
    tolerance,
    care,
    begin: (observer) =>
      method
        ? driver.embedded(method, tolerance, observer)
        : driver.auto(tolerance, LEAST_STEPS, { ...care, observer }),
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
  return { ...constantAttempt(driver, count), diagnostics };
}

/** Equal steps of the file's method, or of one that `auto` chooses for their length. */
export function constantAttempt(driver: Driver, steps: number): Attempt {
  const step = driver.duration / steps;
  const { method, choice } = driver.plan.method
    ? { method: driver.plan.method, choice: undefined }
    : chooseForStep(driver.equations, step);
  return { step, begin: (observer) => driver.constant(method, steps, observer, choice) };
}

function attemptOn(driver: Driver): Attempt {
  const { method, steps, tolerance } = driver.plan;
  if (method) return namedAttempt(driver, method);
  return steps === undefined ? varyingAttempt(driver, tolerance) : constantAttempt(driver, steps);
}

/** The part of a driver's span before `stop:` ends the true solution, if it does. */
export function upToStop(whole: Driver): Driver | undefined {
  if (!whole.plan.system.stop) return undefined;
  const stopping = Object.assign(whole.part({ t: whole.span.start, state: whole.initial }, whole.span.end), {
    stops: true,
  });
  const integrator = stopping.auto(whole.plan.tolerance / 100, LEAST_STEPS);
  stopping.run(integrator, 'choosing');
  integrator.release();
  if (!integrator.stopped || integrator.time === whole.span.start) return undefined;
  return Object.assign(whole.part({ t: whole.span.start, state: whole.initial }, integrator.time), { stops: false });
}

/** Whether the number of equal steps is left to trials, which must know the time that they are to divide. */
export function searchesSteps({ method, steps }: Plan): boolean {
  return method !== undefined && steps === undefined && !method.withEstimate;
}

/** The way to solve a plan, and the driver for the time it takes. */
export function firstAttempt(whole: Driver): { driver: Driver; attempt: Attempt; stopped?: true } {
  const cut = searchesSteps(whole.plan) ? upToStop(whole) : undefined;
  if (cut) return { driver: cut, attempt: attemptOn(cut), stopped: true };
  whole.stops = !searchesSteps(whole.plan);
  return { driver: whole, attempt: attemptOn(whole) };
}
