import type { VectorFunction } from '../../../compile/system';
import { NO_VECTOR, scattered } from '../../../numerics/vector';

/** An estimate sums a dozen forces with weights of up to about this magnitude in all. */
const NOISE = 4 * Number.EPSILON;

/** Noise is passed on through this many equations: from a force to a velocity, a position, and what reads that. */
const DEPTH = 3;

/** A drive that grows like t^4 gains up to 6^4 in a step, as that is at most five times as long as the last. */
const MOST_GROWTH = 6 ** 4;

/** What the rounding of a force does to y over a step. Forces in balance are all rounding, and must not be chased. */
export class RoundingFloor {
  private readonly noise: Float64Array;
  private readonly here: Float64Array;
  private readonly there: Float64Array;
  private readonly moved: Float64Array;

  /** The field gives the accelerations if it has fewer outputs than y has components, and else y'. */
  constructor(
    private readonly field: VectorFunction,
    length: number,
  ) {
    [this.noise, this.here, this.there] = [0, 1, 2].map(() => new Float64Array(field.outputs));
    this.moved = new Float64Array(length);
  }

  /**
   * The time at which to bound the rounding of a step from y. That is its end, since a drive may begin at 0. But y does
   * not belong to that time, and an exponential of both, as in a diode, can then be vast and would excuse any error.
   */
  timeIn(time: number, step: number, y: Float64Array): number {
    const { field, here, there } = this;
    if (!field.usesTime) return time;
    this.apply(field.rounding(), time, y, here);
    this.apply(field.rounding(), time + step, y, there);
    return here.some((first, i) => first > 0 && there[i] > MOST_GROWTH * first) ? time : time + step;
  }

  /** The rounding of the field itself. It is overwritten by the next call. */
  ofField(time: number, y: Float64Array): Float64Array {
    const { noise } = this;
    this.apply(this.field.rounding(), time, y, noise);
    for (let i = 0; i < noise.length; i++) noise[i] = noise[i] < Infinity ? NOISE * noise[i] : 0;
    return noise;
  }

  over(step: number, time: number, y: Float64Array, out: Float64Array): void {
    const { here, there, moved } = this;
    const noise = this.ofField(time, y);
    const h = Math.abs(step);
    const first = y.length - noise.length;
    out.fill(0);
    // The n-th integral over the step has the factor h^n/n!.
    const widen = (i: number, force: number, round: number): void => {
      const n = first > 0 ? 2 * round + 1 : round + 1;
      if (!(force < Infinity)) return;
      out[first + i] = Math.max(out[first + i], (h * force) / n);
      if (first > 0) out[i] = Math.max(out[i], (h * h * force) / (n * (n + 1)));
    };
    let isSwamped = false;
    for (let i = 0; i < noise.length; i++) {
      widen(i, noise[i], 0);
      isSwamped ||= out[first + i] > 1e3 * Number.EPSILON * Math.abs(y[first + i]);
    }
    if (!isSwamped) return;
    this.apply(this.field, time, y, here);
    for (let round = 1; round < DEPTH; round++) {
      for (let i = 0; i < y.length; i++) moved[i] = y[i] + out[i] * (0.5 + scattered(i + round));
      this.apply(this.field, time, moved, there);
      for (let i = 0; i < noise.length; i++) widen(i, Math.abs(there[i] - here[i]), round);
    }
  }

  private apply(code: VectorFunction, time: number, y: Float64Array, out: Float64Array): void {
    code.evaluate(time, y, out.length < y.length ? y.subarray(out.length) : NO_VECTOR, out);
  }
}
