import type { Diagnostic } from '../language/diagnostic';
import type { Method } from '../methods/method';
import { chooseForStep } from './control/choose';
import type { March } from './control/march';
import { collocationMethod } from './control/policies';
import { explainCap, explainError, explainFailure } from './explain';
import { findSteps } from './find-step';
import { Checkpoints } from './follow/checkpoints';
import { Envelope } from './follow/envelope';
import type { Listener } from './follow/follow';
import { evenTimes } from './follow/sampler';
import { trialFrequency } from './frequency/of-trial';
import { Hazards } from './hazards';
import { Marches } from './marches';
import type { Plan } from './plan';
import type { Run, RunOptions, Snapshot } from './run';
import { Observer } from './stepper/observer';
import { type Verdict, verify } from './verify';

/** `auto` takes at least this many steps: to have points for the invariants, and not to step over a short pulse. */
const LEAST_STEPS = { observed: 200, forced: 64, other: 4 };

/** `auto` solves again, at most this often, while its error is this many times the tolerance. */
const RETRY = { times: 2, above: 3 };

/** One way to solve a plan. Only a march with varying steps has a tolerance of its own. */
interface Attempt {
  readonly tolerance?: number;
  /** What could not be known before a trial run. */
  readonly diagnostics?: readonly Diagnostic[];
  begin(observer?: Observer): March;
}

interface Outcome {
  readonly run: Run;
  readonly march: March;
  readonly checkpoints: readonly Snapshot[];
}

/** By `auto`, or by the embedded pair that the file names. */
function varyingAttempt(marches: Marches, tolerance: number): Attempt {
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
  const { system, steps, tolerance, frequency } = marches.plan;
  const needsTrial = method.fitted && frequency === undefined;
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

function firstAttempt(marches: Marches): Attempt {
  const { method, steps, tolerance } = marches.plan;
  if (method) return namedAttempt(marches, method);
  if (steps === undefined) return varyingAttempt(marches, tolerance);
  const { id, k, reason } = chooseForStep(marches.equations, marches.duration / steps);
  const chosen = collocationMethod(id, k);
  return { begin: (observer) => marches.constant(chosen, steps, observer, `auto chose ${chosen.name}, ${reason}.`) };
}

function carryOut(marches: Marches, attempt: Attempt, options: RunOptions, setupStart: number): Outcome {
  const { plan, span } = marches;
  const observer = options.endOnly ? undefined : new Observer(plan.system);
  const envelope = observer && new Envelope(observer, span, options.plotWidth);
  const checkpoints = observer && new Checkpoints(span, Math.max(8, Math.min(200, Math.floor(2e4 / plan.system.size))));
  const listeners: Listener[] = envelope && checkpoints ? [envelope, checkpoints] : [];
  const march = attempt.begin(observer);
  march.nextStep();

  const integrationStart = performance.now();
  marches.run(march, 'solving', listeners);
  const seconds = {
    setup: (integrationStart - setupStart) / 1000,
    integrate: (performance.now() - integrationStart) / 1000,
  };
  const tally = march.tally();
  const extras = marches.extrasOf(march);
  const constantStep = attempt.tolerance === undefined ? Math.abs(march.nextStep()) : undefined;
  const run: Run = {
    method: march.method.name,
    choice: march.choice,
    step: constantStep ?? Math.abs(march.time - span.start) / Math.max(1, tally.steps),
    ...tally,
    ...extras,
    frequency: march.method.fitted ? marches.tuning.frequency : undefined,
    tolerance: plan.steps === undefined ? plan.tolerance : undefined,
    seconds,
    finished: march.finished,
    end: { t: march.time, state: march.state() },
    invariants: envelope?.invariants() ?? [],
    plot: envelope?.plot(),
    diagnostics: [
      ...(march.failure ? [explainFailure(plan, march, constantStep)] : []),
      ...(extras?.cappedSteps ? [explainCap(plan, extras.cappedSteps, tally.steps)] : []),
      ...(attempt.diagnostics ?? []),
    ],
  };
  march.release();
  return { run, march, checkpoints: checkpoints?.kept ?? [] };
}

/** Runs the attempt that stood once more, step for step, so that no sample of a discarded one is ever handed out. */
function deliverSamples(
  marches: Marches,
  attempt: Attempt,
  { count, receive }: NonNullable<RunOptions['samples']>,
): void {
  const march = attempt.begin(new Observer(marches.plan.system));
  marches.run(march, 'solving', [marches.sampler(evenTimes(marches.span, count), receive)]);
  march.release();
}

function withVerdict(plan: Plan, run: Run, verdict?: Verdict): Run {
  if (!verdict) return run;
  const { kind, end, trustedUntil } = verdict;
  const warnings = run.finished ? explainError(plan, verdict) : [];
  return { ...run, error: { kind, end, trustedUntil }, diagnostics: [...run.diagnostics, ...warnings] };
}

/** Solves a plan. A run that fails is a result too: it keeps its finite part, and says why among its diagnostics. */
export function solve(plan: Plan, options: RunOptions = {}): Run {
  const started = performance.now();
  const marches = new Marches(plan, options.onProgress);
  let attempt = firstAttempt(marches);
  let outcome = carryOut(marches, attempt, options, started);
  if (options.endOnly) return outcome.run;
  options.onFirstResult?.(outcome.run);
  let verdict = verify(marches, outcome.march, outcome.checkpoints, attempt.tolerance);

  // Steps see only their own errors. How much the problem magnifies them is known once it has been solved.
  for (let retry = 0; retry < RETRY.times && verdict && attempt.tolerance && outcome.run.finished; retry++) {
    const excess = verdict.end / (plan.tolerance * verdict.scale);
    if (!(excess > RETRY.above) || verdict.trustedUntil !== undefined) break;
    const tighter = varyingAttempt(marches, attempt.tolerance / Math.min(1e4, 10 * excess));
    const better = carryOut(marches, tighter, options, started);
    const betterVerdict = verify(marches, better.march, better.checkpoints, tighter.tolerance);
    if (!better.run.finished || !betterVerdict || !(betterVerdict.end < verdict.end / 2)) break;
    [attempt, outcome, verdict] = [tighter, better, betterVerdict];
  }
  if (options.samples) deliverSamples(marches, attempt, options.samples);
  return withVerdict(plan, outcome.run, verdict);
}
