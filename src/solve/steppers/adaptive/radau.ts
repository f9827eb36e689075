import type { Field } from '../../../compile/system';
import { builtIn } from '../../../methods/catalogue';
import type { Method } from '../../../methods/method';
import { horner } from '../../../numerics/polynomial';
import { NO_VECTOR, scattered, tabulate } from '../../../numerics/vector';
import { NewtonFactors } from '../../nonlinear/simplified-newton';
import { Outcome } from '../stepper';
import { evaluationCost, NANOSECONDS } from './costs';
import { type RadauScheme, radauScheme } from './radau-scheme';
import { RoundingFloor } from './rounding-floor';
import type { AdaptiveStepper, ErrorNorm } from './stepper';

const MOST_ITERATIONS = 12;
const USUAL_ITERATIONS = 3;
/** The part of the allowed error that an unfinished iteration may use. */
const ITERATION_SHARE = 0.1;
/** The Jacobian is kept while each correction is at most this part of the one before (Hairer and Wanner, IV.8). */
const GOOD_CONTRACTION = 1e-3;
/** The last Chebyshev term of the collocation polynomial may be this part of a component's size. */
const DENSE_ACCURACY = 1e-4;

/** Radau IIA for stiff problems: simplified Newton on sparse factors (Hairer and Wanner 1996, section IV.8). */
export class RadauStepper implements AdaptiveStepper {
  readonly method: Method;
  readonly errorOrder: number;
  readonly leastShare = 1e-2;
  readonly lengths?: AdaptiveStepper['lengths'];
  readonly stepCost: number;
  readonly state: Float64Array;
  readonly origin: Float64Array;
  readonly trial: Float64Array;
  readonly error: Float64Array;
  evaluations = 0;
  iterations = 0;
  cost = 0;
  private readonly scheme: RadauScheme;
  private readonly factors: NewtonFactors;
  private readonly floor: RoundingFloor;
  private readonly costs: { readonly iteration: number; readonly factors: number };
  /** The increments of the last attempt and of the last accepted step, and two sets of vectors to work in. */
  private readonly z: Float64Array[];
  private readonly accepted: Float64Array[];
  private readonly residual: Float64Array[];
  private readonly modal: Float64Array[];
  private readonly point: Float64Array;
  private readonly pivotSizes: Float64Array;
  private readonly weights: Float64Array;
  private time = 0;
  private step = 0;
  private acceptedStep = 0;
  private jacobianIs: 'fresh' | 'kept' | 'stale' = 'fresh';
  private contraction = 0;

  constructor(
    private readonly field: Field,
    s: number,
    time: number,
    y: Float64Array,
  ) {
    const scheme = (this.scheme = radauScheme(s));
    const vector = (): Float64Array => new Float64Array(y.length);
    this.method = builtIn('radau', { s });
    this.errorOrder = 2 * s - 2;
    [this.state, this.trial, this.error, this.origin, this.point, this.pivotSizes] = tabulate(6, vector);
    [this.z, this.accepted, this.residual, this.modal] = tabulate(4, () => tabulate(s, vector));
    this.weights = new Float64Array(s);
    this.factors = new NewtonFactors(field.jacobian(time, y, NO_VECTOR).byPosition, scheme.gamma, scheme.shifts);
    this.floor = new RoundingFloor(field, y.length);
    // A complex operation is four real ones.
    const { factorWork, solveWork } = this.factors.sparsity;
    const overhead = NANOSECONDS.step * s;
    this.costs = {
      iteration: overhead + s * evaluationCost(field) + NANOSECONDS.plainTerm * s * (2 * solveWork + 4 * s * y.length),
      factors: overhead + 4 * evaluationCost(field) + NANOSECONDS.plainTerm * 2 * s * (factorWork + 4 * solveWork),
    };
    const iterating = (USUAL_ITERATIONS + 1) * this.costs.iteration;
    if (this.costs.factors > iterating / 2) this.lengths = { perOctave: 2, cost: this.costs.factors / iterating };
    this.stepCost = iterating + this.costs.factors / (this.lengths ? 4 : 1);
  }

