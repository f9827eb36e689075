import { caution, type Diagnostic, failure, type Range } from '../language/diagnostic';
import { functionsOf } from '../numerics/functions-of-v';
import { frequencyBound } from '../numerics/sparse';
import { maxNorm, NO_VECTOR } from '../numerics/vector';
import { brief } from '../text/numbers';
import type { Integrator } from './integrator/integrator';
import type { Plan } from './plan';
import type { Snapshot } from './run';
import { isTooLargeForNewton } from './nonlinear/newton';
import type { Verdict } from './verify';

// What a run has to tell, in words.

/** A state this many times larger than at the start has blown up. */
const BLOWN_UP = 1e8;

/** An error this many times the tolerance is a warning. */
const MISSED = 100;

function placeOfStep({ system: { settings } }: Plan): Range {
  return (settings.step ?? settings.steps ?? settings.tolerance ?? settings.method ?? settings.time).range;
}

function causeOfGrowth({ system }: Plan, integrator: Integrator, step?: number): string {
  if (step === undefined) return 'The cause is the equation, not the method.';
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

/** Why an integrator stopped. `step` is its length, if that is constant. */
export function explainFailure(plan: Plan, integrator: Integrator, step?: number): Diagnostic {
  const { system } = plan;
  const stopped = (code: string, message: string, range = system.unknowns[0].range): Diagnostic =>
    failure(code, range, `The run stopped at t = ${brief(integrator.time)}: ${message}`);
  const growth = (length?: number): number =>
    maxNorm(integrator.state(), length) / Math.max(1, maxNorm(system.initial));
  if (growth(step === undefined ? system.size : undefined) > BLOWN_UP) {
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
        'the force switches back and forth without end, as when dry friction sticks. Smooth the switch, say sign(v) as tanh(1000 v).',
      );
    default:
      return stopped(
        'step-collapsed',
        'no step is short enough to go on. Likely the solution blows up or meets a singularity of the force there, as in a collision.',
      );
  }
}

export function explainCap(plan: Plan, capped: number, steps: number): Diagnostic {
  return caution(
    'iteration-capped',
    plan.system.settings.iteration?.range ?? placeOfStep(plan),
    `In ${capped} of ${steps} steps the iteration reached max=${plan.iteration?.max} before it converged. Its last iterate was used, so the method may lose its order and its properties.`,
  );
}

/** A warning if the error is far from what was asked, or large enough to show. */
export function explainError(plan: Plan, { kind, end, scale, trustedUntil, finerStoppedAt }: Verdict): Diagnostic[] {
  const warning = (code: string, message: string): Diagnostic[] => [caution(code, placeOfStep(plan), message)];
  if (finerStoppedAt !== undefined) {
    return warning(
      'unverified',
      `A finer run stops at t = ${brief(finerStoppedAt)}, where the solution is likely singular. What follows cannot be trusted.`,
    );
  }
  const error = `The ${kind === 'exact' ? 'distance from the exact solution' : 'estimated error'} at the end is ${brief(end, 2)}`;
  const horizon =
    trustedUntil === undefined ? '' : ` The solution cannot be trusted beyond t = ${brief(trustedUntil, 3)}.`;
  if (plan.steps !== undefined) return horizon ? warning('untrusted', `${error}.${horizon}`) : [];
  if (end <= MISSED * plan.tolerance * scale) return [];
  const causes = [
    ...(kind === 'exact' ? ['a mistake in exact:'] : []),
    ...(plan.method ? [`too low an order in ${plan.method.name}`] : []),
    'chaos or rounding',
  ];
  return warning(
    'tolerance-missed',
    `${error}, far above the tolerance ${brief(plan.tolerance)}; the likely cause is ${causes.join(', ')}.${horizon}`,
  );
}

export function explainCrossings({ system }: Plan, kept: readonly Snapshot[]): Diagnostic {
  return caution(
    'too-many-crossings',
    (system.section ?? system.settings.time).range,
    `Only the first ${kept.length} crossings are kept, up to t = ${brief(kept[kept.length - 1].t)}.`,
  );
}
