import { fastFourierTransform } from '../../codegen/fourier';
import { Anderson } from '../../numerics/anderson';
import { GridTransform } from '../../numerics/grid-transform';
import { rowSpace } from '../../numerics/row-space';
import { dotProduct, maxNorm, NO_VECTOR, tabulate } from '../../numerics/vector';
import { STATE_INPUTS } from '../linear/basis';
import type { StageSolver } from './fixed-point';
import { stageCount } from '../stages/layout';
import type { Stages } from '../stages/stages';
import { Register, ROUNDING } from '../stages/workspace';
import { rowsOf } from './rows';
import { type FourierSymbol, symbolOf, WaveSystems } from './symbol';

const DEPTH = 12;
const MOST_ITERATIONS = 300;
/** The numbers in the factors of all waves. */
const MOST_STORAGE = 5e7;
/** Relative to the state: a correction that the transforms' own rounding is as large as. */
const CONVERGED = 8 * Number.EPSILON;

/** What depends on the length of the step. */
interface Factors {
  readonly step: number;
  /** What the rounding of the field does to a force. High derivatives make that far more than the rounding of the state. */
  readonly noise: number;
  /** An orthonormal basis of the combinations of forces that the stages see: s of them for a method of degree s. */
  readonly basis: readonly Float64Array[];
  readonly waves: WaveSystems;
  readonly anderson: Anderson;
  /** Those combinations, one after the other. */
  readonly combined: Float64Array;
  readonly correction: Float64Array;
}

/**
 * Stiff stages on a periodic grid, where the Jacobian is full. Its part with constant coefficients is implicit, and is
 * solved wave by wave; Anderson's acceleration copes with the rest, such as a steep potential.
 */
export class LinearPartSolver implements StageSolver {
  private symbol?: FourierSymbol;
  private factors?: Factors;
  /** Of each implicit stage, as last evaluated. */
  private readonly forces: Float64Array[];

  static create(stages: Stages): LinearPartSolver | undefined {
    const { layout, equation } = stages;
    if (!equation.system.grid || layout.secondOrder) return undefined;
    const { cells, pointsInCell } = equation.system.grid;
    const grid = new GridTransform(cells, fastFourierTransform);
    // Each point of a cell counts as a field of its own.
    const order = new Int32Array(equation.basis.size).map((_, at) => {
      const [field, cell] = [Math.floor(at / grid.points), at % grid.points];
      return (field - (field % pointsInCell)) * grid.points + cell * pointsInCell + (field % pointsInCell);
    });
    const storage = (2 * (stageCount(layout.implicit) * equation.basis.size) ** 2) / grid.points;
    return storage > MOST_STORAGE ? undefined : new LinearPartSolver(stages, grid, order);
  }

  private constructor(
    private readonly stages: Stages,
    private readonly grid: GridTransform,
    /** The components of the state, field by field, which is how the combinations hold them. */
    private readonly order: Int32Array,
  ) {
    this.forces = tabulate(stageCount(stages.layout.implicit), () => new Float64Array(stages.equation.basis.size));
  }

  solve(): number | undefined {
    const { registers } = this.stages.work;
    if (this.factors?.step !== registers[Register.step]) this.factors = this.factor();
    const { factors } = this;
    const { combined, correction, anderson, waves } = factors;
    for (const vector of [combined, ...this.forces]) vector.fill(0);
    anderson.restart();
    let least = Infinity;
    for (let pass = 0; pass < MOST_ITERATIONS; pass++) {
      this.impose(factors);
      this.evaluate(factors);
      waves.solve(correction);
      registers[Register.iterations]++;
      const [change, force] = [maxNorm(correction), maxNorm(combined)];
      if (!Number.isFinite(change)) return undefined;
      anderson.advance(combined, correction);
      const size = force + registers[Register.extent];
      if (change <= CONVERGED * size || (change >= least && change <= ROUNDING.stalled * size + factors.noise)) {
        this.impose(factors);
        return force;
      }
      least = Math.min(least, change);
    }
    return undefined;
  }

  /** Puts among the inputs the forces that have these combinations, and are otherwise those last evaluated. */
  private impose({ basis, combined }: Factors): void {
    const { forces, order } = this;
    const { layout, work } = this.stages;
    const { inputs } = work;
    const { length } = forces[0];
    for (let place = 0; place < length; place++) {
      const i = order[place];
      const at = i * layout.inputs + STATE_INPUTS + layout.implicit[0].first;
      for (let j = 0; j < forces.length; j++) inputs[at + j] = forces[j][i];
      for (let k = 0; k < basis.length; k++) {
        const unit = basis[k];
        let lack = combined[k * length + place];
        for (let j = 0; j < forces.length; j++) lack -= unit[j] * forces[j][i];
        for (let j = 0; j < forces.length; j++) inputs[at + j] += unit[j] * lack;
      }
    }
  }

  /** Evaluates the stages, and puts the residual of the combinations in `correction`. */
  private evaluate({ basis, combined, correction }: Factors): void {
    const { stages, forces, order } = this;
    const { implicit } = stages.layout;
    for (const group of implicit) {
      stages.evaluate(group);
      for (let lane = 0; lane < group.count; lane++)
        forces[group.first + lane - implicit[0].first].set(stages.forces[lane]);
    }
    const { length } = forces[0];
    basis.forEach((unit, k) => {
      for (let place = 0, at = k * length; place < length; place++, at++) {
        let sum = -combined[at];
        for (let j = 0; j < forces.length; j++) sum += unit[j] * forces[j][order[place]];
        correction[at] = sum;
      }
    });
  }

  private factor(): Factors {
    const { stages, grid, forces } = this;
    const { layout, equation, work } = stages;
    const { first } = layout.implicit[0];
    const step = work.registers[Register.step];
    const state = forces[0].map((_, i) => work.state[2 * i]);
    this.symbol ??= symbolOf(equation.field, grid, this.order, stages.timeOf(first), state);
    const rows = rowsOf(stages, layout.implicit).map((row) => row.forces.slice(first, first + forces.length));
    const basis = rowSpace(rows);
    const images = basis.map((unit) => Float64Array.from(rows, (row) => dotProduct(row, unit)));
    const mixing = basis.map((unit) => images.map((image) => step * dotProduct(unit, image)));
    const size = basis.length * state.length;
    const bounds = state.slice();
    equation.field.rounding().evaluate(stages.timeOf(first), state, NO_VECTOR, bounds);
    return {
      step,
      noise: Math.abs(step) * Number.EPSILON * maxNorm(bounds) || 0,
      basis,
      waves: new WaveSystems(grid, this.symbol, mixing),
      anderson: new Anderson(size, DEPTH),
      combined: new Float64Array(size),
      correction: new Float64Array(size),
    };
  }
}
