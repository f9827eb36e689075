import { type Attempt, firstAttempt, varyingAttempt } from './attempt';
import type { March } from './control/march';
import { explainCap, explainCrossings, explainError, explainFailure } from './explain';
import { Checkpoints } from './follow/checkpoints';
import { Envelope } from './follow/envelope';
import type { Listener } from './follow/follow';
import { Marches } from './marches';
import type { Plan } from './plan';
import type { Run, RunOptions } from './run';
import { Observer } from './stepper/observer';
import { type Verdict, verify } from './verify';

/** The numbers that the crossings of a run may hold. */
const CROSSING_NUMBERS = { most: 4e6, leastCrossings: 100, mostCrossings: 2e5 };

const PARTIAL_PLOT_MILLISECONDS = 100;

/** `auto` solves again, at most this often, while its error is this many times the tolerance. */
const RETRY = { times: 2, above: 3 };

interface Outcome {
  readonly run: Run;
  readonly march: March;
}

function partialPlots(envelope: Envelope, receive: NonNullable<RunOptions['onPartialPlot']>): Listener {
  let shownAt = performance.now();
  return {
    allow: () => Infinity,
    look() {
      const plot = performance.now() > shownAt + PARTIAL_PLOT_MILLISECONDS && envelope.plot();
      if (!plot) return;
      receive(plot);
      shownAt = performance.now();
    },
  };
}

function mostCrossings({ system }: Plan): number {
  const { most, leastCrossings, mostCrossings } = CROSSING_NUMBERS;
  return Math.max(leastCrossings, Math.min(mostCrossings, Math.floor(most / system.initial.length)));
}

function carryOut(marches: Marches, attempt: Attempt, options: RunOptions, setupStart: number): Outcome {
  const { plan, span } = marches;
  const observer = options.endOnly ? undefined : new Observer(plan.system);
  const envelope = observer && new Envelope(observer, span, options.plotWidth);
  const checkpoints = observer && new Checkpoints(span, Math.max(8, Math.min(200, Math.floor(2e4 / plan.system.size))));
  const crossings = observer && plan.system.section && marches.crossings(plan.system.section, mostCrossings(plan));
  const drawing = envelope && options.onPartialPlot && partialPlots(envelope, options.onPartialPlot);
  const listeners = [envelope, checkpoints, crossings, drawing].filter((listener) => listener !== undefined);
  const march = attempt.begin(observer);
  march.nextStep();

  const integrationStart = performance.now();
  marches.run(march, 'solving', listeners);
  const seconds = {
    setup: (integrationStart - setupStart) / 1000,
    integrate: (performance.now() - integrationStart) / 1000,
  };
  const tally = march.tally();
  const extras = march.extras?.();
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
    crossings: crossings?.found,
    checkpoints: checkpoints && { states: checkpoints.kept, tolerance: attempt.tolerance },
    diagnostics: [
      ...(march.failure ? [explainFailure(plan, march, constantStep)] : []),
      ...(extras?.cappedSteps ? [explainCap(plan, extras.cappedSteps, tally.steps)] : []),
      ...(crossings?.isFull ? [explainCrossings(plan, crossings.found)] : []),
      ...(attempt.diagnostics ?? []),
    ],
  };
  march.release();
  return { run, march };
}

function withVerdict(plan: Plan, run: Run, verdict?: Verdict): Run {
  if (!verdict) return run;
  const { kind, end, trustedUntil } = verdict;
  const warnings = run.finished ? explainError(plan, verdict) : [];
  return { ...run, error: { kind, end, trustedUntil }, diagnostics: [...run.diagnostics, ...warnings] };
}

function judge(marches: Marches, { march, run }: Outcome): Verdict | undefined {
  return run.checkpoints && verify(marches, march, run.checkpoints.states, run.checkpoints.tolerance);
}

/** Steps see only their own errors. How much the problem magnifies them is known once it has been solved. */
function verified(marches: Marches, first: Outcome, solveAgain: (attempt: Attempt) => Outcome): Run {
  let [{ run }, verdict] = [first, judge(marches, first)];
  for (let retry = 0; retry < RETRY.times && verdict && run.checkpoints?.tolerance && run.finished; retry++) {
    const excess = verdict.end / (marches.plan.tolerance * verdict.scale);
    if (!(excess > RETRY.above) || verdict.trustedUntil !== undefined) break;
    const better = solveAgain(varyingAttempt(marches, run.checkpoints.tolerance / Math.min(1e4, 10 * excess)));
    const betterVerdict = judge(marches, better);
    if (!better.run.finished || !betterVerdict || !(betterVerdict.end < verdict.end / 2)) break;
    [run, verdict] = [better.run, betterVerdict];
  }
  return withVerdict(marches.plan, run, verdict);
}

/** Solves a plan. A run that fails is a result too: it keeps its finite part, and says why among its diagnostics. */
export function solve(plan: Plan, options: RunOptions = {}): Run {
  const started = performance.now();
  const { marches, attempt, stopped } = firstAttempt(new Marches(plan, options.onProgress));
  const solveBy = (way: Attempt, onPartialPlot?: RunOptions['onPartialPlot']): Outcome => {
    const { run, march } = carryOut(marches, way, { ...options, onPartialPlot }, started);
    return { run: stopped && run.finished ? { ...run, stopped } : run, march };
  };
  const first = solveBy(attempt, options.onPartialPlot);
  if (options.endOnly) return first.run;
  options.onFirstResult?.(first.run);
  return options.skipError ? first.run : verified(marches, first, solveBy);
}
