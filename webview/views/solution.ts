import type { Trace } from '../../src/solve/run';
import type { Band } from '../charts/drawing';
import { bandOf, describeRange, extentOf, legendOf, meanThickness, sharedTitle } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { seriesChooser } from '../controls/choosers';
import { formatNumber } from '../format';
import { summaryOf } from '../state';
import type { Store } from '../store';
import { doubtful, eventMarks, plotInView, timeAxis } from './time-axis';
import { faint, type Plots } from './view';

/** Wide bands go behind, so that they do not hide the rest. */
function bandsOf(traces: readonly Trace[], names: readonly string[]): Band[] {
  return traces
    .map((trace) => ({ trace, thickness: meanThickness(trace) }))
    .sort((a, b) => b.thickness - a.thickness)
    .map(({ trace }) => bandOf(trace, seriesColour(names.indexOf(trace.name))));
}

function upTo(trace: Trace, time: number): Trace {
  const { t, min, max } = trace;
  const end = t.findIndex((one) => (one - time) * (time - t[0]) > 0);
  return end > 0 ? { ...trace, min: min.subarray(0, end), max: max.subarray(0, end) } : trace;
}

/** The chosen series against time, in a figure for each `plot:` line. */
export function solutionPlots(store: Store): Plots {
  const chooser = seriesChooser(store);
  return {
    reads: ['whole', 'zoomed', 'summary', 'status'],
    cards(state, outline) {
      const { whole, pinned, wishes } = state;
      const [own, kept] = [state, pinned].map((received) => plotInView(received, wishes.window)?.solution ?? []);
      const all = own.map(({ name }) => name);
      const axis = timeAxis(store, outline);
      const events = eventMarks(state, axis.x);
      return (whole?.groups ?? [all]).map((names, at) => {
        const [traces, behind] = [own, kept].map((list) => list.filter(({ name }) => names.includes(name)));
        // The tail of an eigenfunction that cannot be trusted may dwarf all the rest.
        const until = summaryOf(state)?.findings.shot && summaryOf(state)?.run.error?.trustedUntil;
        const sized = typeof until === 'number' ? traces.map((trace) => upTo(trace, until)) : [...traces, ...behind];
        const ranges = traces.map(({ name, min, max }) => describeRange(name, min, max));
        return {
          name: 'solution',
          heading: whole?.groups ? sharedTitle(names).replace(/^value$/, 'Solution') : 'Solution',
          controls: at === 0 ? chooser(outline, all) : undefined,
          drawing: {
            ...axis,
            y: { title: sharedTitle(names), ...extentOf(sized.flatMap(({ min, max }) => [min, max])) },
            marks: [...events, ...bandsOf(behind, names).map(faint), ...bandsOf(traces, names), ...doubtful(state)],
            legend: [
              ...legendOf(names),
              ...events.map(({ colour }) => ({ label: 'event', colour, shape: 'dashes' as const })),
            ],
            description: `For t from ${formatNumber(axis.x.min, 6)} to ${formatNumber(axis.x.max, 6)}: ${ranges.join(', ')}.`,
          },
        };
      });
    },
  };
}
