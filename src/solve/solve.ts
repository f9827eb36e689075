import { type Attempt, firstAttempt, varyingAttempt } from './attempt';
import { Driver } from './driver';
import { CheckBeside, type RemoteCheck, type StartCheck } from './estimate/beside';
import { estimate, type Judged } from './estimate/estimate';
import { hasFaintElements } from './estimate/faint';
import { UNTRUSTED, type Verdict } from './estimate/verdict';
import { explainCap, explainCrossings, explainError, explainFailure, explainHeld } from './explain';
import { fitReport } from './fitting';
import { AdaptiveIntegrator } from './integrator/adaptive';
import type { Listener } from './integrator/integrate';
import type { Integrator } from './integrator/integrator';
import { Checkpoints } from './output/checkpoints';
import { Envelope } from './output/envelope';
import { sectionOf } from './output/section';
import { DEFAULT_TOLERANCE, type Plan } from './plan';
import type { Plot, Run, RunOptions } from './run';
import { Observer } from './stages/observer';

/** The numbers that the crossings of a run may hold. */
const CROSSING_NUMBERS = { most: 4e6, leastCrossings: 100, mostCrossings: 2e5 };

const PARTIAL_PLOT_MILLISECONDS = 100;

/** `auto` solves again, at most this often, while its error is this many times the tolerance. */
const RETRY = { times: 2, above: 3, mostTighter: 1e4 };

/** Beyond this many times the tolerance it tries each element by itself, for a multiple of its cost and some nanoseconds. */
const ELEMENTWISE = { above: 100, times: 10, besides: 5e8 };

/** From this tolerance down, the steps already aim at their own rounding. */
const TIGHTEST = 1e-12;

/** Below this part of a size an error still shows how much the problem has magnified those of the steps. */
const SATURATED = 0.1;

/** An error that grows exponentially from 1e-9 to show at this part of the run can just be kept from showing at all. */
const SALVAGEABLE = 0.6;

export interface SolveOptions extends RunOptions {
  /** Starts the check of this plan in another thread. */
  readonly startCheck?: StartCheck;
}

interface Outcome {
  readonly run: Run;
  readonly judged?: Judged;
}

function partialPlots(envelope: Envelope, receive: (plot: Plot) => void): Listener {
  let shownAt = performance.now();
  return {
    allow: () => Infinity,
    look({ time }) {
      const plot = performance.now() > shownAt + PARTIAL_PLOT_MILLISECONDS && envelope.plot();
      if (!plot) return;
      envelope.widenFrom(time);
      receive(plot);
      shownAt = performance.now();
    },
  };
}

function mostCrossings({ system }: Plan): number {
  const { most, leastCrossings, mostCrossings } = CROSSING_NUMBERS;
  return Math.max(leastCrossings, Math.min(mostCrossings, Math.floor(most / system.initial.length)));
}

function costOf(integrator: Integrator): number {
  return integrator instanceof AdaptiveIntegrator ? integrator.cost : 0;
}

