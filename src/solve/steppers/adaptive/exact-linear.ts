import type { Method } from '../../../methods/method';
import { multiplyDense } from '../../../numerics/dense';
import type { LinearFlow } from '../../../numerics/linear-flow';
import { NO_VECTOR, scattered } from '../../../numerics/vector';
import { POINTS_PER_PERIOD } from '../dense-output';
import { type DenseOutput, Outcome } from '../stepper';
import { NANOSECONDS } from './costs';
import type { AdaptiveStepper, ErrorNorm } from './stepper';

/** The exact solution of y' = A y + b. The flow is that of (y, 1), and so has one more component. */
export class ExactLinearStepper implements AdaptiveStepper, DenseOutput {
  readonly errorOrder = 4;
  readonly leastShare = 1;
  readonly evaluations = 0;
  readonly iterations = 0;
  readonly denseOutput = this;
  readonly stepCost: number;
  readonly state: Float64Array;
  readonly origin: Float64Array;
  readonly trial: Float64Array;
  readonly error: Float64Array;
  cost = 0;
  private readonly point: Float64Array;
  private readonly y: Float64Array;
  private step = 0;
  private norm?: ErrorNorm;

  constructor(
    readonly method: Method,
    private readonly matrix: Float64Array,
    private readonly flow: LinearFlow,
  ) {
    const size = Math.sqrt(matrix.length) - 1;
    [this.state, this.origin, this.trial, this.error] = [0, 1, 2, 3].map(() => new Float64Array(size));
    this.point = new Float64Array(size + 1);
    this.y = this.point.subarray(0, size);
    this.stepCost = exactStepCost(size);
  }

  start(_time: number, y: Float64Array): void {
    this.state.set(y);
  }

  attempt(_time: number, step: number, norm: ErrorNorm): Outcome {
    const { origin, trial, error } = this;
    [this.step, this.norm] = [step, norm];
    origin.set(this.state);
    this.interpolate(1, trial);
    // A steep decay would be lost in the rounding of its start.
    for (let i = 0; i < error.length; i++)
      error[i] = Number.EPSILON * origin[i] * Math.min(2 ** 40, Math.abs(origin[i] / trial[i]) || 0);
    this.cost += this.stepCost;
    return Outcome.done;
  }

  rounding(out: Float64Array): void {
    out.fill(0);
  }

  accept(): void {
    this.state.set(this.trial);
  }

  interpolate(theta: number, out: Float64Array): void {
    this.returnToOrigin();
    this.flow.advance(theta * this.step, this.point);
    out.set(this.y);
  }

  stateAt(theta: number): Float64Array {
    this.interpolate(theta, this.y);
    return this.y.slice();
  }

  /** By the fourth derivative, in which a ripple of 1e-4 of a size shows with a tenth of its frequency. */
  periods(): number {
    const { point, matrix } = this;
    const sizes = this.norm!.sizes();
    this.returnToOrigin();
    for (let order = 0; order < 4; order++)
      multiplyDense(
        matrix,
        point.map((value) => value * this.step),
        point,
      );
    const angle = sizes.reduce((most, size, i) => Math.max(most, Math.abs(point[i] / size) || 0), 0) ** (1 / 4);
    return Math.min(angle, 2 ** this.flow.levels) / (2 * Math.PI);
  }

  pointsWanted(forSmoothness: number): number {
    return Math.floor(Math.max(POINTS_PER_PERIOD * this.periods(), forSmoothness));
  }

  /** Each point is one product on from the last. A second, shorter one keeps uneven points out of step. */
  trace(...[{ count, even }, visit]: Parameters<DenseOutput['trace']>): void {
    const { flow, point } = this;
    const units = this.step / flow.unit;
    const level = Math.min(flow.levels, Math.round(Math.log2(units / (count + 1))));
    this.returnToOrigin();
    for (let [index, passed] = [0, 2 ** level]; passed < units; index++, passed += 2 ** level) {
      if (level < 0) flow.advance(2 ** level * flow.unit, point);
      else flow.leap(level, point);
      visit(passed / units, this.y, NO_VECTOR);
      const extra = Math.floor(level * scattered(index));
      if (even || level <= 0) continue;
      flow.leap(extra, point);
      passed += 2 ** extra;
    }
  }

  release(): void {}

  private returnToOrigin(): void {
    this.point.fill(1).set(this.origin);
  }
}

export function exactStepCost(size: number): number {
  return 2 * NANOSECONDS.step + 2 * NANOSECONDS.plainTerm * (size + 4) ** 2;
}
