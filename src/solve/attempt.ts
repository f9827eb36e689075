import type { Diagnostic } from '../language/diagnostic';
import type { Method } from '../methods/method';
import { chooseForStep } from './control/choose';
import { EndingMarch } from './control/ending';
import type { March } from './control/march';
import { collocationMethod } from './control/policies';
import { findSteps } from './find-step';
import { trialFrequency } from './frequency/of-trial';
import { Hazards } from './hazards';
import type { Marches } from './marches';
import type { Snapshot } from './run';
import type { Observer } from './stepper/observer';

/** `auto` takes at least this many steps: to have points for the invariants, and not to step over a short pulse. */
const LEAST_STEPS = { observed: 200, forced: 64, other: 4 };

/** The time of a stop is found this much more accurately than the run is asked to be. */
const STOP_TOLERANCE = 1e-2;

/** One way to solve a plan. Only a march with varying steps has a tolerance of its own. */
export interface Attempt {
  readonly tolerance?: number;
  /** What could not be known before a trial run. */
  readonly diagnostics?: readonly Diagnostic[];
  begin(observer?: Observer): March;
}

/** By `auto`, or by the embedded pair that the file names. */
export function varyingAttempt(marches: Marches, tolerance: number): Attempt {
  const { system, method } = marches.plan;
  const isForced = (system.secondOrder?.perturbation ?? system.firstOrder).usesTime;
  return {
    tolerance,
    begin(observer) {
      const least = LEAST_STEPS[observer ? 'observed' : isForced ? 'forced' : 'other'];
      return method ? marches.embedded(method, tolerance, least, observer) : marches.auto(tolerance, least, observer);
    },
  };
}

function namedAttempt(marches: Marches, method: Method): Attempt {
  const { system, steps, tolerance } = marches.plan;
  const needsTrial = method.fitted && marches.tuning.frequency === undefined;
  if (needsTrial) marches.tuning = { ...marches.tuning, frequency: trialFrequency(marches) };
  if (steps === undefined && method.withEstimate) return varyingAttempt(marches, tolerance);
  const hazards = new Hazards(system, method, marches.tuning.frequency);
  const count = steps ?? hazards.clearCount(findSteps(marches, method));
  // A frequency from a trial is not exact enough to refuse a step by.
  const diagnostics = (needsTrial ? hazards.diagnose(count) : []).map((found): Diagnostic => ({
    ...found,
    severity: 'warning',
    code: 'near-pole',
  }));
  return { diagnostics, begin: (observer) => marches.constant(method, count, observer) };
}

/** Equal steps of the file's method, or of one that `auto` chooses for their length. */
export function constantAttempt(marches: Marches, steps: number): Attempt {
  const { method } = marches.plan;
  if (method) return { begin: (observer) => marches.constant(method, steps, observer) };
  const { id, k, reason } = chooseForStep(marches.equations, marches.duration / steps);
  const chosen = collocationMethod(id, k);
  return { begin: (observer) => marches.constant(chosen, steps, observer, `auto chose ${chosen.name}, ${reason}.`) };
}

function attemptOn(marches: Marches): Attempt {
  const { method, steps, tolerance } = marches.plan;
  if (method) return namedAttempt(marches, method);
  return steps === undefined ? varyingAttempt(marches, tolerance) : constantAttempt(marches, steps);
}

function findStop(marches: Marches, march: March): Snapshot | undefined {
  const { stop } = marches.plan.system;
  const crossings = stop && marches.crossings(stop, 1, true);
  marches.run(march, 'choosing', crossings ? [crossings] : []);
  march.release();
  return crossings?.found[0];
}

export function endingAt(attempt: Attempt, end: Snapshot): Attempt {
  return { ...attempt, begin: (observer) => new EndingMarch(attempt.begin(observer), end, observer) };
}

/**
 * The way to solve a plan, and the marches for the time it takes. A stop is looked for first, so that the plot, the
 * tolerance and the error all belong to the time that the run really has.
 */
export function firstAttempt(whole: Marches): { marches: Marches; attempt: Attempt; stopped?: true } {
  const { system, steps, tolerance } = whole.plan;
  if (!system.stop) return { marches: whole, attempt: attemptOn(whole) };
  const given = steps === undefined ? undefined : attemptOn(whole);
  const stop = findStop(whole, given?.begin() ?? whole.auto(STOP_TOLERANCE * tolerance, LEAST_STEPS.observed));
  if (!stop) return { marches: whole, attempt: given ?? attemptOn(whole) };
  const marches = whole.part({ t: whole.span.start, state: system.initial }, stop.t);
  return { marches, attempt: given ? endingAt(given, stop) : attemptOn(marches), stopped: true };
}
