import { tabulate } from '../numerics/vector';
import type { Span } from '../solve/integrator/integrator';
import type { Plot, Run, Trace } from '../solve/run';

/** Below this part of its end, an axis without limits does not begin. */
const LEAST_START = 1e-18;
const MOST_DECADES = 24;
/** Equal slices of a decade are 3.9 times as wide at its start as on average, on a logarithmic axis. */
const CROWDING = 4;

function joined(parts: readonly Trace[], windows: readonly Span[]): Trace {
  // A part runs on to the nearest points beyond its window, which its neighbours draw better.
  const [least, most] = [Math.min(...windows.map(({ start }) => start)), Math.max(...windows.map(({ end }) => end))];
  const column = (key: 't' | 'min' | 'max'): Float64Array =>
    Float64Array.from(
      parts.flatMap((part, at) => {
        const { start, end } = windows[at];
        const [from, to] = [start > least ? start : -Infinity, end < most ? end : Infinity];
        return [...part[key].filter((_, row) => part.t[row] > from && part.t[row] <= to)];
      }),
    );
  return { name: parts[0].name, t: column('t'), min: column('min'), max: column('max') };
}

/** A plot for a logarithmic time axis: each decade has its own slices. From t = 0 it begins below the shortest step. */
export function byDecades(run: Run, span: Span, width: number, plotOf: (window: Span, width: number) => Plot): Plot {
  const [least, end] = [Math.min(span.start, span.end), Math.max(span.start, span.end)];
  const first = Math.max(LEAST_START * end, Math.min(end / 1000, run.stepRange?.min ?? run.step));
  const start = least > 0 ? least : first;
  if (!(start < end && end > 0)) return plotOf(span, width);
  const count = Math.min(MOST_DECADES, Math.ceil(Math.log10(end / start)));
  const edge = (at: number): number => (at === count ? end : start * (end / start) ** (at / count));
  const windows = tabulate(count, (at) => ({ start: edge(at), end: edge(at + 1) }));
  const isBackward = span.end < span.start;
  if (isBackward) windows.reverse();
  const plots = windows.map((window) =>
    plotOf(isBackward ? { start: window.end, end: window.start } : window, Math.ceil((CROWDING * width) / count)),
  );
  const whole = (pick: (plot: Plot) => Trace): Trace => joined(plots.map(pick), windows);
  const [{ solution, invariants, error }] = plots;
  return {
    solution: solution.map((_, at) => whole((plot) => plot.solution[at])),
    invariants: invariants.map((_, at) => whole((plot) => plot.invariants[at])),
    error: error && whole((plot) => plot.error!),
  };
}
