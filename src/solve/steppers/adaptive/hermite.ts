import type { VectorFunction } from '../../../compile/system';
import { NO_VECTOR } from '../../../numerics/vector';
import type { DenseOutput } from '../stepper';

/** Points inside a step of a method that has a curve of its own. */
const POINTS = { forSmoothness: 8, most: 2 ** 16 };

/** A dense output for any method: cubics between the ends of a step, and the points of its curve if it has one. */
export class HermiteOutput {
  private readonly thetas: number[] = [];
  private readonly states: Float64Array[] = [];
  private readonly slopes: Float64Array[] = [];
  private count = 0;
  private time = 0;
  private step = 0;

  /** The field gives y'. */
  constructor(private readonly field: VectorFunction) {}

  set(time: number, step: number, from: Float64Array, to: Float64Array, denseOutput?: DenseOutput): void {
    [this.time, this.step, this.count] = [time, step, 0];
    this.add(0, from, NO_VECTOR);
    const count = Math.min(POINTS.most, denseOutput?.pointsWanted(POINTS.forSmoothness) ?? 0);
    if (count >= 2)
      denseOutput?.trace({ count, even: true, withVelocity: true }, (theta, x, v) => this.add(theta, x, v));
    this.add(1, to, NO_VECTOR);
  }

  at(theta: number, out: Float64Array): void {
    const { thetas, states, slopes } = this;
    let [low, high] = [0, this.count - 1];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (thetas[middle] <= theta) low = middle;
      else high = middle;
    }
    const width = thetas[high] - thetas[low];
    const [s, h] = [(theta - thetas[low]) / width, width * this.step];
    for (let i = 0; i < out.length; i++) {
      // Hairer, Norsett and Wanner 1993, II.6.7.
      const rise = states[high][i] - states[low][i];
      const bend = (1 - 2 * s) * rise + (s - 1) * h * slopes[low][i] + s * h * slopes[high][i];
      out[i] = (1 - s) * states[low][i] + s * states[high][i] + s * (s - 1) * (bend || 0);
    }
  }

  private add(theta: number, x: Float64Array, v: Float64Array): void {
    const { count, field } = this;
    const y = (this.states[count] ??= new Float64Array(field.outputs));
    y.set(x);
    if (x.length < y.length) y.set(v, x.length);
    this.thetas[count] = theta;
    field.evaluate(this.time + theta * this.step, y, NO_VECTOR, (this.slopes[count] ??= y.slice()));
    this.count++;
  }
}
