import { type Attempt, constantAttempt, searchesSteps, varyingAttempt } from './attempt';
import type { Driver } from './driver';
import { type Listener, stepsUntil } from './integrator/integrate';
import type { Integrator, Span } from './integrator/integrator';
import type { Plan } from './plan';
import type { Run, Snapshot } from './run';
import { Observer } from './stages/observer';

/** A run with up to this many evaluations, times unknowns, is replayed from its start, and so bit for bit. */
const CHEAP = 4e6;

/** A run, or a part of it, about to be taken again. */
export interface Replay {
  readonly driver: Driver;
  /** It stands at `from`, which is the last end of a step that is not within the part. */
  readonly integrator: Integrator;
  readonly from: Snapshot;
  readonly observer: Observer;
  /** The part, cut to the time that the run reached. */
  readonly span: Span;
  /** Takes the integrator through the part. */
  play(listeners: readonly Listener[]): void;
}

/** The attempt that gave a run, from one of its states on. */
function attemptFrom(all: Driver, run: Run, from: Snapshot): { driver: Driver; attempt: Attempt } {
  const { start, end: lastTime } = all.plan.system.settings.time.value;
  const { tolerance, care } = run.checkpoints ?? {};
  const isCut = searchesSteps(all.plan);
  const end = isCut && run.stopped ? run.end.t : lastTime;
  const driver = all.part(from, end);
  driver.stops = !isCut;
  driver.tuning = { ...all.tuning, frequency: run.frequency ?? all.tuning.frequency };
  const attempt =
    tolerance === undefined
      ? constantAttempt(driver, Math.round(driver.duration / run.step))
      : varyingAttempt(driver, all.plan.method ? tolerance : tolerance * ((end - from.t) / (end - start)), care);
  return { driver, attempt };
}

function until(hasArrived: () => boolean, allow: Listener['allow']): Listener {
  const listener = {
    hasSeenEnough: false,
    allow,
    look: () => void (listener.hasSeenEnough = hasArrived()),
  };
  return listener;
}

/** A window, or all the time, cut to what a run reached. */
export function reachedPart({ system }: Plan, run: Run, window?: Span): Span {
  const { start, end } = system.settings.time.value;
  const direction = Math.sign(end - start);
  const within = (time: number): number =>
    direction * Math.max(direction * start, Math.min(direction * run.end.t, direction * time));
  return { start: within(window?.start ?? start), end: within(window?.end ?? end) };
}

export function replay(all: Driver, run: Run, window?: Span): Replay {
  const { system } = all.plan;
  const { start, end } = system.settings.time.value;
  const direction = Math.sign(end - start);
  const span = reachedPart(all.plan, run, window);

  const isBefore = ({ t }: Snapshot): boolean => direction * (t - span.start) <= 0 && t !== run.end.t;
  const isDear = run.evaluations * system.size > CHEAP || (run.modulation && all.resolvesPeriods);
  const checkpoint = isDear ? run.checkpoints?.states.findLast(isBefore) : undefined;
  const { driver, attempt } = attemptFrom(all, run, checkpoint ?? { t: start, state: system.initial });
  const observer = new Observer(system);
  const integrator = attempt.begin(observer);
  const wouldEnter = (): boolean =>
    integrator.finished || direction * (integrator.time + integrator.nextStep() - span.start) > 0;
  const skipping = until(wouldEnter, (_, step) => stepsUntil(integrator, step, span.start));
  if (!wouldEnter()) driver.run(integrator, 'solving', [skipping]);

  const leaving = until(
    () => direction * (integrator.time - span.end) >= 0 && !(run.finished && span.end === run.end.t),
    (_, step) => stepsUntil(integrator, step, span.end),
  );
  const play = (listeners: readonly Listener[]): void => {
    if (span.start !== span.end) driver.run(integrator, 'solving', [...listeners, leaving]);
    integrator.release();
  };
  return { driver, integrator, from: { t: integrator.time, state: integrator.state() }, observer, span, play };
}
