import type { System } from '../../compile/system';
import type { ErrorNorm } from '../steppers/adaptive/stepper';
import { REACH, type Stretch, stretchesOf, TINY } from '../steppers/adaptive/sizes';

/** A force that is this many times the bound on its rounding is more than rounding. */
const DRIVEN = 4;

/**
 * The size of each component of y, and the error norm that follows. A size is the peak so far, or `REACH` times the
 * present value if that is less, so a value that has decayed keeps its digits in case it matters later. No unit enters.
 */
export class Scales implements ErrorNorm {
  tolerance = 0;
  /** The state that the step under way begins with. */
  from: Float64Array;
  /** Whether components that begin the step at exactly 0 go unmeasured. */
  forgivesZeros = false;
  /** The largest magnitude of each component so far. A field has its own in all its elements, after `peaks()`. */
  private readonly peak: Float64Array;
  private readonly size: Float64Array;
  /** The part of an estimate that is rounding, and the sum of those that were not negligible. */
  private readonly floor: Float64Array;
  readonly noise: Float64Array;
  /** 1 for a component that some step has moved by far more than its floor. */
  readonly isDriven: Uint8Array;
  private readonly stretches: readonly Stretch[];
  /** The largest magnitude in each field at the start of the step, and at the end of the last attempt. */
  private readonly atStart: Float64Array;
  private readonly atEnd: Float64Array;
  private isSpread = false;
  hasFloor = false;

  /** With a `reach` of Infinity, sizes never fall. */
  constructor(
    system: System,
    initial: Float64Array,
    private readonly reach = REACH,
  ) {
    [this.peak, this.size, this.floor, this.noise] = [0, 1, 2, 3].map(() => new Float64Array(initial.length));
    this.isDriven = new Uint8Array(initial.length);
    this.stretches = stretchesOf(system);
    [this.atStart, this.atEnd] = [0, 1].map(() => new Float64Array(this.stretches.length));
    this.from = initial;
    this.restart(initial);
  }

  /** Takes in a state that no step has led to. */
  restart(y: Float64Array): void {
    this.from = y;
    this.of(y, y);
    this.accept(y);
  }

  /** Takes in the two states of a leg, and its peaks if it has kept them. A field's is in its first element. */
  absorb(origin: Float64Array, end: Float64Array, steps: number, peaks?: Float64Array): void {
    const { peak, noise, floor } = this;
    for (let i = 0; this.hasFloor && i < noise.length; i++) noise[i] += Math.max(0, steps - 2) * floor[i];
    for (let i = 0; peaks && i < peak.length; i++) peak[i] = Math.max(peak[i], peaks[i]);
    this.restart(origin);
    this.of(end, end);
    this.accept(end);
    this.from = end;
  }

  of(error: Float64Array, trial: Float64Array): number {
    const { peak, floor, from, tolerance, reach, stretches } = this;
    let ratio = 0;
    for (let at = 0; at < stretches.length; at++) {
      const stretch = stretches[at];
      if (stretch.isShared) ratio = Math.max(ratio, this.ofField(at, error, trial));
      else {
        for (let i = stretch.from; i < stretch.to; i++) {
          const end = Math.abs(trial[i]);
          const size = Math.min(Math.max(peak[i], end), reach * Math.max(Math.abs(from[i]), end, TINY));
          const isForgiven = this.forgivesZeros && from[i] === 0;
          ratio = Math.max(
            ratio,
            0 * end + (isForgiven ? 0 : Math.abs(error[i]) / (tolerance * size + floor[i] + TINY)),
          );
        }
      }
    }
    return ratio;
  }

  /** The step to `trial`, which was measured last, stands. */
  accept(trial: Float64Array): void {
    const { peak, size, from, reach, stretches, atStart, atEnd, floor, noise } = this;
    for (let at = 0; at < stretches.length; at++) {
      const stretch = stretches[at];
      if (stretch.isShared) {
        size[stretch.from] = this.fieldSize(at);
        peak[stretch.from] = Math.max(peak[stretch.from], (atStart[at] = atEnd[at]));
      } else {
        for (let i = stretch.from; i < stretch.to; i++) {
          const end = Math.abs(trial[i]);
          peak[i] = Math.max(peak[i], end);
          size[i] = Math.min(peak[i], reach * Math.max(Math.abs(from[i]), end, TINY));
        }
      }
    }
    for (let i = 0; this.hasFloor && i < floor.length; i++) {
      noise[i] += floor[i];
      if (Math.abs(trial[i] - from[i]) > DRIVEN * floor[i]) this.isDriven[i] = 1;
    }
    this.isSpread = false;
  }

  sizes(): Float64Array {
    if (!this.isSpread) this.spread(this.size);
    this.isSpread = true;
    return this.size;
  }

  peaks(): Float64Array {
    return this.spread(this.peak);
  }

  /** Takes the rounding of an estimate, if that is not negligible beside what some component is allowed. */
  setFloor(rounding: Float64Array): void {
    const { floor, tolerance } = this;
    const sizes = this.sizes();
    this.hasFloor = false;
    for (let i = 0; i < floor.length; i++) this.hasFloor ||= rounding[i] > (tolerance * sizes[i]) / 10;
    if (!this.hasFloor) return void floor.fill(0);
    floor.set(rounding);
    for (const { from, to, isShared } of this.stretches) {
      for (let i = from; isShared && i < to; i++) floor[from] = Math.max(floor[from], floor[i]);
    }
    this.spread(floor);
  }

  floors(): Float64Array {
    return this.floor;
  }

  private spread(values: Float64Array): Float64Array {
    for (const { from, to, isShared } of this.stretches) if (isShared) values.fill(values[from], from, to);
    return values;
  }

  /** A field that has decayed below the rounding of its peak is let go. */
  private fieldSize(at: number): number {
    const peak = Math.max(this.peak[this.stretches[at].from], this.atEnd[at]);
    return Math.min(peak, this.reach * Math.max(this.atStart[at], this.atEnd[at], Number.EPSILON * peak, TINY));
  }

  private ofField(at: number, error: Float64Array, trial: Float64Array): number {
    const { from, to } = this.stretches[at];
    let largest = 0;
    let worst = 0;
    let probe = 0;
    for (let i = from; i < to; i++) {
      const value = Math.abs(trial[i]);
      const miss = Math.abs(error[i]);
      if (value > largest) largest = value;
      if (miss > worst) worst = miss;
      probe += value + miss;
    }
    this.atEnd[at] = largest;
    if (this.forgivesZeros && this.atStart[at] === 0) return 0 * probe;
    return 0 * probe + worst / (this.tolerance * this.fieldSize(at) + this.floor[from] + TINY);
  }
}
