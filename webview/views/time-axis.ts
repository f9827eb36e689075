import type { Plot, Trace } from '../../src/solve/run';
import type { Outline } from '../../src/views/outline';
import type { Extent } from '../../src/views/view-settings';
import type { Drawing, Rules, Veil } from '../charts/drawing';
import { type PageState, type Received, summaryOf, windowOf } from '../state';
import type { Store } from '../store';

/** The time that all figures share, from left to right even if the run goes backwards. */
export function timeAxis(store: Store, { time, variable }: Outline): Pick<Drawing, 'x' | 'link'> {
  const { state } = store;
  const summary = summaryOf(state);
  const reached = summary && summary.endTime !== time.start ? summary.endTime - time.start : time.end - time.start;
  // A run that ended early keeps some room to say so, but does not shrink to a sliver.
  const isSliver = reached / (time.end - time.start) < 1 / 3;
  const end = summary?.run.stopped ? time.start + reached : isSliver ? time.start + 1.25 * reached : time.end;
  const bounds = { min: Math.min(time.start, end), max: Math.max(time.start, end) };
  return {
    x: { title: variable, ...(windowOf(state) ?? bounds), reverse: end < time.start },
    link: { bounds, isZoomed: state.viewSettings.window !== undefined, zoom: (extent) => store.zoom(extent) },
  };
}

/** The recomputed window if it is of this run and holds most of the time in view. Until then, the whole run. */
export function plotInView({ whole, zoomed }: Received, window: Extent | undefined): Plot | undefined {
  if (!window || !zoomed || zoomed.runNumber < (whole?.runNumber ?? 0)) return whole?.plot;
  const shared = Math.min(window.max, zoomed.window.max) - Math.max(window.min, zoomed.window.min);
  return shared > (window.max - window.min) / 2 ? zoomed.plot : whole?.plot;
}

/** More lines than this would hide the curves. */
const MOST_EVENTS_MARKED = 48;

/** A line at each reset and impulse in view. */
export function eventMarks(state: PageState, { min, max }: Extent): Rules[] {
  const x = summaryOf(state)?.eventTimes?.filter((t) => t >= min && t <= max) ?? [];
  // Bounces that accumulate would make a solid bar.
  const apart = [...x].reduce<number[]>(
    (kept, t) => (Math.abs(t - (kept.at(-1) ?? Infinity)) < (max - min) / 150 ? kept : [...kept, t]),
    [],
  );
  return apart.length > 0 && apart.length <= MOST_EVENTS_MARKED ? [{ kind: 'rules', x: apart, colour: 'quiet' }] : [];
}

/** Veils the times that the run did not reach. */
export function unreached(state: PageState): Veil[] {
  const summary = summaryOf(state);
  const isCancelled = !summary && state.status?.status.kind === 'cancelled';
  const from = isCancelled
    ? state.whole?.plot.solution[0]?.t.at(-1)
    : summary?.run.finished
      ? undefined
      : summary?.endTime;
  return from === undefined ? [] : [{ kind: 'veil', from, label: 'not reached' }];
}

/** Veils the times at which the solution's error is too large, or else those that the run did not reach. */
export function doubtful(state: PageState): Veil[] {
  const from = summaryOf(state)?.run.error?.trustedUntil;
  return typeof from === 'number' ? [{ kind: 'veil', from, label: 'not to be trusted' }] : unreached(state);
}

/** The end of a blow-up would dwarf all the rest, and so may the tail of an eigenfunction. Neither sets a scale. */
export function scaledUntil(state: PageState): number | undefined {
  const summary = summaryOf(state);
  if (!summary || state.viewSettings.window) return undefined;
  const { run, findings, escapeTime } = summary;
  const isDoubtful = typeof run.error?.trustedUntil === 'number';
  return findings.shot ? run.error?.trustedUntil : !run.finished || isDoubtful ? escapeTime : undefined;
}

export function upTo(trace: Trace, time: number | undefined): Trace {
  const { t, min, max } = trace;
  const end = time === undefined ? -1 : t.findIndex((one) => (one - time) * (time - t[0]) > 0);
  return end > 0 ? { ...trace, min: min.subarray(0, end), max: max.subarray(0, end) } : trace;
}
