import type { Conditions, ResetRole } from '../../compile/events';
import type { System } from '../../compile/system';
import { NO_VECTOR } from '../../numerics/vector';

/** What the equations and the resets do to some conditions, at one point. Results are new arrays. */
export class Motion {
  private readonly still: Float64Array;

  constructor(
    private readonly system: System,
    private readonly conditions: Conditions,
  ) {
    this.still = new Float64Array(system.initial.length);
  }

  /** y', with the modes as they are. */
  slope(time: number, y: Float64Array): Float64Array {
    const slope = new Float64Array(y.length);
    this.system.firstOrder.evaluate(time, y, NO_VECTOR, slope);
    return slope;
  }

  /** The first or second derivatives of the conditions, where y moves with this velocity. */
  rates(order: number, time: number, y: Float64Array, velocity = this.slope(time, y)): Float64Array {
    const code = order === 1 ? this.conditions.rates() : this.conditions.secondRates();
    const rates = new Float64Array(code.outputs);
    code.evaluate(time, y, velocity, rates);
    return rates;
  }

  /** How much those change with a change of the velocity. */
  response(order: number, time: number, y: Float64Array, direction: Float64Array): Float64Array {
    const unmoved = this.rates(order, time, y, this.still);
    return this.rates(order, time, y, direction).map((rate, i) => rate - unmoved[i]);
  }

  /** Writes the values of a reset, found from the state `before`, into y. */
  reset({ targets, values }: ResetRole, time: number, before: Float64Array, y: Float64Array): void {
    const results = new Float64Array(targets.length);
    // A view of a short array would move it out of V8's heap, which costs far more than a copy.
    values.evaluate(time, before, before.slice(this.system.size), results);
    targets.forEach((target, at) => (y[target] = results[at]));
  }

  /**
   * If a reset is an impact, which stops or reverses a motion through its wall towards `side`: the direction of the
   * jump, which is also that of the wall's force on a body at rest there.
   */
  impact(index: number, role: ResetRole, side: number, time: number, y: Float64Array): Float64Array | undefined {
    const unit = (target: number): Float64Array => this.still.map((_, i) => Number(i === target));
    const gradient = role.targets.map((target) => this.response(2, time, y, unit(target))[index]);
    const steepest = Math.max(...gradient.map(Math.abs));
    if (!(steepest > 0)) return undefined;
    const speed = Math.max(...role.targets.map((target, at) => (gradient[at] === 0 ? 0 : Math.abs(y[target]))), 1);
    const jumpOf = (before: Float64Array): Float64Array => {
      const after = before.slice();
      this.reset(role, time, before, after);
      return after.map((value, i) => value - before[i]);
    };
    const approaching = y.slice();
    role.targets.forEach((target, at) => (approaching[target] += (side * speed * gradient[at]) / steepest));
    const atRest = jumpOf(y);
    const direction = jumpOf(approaching).map((value, i) => value - atRest[i]);
    const along = (of: (target: number) => number): number =>
      role.targets.reduce((sum, target, at) => sum + side * gradient[at] * of(target), 0);
    const undone = -along((target) => direction[target]) / along((target) => approaching[target] - y[target]);
    return undone > 1 - 1e-6 ? direction : undefined;
  }
}
