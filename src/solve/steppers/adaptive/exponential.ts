import type { Arena } from '../../../codegen/arena';
import { Recent } from '../../../codegen/recent';
import type { System } from '../../../compile/system';
import { builtIn } from '../../../methods/catalogue';
import type { Method } from '../../../methods/method';
import { lagrangeValue } from '../../../numerics/lagrange';
import { gaussRule } from '../../../numerics/legendre';
import { remember } from '../../../numerics/memo';
import { tabulate, volumeOf } from '../../../numerics/vector';
import type { Waves } from '../../linear/waves';
import { Outcome } from '../stepper';
import { acquire, type Callee } from './callee';
import { evaluationCost, NANOSECONDS } from './costs';
import { ExponentialProgram } from './exponential-program';
import { exponentialWeights } from './exponential-weights';
import type { ErrorModel } from './mode-weights';
import { RoundingFloor } from './rounding-floor';
import type { AdaptiveStepper, ErrorNorm } from './stepper';

const MOST_ITERATIONS = 24;
const USUAL_ITERATIONS = 6;
/** The part of a step's allowed error that an unfinished iteration may use. */
const ITERATION_SHARE = 0.3;
/** A change that has stopped shrinking at this part of a field's size is rounding. */
const STALLED = 256 * Number.EPSILON;
/** The polynomial through the stages is the dense output, and its last Chebyshev term may be this part of a size. */
const DENSE_ACCURACY = 1e-4;

/** In nanoseconds: a pass, a usual step, and the coefficients of a step length. */
export function exponentialCosts(
  { field, fields, length }: Waves,
  k: number,
): Record<'pass' | 'step' | 'coefficients', number> {
  const size = field.outputs;
  const sums = NANOSECONDS.vectorTerm * (2 * size * Math.log2(size) + 2 * (k + 1) * fields * length);
  const pass = k * (evaluationCost(field) + sums) + 2 * NANOSECONDS.component * size;
  return {
    pass,
    step: (USUAL_ITERATIONS + 1) * pass,
    coefficients: 3 * NANOSECONDS.coefficient * (k + 1) * fields * length,
  };
}

/** Exponential collocation: the counterpart of `tfc` for first-order waves, with the state kept in its modes. */
export class ExponentialStepper implements AdaptiveStepper {
  readonly method: Method;
  readonly errorOrder: number;
  readonly leastShare = 1e-5;
  readonly lengths: AdaptiveStepper['lengths'];
  readonly stepCost: number;
  readonly state: Float64Array;
  readonly origin: Float64Array;
  readonly trial: Float64Array;
  readonly error: Float64Array;
  readonly release: () => void;
  evaluations = 0;
  iterations = 0;
  cost = 0;
  private readonly program: ExponentialProgram;
  private readonly passCost: number;
  private readonly floor: RoundingFloor;
  private readonly tables = new Recent<number, { weights: Float64Array; direct: number[]; decay: number[] }>(4);
  private readonly change: Float64Array;
  /** The stages with both ends, and their places in the step. */
  private readonly knots: { readonly thetas: readonly number[]; readonly values: readonly Float64Array[] };
  private step = 0;

  /** Without a model it has no estimate. */
  constructor(
    system: System,
    private readonly waves: Waves,
    private readonly k: number,
    private readonly model?: ErrorModel,
  ) {
    const { field, shape, pairs, isWhole, symbol } = waves;
    const name = JSON.stringify(['exponential', k, shape, pairs, isWhole]);
    const create = (calleeIn: (arena: Arena) => Callee): ExponentialProgram =>
      new ExponentialProgram(waves, k, calleeIn);
    [this.program, this.release] = acquire(name, { field, system, calls: k + 1 }, create);
    this.program.linear.set(symbol.map((value) => -value * volumeOf(shape)));
    ({ state: this.state, trial: this.trial } = this.program);
    [this.origin, this.error, this.change] = tabulate(3, () => new Float64Array(system.size));
    this.method = builtIn('exp-gauss', { s: k });
    this.errorOrder = 2 * k - 4;
    const costs = exponentialCosts(waves, k);
    [this.stepCost, this.passCost] = [costs.step, costs.pass];
    this.lengths = { perOctave: 3, cost: costs.coefficients / costs.step };
    this.floor = new RoundingFloor(field, system.size);
    this.knots = { thetas: [0, ...gaussRule(k).nodes, 1], values: [this.origin, ...this.program.points, this.trial] };
  }

  start(time: number, y: Float64Array): void {
    const { program } = this;
    this.state.set(y);
    program.scalars[0] = time;
    program.callee.activate();
    program.begin();
    this.evaluations++;
  }

