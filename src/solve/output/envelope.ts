import { evenlySpread, tabulate } from '../../numerics/vector';
import { type Integrator, type Span, timeResolution } from '../integrator/integrator';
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
    private readonly whole: Span,
    private readonly width?: number,
    /** For a part of a run: where the integrator is, at or before the span's start, and the positions to draw. */
    part?: { readonly from: Snapshot; readonly plotted: readonly number[] },
    /** If a stop may end the run at any time, the slices begin narrow and widen as it goes. */
    private mayStop = false,
  ) {
    const { size, watched, initial, settings } = observer.system;
    this.plotted = part?.plotted ?? (width ? plottedPositions(size) : []);
    const span = whole;
    const count = (width ?? 1) * (mayStop ? 2 : 1);
    this.positions = new Slices(span, count, this.plotted);
    this.watched = new Slices(
      span,
      count,
      tabulate(watched.values.outputs, (index) => size + index),
    );
    this.pointsPerSlice = width ? Math.min(POINTS_PER_SLICE, POINT_WORK / (size * count)) : 0;
    observer.seeState(settings.time.value.start, initial);
    this.atStart = observer.last.slice(size);
    const { t, state } = part?.from ?? { t: span.start, state: initial };
    observer.reset();
    observer.seeState(t, state);
    this.flush(t, t);
  }

  allow(integrator: Integrator, step: number): number {
    const { positions, spent, pointsPerSlice } = this;
    if (this.mayStop) this.makeRoom(integrator.time + step);
    const slice = positions.sliceAt(integrator.time + step);
    if (slice !== spent.slice) [spent.slice, spent.points] = [slice, 0];
    const slicesCrossed = (step * positions.count) / (positions.span.end - positions.span.start);
    this.step = step;
    this.wanted =
      integrator.denseOutput && spent.points < pointsPerSlice
        ? integrator.denseOutput.pointsWanted(2 * slicesCrossed)
        : 0;
    this.points = Math.floor(Math.min(this.wanted, MOST_POINTS_IN_A_STEP, pointsPerSlice * Math.max(1, slicesCrossed)));
    return this.points > 0 ? 1 : stepsUntil(integrator, step, positions.endOf(slice));
  }

  look(integrator: Integrator, from: number): void {
    const { step, points } = this;
    if (points > 0) {
      integrator.denseOutput?.trace({ count: points, even: 4 * points >= this.wanted }, (theta, x) => {
        const time = from + theta * step;
        this.positions.add(time, time, x, x);
        // Those of a step that reaches into a slice mostly fall before it.
        if (this.positions.sliceAt(time) === this.spent.slice) this.spent.points++;
      });
    }
    this.flush(
      Math.abs(integrator.time - from) > 1.001 * Math.abs(step) ? from + step : integrator.time,
      integrator.time,
    );
  }

  /** For a long run, which may be cancelled: from now on the slices cover only the time that it has reached. */
  widenFrom(time: number): void {
    const { whole, positions, watched } = this;
    const part = 2 ** Math.ceil(Math.log2((time - whole.start) / (whole.end - whole.start)));
    if (this.mayStop || positions.count % 2 === 1 || !(part > 0 && part < 1 / 4)) return;
    for (const slices of [positions, watched]) slices.narrow(part);
    this.mayStop = true;
  }

  invariants(): InvariantReport[] {
    const { system, last, jumped } = this.observer;
    return system.watched.invariants.map((name, index) => {
      const [start, end] = [this.atStart[index], last[system.size + index]];
      return {
        name,
        start,
        end: end + jumped[index],
        drift: Math.max(this.watched.reach(index, start), Math.abs(end - start)),
      };
    });
  }

  /** The largest distance from `exact:` at the end of a step. */
  largestError(): number {
    return this.watched.reach(this.observer.system.watched.invariants.length, 0);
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

  private makeRoom(time: number): void {
    const { positions, watched, whole } = this;
    const reach = (end: number): number => (end - whole.start) / (whole.end - whole.start);
    if (this.step === 0) {
      const part =
        2 **
        Math.ceil(Math.log2(Math.max(reach(time), (1e4 * timeResolution(whole)) / Math.abs(whole.end - whole.start))));
      positions.span = watched.span = {
        start: whole.start,
        end: whole.start + Math.min(1, part) * (whole.end - whole.start),
      };
    }
    while (reach(time) > reach(positions.span.end) && reach(positions.span.end) < 3 / 4) {
      positions.widen();
      watched.widen();
    }
  }

  private flush(first: number, last: number): void {
    const { observer } = this;
    this.positions.add(first, last, observer.min, observer.max);
    this.watched.add(first, last, observer.min, observer.max);
    observer.reset();
  }
}
