import type { Field } from '../../compile/system';
import { type Band, BandedLU, narrowBand } from '../../numerics/banded-lu';
import { type Convergence, dampedNewton } from '../../numerics/newton';
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse';
import { NO_VECTOR } from '../../numerics/vector';

/** y' = rate(t, y). */
export interface Ode {
  readonly size: number;
  /** An order of the components that keeps the Jacobian's band narrow. */
  readonly band: Band;
  rate(t: number, y: Float64Array, out: Float64Array): void;
  jacobian(t: number, y: Float64Array): SparseMatrix;
}

/** A vector at each node. */
export type Nodal = readonly Float64Array[];

/** The equations Y_l - (anchor) = sum over j of weights[l][j] rate(times[j], Y_j), for each node l. */
export interface Scheme {
  readonly times: readonly number[];
  readonly weights: readonly Float64Array[];
  /** Without one, the anchor is Y_0, which is then unknown too. */
  readonly anchor?: Float64Array;
}

export function odeOf(field: Field, t: number, state: Float64Array): Ode {
  const jacobian = (time: number, y: Float64Array): SparseMatrix => field.jacobian(time, y, NO_VECTOR).byPosition;
  const rate: Ode['rate'] = (time, y, out) => field.evaluate(time, y, NO_VECTOR, out);
  return { size: state.length, band: narrowBand([jacobian(t, state)]), rate, jacobian };
}

/** The multiplications of one factorisation. */
export function factoringWork({ size, band }: Ode, nodes: number): number {
  return size * nodes * (nodes * (band.halfWidth + 1)) ** 2;
}

/** Newton's method for the values of an equation's solution at a fixed number of nodes. */
export class Collocation {
  /** At the nodes, as of the last residual and the last factorisation. */
  readonly rates: Nodal;
  jacobians: readonly SparseMatrix[] = [];
  private readonly lu: BandedLU;
  /** All nodes of a component lie side by side, from the component's place in the band. */
  private readonly packed: Float64Array;

  constructor(
    private readonly ode: Ode,
    private readonly nodes: number,
  ) {
    this.rates = Array.from({ length: nodes }, () => new Float64Array(ode.size));
    this.lu = new BandedLU(ode.size * nodes, (ode.band.halfWidth + 1) * nodes - 1);
    this.packed = new Float64Array(ode.size * nodes);
  }

  /** Improves the values in place. A step that increases the residual is shortened. */
  solve(scheme: Scheme, values: Nodal, mostIterations: number): Convergence {
    const { packed } = this;
    const correction = new Float64Array(packed.length);
    const solve = (fresh: boolean): void => {
      if (fresh) this.factor(scheme, values);
      correction.set(packed);
      this.lu.solve(correction);
    };
    const move = (share: number): number => this.move(values, correction, -share);
    return dampedNewton({ residual: () => this.residual(scheme, values), solve, move }, { iterations: mostIterations });
  }

  /** The largest residual of the equations. */
  residual({ times, weights, anchor }: Scheme, values: Nodal): number {
    const { ode, nodes, rates, packed } = this;
    const from = anchor ?? values[0];
    for (let j = 0; j < nodes; j++) ode.rate(times[j], values[j], rates[j]);
    let largest = 0;
    for (let i = 0; i < ode.size; i++) {
      for (let l = 0, at = ode.band.place[i] * nodes; l < nodes; l++, at++) {
        const row = weights[l];
        let sum = 0;
        for (let j = 0; j < nodes; j++) sum += row[j] * rates[j][i];
        packed[at] = values[l][i] - from[i] - sum;
        largest = Math.max(largest, Math.abs(packed[at]));
      }
    }
    return largest;
  }

  factor({ times, weights, anchor }: Scheme, values: Nodal): void {
    const { ode, nodes, lu } = this;
    const { place } = ode.band;
    lu.setToIdentity();
    if (!anchor) for (let at = 0; at < ode.size * nodes; at++) lu.add(at, at - (at % nodes), -1);
    this.jacobians = values.map((value, j) => ode.jacobian(times[j], value));
    this.jacobians.forEach((jacobian, j) =>
      forEachEntry(jacobian, (row, column, slope) => {
        if (slope === 0) return;
        for (let l = 0; l < nodes; l++)
          lu.add(place[row] * nodes + l, place[column] * nodes + j, -weights[l][j] * slope);
      }),
    );
    lu.factor();
  }

  /** Solves with the last factorisation, or with its transpose, in place. */
  divide(right: Nodal, transposed = false): void {
    const { ode, nodes, packed, lu } = this;
    const { place } = ode.band;
    for (let l = 0; l < nodes; l++) for (let i = 0; i < ode.size; i++) packed[place[i] * nodes + l] = right[l][i];
    if (transposed) lu.solveTransposed(packed);
    else lu.solve(packed);
    for (let l = 0; l < nodes; l++) for (let i = 0; i < ode.size; i++) right[l][i] = packed[place[i] * nodes + l];
  }

  /** Gives the size of the correction relative to the values. */
  private move(values: Nodal, correction: Float64Array, share: number): number {
    const { ode, nodes } = this;
    let [change, size] = [0, Number.MIN_VALUE];
    for (let i = 0; i < ode.size; i++) {
      for (let l = 0, at = ode.band.place[i] * nodes; l < nodes; l++, at++) {
        values[l][i] += share * correction[at];
        change = Math.max(change, Math.abs(correction[at]));
        size = Math.max(size, Math.abs(values[l][i]));
      }
    }
    // A solution of zero has no size to be relative to, and is reached by ever smaller corrections.
    return change < 1e-100 ? 0 : change / size;
  }
}
