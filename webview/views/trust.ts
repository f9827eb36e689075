import { rangeOf } from '../charts/series';
import { type PageState, summaryOf, windowOf } from '../state';

/** Rounding alone leaves no more than this. */
const BEST = 1e-14;

/**
 * The error of the run in the time in view, as a part of a series' size. Nothing until that is known, and nothing where
 * the run is not to be trusted.
 */
export function relativeError(state: PageState): number | undefined {
  const { run, size = 0 } = summaryOf(state) ?? {};
  const { start = 0, end = 1 } = state.outline?.outline.time ?? {};
  if (!run?.error) return undefined;
  const { relative = 0, max = run.error.end, trustedUntil } = run.error;
  if (typeof trustedUntil !== 'number') return Math.max(relative, size > 0 ? max / size : 0, BEST);
  const window = windowOf(state);
  // Up to that time it is under a hundredth.
  return window && (end > start ? window.max <= trustedUntil : window.min >= trustedUntil) ? 0.01 : undefined;
}

/** The largest magnitude of a series in the whole run, which its error goes by. */
export function sizeOfSeries({ whole }: PageState, name: string): number {
  const trace = whole?.plot.solution.find((one) => one.name === name);
  const { min, max } = rangeOf(trace ? [trace.min, trace.max] : []);
  return Math.max(-min, max, 0);
}
