import { tabulate } from '../numerics/vector';
import { Envelope } from '../solve/output/envelope';
import { Slices } from '../solve/output/slices';
import { Trail } from '../solve/output/trail';
import type { Plan } from '../solve/plan';
import type { Replay } from '../solve/replay';
import type { Plot, Run, Trace } from '../solve/run';
import { pointsInAStep, replayFor } from './replaying';
import { seriesName, seriesReader } from './series';
import type { Series, ViewOptions } from './types';

const POINTS_PER_SLICE = 64;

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

  protected visit(time: number, state: Float64Array): void {
    const values = this.read(time, state);
    this.slices.add(time, time, values, values);
  }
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
  const again = replayFor(plan, run, options);
  const arePositions = series.every((one) => one < system.size);
  const envelope = new Envelope(again.observer, again.span, width, {
    from: again.from,
    plotted: arePositions ? series : [],
  });
  const points = Math.max(4, pointsInAStep(plan, run, again, POINTS_PER_SLICE * width));
  const others = arePositions
    ? undefined
    : new SeriesEnvelope(again, width, series.length, seriesReader(system, series), points);
  again.play(others ? [envelope, others] : [envelope]);
  const plot = envelope.plot() as Plot;
  return others
    ? { ...plot, solution: series.map((one, at) => others.slices.trace(at, seriesName(system, one))) }
    : plot;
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
