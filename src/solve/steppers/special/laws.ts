import type { Law } from '../../../compile/system';
import type { Method } from '../../../methods/method';
import { rowSpace } from '../../../numerics/row-space';
import { maxDistance, maxNorm, NO_VECTOR, scattered, tabulate } from '../../../numerics/vector';
import { STATE_INPUTS } from '../../linear/basis';
import { type PlainRow, rowOf, rowsOf } from '../../nonlinear/rows';
import type { LawReport } from '../../run';
import type { Equation } from '../../stages/equation';
import { type Extras, Outcome } from '../stepper';
import { type StepperOptions, TableauStepper } from '../tableau-stepper';

const MOST_SLICES = 1000;

function isQuadratic({ density }: Law, time: number, state: Float64Array): boolean {
  const [once, twice] = [1, 2].map((factor) => {
    const values = new Float64Array(density.outputs);
    density.evaluate(
      time,
      state.map((value, i) => factor * (value + scattered(i))),
      NO_VECTOR,
      values,
    );
    return values.map((value) => value / factor ** 2);
  });
  return maxDistance(once, twice) <= 1e-12 * maxNorm(once);
}

/**
 * Takes the stages' forces to the slopes of the step's curve there. A continuous method with more nodes than its degree
 * sees only some combinations of the forces, and its curve follows their projection on those.
 */
function slopeMatrix(rows: readonly PlainRow[], weights: Float64Array): number[][] {
  const { length } = weights;
  if (!weights.every((weight) => weight > 0)) return tabulate(length, (i) => tabulate(length, (j) => Number(i === j)));
  const roots = weights.map(Math.sqrt);
  const basis = rowSpace([weights, ...rows.map(({ forces }) => forces)].map((row) => row.map((a, j) => a / roots[j])));
  return tabulate(length, (i) =>
    tabulate(length, (j) => (basis.reduce((sum, unit) => sum + unit[i] * unit[j], 0) * roots[j]) / roots[i]),
  );
}

interface Watch {
  readonly law: Law;
  /** A fitted method weighs the flux of a quadratic density by b / gamma, and any other by b. */
  readonly isQuadratic: boolean;
  readonly residual: Float64Array;
  readonly values: Float64Array;
  /** The largest residual in each slice of the run. */
  readonly largest: Float64Array;
}

/** Takes equal steps, and finds for each law (G(y_new) - G(y_old))/h plus the rest of it, weighted over the stages. */
export class LawStepper extends TableauStepper {
  private readonly watches: readonly Watch[];
  private readonly times: Float64Array;
  private readonly slope: Float64Array;
  private tableau?: { readonly rows: PlainRow[]; readonly weights: Float64Array; readonly slopes: number[][] };

  constructor(
    equation: Equation,
    method: Method,
    options: StepperOptions,
    private readonly allSteps: number,
  ) {
    super(equation, method, options);
    const { laws, settings, initial } = equation.system;
    this.times = new Float64Array(Math.min(MOST_SLICES, allSteps));
    this.slope = initial.slice();
    this.watches = laws.map((law) => ({
      law,
      isQuadratic: isQuadratic(law, settings.time.value.start, initial),
      residual: new Float64Array(law.density.outputs),
      values: new Float64Array(law.density.outputs),
      largest: this.times.slice(),
    }));
  }

  override advance(count: number): Outcome {
    for (let left = count; left > 0; left--) {
      const before = { t: this.time, state: this.state() };
      const outcome = super.advance(1);
      if (outcome !== Outcome.done) return outcome;
      for (const { residual } of this.watches) residual.fill(0);
      this.addDensities(before.t, before.state, -1 / this.step);
      this.addDensities(this.time, this.state(), 1 / this.step);
      this.addRests(before.t);
      const slice = this.sliceOf(this.steps);
      this.times[slice] = this.time;
      for (const { residual, largest } of this.watches) largest[slice] = Math.max(largest[slice], maxNorm(residual));
    }
    return Outcome.done;
  }

  override extras(): Extras {
    return { ...super.extras(), laws: this.reports() };
  }

  private reports(): LawReport[] {
    const end = this.steps > 0 ? this.sliceOf(this.steps) + 1 : 0;
    return this.watches.map(({ law: { name }, largest }) => {
      const max = largest.slice(0, end);
      return { name, residual: maxNorm(max), trace: { name, t: this.times.slice(0, end), min: max, max } };
    });
  }

  private sliceOf(step: number): number {
    return Math.floor(((step - 1) * this.times.length) / this.allSteps);
  }

  private addDensities(time: number, state: Float64Array, weight: number): void {
    for (const { law, residual, values } of this.watches) {
      law.density.evaluate(time, state, NO_VECTOR, values);
      for (let i = 0; i < values.length; i++) residual[i] += weight * values[i];
    }
  }

  private addRests(from: number): void {
    const { stages, slope, step } = this;
    const { layout, work } = stages;
    const groups = [...(layout.reused ? [layout.reused] : []), ...layout.before, ...layout.implicit, ...layout.after];
    if (!this.tableau || this.store.isRefitted) {
      const [rows, weights] = [rowsOf(stages, groups), rowOf(stages, layout.change, 0).forces];
      this.tableau = { rows, weights, slopes: slopeMatrix(rows, weights) };
    }
    const { rows, weights, slopes } = this.tableau;
    for (const group of groups) {
      stages.locate(group);
      for (let lane = 0; lane < group.count; lane++) {
        const stage = group.first + lane;
        const shares = slopes[stage];
        for (let i = 0, at = STATE_INPUTS; i < slope.length; i++, at += layout.inputs) {
          slope[i] = 0;
          for (let j = 0; j < shares.length; j++) slope[i] += (shares[j] * work.inputs[at + j]) / step;
        }
        for (const { law, isQuadratic, residual, values } of this.watches) {
          law.rest.evaluate(from + work.nodes[stage] * step, stages.positions[lane], slope, values);
          const weight = weights[stage] / (isQuadratic ? rows[stage].state : 1);
          for (let i = 0; i < values.length; i++) residual[i] += weight * values[i];
        }
      }
    }
  }
}
