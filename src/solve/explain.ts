import type { System } from '../compile/system';
import { type Diagnostic, failure, type Range, warningAt } from '../language/diagnostic';
import { functionsOf } from '../numerics/functions-of-v';
import { frequencyBound } from '../numerics/sparse';
import { maxNorm, NO_VECTOR } from '../numerics/vector';
import { brief } from '../text/numbers';
import { largestIn, partsOf } from './estimate/parts';
import type { Verdict } from './estimate/verdict';
import { varyingFrequency } from './fitting';
import { widestAngle } from './hazards';
import type { Integrator } from './integrator/integrator';
import { isTooLargeForNewton } from './nonlinear/newton';
import type { Plan } from './plan';
import type { Snapshot } from './run';

// What a run has to tell, in words.

/** A state this many times larger than at the start has blown up. */
const BLOWN_UP = 1e8;
/** So has one that is this many times larger, and is about to grow as much again in one step. */
const GROWN = 100;

/** An error this many times the tolerance is a warning. */
const MISSED = 100;
/** Unless it keeps six digits, and is about what the rounding of the file's own numbers causes. */
const SIX_DIGITS = 1e-6;
const ROUNDING_MARGIN = 4;

function placeOfStep({ system: { settings } }: Plan): Range {
  return (settings.step ?? settings.steps ?? settings.tolerance ?? settings.method ?? settings.time).range;
}

function causeOfGrowth({ system }: Plan, integrator: Integrator, step?: number): string {
  if (step === undefined) return 'The cause is the equation, not the method.';
  if (system.settings.phi?.id === 'taylor' && integrator.method.form === 'adapted')
    return `The likely cause is phi: taylor, whose polynomials amplify the fast modes at the step ${brief(step)}. Take phi: scaled, a higher degree or a shorter step.`;
  const frequency = system.secondOrder ? frequencyBound(system.secondOrder.matrix) : 0;
  return integrator.method.form !== 'adapted' && step * frequency > 1.5
    ? `The step ${brief(step)} is likely too long for ${integrator.method.name}: M has frequencies up to ${brief(frequency, 3)}, so try one below ${brief(1 / frequency, 1)}.`
    : `Either the step ${brief(step)} is too long for ${integrator.method.name}, or the solution itself blows up; method auto with no step tells which.`;
}

function causeOfNotFinite({ system }: Plan, { method, time }: Integrator, step = 0): string {
  const { start, end } = system.settings.time.value;
  const { stages } = method.tableau({ of: functionsOf(0), v: 0, withVelocity: true });
  const earliest = time + Math.min(...stages.map(({ c }) => c)) * Math.sign(end - start) * step;
  const slope = new Float64Array(system.initial.length);
  if ((earliest - start) / (end - start) < 0) system.firstOrder.evaluate(earliest, system.initial, NO_VECTOR, slope);
  return Number.isFinite(maxNorm(slope))
    ? 'Likely the solution leaves the domain of a root or a logarithm, or something is divided by zero.'
    : `${method.name} evaluates it at t = ${brief(earliest, 3)}, before the start, where it is not defined.`;
}

/** Whether some unknown has grown far beyond its size at the start, or failing that at the first checkpoints. */
function hasBlownUp(
  system: System,
  state: Float64Array,
  earlier: readonly Snapshot[],
  positionsOnly: boolean,
): boolean {
  return partsOf(system).some((part) => {
    const first =
      largestIn(part, system.initial) || largestIn(part, earlier[earlier.length >> 2]?.state ?? system.initial);
    return !(positionsOnly && part.isVelocity) && largestIn(part, state) > BLOWN_UP * (first || 1);
  });
}

/**
 * Whether a run of equal steps that met a number that is not finite had grown far beyond its start. A high power then
 * overflows within one step, long before the state itself is huge.
 */
function hasOverflowed({ system }: Plan, integrator: Integrator, step: number): boolean {
  const state = integrator.state();
  if (integrator.failure !== 'not-finite' || !(maxNorm(state) > GROWN * maxNorm(system.initial))) return false;
  // A root or a logarithm outside its domain gives NaN at once, and a power passes through huge numbers first.
  const slope = state.slice();
  system.firstOrder.evaluate(integrator.time, state, NO_VECTOR, slope);
  return step * maxNorm(slope) > GROWN * maxNorm(state);
}

/** Why a frequency that varies has ended a run of equal steps, if it has. */
function causeInFitting({ system }: Plan, integrator: Integrator, step: number): string | undefined {
  const { method, time } = integrator;
  if (!system.fitting || !method.fitted) return undefined;
  const frequency = varyingFrequency(system, { t: time, state: integrator.state() });
  const pole = widestAngle(method, system);
  if (step * frequency < pole) return undefined;
  return Number.isFinite(frequency)
    ? `the frequency has risen to ${brief(frequency, 4)}, and the step times that is beyond the pole of ${method.name} at ${brief(pole, 4)}. Take a shorter step.`
    : 'this is not a finite number there.';
}

