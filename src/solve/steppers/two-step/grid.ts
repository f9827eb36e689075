import type { Method } from '../../../methods/method';
import { maxNorm, NO_VECTOR, tabulate } from '../../../numerics/vector';
import { STATE_INPUTS } from '../../linear/basis';
import type { Equation } from '../../stages/equation';
import { Outcome } from '../stepper';
import { TableauStepper } from '../tableau-stepper';

/** In modes: q_n, d_n = q_n - q_(n-1), and h^2 times the force at q_n. */
export interface GridPoint {
  readonly q: Float64Array;
  readonly d: Float64Array;
  readonly force: Float64Array;
}

/** The points whose forces give one velocity. */
export const WINDOW = 11;

/** Runs a two-step method ahead of the point being looked at, and keeps the points around that. */
export class Grid {
  /** The points up to this one are known. */
  known = -1;
  /** Why there will be no more points, once that is so. */
  end?: Outcome;
  /** Evaluations at points that the method itself did not need. */
  extraEvaluations = 0;
  /** Its state is (q, d/h), which gives the summed form with compensation. */
  readonly stepper: TableauStepper;
  private readonly points: GridPoint[];

  constructor(
    private readonly equation: Equation,
    method: Method,
    private readonly startTime: number,
    private readonly h: number,
    private readonly steps: number,
  ) {
    const vector = (): Float64Array => new Float64Array(equation.basis.size);
    this.stepper = new TableauStepper(equation, method);
    this.points = tabulate(WINDOW + 2, () => ({ q: vector(), d: vector(), force: vector() }));
  }

  /** From the first position, and its change over the first step. */
  begin(q: Float64Array, d: Float64Array): void {
    this.evaluatePoint(q, d);
    const state = new Float64Array(2 * q.length);
    q.forEach((value, i) => {
      state[i] = value + d[i];
      state[q.length + i] = d[i] / this.h;
    });
    this.stepper.start(this.timeOf(1), state, this.h);
  }

  timeOf(n: number): number {
    return this.startTime + n * this.h;
  }

  at(n: number): GridPoint {
    return this.points[n % this.points.length];
  }

  /** The first point of the window that is centred on n, or as nearly as the ends allow. */
  windowAround(n: number): number {
    return Math.max(0, Math.min(n - (WINDOW - 1) / 2, this.known + 1 - WINDOW));
  }

  /** Goes on until the window around n is known, or the end. */
  lookAhead(n: number): void {
    const wanted = Math.max(WINDOW - 1, n + (WINDOW - 1) / 2);
    while (this.end === undefined && this.known < wanted) {
      const outcome = this.known + 1 < this.steps ? this.stepper.advance(1) : undefined;
      if (outcome === Outcome.done) this.copyPoint();
      else this.finish(outcome ?? Outcome.done);
    }
  }

  /** A step leaves among its inputs the point it began at, with the force there as its second stage. */
  private copyPoint(): void {
    const { inputs } = this.stepper.work;
    const stride = this.stepper.stages.layout.inputs;
    const { q, d, force } = this.at(++this.known);
    for (let mode = 0, at = 0; mode < q.length; mode++, at += stride) {
      q[mode] = inputs[at];
      d[mode] = inputs[at + 1];
      force[mode] = inputs[at + STATE_INPUTS + 1];
    }
  }

  private finish(outcome: Outcome): void {
    const state = this.stepper.state();
    const { size } = this.equation.basis;
    this.evaluatePoint(
      state.subarray(0, size),
      state.subarray(size).map((value) => this.h * value),
    );
    const isFinite = Number.isFinite(maxNorm(this.at(this.known).force));
    if (!isFinite) this.known--;
    this.end = isFinite ? outcome : Outcome.notFinite;
  }

  private evaluatePoint(q: Float64Array, d: Float64Array): void {
    const { field, basis } = this.equation;
    const point = this.at(++this.known);
    point.q.set(q);
    point.d.set(d);
    field.evaluate(this.timeOf(this.known), q, NO_VECTOR, point.force);
    this.extraEvaluations++;
    point.force.forEach((value, i) => (point.force[i] = this.h * this.h * value));
    basis.transform?.toModes(point.q, point.d);
    basis.transform?.toModes(point.force);
  }
}
