import { type Attempt, constantAttempt, endingAt, varyingAttempt } from './attempt';
import type { March, Span } from './control/march';
import { type Listener, stepsUntil } from './follow/follow';
import type { Marches } from './marches';
import type { Run, Snapshot } from './run';
import { Observer } from './stepper/observer';

/** A run with up to this many evaluations, times unknowns, is replayed from its start, and so bit for bit. */
const CHEAP = 4e6;

/** A run, or a part of it, about to be taken again. */
export interface Replay {
  readonly marches: Marches;
  /** It stands at `from`, which is the last end of a step that is not within the part. */
  readonly march: March;
  readonly from: Snapshot;
  readonly observer: Observer;
  /** The part, cut to the time that the run reached. */
  readonly span: Span;
  /** Takes the march through the part. */
  play(listeners: readonly Listener[]): void;
}

/** The attempt that gave a run, from one of its states on. */
function attemptFrom(all: Marches, run: Run, from: Snapshot): { marches: Marches; attempt: Attempt } {
  const { start, end: lastTime } = all.plan.system.settings.time.value;
  const tolerance = run.checkpoints?.tolerance;
  // Only a step given in the file goes on regardless of a stop.
  const end = run.stopped && all.plan.steps === undefined ? run.end.t : lastTime;
  const marches = all.part(from, end);
  marches.tuning = { ...all.tuning, frequency: run.frequency ?? all.tuning.frequency };
  if (tolerance !== undefined)
    return { marches, attempt: varyingAttempt(marches, tolerance * ((end - from.t) / (end - start))) };
  const attempt = constantAttempt(marches, Math.round(marches.duration / run.step));
  return { marches, attempt: run.stopped && end === lastTime ? endingAt(attempt, run.end) : attempt };
}

function until(hasArrived: () => boolean, allow: Listener['allow']): Listener {
  const listener = {
    hasSeenEnough: false,
    allow,
    look: () => void (listener.hasSeenEnough = hasArrived()),
  };
  return listener;
}

export function replay(all: Marches, run: Run, window?: Span): Replay {
  const { system } = all.plan;
  const { start, end } = system.settings.time.value;
  const direction = Math.sign(end - start);
  const within = (time: number): number =>
    direction * Math.max(direction * start, Math.min(direction * run.end.t, direction * time));
  const span = { start: within(window?.start ?? start), end: within(window?.end ?? end) };

  const isBefore = ({ t }: Snapshot): boolean => direction * (t - span.start) <= 0 && t !== run.end.t;
  const isDear = run.evaluations * system.size > CHEAP || (run.modulation && all.resolvesPeriods);
  const checkpoint = isDear ? run.checkpoints?.states.findLast(isBefore) : undefined;
  const { marches, attempt } = attemptFrom(all, run, checkpoint ?? { t: start, state: system.initial });
  const observer = new Observer(system);
  const march = attempt.begin(observer);
  const wouldEnter = (): boolean => direction * (march.time + march.nextStep() - span.start) > 0;
  const skipping = until(wouldEnter, (_, step) => stepsUntil(march, step, span.start));
  if (!wouldEnter()) marches.run(march, 'solving', [skipping]);

  const leaving = until(
    () => direction * (march.time - span.end) >= 0,
    (_, step) => stepsUntil(march, step, span.end),
  );
  const play = (listeners: readonly Listener[]): void => {
    if (span.start !== span.end) marches.run(march, 'solving', [...listeners, leaving]);
    march.release();
  };
  return { marches, march, from: { t: march.time, state: march.state() }, observer, span, play };
}
