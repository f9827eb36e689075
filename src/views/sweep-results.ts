import type { Cycle, Stability } from '../analysis/findings';
import type { Sweep, SweepAxis } from '../compile/system';
import type { Diagnostic } from '../language/diagnostic';
import type { Overrides } from '../language/settings';
import { zeroContour } from '../numerics/contour';
import { csvLine } from '../text/csv';
import { brief } from '../text/numbers';
import { counted } from '../text/words';
import type { Path, Series, SweepPoint } from './types';

/** What a worker needs to solve a sweep at any of its values. */
export interface SweepSource {
  readonly text: string;
  readonly overrides: Overrides;
  /** What is kept of each crossing of `section:`. */
  readonly crossingSeries: readonly Series[];
}

/** In a chart, `values` are those of the first sweep for every run, row by row. */
export interface SweepTask extends Pick<Sweep, 'name' | 'values' | 'second' | 'results' | 'plots'> {
  readonly source: SweepSource;
  readonly crossingNames: readonly string[];
  /** Whether each run is a periodic solution. In a single sweep it then starts from the one before. */
  readonly isPeriodic: boolean;
}

export interface SweptPoint extends SweepPoint {
  /** The step times the highest frequency of M, if the file gives the step. */
  readonly hOmega?: number;
  /** Handed on to the next run, and not kept. */
  readonly cycle?: Cycle;
}

/** In the order of the values, with gaps for those still to come. */
export type SweptPoints = readonly (SweptPoint | undefined)[];

export interface SweepPlot {
  readonly kind: 'results' | 'drift' | 'bifurcation';
  readonly against: string;
  readonly curves: readonly (Path & { readonly name: string })[];
  /** Of the periodic solution at each point. */
  readonly stabilities?: readonly (Stability | undefined)[];
  /** For each point the code of its run's first warning, if it has one. */
  readonly doubts?: readonly (string | undefined)[];
}

/** A bifurcation diagram has about this many dots at most. */
const MOST_DOTS = 100_000;

function bifurcation({ name, values, crossingNames }: SweepTask, points: readonly SweptPoint[]): SweepPlot {
  const kept = Math.min(400, Math.ceil(MOST_DOTS / values.length));
  const columns = points.map(({ crossings }) =>
    crossings.filter((_, at) => at % crossingNames.length === 0).slice(-kept),
  );
  const x = Float64Array.from(columns.flatMap((column, at) => Array.from(column, () => points[at].value)));
  const y = Float64Array.from(columns.flatMap((column) => [...column]));
  return { kind: 'bifurcation', against: name, curves: [{ name: crossingNames[0], x, y }] };
}

function invariantNames(points: readonly SweptPoint[]): string[] {
  return [...new Set(points.flatMap(({ invariants }) => invariants.map(({ name }) => name)))];
}

function driftOf({ invariants }: SweptPoint, wanted: string): number {
  return invariants.find(({ name }) => name === wanted)?.drift ?? NaN;
}

/** The plots of a sweep so far. A run that failed leaves a gap. */
export function sweepPlots(task: SweepTask, swept: SweptPoints): SweepPlot[] {
  if (task.second) return [];
  const points = swept.filter((point) => point !== undefined);
  const column = (read: (point: SweptPoint) => number): Float64Array => Float64Array.from(points, read);
  const values = column(({ value }) => value);
  const result = (index: number): Float64Array => column(({ results }) => results[index]);
  const stabilities = task.isPeriodic ? points.map(({ stability }) => stability) : undefined;
  const doubts = points.map(({ warnings }) => warnings[0]?.code);
  const plots = task.plots.map(({ series, against }): SweepPlot => {
    const x = against === undefined ? values : result(against);
    const curves = series.map((index) => ({ name: task.results[index], x, y: result(index) }));
    return {
      kind: 'results',
      against: against === undefined ? task.name : task.results[against],
      curves,
      stabilities,
      doubts,
    };
  });
  if (task.crossingNames.length > 0) plots.unshift(bifurcation(task, points));

  const hOmegas = column(({ hOmega }) => hOmega ?? NaN);
  const known = hOmegas.filter(Number.isFinite);
  // Where h omega hardly moves, something else is being studied.
  const followsHOmega = known.length > 1 && Math.abs(known[0] - known[known.length - 1]) > 0.1 * known[0];
  const x = followsHOmega ? hOmegas : values;
  const curves = invariantNames(points).map((name) => ({ name, x, y: column((point) => driftOf(point, name)) }));
  return curves.length > 0 ? [...plots, { kind: 'drift', against: followsHOmega ? 'hω' : task.name, curves }] : plots;
}

