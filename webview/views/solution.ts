import type { Trace } from '../../src/solve/run';
import type { Band } from '../charts/drawing';
import { bandOf, describeRange, extentOf, legendOf, meanThickness, sharedTitle } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { seriesChooser } from '../controls/choosers';
import { onPage } from '../dom';
import { formatNumber } from '../format';
import { summaryOf, windowOf } from '../state';
import type { Store } from '../store';
import { measured } from './measures';
import { doubtful, eventMarks, plotInView, scaledUntil, timeAxis, upTo } from './time-axis';
import { awaited, faint, type Plots } from './view';

/** Wide bands go behind, so that they do not hide the rest. */
function bandsOf(traces: readonly Trace[], names: readonly string[]): Band[] {
  return traces
    .map((trace) => ({ trace, thickness: meanThickness(trace) }))
    .sort((a, b) => b.thickness - a.thickness)
    .map(({ trace }) => bandOf(trace, seriesColour(names.indexOf(trace.name))));
}

/** The chosen series against time, in a figure for each `plot:` line. */
export function solutionPlots(store: Store): Plots {
  const chooser = onPage(() => seriesChooser(store));
  return {
    reads: ['whole', 'zoomed', 'summary', 'status', 'measures'],
    cards(state, outline) {
      const { whole, pinned } = state;
      if (!whole?.plot.solution.length) return awaited('solution', 'Solution');
      const [own, kept] = [state, pinned].map((received) => plotInView(received, windowOf(state))?.solution ?? []);
      const all = own.map(({ name }) => name);
      const axis = timeAxis(store, outline);
      const until = scaledUntil(state);
      const events = eventMarks(state, axis.x);
      return (whole?.groups ?? [all]).map((names, at) => {
        const [traces, behind] = [own, kept].map((list) => list.filter(({ name }) => names.includes(name)));
        const { remarks, snaps } = measured(state, names, axis);
        const sized = typeof until === 'number' ? traces.map((trace) => upTo(trace, until)) : [...traces, ...behind];
        const ranges = traces.map(({ name, min, max }) => describeRange(name, min, max));
        return {
          name: 'solution',
          heading: whole?.groups ? sharedTitle(names).replace(/^value$/, 'Solution') : 'Solution',
          detail:
            typeof until === 'number' && !summaryOf(state)?.findings.shot ? 'it grows out of the plot' : undefined,
          remarks,
          controls: at === 0 ? chooser(outline, all) : undefined,
          drawing: {
            ...axis,
            snaps,
            y: { title: sharedTitle(names), ...extentOf(sized.flatMap(({ min, max }) => [min, max])) },
            marks: [...events, ...bandsOf(behind, names).map(faint), ...bandsOf(traces, names), ...doubtful(state)],
            legend: [
              ...legendOf(names),
              ...events.map(({ colour }) => ({ label: 'event', colour, shape: 'dashes' as const })),
            ],
            description: `For ${axis.x.title} from ${formatNumber(axis.x.min, 6)} to ${formatNumber(axis.x.max, 6)}: ${ranges.join(', ')}.`,
          },
        };
      });
    },
  };
}