  attempt(time: number, step: number, norm: ErrorNorm): Outcome {
    const { program } = this;
    if (step !== this.step) program.weights.set(this.tableAt(step).weights);
    program.scalars[0] = time;
    program.scalars[1] = this.step = step;
    this.origin.set(this.state);
    program.callee.activate();
    program.guess();
    const outcome = this.iterate(norm);
    if (outcome !== Outcome.done) return outcome;
    program.finish();
    this.cost += this.passCost;
    if (this.model) this.estimate(norm.tolerance);
    return outcome;
  }

  rounding(out: Float64Array): void {
    const { floor, step, origin } = this;
    floor.over(step / 64, floor.timeIn(this.program.scalars[0], step, origin), origin, out);
  }

  accept(): void {
    this.program.accept();
  }

  interpolate(theta: number, out: Float64Array): void {
    const { thetas, values } = this.knots;
    out.fill(0);
    values.forEach((value, j) => {
      const weight = lagrangeValue(thetas, j, theta);
      for (let i = 0; i < out.length; i++) out[i] += weight * value[i];
    });
  }

  periods(): number {
    return 1;
  }

  private tableAt(step: number): { weights: Float64Array; direct: number[]; decay: number[] } {
    const { symbol, shape } = this.waves;
    return remember(this.tables, step, () => {
      const angles = tabulate(
        symbol.length / 2,
        (wave) => Math.abs(step) * Math.hypot(symbol[2 * wave], symbol[2 * wave + 1]),
      );
      const [direct, decay] = this.model
        ? [angles.map(this.model.directWeight), angles.map(this.model.decayWeight)]
        : [[], []];
      return { weights: exponentialWeights(symbol, this.k, step, volumeOf(shape)), direct, decay };
    });
  }

  /** Iterates until the last stage stands still. */
  private iterate(norm: ErrorNorm): Outcome {
    const { program, change, k } = this;
    const last = program.points[k - 1];
    let previous = NaN;
    for (let pass = 1; pass <= MOST_ITERATIONS; pass++) {
      change.set(last);
      program.pass();
      this.iterations++;
      this.evaluations += k;
      this.cost += this.passCost;
      if (pass === 1) continue;
      for (let i = 0; i < change.length; i++) change[i] -= last[i];
      const size = norm.of(change, last);
      if (Number.isNaN(size)) return Outcome.notFinite;
      if (size <= ITERATION_SHARE || (size < previous && size * size <= ITERATION_SHARE * (previous - size)))
        return Outcome.done;
      if (size >= previous) return size * norm.tolerance <= STALLED ? Outcome.done : Outcome.notConverged;
      previous = size;
    }
    return Outcome.notConverged;
  }

  /** As for `tfc`, wave by wave. Waves with unrelated phases add in squares. */
  private estimate(tolerance: number): void {
    const { error, waves, step, k } = this;
    const { fields, length, pairs } = waves;
    const { direct, decay } = this.tableAt(step);
    const [a, b, c, d] = this.program.terms;
    const largest = (one: Float64Array, other: Float64Array, at: number): number =>
      Math.max(Math.abs(one[at]) + Math.abs(one[at + 1]), Math.abs(other[at]) + Math.abs(other[at + 1]));
    const errors = tabulate(fields, (field) => {
      let [most, squares] = [Number.MIN_VALUE, 0];
      for (let at = field * length; at < (field + 1) * length; at += 2) {
        const [tail, middle] = [largest(a, b, at), largest(c, d, at)];
        const own = tail * (direct[at >> 1] + decay[at >> 1] * (tail < middle ? (tail / middle) ** 2 : 1));
        if (own > most) [most, squares] = [own, squares * (most / own) ** 2];
        squares += (own / most) ** 2;
      }
      return 2 * Math.abs(step) * most * Math.sqrt(squares);
    });
    for (const [p, q] of pairs) errors[p] = errors[q] = Math.max(errors[p], errors[q]);
    const { thetas, values } = this.knots;
    error.fill(0);
    thetas.forEach((theta, j) => {
      const product = thetas.reduce(
        (rest, other) => (other === theta ? rest : rest * (theta - other)),
        4 ** (k + 1) / 2,
      );
      const [weight, value] = [tolerance / DENSE_ACCURACY / product, values[j]];
      for (let i = 0; i < error.length; i++) error[i] += weight * value[i];
    });
    const points = error.length / fields;
    for (let i = 0; i < error.length; i++) error[i] = Math.abs(error[i]) + errors[Math.floor(i / points)];
  }
}
