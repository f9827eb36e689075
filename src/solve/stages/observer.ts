import { fastest } from '../../compile/functions';
import type { System, VectorFunction } from '../../compile/system';
import type { Jump, Snapshot } from '../run';

/** The latest, least and greatest value of each position and then of each watched quantity, over the steps seen. */
export class Observer {
  readonly last: Float64Array;
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** What jumps have added to each watched quantity. It is left out of the values. */
  readonly jumped: Float64Array;
  private readonly watched: Float64Array;
  /** A copy, if it is read: a view of a new short array costs more. */
  private readonly velocity: Float64Array;
  private readonly evaluate: VectorFunction['evaluate'];

  constructor(readonly system: System) {
    const count = system.size + system.watched.values.outputs;
    this.last = new Float64Array(count);
    this.min = new Float64Array(count);
    this.max = new Float64Array(count);
    this.watched = this.last.subarray(system.size);
    this.evaluate = fastest(system.watched.values);
    this.velocity = new Float64Array(system.watched.values.usesVelocity ? system.initial.length - system.size : 0);
    this.jumped = new Float64Array(this.watched.length);
    this.reset();
  }

  reset(): void {
    this.min.fill(Infinity);
    this.max.fill(-Infinity);
  }

  see(time: number, x: Float64Array, v: Float64Array): void {
    const { last, system } = this;
    for (let i = 0; i < system.size; i++) last[i] = x[i];
    this.evaluate(time, x, v, this.watched);
    for (let i = 0; i < this.jumped.length; i++) this.watched[i] -= this.jumped[i];
    this.widen(last, last);
  }

  /** The energy that an impact takes is no error of the method. */
  skipJump({ t, before, state }: Jump): void {
    const { values, invariants } = this.system.watched;
    const [from, to] = [before, state].map((y) => {
      const watched = new Float64Array(values.outputs);
      values.evaluate(t, y, y.slice(this.system.size), watched);
      return watched;
    });
    invariants.forEach((_, i) => (this.jumped[i] += to[i] - from[i]));
  }

  seeState(time: number, state: Float64Array): void {
    const { velocity } = this;
    for (let i = 0; i < velocity.length; i++) velocity[i] = state[this.system.size + i];
    this.see(time, state, velocity);
  }

  /** Takes in what an observer that knows of no jumps has seen. */
  absorb({ last, min, max }: Observer): void {
    const { size } = this.system;
    for (let i = 0; i < last.length; i++) {
      const jumped = i < size ? 0 : this.jumped[i - size];
      this.last[i] = last[i] - jumped;
      if (min[i] - jumped < this.min[i]) this.min[i] = min[i] - jumped;
      if (max[i] - jumped > this.max[i]) this.max[i] = max[i] - jumped;
    }
  }

  /** Takes in extremes that were gathered elsewhere. NaN is passed over. */
  widen(min: Float64Array, max: Float64Array): void {
    for (let i = 0; i < this.min.length; i++) {
      if (min[i] < this.min[i]) this.min[i] = min[i];
      if (max[i] > this.max[i]) this.max[i] = max[i];
    }
  }
}

/** The distance of the positions from `exact:`, for a system that has it. */
export function exactError(system: System, { t, state }: Snapshot): number {
  const { values } = system.watched;
  const watched = new Float64Array(values.outputs);
  values.evaluate(t, state, state.subarray(system.size), watched);
  return watched[values.outputs - 1];
}
