import { type Attempt, firstAttempt, varyingAttempt } from './attempt';
import type { Integrator } from './integrator/integrator';
import { explainCap, explainCrossings, explainError, explainFailure } from './explain';
import { Checkpoints } from './output/checkpoints';
import { Envelope } from './output/envelope';
import type { Listener } from './integrator/integrate';
import { Driver } from './driver';
import type { Plan } from './plan';
import type { Run, RunOptions } from './run';
import { Observer } from './stages/observer';
import { type Verdict, verify } from './verify';

/** The numbers that the crossings of a run may hold. */
const CROSSING_NUMBERS = { most: 4e6, leastCrossings: 100, mostCrossings: 2e5 };

const PARTIAL_PLOT_MILLISECONDS = 100;

/** `auto` solves again, at most this often, while its error is this many times the tolerance. */
const RETRY = { times: 2, above: 3 };

interface Outcome {
  readonly run: Run;
  readonly integrator: Integrator;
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

function carryOut(driver: Driver, attempt: Attempt, options: RunOptions, setupStart: number): Outcome {
  const { plan, span } = driver;
  const observer = options.endOnly ? undefined : new Observer(plan.system);
  const envelope = observer && new Envelope(observer, span, options.plotWidth);
  const checkpoints = observer && new Checkpoints(span, Math.max(8, Math.min(200, Math.floor(2e4 / plan.system.size))));
  const crossings = observer && plan.system.section && driver.crossings(plan.system.section, mostCrossings(plan));
  const drawing = envelope && options.onPartialPlot && partialPlots(envelope, options.onPartialPlot);
  const listeners = [envelope, checkpoints, crossings, drawing].filter((listener) => listener !== undefined);
  const integrator = attempt.begin(observer);
  integrator.nextStep();

  const integrationStart = performance.now();
  driver.run(integrator, 'solving', listeners);
  const seconds = {
    setup: (integrationStart - setupStart) / 1000,
    integrate: (performance.now() - integrationStart) / 1000,
  };
  const statistics = integrator.statistics();
  const extras = integrator.extras?.();
  const constantStep = attempt.tolerance === undefined ? Math.abs(integrator.nextStep()) : undefined;
  const run: Run = {
    method: integrator.method.name,
    choice: integrator.choice,
    step: constantStep ?? Math.abs(integrator.time - span.start) / Math.max(1, statistics.steps),
    ...statistics,
    ...extras,
    frequency: integrator.method.fitted ? driver.tuning.frequency : undefined,
    tolerance: plan.steps === undefined ? plan.tolerance : undefined,
    seconds,
    finished: integrator.finished,
    end: { t: integrator.time, state: integrator.state() },
    invariants: envelope?.invariants() ?? [],
    plot: envelope?.plot(),
    crossings: crossings?.found,
    checkpoints: checkpoints && { states: checkpoints.kept, tolerance: attempt.tolerance },
    diagnostics: [
      ...(integrator.failure ? [explainFailure(plan, integrator, constantStep)] : []),
      ...(extras?.cappedSteps ? [explainCap(plan, extras.cappedSteps, statistics.steps)] : []),
      ...(crossings?.isFull ? [explainCrossings(plan, crossings.found)] : []),
      ...(attempt.diagnostics ?? []),
    ],
  };
  integrator.release();
  return { run, integrator };
}

function withVerdict(plan: Plan, run: Run, verdict?: Verdict): Run {
  if (!verdict) return run;
  const { kind, end, trustedUntil } = verdict;
  const warnings = run.finished ? explainError(plan, verdict) : [];
  return { ...run, error: { kind, end, trustedUntil }, diagnostics: [...run.diagnostics, ...warnings] };
}

function judge(driver: Driver, { integrator, run }: Outcome): Verdict | undefined {
  return run.checkpoints && verify(driver, integrator, run.checkpoints.states, run.checkpoints.tolerance);
}

/** Steps see only their own errors. How much the problem magnifies them is known once it has been solved. */
function verified(driver: Driver, first: Outcome, solveAgain: (attempt: Attempt) => Outcome): Run {
  let [{ run }, verdict] = [first, judge(driver, first)];
  for (let retry = 0; retry < RETRY.times && verdict && run.checkpoints?.tolerance && run.finished; retry++) {
    const excess = verdict.end / (driver.plan.tolerance * verdict.scale);
    if (!(excess > RETRY.above) || verdict.trustedUntil !== undefined) break;
    const better = solveAgain(varyingAttempt(driver, run.checkpoints.tolerance / Math.min(1e4, 10 * excess)));
    const betterVerdict = judge(driver, better);
    if (!better.run.finished || !betterVerdict || !(betterVerdict.end < verdict.end / 2)) break;
    [run, verdict] = [better.run, betterVerdict];
  }
  return withVerdict(driver.plan, run, verdict);
}

/** Solves a plan. A run that fails is a result too: it keeps its finite part, and says why among its diagnostics. */
export function solve(plan: Plan, options: RunOptions = {}): Run {
  const started = performance.now();
  const { driver, attempt, stopped } = firstAttempt(new Driver(plan, options.onProgress));
  const solveBy = (way: Attempt, onPartialPlot?: RunOptions['onPartialPlot']): Outcome => {
    const { run, integrator } = carryOut(driver, way, { ...options, onPartialPlot }, started);
    return { run: stopped && run.finished ? { ...run, stopped } : run, integrator };
  };
  const first = solveBy(attempt, options.onPartialPlot);
  if (options.endOnly) return first.run;
  options.onFirstResult?.(first.run);
  return options.skipError ? first.run : verified(driver, first, solveBy);
}
