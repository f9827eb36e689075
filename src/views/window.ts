import { tabulate } from '../numerics/vector';
import type { Listener } from '../solve/integrator/integrate';
import { Envelope } from '../solve/output/envelope';
import { Slices } from '../solve/output/slices';
import { type ChosenFormulas, SmoothPieces } from '../solve/output/smooth-pieces';
import { Trail } from '../solve/output/trail';
import type { Plan } from '../solve/plan';
import type { Replay } from '../solve/replay';
import type { Plot, Run, Trace } from '../solve/run';
import { formulasAmong } from './formulas';
import { pointsInAStep, replayFor } from './replaying';
import { seriesSamples } from './samples';
import { seriesName, seriesReader } from './series';
import type { Series, ViewOptions } from './types';

const POINTS_PER_SLICE = 64;
/** These many points in a piece, of about a period at most, find its peak to 1%. A plot with more pieces is a band anyway. */
const PIECES = { points: 24, most: 10_000 };
/** With a point in fewer than one slice of so many, a curve shows its corners. */
const SPARSE = 8;

/** The envelope of any series. Unlike positions they are not followed by the kernel, so it looks at every step. */
class SeriesEnvelope extends Trail {
  readonly slices: Slices;

  constructor(
    { from, span }: Replay,
    width: number,
    count: number,
    private readonly read: ReturnType<typeof seriesReader>,
    points: number,
  ) {
    super(from, { most: points, forSmoothness: points / 16 });
    this.slices = new Slices(
      span,
      width,
      tabulate(count, (index) => index),
    );
    this.visit(from.t, from.state);
  }

  visit(time: number, state: Float64Array): void {
    const values = this.read(time, state);
    this.slices.add(time, time, values, values);
  }
}

/** Adds points where a formula needs more than the steps have. */
function formulaPoints(plan: Plan, { span }: Replay, formulas: ChosenFormulas, envelope: SeriesEnvelope): Listener {
  const y = plan.system.initial.slice();
  return new SmoothPieces(formulas, plan.system, span, PIECES.most, (path, from, to) => {
    for (let at = 0; at < PIECES.points && to - from < path.length; at++) {
      const offset = from + ((to - from) * (at + 1 / 2)) / PIECES.points;
      path.stateAt(offset, y);
      envelope.visit(path.timeAt(offset), y);
    }
  });
}

/** For a window so far inside a step that it has few of that step's points. */
function sampledTraces(plan: Plan, run: Run, series: readonly Series[], count: number, options: ViewOptions): Trace[] {
  const { times, columns } = seriesSamples(plan, run, series, count, options);
  const t = Float64Array.from(times);
  return columns.map((column, at) => {
    const values = Float64Array.from(column);
    return { name: seriesName(plan.system, series[at]), t, min: values, max: values };
  });
}

/** The plot of a part of a run, at the full width, for any choice of series. */
export function timeWindow(
  plan: Plan,
  run: Run,
  series: readonly Series[],
  width: number,
  options: ViewOptions = {},
): Plot {
  const { system } = plan;
  const isAdaptive = plan.steps === undefined;
  const formulas = isAdaptive && run.steps * system.size <= PIECES.most ? formulasAmong(system, series) : undefined;
  const again = replayFor(plan, run, options, formulas !== undefined);
  const arePositions = series.every((one) => one < system.size);
  const envelope = new Envelope(again.observer, again.span, width, {
    from: again.from,
    plotted: arePositions ? series : [],
  });
  const points = Math.max(4, pointsInAStep(plan, run, again, POINTS_PER_SLICE * width));
  const others = arePositions
    ? undefined
    : new SeriesEnvelope(again, width, series.length, seriesReader(system, series), points);
  again.play(
    others ? [envelope, others, ...(formulas ? [formulaPoints(plan, again, formulas, others)] : [])] : [envelope],
  );
  const plot = envelope.plot() as Plot;
  const solution = others
    ? series.map((one, at) => others.slices.trace(at, seriesName(system, one), 0, true))
    : plot.solution;
  const { start, end } = again.span;
  const isSparse = isAdaptive && options.window && start !== end && solution[0]?.t.length < width / SPARSE;
  return { ...plot, solution: isSparse ? sampledTraces(plan, run, series, Math.ceil(width / 2), options) : solution };
}

/** The envelope of one function of the state. */
export function envelopeOf(
  plan: Plan,
  run: Run,
  name: string,
  read: ReturnType<typeof seriesReader>,
  width: number,
  options: ViewOptions,
): Trace {
  const again = replayFor(plan, run, options);
  const points = Math.max(4, pointsInAStep(plan, run, again, POINTS_PER_SLICE * width));
  const envelope = new SeriesEnvelope(again, width, 1, read, points);
  again.play([envelope]);
  return envelope.slices.trace(0, name);
}