function carryOut(driver: Driver, attempt: Attempt, options: SolveOptions, setupStart: number): Outcome {
  const { plan, span } = driver;
  const mayStop = driver.stops && plan.system.stop !== undefined;
  const observer = options.endOnly ? undefined : new Observer(plan.system);
  const envelope = observer && new Envelope(observer, span, options.plotWidth, undefined, mayStop);
  const checkpoints =
    observer && new Checkpoints(span, Math.max(8, Math.min(200, Math.floor(2e4 / plan.system.size))), mayStop);
  const section = observer && plan.system.sectionCondition();
  const crossings = section && sectionOf(section, plan.system, driver, mostCrossings(plan));
  const drawing =
    envelope && options.onPartialPlot && partialPlots(envelope, (plot) => options.onPartialPlot?.(plot, soFar));
  const { step: constantStep, tolerance, care } = attempt;
  // Before a stop, checkpoints are dropped as the run goes.
  const isSteady = checkpoints && tolerance !== undefined && !mayStop && !plan.method;
  const beside =
    isSteady && options.startCheck
      ? new CheckBeside(options.startCheck, checkpoints.kept, { tolerance, duration: driver.duration })
      : undefined;
  const listeners = [envelope, checkpoints, beside, crossings?.listener, drawing].filter(
    (listener) => listener !== undefined,
  );
  const integrator = attempt.begin(observer);

  const integrationStart = performance.now();
  const soFar = (): Run => {
    const seconds = {
      setup: (integrationStart - setupStart) / 1000,
      integrate: (performance.now() - integrationStart) / 1000,
    };
    const statistics = integrator.statistics();
    const extras = integrator.extras?.();
    return {
      method: integrator.method.name,
      choice: integrator.choice,
      step: constantStep ?? integrator.elapsed / Math.max(1, statistics.steps),
      ...statistics,
      ...extras,
      ...(integrator.method.fitted && fitReport(plan.system, driver.tuning.frequency)),
      tolerance: plan.steps === undefined ? plan.tolerance : undefined,
      seconds,
      finished: integrator.finished,
      ...(integrator.stopped && { stopped: true }),
      end: { t: integrator.time, state: integrator.state() },
      invariants: envelope?.invariants() ?? [],
      plot: envelope?.plot(),
      crossings: crossings?.found,
      events: plan.system.jumps ? integrator.jumps : undefined,
      checkpoints: checkpoints && { states: checkpoints.kept, tolerance, care },
      diagnostics: [
        ...(integrator.failure ? [explainFailure(plan, integrator, checkpoints?.kept ?? [], constantStep)] : []),
        ...(extras?.cappedSteps ? [explainCap(plan, extras.cappedSteps, statistics.steps)] : []),
        ...(crossings && crossings.found.length >= mostCrossings(plan)
          ? [explainCrossings(plan, crossings.found)]
          : []),
        ...(integrator.wasHeld ? explainHeld(plan) : []),
        ...(attempt.diagnostics ?? []),
      ],
    };
  };
  driver.run(integrator, 'solving', listeners, () => costOf(integrator) <= (attempt.mostCost ?? Infinity));
  const run = soFar();
  integrator.release();
  const largestExact = envelope && plan.system.watched.hasExact ? envelope.largestError() : undefined;
  return {
    run,
    judged: checkpoints && {
      integrator,
      checkpoints: checkpoints.kept,
      tolerance,
      step: constantStep,
      largestExact,
      beside,
      isElementwise: care?.isElementwise,
    },
  };
}

function withVerdict(plan: Plan, run: Run, verdict?: Verdict): Run {
  if (!verdict) return run;
  const { kind, end, max, unknowns, relative, trustedUntil } = verdict;
  const warnings = run.finished ? explainError(plan, verdict) : [];
  return {
    ...run,
    error: { kind, end, max, unknowns, relative, trustedUntil },
    diagnostics: [...run.diagnostics, ...warnings],
  };
}

/** How many times the tolerance the error is. One that passes is less alarming than one that stays to the end. */
function excessOf({ plan }: Driver, { relative = Infinity, relativeMax = 0, attainable = 0 }: Verdict): number {
  return Math.max(relative, Math.min(relativeMax, UNTRUSTED) / 10) / Math.max(plan.tolerance, attainable);
}

/** Whether a tighter run could do better. In chaos it cannot, but one that has flown through a thin wall can. */
function isWorthRetrying(driver: Driver, run: Run, verdict: Verdict): boolean {
  const { span, plan } = driver;
  // A named pair takes its own steps, which are the same whether or not the run is checked.
  if (plan.method) return false;
  if (!run.finished || verdict.isUnchecked || excessOf(driver, verdict) <= RETRY.above) return false;
  if (verdict.trustedUntil === undefined || verdict.relativeMax! < SATURATED)
    return run.checkpoints!.tolerance! > TIGHTEST || verdict.relative! > DEFAULT_TOLERANCE;
  const hybrid = plan.system.hybrid();
  const mayHaveMissed = !run.checkpoints?.care && hybrid.guarded() !== hybrid.inState;
  return mayHaveMissed || (verdict.trustedUntil - span.start) / (run.end.t - span.start) > SALVAGEABLE;
}