/** Why an integrator stopped, after some earlier states. `step` is its length, if that is constant. */
export function explainFailure(
  plan: Plan,
  integrator: Integrator,
  earlier: readonly Snapshot[],
  step?: number,
): Diagnostic {
  const { system } = plan;
  const stopped = (code: string, message: string, range = system.unknowns[0].range): Diagnostic =>
    failure(code, range, `The run stopped at t = ${brief(integrator.time)}: ${message}`);
  if (integrator.failure === 'reset-not-finite') {
    return stopped('reset-not-finite', 'this event gives a value that is not a finite number.', integrator.failedAt);
  }
  if (integrator.failure === 'endless-events') {
    const message =
      'events follow each other here without end, and no time passes. Check that each one leads away from its condition.';
    return stopped('endless-events', message, integrator.failedAt);
  }
  const inFitting = causeInFitting(plan, integrator, step ?? 0);
  if (inFitting) return stopped('cannot-fit', inFitting, system.fitting!.range);
  if (
    hasBlownUp(system, integrator.state(), earlier, step === undefined) ||
    hasOverflowed(plan, integrator, step ?? 0)
  ) {
    return stopped('blow-up', `the solution grows without bound. ${causeOfGrowth(plan, integrator, step)}`);
  }
  switch (integrator.failure) {
    case 'not-finite':
      return stopped(
        'not-finite',
        `the force is not a finite number beyond. ${causeOfNotFinite(plan, integrator, step)}`,
      );
    case 'not-converged':
      if (isTooLargeForNewton(system)) {
        const message = `the iteration of ${integrator.method.name} does not converge, and the unknowns are too many and too widely coupled for Newton's method. Take a shorter step, or fewer unknowns.`;
        return stopped('not-converged', message, placeOfStep(plan));
      }
      return stopped(
        'not-converged',
        `the iteration of ${integrator.method.name} does not converge. Likely the step is too long${plan.iteration ? ` for iteration: ${plan.iteration.kind}` : ''}, or the solution blows up there.`,
        placeOfStep(plan),
      );
    case 'chattering':
      return stopped(
        'chattering',
        'the events come ever faster, and would never reach the end. Smooth the switch, say sign(x) as tanh(1000 x), or end the run with stop:.',
        integrator.failedAt,
      );
    default:
      return stopped(
        'step-collapsed',
        'no step is short enough to go on. Likely the solution blows up or meets a singularity of the force there, as in a collision.',
      );
  }
}

export function explainCap(plan: Plan, capped: number, steps: number): Diagnostic {
  return warningAt(
    'iteration-capped',
    plan.system.settings.iteration?.range ?? placeOfStep(plan),
    `In ${capped} of ${steps} steps the iteration reached max=${plan.iteration?.max} before it converged. Its last iterate was used, so the method may lose its order and its properties.`,
  );
}

/** A warning if the error is far from what was asked, or large enough to show, or not known. */
export function explainError(plan: Plan, verdict: Verdict): Diagnostic[] {
  const { kind, end, relative = 0, worst, trustedUntil, checkStoppedAt, underflow } = verdict;
  const warning = (code: string, message: string): Diagnostic[] => [warningAt(code, placeOfStep(plan), message)];
  if (checkStoppedAt !== undefined) {
    return warning(
      'unverified',
      `A finer run stops at t = ${brief(checkStoppedAt)}, where the solution is likely singular. What follows cannot be trusted.`,
    );
  }
  if (underflow) {
    const message = `${underflow.name} has decayed below 1e-270, where its digits are lost, and by t = ${brief(underflow.t, 3)} its equation makes it grow again. What follows cannot be trusted. Solve for its logarithm instead.`;
    return warning('underflow', message);
  }
  const size = worst
    ? `The estimated error of ${worst.name} at the end is ${brief(worst.error, 2)}`
    : `The ${kind === 'exact' ? 'distance from the exact solution' : 'estimated error'} at the end is ${brief(end, 2)}`;
  const horizon =
    trustedUntil === undefined ? '' : ` The solution cannot be trusted beyond t = ${brief(trustedUntil, 3)}.`;
  if (verdict.isUnchecked && (!horizon || end === Infinity)) {
    const source =
      end === Infinity
        ? 'Its error is not known.'
        : 'The error shown is from halving the step, which may repeat a mistake.';
    return warning('unchecked', `No second method could check this run at a bearable cost. ${source}`);
  }
  const isRounding = relative <= Math.min(SIX_DIGITS, ROUNDING_MARGIN * (verdict.attainable ?? 0));
  if (plan.steps !== undefined || relative <= MISSED * plan.tolerance || isRounding)
    return horizon ? warning('untrusted', `${size}.${horizon}`) : [];
  const causes = [
    ...(kind === 'exact' && !worst ? ['a mistake in exact:'] : []),
    ...(plan.method ? [`too low an order in ${plan.method.name}`] : []),
    'chaos or rounding',
  ];
  return warning(
    'tolerance-missed',
    `${size}, or ${brief(relative, 2)} of its size, far above the tolerance ${brief(plan.tolerance)}; the likely cause is ${causes.join(', ')}.${horizon}`,
  );
}

export function explainHeld({ system: { plottedHighest } }: Plan): Diagnostic[] {
  const message =
    'Something sticks or rests in this run. Meanwhile this derivative is wrong: it is taken from the equation as written, without the force that holds.';
  return plottedHighest ? [warningAt('held-derivative', plottedHighest, message)] : [];
}

export function explainCrossings({ system }: Plan, kept: readonly Snapshot[]): Diagnostic {
  return warningAt(
    'too-many-crossings',
    (system.section ?? system.settings.time).range,
    `Only the first ${kept.length} crossings are kept, up to t = ${brief(kept[kept.length - 1].t)}.`,
  );
}

/** In a sweep, where every run is expected to end there. */
export function explainMissedStop({ system }: Plan, { t }: Snapshot): Diagnostic {
  const { text, range } = system.stop!;
  return warningAt(
    'stop-not-reached',
    range,
    `${text} is not reached by t = ${brief(t)}, so the results are those of that time.`,
  );
}
