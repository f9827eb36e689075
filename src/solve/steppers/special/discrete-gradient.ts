import type { SecondOrderForm, VectorFunction } from '../../../compile/system';
import { gaussRule } from '../../../numerics/legendre';
import { multiplySparse } from '../../../numerics/sparse';
import { dotProduct, maxNorm, NO_VECTOR } from '../../../numerics/vector';
import type { Stages } from '../../stages/stages';
import { Register, ROUNDING } from '../../stages/workspace';
import { OwnForceStages } from './own-force';

/** Over a shorter distance a difference of U is mostly rounding, and a quadrature of f is exact to rounding. */
const SHORT = 1e-3;
const RULE = gaussRule(3);

/** The passes of a step after which a change as small as the noise of the quotients is good enough. */
const PATIENCE = 12;

/**
 * The stage is the midpoint of the segment from a to b, the positions at the ends of the step. Its force is a G with
 * G . (b - a) = U(a) - U(b), which keeps the energy. G is f there to first order, so Newton's method serves as it is.
 */
abstract class DiscreteGradientStages extends OwnForceStages {
  protected readonly a = this.vector();
  protected readonly b = this.vector();
  protected readonly delta = this.vector();
  protected potentialAtStart = 0;
  private readonly form = this.equation.system.secondOrder as SecondOrderForm;
  private readonly point = this.vector();
  private readonly value = this.vector();
  private evaluations = 0;
  private passes = 0;

  constructor(
    plain: Stages,
    private readonly isAdapted: boolean,
  ) {
    super(plain);
  }

  /** Writes G, and gives the rounding error of its quotients. Distances up to `short` must not be divided by. */
  protected abstract gradient(midpoint: Float64Array, short: number, out: Float64Array): number;

  override begin(): void {
    super.begin();
    const { a, work } = this;
    for (let mode = 0; mode < a.length; mode++) a[mode] = work.state[2 * mode];
    this.equation.basis.transform?.fromModes(a);
    this.potentialAtStart = this.potential(a);
    this.passes = work.registers[Register.iterationTarget] = 0;
  }

  protected force(_stage: number, midpoint: Float64Array, _v: Float64Array, out: Float64Array): number {
    const { a, b, delta, value } = this;
    for (let i = 0; i < a.length; i++) {
      b[i] = 2 * midpoint[i] - a[i];
      delta[i] = b[i] - a[i];
    }
    const noise = this.gradient(midpoint, SHORT * Math.min(1, maxNorm(midpoint)), out);
    this.allowFor(4 * this.step ** 2 * noise);
    if (!this.isAdapted) {
      multiplySparse(this.form.matrix, midpoint, value);
      for (let i = 0; i < out.length; i++) out[i] -= value[i];
    }
    const { evaluations } = this;
    this.evaluations = 0;
    return evaluations;
  }

  protected vector(): Float64Array {
    return new Float64Array(this.equation.basis.size);
  }

  protected potential(x: Float64Array): number {
    this.call(this.form.potential as VectorFunction, x, this.value);
    return this.value[0];
  }

  protected perturbation(x: Float64Array, out: Float64Array): void {
    this.call(this.form.perturbation, x, out);
  }

  /** The mean of f . direction over the segment from x to x + length direction. */
  protected meanAlong(x: Float64Array, direction: Float64Array, length: number): number {
    const { point, value } = this;
    return RULE.nodes.reduce((mean, c, l) => {
      for (let i = 0; i < x.length; i++) point[i] = x[i] + c * length * direction[i];
      this.perturbation(point, value);
      return mean + RULE.weights[l] * dotProduct(value, direction);
    }, 0);
  }

  /** An iteration may stall at this noise, as at the rounding of the state. It may also crawl on below it for ever. */
  private allowFor(noise: number): void {
    const { registers } = this.work;
    registers[Register.extent] = Math.max(registers[Register.extent], noise / ROUNDING.stalled);
    if (++this.passes > PATIENCE)
      registers[Register.iterationTarget] = Math.max(registers[Register.iterationTarget], noise);
  }

  private call(code: VectorFunction, x: Float64Array, out: Float64Array): void {
    code.evaluate(this.timeOf(0), x, NO_VECTOR, out);
    this.evaluations++;
  }
}

function roundingOfDifference(first: number, second: number): number {
  return 2 * Number.EPSILON * (Math.abs(first) + Math.abs(second));
}

/** f at the midpoint, corrected along the segment. */
export class MidpointGradient extends DiscreteGradientStages {
  protected gradient(midpoint: Float64Array, short: number, out: Float64Array): number {
    const { a, b, delta, potentialAtStart } = this;
    this.perturbation(midpoint, out);
    const squared = dotProduct(delta, delta);
    if (squared === 0) return 0;
    const isShort = squared <= short * short;
    const potentialAtEnd = isShort ? NaN : this.potential(b);
    const work = isShort ? this.meanAlong(a, delta, 1) : potentialAtStart - potentialAtEnd;
    const correction = (work - dotProduct(out, delta)) / squared;
    for (let i = 0; i < out.length; i++) out[i] += correction * delta[i];
    return isShort ? 0 : roundingOfDifference(potentialAtStart, potentialAtEnd) / Math.sqrt(squared);
  }
}

/** The quotients of U along a path that changes one coordinate at a time. */
export class CoordinateIncrementGradient extends DiscreteGradientStages {
  private readonly corner = this.vector();
  private readonly axis = this.vector();

  protected gradient(_midpoint: Float64Array, short: number, out: Float64Array): number {
    const { a, b, delta, corner, axis } = this;
    let before = this.potentialAtStart;
    let noise = 0;
    corner.set(a);
    for (let i = 0; i < out.length; i++) {
      if (Math.abs(delta[i]) <= short) {
        axis[i] = 1;
        out[i] = this.meanAlong(corner, axis, delta[i]);
        axis[i] = 0;
        corner[i] = b[i];
        before -= out[i] * delta[i];
      } else {
        corner[i] = b[i];
        const after = this.potential(corner);
        out[i] = (before - after) / delta[i];
        noise = Math.max(noise, roundingOfDifference(before, after) / Math.abs(delta[i]));
        before = after;
      }
    }
    return noise;
  }
}