  start(_time: number, y: Float64Array): void {
    this.state.set(y);
    this.acceptedStep = 0;
    this.jacobianIs = 'stale';
  }

  attempt(time: number, step: number, norm: ErrorNorm): Outcome {
    this.time = time;
    this.step = step;
    this.origin.set(this.state);
    let outcome = this.solveStages(norm);
    if (outcome !== Outcome.done && this.jacobianIs === 'kept') {
      this.jacobianIs = 'stale';
      outcome = this.solveStages(norm);
    }
    if (outcome === Outcome.done) this.estimate(norm.tolerance);
    return outcome;
  }

  rounding(out: Float64Array): void {
    const { factors, point, step } = this;
    const noise = this.floor.ofField(this.time + step, this.origin);
    out.fill(0);
    if (!factors.factor(step, this.pivotSizes)) return;
    // Noise has any signs, and with some of them the solution is far larger than with others.
    for (let round = 0; round < 3; round++) {
      for (let i = 0; i < out.length; i++)
        point[i] = noise[i] * (round === 0 ? 1 : 4 * scattered(i * round + round) - 2);
      factors.real.solve(point);
      for (let i = 0; i < out.length; i++) out[i] = Math.max(out[i], this.scheme.gamma * Math.abs(point[i]) || 0);
    }
  }

  accept(): void {
    this.state.set(this.trial);
    this.z.forEach((increment, j) => this.accepted[j].set(increment));
    this.acceptedStep = this.step;
    this.jacobianIs = this.contraction > GOOD_CONTRACTION || !this.lengths ? 'stale' : 'kept';
  }

  interpolate(theta: number, out: Float64Array): void {
    const { basis } = this.scheme;
    const { weights, origin } = this;
    for (let j = 0; j < basis.length; j++) weights[j] = horner(basis[j], 0, basis.length + 1, theta);
    combine(weights, 0, this.z, out);
    for (let i = 0; i < out.length; i++) out[i] += origin[i];
  }

  release(): void {}

  private prepareFactors(norm: ErrorNorm): boolean {
    const { factors, step, pivotSizes } = this;
    // A step of another length needs new factors anyway, which cost far more than a Jacobian.
    if (this.jacobianIs === 'stale' || (this.jacobianIs === 'kept' && !factors.isFactoredFor(step))) {
      factors.renew(this.field.jacobian(this.time, this.state, NO_VECTOR).byPosition);
      this.jacobianIs = 'fresh';
    }
    if (!factors.isFactoredFor(step)) {
      this.cost += this.costs.factors;
      const sizes = norm.sizes();
      for (let i = 0; i < sizes.length; i++) pivotSizes[i] = Math.max(sizes[i], 1e-100);
    }
    return factors.factor(step, pivotSizes);
  }

  /** Carries the polynomial of the last step on. */
  private guess(): void {
    const { z, accepted, acceptedStep, weights } = this;
    const { nodes, basis } = this.scheme;
    const s = nodes.length;
    for (let i = 0; i < s; i++) {
      if (acceptedStep === 0) z[i].fill(0);
      else {
        const theta = 1 + (nodes[i] * this.step) / acceptedStep;
        for (let j = 0; j < s; j++) weights[j] = horner(basis[j], 0, s + 1, theta) - Number(j === s - 1);
        combine(weights, 0, accepted, z[i]);
      }
    }
  }

  private solveStages(norm: ErrorNorm): Outcome {
    if (!this.prepareFactors(norm)) return Outcome.notConverged;
    this.guess();
    let previous = NaN;
    this.contraction = 0;
    for (let iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
      const change = this.correct(norm);
      if (!(change < Infinity)) return iteration === 1 ? Outcome.notFinite : Outcome.notConverged;
      const rate = change / previous;
      if (change <= ITERATION_SHARE) return Outcome.done;
      if (iteration > 1) this.contraction = rate;
      if (rate < 1 && (rate / (1 - rate)) * change <= ITERATION_SHARE) return Outcome.done;
      // A component that was at rest first moves after as many iterations as it is deep in the equations.
      if (iteration > 3 && change * rate ** (MOST_ITERATIONS - iteration) > 1) break;
      previous = change;
    }
    return Outcome.notConverged;
  }