/** A run that went wrong may have let its errors seed the faint elements of a field, where they grew. */
function elementwiseAttempt(driver: Driver, { run, judged }: Outcome, verdict?: Verdict): Attempt | undefined {
  const { system, method } = driver.plan;
  if (method || judged?.tolerance === undefined || verdict?.isUnchecked) return undefined;
  const isWrong = !run.finished || (verdict !== undefined && excessOf(driver, verdict) > ELEMENTWISE.above);
  if (!isWrong || !hasFaintElements(system, judged.checkpoints)) return undefined;
  const care = { isGuarded: true, isElementwise: true, allowance: Infinity };
  const mostCost = ELEMENTWISE.times * costOf(judged.integrator) + ELEMENTWISE.besides;
  return { ...varyingAttempt(driver, judged.tolerance, care), mostCost };
}

/** Steps see only their own errors. How much the problem magnifies them is known once it has been solved. */
function verified(driver: Driver, first: Outcome, solveAgain: (attempt: Attempt) => Outcome): Run {
  let [{ run }, verdict] = [first, first.judged && estimate(driver, first.judged)];
  const apart = elementwiseAttempt(driver, first, verdict);
  const finer = apart && solveAgain(apart);
  const finerVerdict = finer?.run.finished ? estimate(driver, finer.judged!) : undefined;
  if (finerVerdict && excessOf(driver, finerVerdict) < (run.finished ? excessOf(driver, verdict!) / 2 : Infinity))
    return withVerdict(driver.plan, finer!.run, finerVerdict);
  for (let retry = 0; retry < RETRY.times && verdict && run.checkpoints?.tolerance; retry++) {
    if (!isWorthRetrying(driver, run, verdict)) break;
    const excess = excessOf(driver, verdict);
    const tolerance = run.checkpoints.tolerance / Math.min(RETRY.mostTighter, 10 * excess);
    const better = solveAgain(
      varyingAttempt(driver, tolerance, { isGuarded: true, allowance: 4 * (verdict.cost ?? 0) }),
    );
    const betterVerdict = better.judged && estimate(driver, better.judged);
    if (!better.run.finished || !betterVerdict || !(excessOf(driver, betterVerdict) < excess / 2)) break;
    [run, verdict] = [better.run, betterVerdict];
  }
  return withVerdict(driver.plan, run, verdict);
}

/** Solves a plan. A run that fails is a result too: it keeps its finite part, and says why among its diagnostics. */
export function solve(plan: Plan, options: SolveOptions = {}): Run {
  const started = performance.now();
  const { driver, attempt, stopped } = firstAttempt(new Driver(plan, options.onProgress));
  const solveBy = (way: Attempt, asked: SolveOptions = { plotWidth: options.plotWidth }): Outcome => {
    const { run, judged } = carryOut(driver, way, asked, started);
    return {
      run: stopped && run.finished ? { ...run, stopped } : run,
      judged: judged && { ...judged, skipsLargest: options.skipLargestError },
    };
  };
  let remote: RemoteCheck | undefined;
  const startCheck: StartCheck = (effort) => (remote = options.skipError ? undefined : options.startCheck?.(effort));
  try {
    const first = solveBy(attempt, { ...options, startCheck: options.startCheck && startCheck });
    if (options.endOnly) return first.run;
    options.onFirstResult?.(first.run);
    return options.skipError ? first.run : verified(driver, first, solveBy);
  } finally {
    remote?.stop();
  }
}
