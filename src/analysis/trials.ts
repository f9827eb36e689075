import { replaced } from '../compile/replace';
import type { System } from '../compile/system';
import { type Diagnostic, hasErrors } from '../language/diagnostic';
import { Driver } from '../solve/driver';
import type { Span } from '../solve/integrator/integrator';
import { listedTimes } from '../solve/output/sampler';
import type { Plan } from '../solve/plan';
import type { Run, RunOptions, Snapshot } from '../solve/run';
import { solve } from '../solve/solve';

// What the searches for a parameter, an orbit and a control share.

/** Reports that a search goes on, which also lets it be cancelled. */
export type Tick = () => void;

const PROGRESS_MILLISECONDS = 4;

export function tickOf({ onProgress }: RunOptions): Tick {
  let due = 0;
  return () => {
    if (!onProgress || performance.now() < due) return;
    onProgress({ phase: 'searching', fraction: 0 });
    due = performance.now() + PROGRESS_MILLISECONDS;
  };
}

/** The states at some times, in the run's direction, by `auto` from the system's start. They stop where the run does. */
export function statesAt(system: System, times: readonly number[], tolerance: number, tick: Tick): Float64Array[] {
  const plan: Plan = { system, tolerance };
  const driver = new Driver(plan, tick, { start: system.settings.time.value.start, end: times[times.length - 1] });
  return driver.statesAt(driver.auto(tolerance, 64), listedTimes(times), 'searching').map(({ state }) => state);
}

/** How a search ends. An error among the remarks means that it failed. */
export interface Verdict {
  /** When the search began, by `performance.now()`. */
  readonly started: number;
  readonly remarks: readonly Diagnostic[];
}

/** Solves the plan that a search has arrived at. The time of the search counts as setup. */
export function conclude(plan: Plan, options: RunOptions, { started, remarks }: Verdict): Run {
  const searching = (performance.now() - started) / 1000;
  // The first result would be shown without what was found.
  const run = solve(plan, { ...options, onFirstResult: undefined });
  return withRemarks({ ...run, seconds: { ...run.seconds, setup: run.seconds.setup + searching } }, remarks);
}

export function withRemarks(run: Run, remarks: readonly Diagnostic[]): Run {
  return { ...run, finished: run.finished && !hasErrors(remarks), diagnostics: [...remarks, ...run.diagnostics] };
}

const STEPS = { least: 256, most: 40_000 };

/** The ends of the first steps of a run. They are short enough to follow every oscillation. */
export function stepsOf(system: System, span: Span, tolerance: number, tick: Tick): Snapshot[] {
  const driver = new Driver({ system: replaced(system, { secondOrder: undefined }), tolerance }, tick, span);
  driver.resolvesPeriods = true;
  const integrator = driver.auto(tolerance, STEPS.least);
  const steps: Snapshot[] = [{ t: span.start, state: system.initial }];
  const listener = {
    hasSeenEnough: false,
    allow: () => 1,
    look: () =>
      void (listener.hasSeenEnough = steps.push({ t: integrator.time, state: integrator.state() }) > STEPS.most),
  };
  driver.run(integrator, 'searching', [listener]);
  integrator.release();
  return steps;
}
