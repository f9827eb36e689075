import { scattered } from '../../../numerics/vector';
import type { Observer } from '../../stages/observer';

/** About this many steps get the dear velocity in any case; fewer of a large system. */
const SHOTS = { most: 1000, least: 50, timesSize: 2e4 };

/** While the cheap velocity serves, it is checked this many times less often. */
const TRUST = 4;

/** The part of an invariant's drift that may be due to the cheap velocity. */
const SLACK = 0.1;

/** The present point of a two-step method. */
export interface Point {
  readonly time: number;
  readonly position: Float64Array;
  /** By interpolation, which is cheap. */
  roughVelocity(): Float64Array;
  velocity(): Float64Array;
}

/**
 * Shows the steps of a two-step method to an observer, so that its invariants have the method's own error.
 * The cheap velocity serves while it is seen to make no difference; if it does, only the dear one is shown.
 */
export class Watcher {
  private readonly stride: number;
  private readonly atStart: Float64Array;
  private readonly values: Float64Array;
  private readonly drift: Float64Array;
  private readonly gap: Float64Array;
  /** Invariants that depend on the velocity are then NaN, which an observer passes over. */
  private readonly unknown: Float64Array;
  private trustsRough = true;
  private due = 0;

  constructor(
    private readonly observer: Observer,
    startTime: number,
    state: Float64Array,
    steps: number,
  ) {
    const { size, watched } = observer.system;
    this.stride = steps / Math.max(SHOTS.least, Math.min(SHOTS.most, SHOTS.timesSize / size));
    this.atStart = new Float64Array(watched.values.outputs);
    this.values = this.atStart.slice();
    this.drift = new Float64Array(watched.invariants.length);
    this.gap = this.drift.slice();
    this.unknown = new Float64Array(size).fill(NaN);
    watched.values.evaluate(startTime, state.subarray(0, size), state.subarray(size), this.atStart);
  }

  show(n: number, point: Point, isLast: boolean): void {
    const { observer, values, atStart, drift, gap } = this;
    const { time, position } = point;
    const { size, watched } = observer.system;
    const isDue = isLast || n >= this.due;
    if (drift.length === 0 || !(isDue || this.trustsRough)) return observer.see(time, position, this.unknown);
    const rough = point.roughVelocity();
    watched.values.evaluate(time, position, rough, values);
    if (!isDue && drift.every((known, i) => this.isWithin(values[i] - atStart[i], (1 + SLACK) * known, i))) {
      return observer.see(time, position, rough);
    }
    observer.see(time, position, point.velocity());
    for (let i = 0; i < drift.length; i++) {
      const value = observer.last[size + i];
      drift[i] = Math.max(drift[i], Math.abs(value - atStart[i]));
      gap[i] = Math.max(gap[i], Math.abs(value - values[i]));
    }
    this.trustsRough = gap.every((largest, i) => this.isWithin(largest, SLACK * drift[i], i));
    // Uneven strides do not keep step with an oscillation.
    if (isDue) this.due = n + Math.floor(this.stride * (this.trustsRough ? TRUST : 1) * (0.5 + scattered(n)));
  }

  private isWithin(difference: number, bound: number, invariant: number): boolean {
    return Math.abs(difference) <= bound + 8 * Number.EPSILON * Math.abs(this.atStart[invariant]);
  }
}
