import { evenlySpread, tabulate } from '../../numerics/vector';
import type { Integrator, Span } from '../integrator/integrator';
import type { InvariantReport, Plot, Snapshot } from '../run';
import type { Observer } from '../stages/observer';
import { type Listener, stepsUntil } from '../integrator/integrate';
import { Slices } from './slices';

/** A system with more positions than this has a few evenly spread ones plotted. */
const ALL_PLOTTED = 16;
const SOME_PLOTTED = 8;

/** Points inside steps for each slice: enough to find the peaks of an oscillation. */
const POINTS_PER_SLICE = 32;
const MOST_POINTS_IN_A_STEP = 16384;

/** Points times unknowns in a whole plot, which thins those of a large system. */
const POINT_WORK = 2e6;

function plottedPositions(size: number): number[] {
  return evenlySpread(size <= ALL_PLOTTED ? size : SOME_PLOTTED, size);
}

/** Gathers the drift of the invariants and, given a width, the plot. */
export class Envelope implements Listener {
  private readonly plotted: readonly number[];
  private readonly positions: Slices;
  private readonly watched: Slices;
  private readonly atStart: Float64Array;
  private readonly pointsPerSlice: number;
  private step = 0;
  /** The inner points that the coming step gets, and would like to get. */
  private points = 0;
  private wanted = 0;
  private spent = { slice: -1, points: 0 };

  constructor(
    private readonly observer: Observer,
    private readonly span: Span,
    private readonly width?: number,
    /** For a part of a run: where the integrator is, at or before the span's start, and the positions to draw. */
    part?: { readonly from: Snapshot; readonly plotted: readonly number[] },
  ) {
    const { size, watched, initial, settings } = observer.system;
    this.plotted = part?.plotted ?? (width ? plottedPositions(size) : []);
    this.positions = new Slices(span, width ?? 1, this.plotted);
    this.watched = new Slices(
      span,
      width ?? 1,
      tabulate(watched.values.outputs, (index) => size + index),
    );
    this.pointsPerSlice = width ? Math.min(POINTS_PER_SLICE, POINT_WORK / (size * width)) : 0;
    observer.seeState(settings.time.value.start, initial);
    this.atStart = observer.last.slice(size);
    const { t, state } = part?.from ?? { t: span.start, state: initial };
    observer.reset();
    observer.seeState(t, state);
    this.flush(t, t);
  }

  allow(integrator: Integrator, step: number): number {
    const { positions, spent, pointsPerSlice } = this;
    const slice = positions.sliceAt(integrator.time + step);
    if (slice !== spent.slice) [spent.slice, spent.points] = [slice, 0];
    const slicesCrossed = (step * positions.count) / (this.span.end - this.span.start);
    this.step = step;
    this.wanted =
      integrator.curve && spent.points < pointsPerSlice ? integrator.curve.pointsWanted(2 * slicesCrossed) : 0;
    this.points = Math.floor(Math.min(this.wanted, MOST_POINTS_IN_A_STEP, pointsPerSlice * Math.max(1, slicesCrossed)));
    return this.points > 0 ? 1 : stepsUntil(integrator, step, positions.endOf(slice));
  }

  look(integrator: Integrator, from: number): void {
    const { step, points } = this;
    if (points > 0) {
      integrator.curve?.trace({ count: points, even: 4 * points >= this.wanted }, (theta, x) => {
        const time = from + theta * step;
        this.positions.add(time, time, x, x);
        // Those of a step that reaches into a slice mostly fall before it.
        if (this.positions.sliceAt(time) === this.spent.slice) this.spent.points++;
      });
    }
    this.flush(Math.abs(integrator.time - from) > Math.abs(step) ? from + step : integrator.time, integrator.time);
  }

  invariants(): InvariantReport[] {
    const { system, last } = this.observer;
    return system.watched.invariants.map((name, index) => {
      const [start, end] = [this.atStart[index], last[system.size + index]];
      return { name, start, end, drift: Math.max(this.watched.reach(index, start), Math.abs(end - start)) };
    });
  }

  plot(): Plot | undefined {
    if (!this.width) return undefined;
    const { system } = this.observer;
    const { invariants, hasExact } = system.watched;
    return {
      solution: this.plotted.map((position, index) => this.positions.trace(index, system.componentName(position))),
      invariants: invariants.map((name, index) => this.watched.trace(index, name, this.atStart[index])),
      error: hasExact ? this.watched.trace(invariants.length, 'error') : undefined,
    };
  }

  private flush(first: number, last: number): void {
    const { observer } = this;
    this.positions.add(first, last, observer.min, observer.max);
    this.watched.add(first, last, observer.min, observer.max);
    observer.reset();
  }
}