export function placeIn({ name, second }: SweepTask, { value, other }: SweptPoint): string {
  return `${name} = ${brief(value, 9)}${second ? `, ${second.name} = ${brief(other!, 9)}` : ''}`;
}

/** One quantity over two sweeps. Its cells go row by row, and those still to come are NaN. */
export interface SweepChart {
  readonly name: string;
  readonly axes: readonly [SweepAxis, SweepAxis];
  readonly cells: Float64Array;
  /** If the cells are the growth in a period: the edges of stability, where det(M - I) or det(M + I) is 0. */
  readonly edges?: readonly Path[];
}

export function sweepCharts(task: SweepTask, swept: SweptPoints): SweepChart[] {
  const { name, values, second, results, plots, isPeriodic } = task;
  if (!second) return [];
  const axes = [{ name, values: values.slice(0, values.length / second.values.length) }, second] as const;
  const cellsOf = (read: (point: SweptPoint) => number | undefined): Float64Array =>
    Float64Array.from(swept, (point) => (point && read(point)) ?? NaN);
  const asked = [...new Set(plots.flatMap(({ series }) => series))].filter(
    (at) => results[at] !== 'amplitude' || swept.some((point) => point && point.results[at] > 0),
  );
  const charts: SweepChart[] = asked.map((at) => ({
    name: results[at],
    axes,
    cells: cellsOf((point) => point.results[at]),
  }));
  const points = swept.filter((point) => point !== undefined);
  if (!isPeriodic)
    return charts.length > 0
      ? charts
      : invariantNames(points).map((one) => ({
          name: `drift of ${one}`,
          axes,
          cells: cellsOf((point) => driftOf(point, one)),
        }));
  const growth = cellsOf((point) =>
    point.stability === 'unstable'
      ? Math.log(point.results[results.indexOf('largest multiplier')])
      : point.stability && 0,
  );
  return [
    {
      name: 'growth in a period, ln |μ|',
      axes,
      cells: growth,
      edges: [0, 1].map((at) =>
        zeroContour({ x: axes[0].values, y: axes[1].values, values: cellsOf((point) => point.determinants?.[at]) }),
      ),
    },
    ...charts,
  ];
}

/** One warning for each kind that the runs have, with the values that it concerns. */
export function sweepWarnings(task: SweepTask, swept: SweptPoints): Diagnostic[] {
  const all = swept.flatMap((point) => point?.warnings.map((warning) => ({ warning, point })) ?? []);
  return [...new Set(all.map(({ warning }) => warning.code))].map((code) => {
    const [first, ...others] = all.filter(({ warning }) => warning.code === code);
    const more = others.length > 0 ? `, and likewise at ${counted(others.length, 'other value')}` : '';
    return { ...first.warning, message: `At ${placeIn(task, first.point)}${more}: ${first.warning.message}` };
  });
}

/** A row for each value, or with `crossings` one for each crossing that was kept. */
export function sweepTable(
  task: SweepTask,
  swept: SweptPoints,
  crossings: boolean,
): { names: string[]; rows: number[][] } {
  const points = swept.filter((point) => point !== undefined);
  const invariants = invariantNames(points);
  const hasHOmega = invariants.length > 0 && points.some(({ hOmega }) => hOmega !== undefined);
  const crossingNames = crossings ? task.crossingNames : [];
  const width = crossingNames.length;
  const rows = points.flatMap((point) => {
    const row = [
      point.value,
      ...(task.second ? [point.other!] : []),
      ...(hasHOmega ? [point.hOmega ?? NaN] : []),
      ...point.results,
    ];
    row.push(...invariants.map((name) => driftOf(point, name)));
    if (point.crossings.length === 0 || width === 0) return [[...row, ...crossingNames.map(() => NaN)]];
    const crossing = (_: unknown, at: number): number[] => [
      ...row,
      ...point.crossings.subarray(at * width, (at + 1) * width),
    ];
    return Array.from({ length: point.crossings.length / width }, crossing);
  });
  const drifts = invariants.map((name) => `drift of ${name}`);
  return {
    names: [
      task.name,
      ...(task.second ? [task.second.name] : []),
      ...(hasHOmega ? ['h omega'] : []),
      ...task.results,
      ...drifts,
      ...crossingNames,
    ],
    rows,
  };
}

export function sweepCsv(task: SweepTask, swept: SweptPoints): string {
  const { names, rows } = sweepTable(task, swept, true);
  return [names, ...rows].map(csvLine).join('\n');
}
