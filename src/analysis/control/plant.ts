import type { ControlProblem, System } from '../../compile/system';
import { forEachEntry } from '../../numerics/sparse';
import { NO_VECTOR, tabulate } from '../../numerics/vector';
import type { Ode } from '../collocation/collocation';

/** A stretch of time, as a part of the period, with each control as a part of the way from its lower to its upper bound. */
export interface Piece {
  readonly share: number;
  readonly levels: readonly number[];
}

/** The equations of a control problem. Its outputs are the derivative of y, controls included, and then the integrands. */
export class Plant {
  readonly period: number;
  /** The length of y. */
  readonly size: number;
  readonly outputs: number;
  /** The components of y that are no controls. */
  readonly states: readonly number[];
  /** The outputs whose means are the objective and the constraints. A periodic state has a mean derivative of 0. */
  readonly goals: readonly number[];
  private readonly rates: Float64Array;
  private readonly integrands: Float64Array;

  constructor(
    readonly system: System,
    readonly problem: ControlProblem,
  ) {
    const size = (this.size = system.initial.length);
    this.period = system.settings.time.value.end;
    this.outputs = size + problem.means.length;
    this.states = tabulate(size, (i) => i).filter((i) => !problem.controls.some(({ index }) => index === i));
    this.goals = [...problem.means.map((_, k) => size + k), ...problem.periodic];
    this.rates = new Float64Array(size);
    this.integrands = new Float64Array(problem.means.length);
  }

  valueOf(control: number, level: number): number {
    const [lower, upper] = this.problem.controls[control].bounds;
    return level === 1 ? upper : lower + level * (upper - lower);
  }

  /** Puts the controls into y. */
  steer(y: Float64Array, levels: ArrayLike<number>): Float64Array {
    this.problem.controls.forEach(({ index }, control) => (y[index] = this.valueOf(control, levels[control])));
    return y;
  }

  /** The derivatives by the levels, from those by y. */
  byLevels(slopes: ArrayLike<number>): number[] {
    return this.problem.controls.map(({ index, bounds: [lower, upper] }) => slopes[index] * (upper - lower));
  }

  evaluate(t: number, y: Float64Array, out: Float64Array = new Float64Array(this.outputs)): Float64Array {
    const { system, problem, rates, integrands } = this;
    system.firstOrder.evaluate(t, y, NO_VECTOR, rates);
    problem.integrands.evaluate(t, y, this.velocitiesIn(y), integrands);
    out.set(rates);
    out.set(integrands, this.size);
    return out;
  }

  /** The derivative of each output by y. */
  slopes(t: number, y: Float64Array): number[][] {
    const { system, problem, size } = this;
    const rows = tabulate(this.outputs, () => new Array<number>(size).fill(0));
    const { byPosition, byVelocity } = problem.integrands.jacobian(t, y, this.velocitiesIn(y));
    forEachEntry(system.firstOrder.jacobian(t, y, NO_VECTOR).byPosition, (i, j, slope) => (rows[i][j] = slope));
    forEachEntry(byPosition, (k, j, slope) => (rows[size + k][j] = slope));
    if (byVelocity) forEachEntry(byVelocity, (k, j, slope) => (rows[size + k][system.size + j] = slope));
    return rows;
  }

  private velocitiesIn(y: Float64Array): Float64Array {
    return this.problem.integrands.usesVelocity ? y.subarray(this.system.size) : NO_VECTOR;
  }
}

/** A small equation whose Jacobian is given row by row. */
export function denseOde(size: number, rate: Ode['rate'], rows: (t: number, y: Float64Array) => number[][]): Ode {
  const band = { place: new Int32Array(size).map((_, i) => i), halfWidth: size - 1 };
  const rowStart = new Int32Array(size + 1).map((_, row) => row * size);
  const columns = new Int32Array(size * size).map((_, at) => at % size);
  const jacobian: Ode['jacobian'] = (t, y) => {
    const values = new Float64Array(size * size);
    rows(t, y).forEach((row, i) => values.set(row, i * size));
    return { size, rowStart, columns, values };
  };
  return { size, band, rate, jacobian };
}

/** Equal pieces, from the levels of all controls in one after the other. */
export function equalPieces(levels: Float64Array, controls: number): Piece[] {
  const count = levels.length / controls;
  return tabulate(count, (k) => ({ share: 1 / count, levels: [...levels.subarray(k * controls, (k + 1) * controls)] }));
}
