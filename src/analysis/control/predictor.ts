import { fourierIntegration } from '../../numerics/fourier-integration';
import { type Evaluation, minimise, type Optimum } from '../../numerics/optimise';
import { tabulate } from '../../numerics/vector';
import { Collocation, type Nodal, type Scheme } from '../collocation/collocation';
import type { Tick } from '../trials';
import { denseOde, type Plant } from './plant';

/** A control that could change at every node would exploit the integration's blindness to a wave that alternates. */
const NODES_IN_A_CELL = 2;
export const CELLS = 24;
const NODES = CELLS * NODES_IN_A_CELL;
const NEWTON_ITERATIONS = 25;

/** The corrector needs only the pattern of the control. */
const EFFORT = { violation: 1e-4, slope: 1e-4, evaluations: 120 };

/** The problem on a Fourier grid, y = y(0) + Theta f(y, u), with the controls constant in each cell as its unknowns. */
export class Predictor {
  private readonly collocation: Collocation;
  private readonly scheme: Scheme;
  /** All of y at each node. */
  private readonly full: Nodal;
  /** The states of the last evaluation that succeeded, from which Newton's method starts. */
  private values: Nodal;

  constructor(
    private readonly plant: Plant,
    private readonly tick: Tick,
  ) {
    const { states, period, system } = plant;
    const anchor = Float64Array.from(states, (i) => system.initial[i]);
    this.scheme = {
      times: tabulate(NODES, (j) => (j * period) / NODES),
      weights: fourierIntegration(NODES, period),
      anchor,
    };
    this.full = tabulate(NODES, () => system.initial.slice());
    this.values = tabulate(NODES, () => anchor);
    const outputs = new Float64Array(plant.outputs);
    const ode = denseOde(
      states.length,
      (t, y, out) => {
        plant.evaluate(t, this.fullAt(t, y), outputs);
        states.forEach((index, i) => (out[i] = outputs[index]));
      },
      (t, y) => {
        const rows = plant.slopes(t, this.fullAt(t, y));
        return states.map((i) => states.map((j) => rows[i][j]));
      },
    );
    this.collocation = new Collocation(ode, NODES);
  }

  /** The levels are those of all controls in each cell in turn. */
  optimise(start: Float64Array): Optimum | undefined {
    return minimise((levels) => this.evaluate(levels), start, EFFORT);
  }

  private fullAt(time: number, y: Float64Array): Float64Array {
    const { states, period } = this.plant;
    const full = this.full[Math.round((time * NODES) / period)];
    states.forEach((index, i) => (full[index] = y[i]));
    return full;
  }

  private evaluate(levels: Float64Array): Evaluation | undefined {
    const { plant, collocation, scheme, full } = this;
    const { states, goals } = plant;
    const controls = levels.length / CELLS;
    const cellOf = (node: number): number => Math.floor(node / NODES_IN_A_CELL) * controls;
    this.tick();
    full.forEach((y, j) => plant.steer(y, levels.subarray(cellOf(j))));
    const values = this.values.map((value) => value.slice());
    if (!collocation.solve(scheme, values, NEWTON_ITERATIONS).converged) return undefined;
    collocation.factor(scheme, values);
    const outputs = full.map((y, j) => plant.evaluate(scheme.times[j], y));
    const slopes = full.map((y, j) => plant.slopes(scheme.times[j], y));
    const byLevels = slopes.map((rows) => rows.map((row) => plant.byLevels(row)));

    // The adjoint p of each goal solves A^T p = its derivative by the states.
    const gradients = goals.map((goal) => {
      const adjoint = slopes.map((rows) => Float64Array.from(states, (index) => rows[goal][index] / NODES));
      collocation.divide(adjoint, true);
      const gradient = new Float64Array(levels.length);
      byLevels.forEach((rows, j) => {
        rows[goal].forEach((slope, control) => (gradient[cellOf(j) + control] += slope / NODES));
        states.forEach((index, i) => {
          const weight = adjoint.reduce((sum, p, l) => sum + scheme.weights[l][j] * p[i], 0);
          rows[index].forEach((slope, control) => (gradient[cellOf(j) + control] += weight * slope));
        });
      });
      return gradient;
    });
    const means = Float64Array.from(goals, (goal) => outputs.reduce((sum, output) => sum + output[goal], 0) / NODES);
    if (![means, ...gradients].every((vector) => vector.every(Number.isFinite))) return undefined;
    this.values = values;
    return { values: means, gradients };
  }
}
