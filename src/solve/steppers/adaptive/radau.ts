import type { Arena } from '../../../codegen/arena';
import type { System } from '../../../compile/system';
import { builtIn } from '../../../methods/catalogue';
import type { Method } from '../../../methods/method';
import { horner } from '../../../numerics/polynomial';
import { scattered, tabulate } from '../../../numerics/vector';
import { linearisationOf } from '../../nonlinear/linearisation';
import { NewtonFactors } from '../../nonlinear/simplified-newton';
import { Outcome } from '../stepper';
import { acquire, type Callee } from './callee';
import { RadauProgram } from './radau-program';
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
/** More passes gain nothing, as the rest of the estimate is then the larger. */
const FILTER_PASSES = 4;
/** Measured as the calibrations of the explicit pairs are. */
const LOOSENING = 0.1;
/** The last Chebyshev term of the collocation polynomial may be this part of a component's size. */
const DENSE_ACCURACY = 1e-4;

/** In nanoseconds: an iteration, new factors, and a usual step. Dear factors are kept over steps of one length. */
export function radauCosts(
  system: System,
  s: number,
  time: number,
  y: Float64Array,
): Record<'iteration' | 'factors' | 'step', number> & { keepsFactors: boolean } {
  const field = system.firstOrder;
  const { factorWork, solveWork } = linearisationOf(system, time, y).sparsity;
  const { plainTerm, vectorTerm } = NANOSECONDS;
  // A complex operation is four real ones.
  const iteration =
    s * (NANOSECONDS.step / 2 + evaluationCost(field) + 2 * plainTerm * solveWork + 3 * vectorTerm * s * y.length);
  const factors = s * (NANOSECONDS.step + 2 * plainTerm * (factorWork + 4 * solveWork)) + 8 * evaluationCost(field);
  const iterating = (USUAL_ITERATIONS + 1) * iteration;
  const keepsFactors = factors > 0.7 * iterating;
  return { iteration, factors, keepsFactors, step: iterating + factors / (keepsFactors ? 4 : 1) };
}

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
  readonly release: () => void;
  private readonly scheme: RadauScheme;
  private readonly factors: NewtonFactors;
  private readonly floor: RoundingFloor;
  private readonly costs: ReturnType<typeof radauCosts>;
  private readonly program: RadauProgram;
  private guessedRatio = NaN;
  private readonly point: Float64Array;
  private readonly pivotSizes: Float64Array;
  private readonly weights: Float64Array;
  private time = 0;
  private step = 0;
  private acceptedStep = 0;
  private jacobianIs: 'fresh' | 'kept' | 'stale' = 'fresh';
  private contraction = 0;

  constructor(system: System, s: number, time: number, y: Float64Array) {
    const field = system.firstOrder;
    const scheme = (this.scheme = radauScheme(s));
    const vector = (): Float64Array => new Float64Array(y.length);
    this.method = builtIn('radau', { s });
    this.errorOrder = 2 * s - 2;
    const create = (calleeIn: (arena: Arena) => Callee): RadauProgram => new RadauProgram(scheme, y.length, calleeIn);
    [this.program, this.release] = acquire(this.method.name, { field, system, calls: s + 1 }, create);
    ({ state: this.state, trial: this.trial } = this.program);
    [this.error, this.origin, this.point, this.pivotSizes] = tabulate(4, vector);
    this.weights = new Float64Array(s);
    this.factors = new NewtonFactors(linearisationOf(system, time, y), scheme.gamma, scheme.shifts);
    this.factors.renew(time, y);
    this.floor = new RoundingFloor(field, y.length);
    const costs = (this.costs = radauCosts(system, s, time, y));
    this.stepCost = costs.step;
    if (costs.keepsFactors) this.lengths = { perOctave: 3, cost: costs.factors / costs.step };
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
    if (outcome === Outcome.done) this.estimate(norm);
    return outcome;
  }

  rounding(out: Float64Array): void {
    const { factors, point, step } = this;
    const noise = this.floor.ofField(this.floor.timeIn(this.time, step, this.origin), this.origin);
    out.fill(0);
    if (!factors.factor(step, this.pivotSizes)) return;
    // Noise has any signs, and with some of them the solution is far larger than with others.
    for (let round = 0; round < 3; round++) {
      for (let i = 0; i < out.length; i++)
        point[i] = noise[i] * (round === 0 ? 1 : 4 * scattered(i * round + round) - 2);
      factors.solve(point);
      for (let i = 0; i < out.length; i++) out[i] = Math.max(out[i], this.scheme.gamma * Math.abs(point[i]) || 0);
    }
  }

  accept(): void {
    this.program.accept();
    this.acceptedStep = this.step;
    this.jacobianIs = this.contraction > GOOD_CONTRACTION || !this.lengths ? 'stale' : 'kept';
  }

  interpolate(theta: number, out: Float64Array): void {
    const { basis } = this.scheme;
    const { weights, origin } = this;
    for (let j = 0; j < basis.length; j++) weights[j] = horner(basis[j], 0, basis.length + 1, theta);
    const { z } = this.program;
    for (let i = 0; i < out.length; i++) {
      let rise = 0;
      for (let j = 0; j < z.length; j++) rise += weights[j] * z[j][i];
      out[i] = origin[i] + rise;
    }
  }

  private prepareFactors(norm: ErrorNorm): boolean {
    const { factors, step, pivotSizes } = this;
    // A step of another length needs new factors anyway, which cost far more than a Jacobian.
    if (this.jacobianIs === 'stale' || (this.jacobianIs === 'kept' && !factors.isFactoredFor(step))) {
      factors.renew(this.time, this.state);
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
    const { program } = this;
    const { nodes, basis } = this.scheme;
    if (this.acceptedStep === 0) return program.z.forEach((increment) => increment.fill(0));
    const [s, ratio] = [nodes.length, this.step / this.acceptedStep];
    for (let i = 0; i < s && ratio !== this.guessedRatio; i++) {
      for (let j = 0; j < s; j++)
        program.weights[i * s + j] = horner(basis[j], 0, s + 1, 1 + nodes[i] * ratio) - Number(j === s - 1);
    }
    this.guessedRatio = ratio;
    program.guess();
  }

  private solveStages(norm: ErrorNorm): Outcome {
    if (!this.prepareFactors(norm)) return Outcome.notConverged;
    this.program.begin(this.time, this.step);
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
    const { program, point, factors } = this;
    const { modal, corrections } = program;
    program.residual();
    factors.solveAll(modal);
    program.correct();
    const [early, middle, last] = [corrections[1], corrections[modal.length >> 1], corrections[modal.length - 1]];
    for (let i = 0; i < point.length; i++)
      point[i] = Math.max(Math.abs(early[i]), Math.abs(middle[i]), Math.abs(last[i]));
    this.evaluations += modal.length;
    this.iterations++;
    this.cost += this.costs.iteration;
    return norm.of(point, this.trial);
  }

  /**
   * The embedded estimate (IV.8.19) is of order s + 1. That is the true error of a stiff component, but a smooth one
   * has order 2s. Each pass of the filter -J (gamma/h - J)^-1 keeps the first kind and adds an order to the second.
   * What J does not explain, as a forcing's, is bounded by the tolerance to the power (s + 1)/2s, as in RADAU5.
   */
  private estimate(norm: ErrorNorm): void {
    const { tolerance } = norm;
    const { error, point, step, factors, program } = this;
    const { modal } = program;
    const s = modal.length;
    const embedded = modal[0];
    const stiff = modal[2];
    const shift = this.scheme.gamma / step;
    program.defect();
    factors.solve(embedded);
    for (let i = 0; i < error.length; i++) stiff[i] = embedded[i];
    for (let pass = 0; pass < FILTER_PASSES; pass++) {
      for (let i = 0; i < error.length; i++) point[i] = stiff[i];
      factors.solve(point);
      for (let i = 0; i < error.length; i++) stiff[i] -= shift * point[i];
    }
    const ofDense = (2 * tolerance) / (4 ** s * DENSE_ACCURACY);
    const looseningAt = (part: number): number => LOOSENING * part ** ((s - 1) / (2 * s));
    const [usual, sizes, floors] = [looseningAt(tolerance), norm.sizes(), norm.floors()];
    for (let i = 0; i < error.length; i++) {
      const size = Math.max(sizes[i], Math.abs(this.trial[i]), floors[i]);
      const loosened = floors[i] > tolerance * size ? looseningAt(floors[i] / size) : usual;
      error[i] = Math.abs(stiff[i]) + loosened * Math.abs(embedded[i]) + ofDense * Math.abs(modal[1][i]);
    }
    this.evaluations++;
    this.cost += this.costs.iteration;
  }
}