  /** One iteration. It gives the norm of the largest correction. */
  private correct(norm: ErrorNorm): number {
    const { z, residual, modal, state, point, trial, step, factors } = this;
    const { nodes, derivative, transform, inverse } = this.scheme;
    const [s, size] = [nodes.length, state.length];
    for (let j = 0; j < s; j++) {
      const [increment, defect] = [z[j], residual[j]];
      for (let i = 0; i < size; i++) point[i] = state[i] + increment[i];
      this.field.evaluate(this.time + nodes[j] * step, point, NO_VECTOR, defect);
      combine(derivative, j * s, z, point);
      for (let i = 0; i < size; i++) defect[i] -= point[i] / step;
    }
    for (let j = 0; j < s; j++) combine(inverse, j * s, residual, modal[j]);
    factors.real.solve(modal[0]);
    for (let pair = 0; 2 * pair + 1 < s; pair++) factors.complex[pair].solve(modal[2 * pair + 1], modal[2 * pair + 2]);
    point.fill(0);
    for (let j = 0; j < s; j++) {
      const [increment, correction] = [z[j], residual[j]];
      combine(transform, j * s, modal, correction);
      for (let i = 0; i < size; i++) {
        increment[i] += correction[i];
        point[i] = Math.max(point[i], Math.abs(correction[i]));
      }
    }
    for (let i = 0; i < size; i++) trial[i] = state[i] + z[s - 1][i];
    this.evaluations += s;
    this.iterations++;
    this.cost += this.costs.iteration;
    return norm.of(point, trial);
  }

  /**
   * The embedded estimate (IV.8.19) is of order s + 1. That is the true error of a stiff component, but a smooth one
   * has order 2s. Each pass of the filter -J (gamma/h - J)^-1 keeps the first kind and adds an order to the second.
   * What J does not explain, as a forcing's, is bounded by the tolerance to the power (s + 1)/2s, as in RADAU5.
   */
  private estimate(tolerance: number): void {
    const { z, weights, error, point, step, factors } = this;
    const { basis, gamma } = this.scheme;
    const [s, size] = [basis.length, error.length];
    const [embedded, stiff] = this.residual;
    this.field.evaluate(this.time, this.state, NO_VECTOR, embedded);
    for (let j = 0; j < s; j++) weights[j] = basis[j][1] / step;
    combine(weights, 0, z, point);
    for (let i = 0; i < size; i++) embedded[i] -= point[i];
    factors.real.solve(embedded);
    stiff.set(embedded);
    for (let pass = 1; pass < s; pass++) {
      point.set(stiff);
      factors.real.solve(point);
      for (let i = 0; i < size; i++) stiff[i] -= (gamma / step) * point[i];
    }
    for (let j = 0; j < s; j++) weights[j] = (basis[j][s] * 2 * 4 ** -s * tolerance) / DENSE_ACCURACY;
    combine(weights, 0, z, point);
    const loosened = tolerance ** ((s - 1) / (2 * s));
    for (let i = 0; i < size; i++)
      error[i] = Math.abs(stiff[i]) + loosened * Math.abs(embedded[i]) + Math.abs(point[i]);
    this.evaluations++;
    this.cost += this.costs.iteration;
  }
}

/** out = the sum of weights[first + j] vectors[j]. */
function combine(weights: Float64Array, first: number, vectors: readonly Float64Array[], out: Float64Array): void {
  for (let j = 0; j < vectors.length; j++) {
    const [weight, vector] = [weights[first + j], vectors[j]];
    if (j === 0) for (let i = 0; i < out.length; i++) out[i] = weight * vector[i];
    else for (let i = 0; i < out.length; i++) out[i] += weight * vector[i];
  }
}
