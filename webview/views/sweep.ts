import type { Stability } from '../../src/analysis/findings';
import type { Outline } from '../../src/views/outline';
import type { SweepPlot } from '../../src/views/sweep-results';
import type { SweepPicture } from '../../src/worker/page-messages';
import type { Card, Curve, Drawing, LegendEntry } from '../charts/drawing';
import { describeRange, extentOf, legendOf, logarithmicAxis, onAxis, sharedTitle } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { formatCount } from '../format';
import { tabOf } from '../state';
import { chartDrawing } from './chart';
import { STABILITY_COLOURS } from './orbit';
import { dotSize } from './planes';
import { awaited, faint, type Plots } from './view';

/** Up to this many runs are each marked by a dot. */
const MOST_DOTTED = 60;

const NOTHING_TO_DRAW =
  'Say what to draw of each run, as in plot: max(abs(q)), or add a section: for a bifurcation diagram.';

/** A response curve jumps at its folds, so it has no line. An unstable point is hollow, which needs no colour to see. */
function responseMarks({ curves, stabilities = [] }: SweepPlot): { marks: Curve[]; legend: LegendEntry[] } {
  const present = (Object.keys(STABILITY_COLOURS) as Stability[]).filter((kind) => stabilities.includes(kind));
  const isAlone = curves.length === 1;
  const marks = curves.flatMap(({ x, y }, at) =>
    present.flatMap((kind): Curve[] => {
      const dots = { kind: 'dots', x, y: y.map((value, k) => (stabilities[k] === kind ? value : NaN)) } as const;
      const solid: Curve = { ...dots, colour: isAlone ? STABILITY_COLOURS[kind] : seriesColour(at), size: 6 };
      return kind === 'unstable' ? [solid, { ...dots, colour: 'paper', size: 3 }] : [solid];
    }),
  );
  const kinds = present.map((label): LegendEntry => ({
    label: label === 'unstable' ? 'unstable (hollow)' : label,
    colour: isAlone ? STABILITY_COLOURS[label] : 'quiet',
    shape: 'dot',
  }));
  return { marks, legend: [...legendOf(curves.map(({ name }) => name)), ...kinds] };
}

/** A ring round each point whose run has a warning. */
function doubtMarks({ curves, doubts = [] }: SweepPlot): { marks: Curve[]; legend: LegendEntry[] } {
  const codes = new Set(doubts.filter(Boolean));
  if (codes.size === 0) return { marks: [], legend: [] };
  const marks = curves.flatMap(({ x, y }): Curve[] => {
    const dots = { kind: 'dots', x, y: y.map((value, k) => (doubts[k] ? value : NaN)) } as const;
    const size = x.length <= MOST_DOTTED ? 10 : 6;
    return [
      { ...dots, colour: STABILITY_COLOURS.unstable, size },
      { ...dots, colour: 'paper', size: size / 2 },
    ];
  });
  const label = codes.size === 1 && codes.has('stop-not-reached') ? 'stop not reached' : 'in doubt: see the warning';
  return { marks, legend: [{ label, colour: STABILITY_COLOURS.unstable, shape: 'dot' }] };
}

function drawingOf(sweep: SweepPicture, plot: SweepPlot, pinned?: SweepPlot): Drawing {
  const { kind, against, curves } = plot;
  const names = curves.map(({ name }) => name);
  const kept = pinned?.curves.filter(({ name }) => names.includes(name)) ?? [];
  const all = [...curves, ...kept];
  const y =
    kind === 'drift'
      ? logarithmicAxis(
          'largest change',
          all.map((curve) => curve.y.map(Math.log10)),
        )
      : { title: sharedTitle(names), ...extentOf(all.map((curve) => curve.y)) };
  const marksOf = ({ name, x, y: values }: SweepPlot['curves'][number]): Curve[] => {
    const points = {
      x,
      y: kind === 'drift' ? onAxis(values.map(Math.log10), y) : values,
      colour: seriesColour(names.indexOf(name)),
    };
    if (kind === 'bifurcation') return [{ ...points, kind: 'dots', size: Math.min(2.5, dotSize(x.length)) }];
    const dots: Curve[] = x.length <= MOST_DOTTED ? [{ ...points, kind: 'dots', size: 4 }] : [];
    return [{ ...points, kind: 'line', name }, ...dots];
  };
  const own = plot.stabilities ? responseMarks(plot) : { marks: curves.flatMap(marksOf), legend: legendOf(names) };
  const doubts = doubtMarks(plot);
  const isSwept = against === sweep.name && sweep.range.min < sweep.range.max;
  return {
    x: { title: against, ...(isSwept ? sweep.range : extentOf(all.map(({ x }) => x))) },
    y,
    marks: [...kept.flatMap(marksOf).map(faint), ...own.marks, ...doubts.marks],
    legend: [...own.legend, ...doubts.legend],
    description: `Against ${against}: ${curves.map(({ name, y }) => describeRange(name, y)).join(', ')}.`,
  };
}

function headingOf({ kind, against, curves }: SweepPlot, { hasBalance }: Outline): string {
  if (kind === 'bifurcation') return 'Bifurcation diagram';
  if (kind === 'results')
    return curves.length === 1 ? `${curves[0].name} against ${against}` : `Sweep against ${against}`;
  if (hasBalance) return `Largest change against ${against}`;
  return `${curves.every(({ name }) => name === 'energy') ? 'Energy error' : 'Errors of the invariants'} against ${against}`;
}

export function sweepPlots(): Plots {
  return {
    reads: ['sweep', 'status'],
    cards(state, outline) {
      const sweep = state.sweep?.sweep;
      if (!sweep || (sweep.plots.length + sweep.charts.length === 0 && sweep.isRunning))
        return awaited('sweep', 'Sweep');
      const { done, total, plots, charts } = sweep;
      const common = {
        name: 'sweep',
        detail: `${done < total ? `${done.toLocaleString('en-US')} of ` : ''}${formatCount(total, 'run')}`,
        isBehind: state.status?.status.kind === 'draft',
      };
      const count = tabOf(state) === 'sweep' ? undefined : 1;
      if (charts.length > 0) {
        return charts.slice(0, count).map((chart) => ({
          ...common,
          heading: chart.edges ? 'Stability chart' : `Chart of ${chart.name}`,
          drawing: chartDrawing(chart),
        }));
      }
      if (plots.length === 0)
        return [{ name: 'sweep', heading: 'Sweep', note: sweep.failure ? 'No run has finished.' : NOTHING_TO_DRAW }];
      return plots.slice(0, count).map((plot, at): Card => {
        const pinned = state.pinned.sweep?.sweep.plots[at];
        return {
          ...common,
          heading: headingOf(plot, outline),
          drawing: drawingOf(
            sweep,
            plot,
            pinned?.kind === plot.kind && pinned.against === plot.against ? pinned : undefined,
          ),
        };
      });
    },
  };
}
