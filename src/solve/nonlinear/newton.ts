import type { Jacobian, System } from '../../compile/system';
import { LimitError } from '../../program/limits';
import { STATE_INPUTS } from '../linear/basis';
import { hasConverged, isLostInState } from './convergence';
import type { StageSolver } from './fixed-point';
import { stageCount } from '../stages/layout';
import { NewtonMatrix } from './newton-matrix';
import type { Stages } from '../stages/stages';
import { noSizes } from '../stages/iteration-sizes';
import { Register } from '../stages/workspace';

/** A factorisation is kept while each correction is at most this part of the one before. */
const GOOD_CONTRACTION = 0.2;

const tooLarge = new WeakSet<System>();

/** Whether Newton's method was wanted for a system, and its matrix was too large to build or to factor. */
export function isTooLargeForNewton(system: System): boolean {
  return tooLarge.has(system);
}

/**
 * Newton's method with the exact Jacobian at every stage, renewed only when the iteration slows down.
 * The unknowns are the forces, and they are never replaced by an evaluation, which stiffness would make noisy.
 */
export class NewtonSolver implements StageSolver {
  private matrix?: NewtonMatrix;
  private factoredStep = NaN;
  private isRefused = false;
  private readonly correction: Float64Array;

  constructor(private readonly stages: Stages) {
    this.correction = new Float64Array(stages.equation.basis.size * stageCount(stages.layout.implicit));
  }

  solve(): number | undefined {
    const force = this.iterate();
    if (force !== undefined) return force;
    // The last step's force is a poor guess in a fast transient, and no force at all is a safe one.
    this.forEachUnknown((at) => (this.stages.work.inputs[at] = 0));
    return this.iterate(true);
  }

  /**
   * A correction too small to move a stage meets no Jacobian, so those after it shrink only by h J / (1 + h J) each.
   * They neither stall nor reach the rounding of a small force, and the last try accepts them.
   */
  private iterate(isLastTry = false): number | undefined {
    const { registers, inputs, weight } = this.stages.work;
    const { correction } = this;
    let previous = noSizes(NaN);
    for (let pass = 1; pass <= registers[Register.mostIterations]; pass++) {
      const matrix = this.factoredStep === registers[Register.step] ? this.matrix : this.refactor();
      if (!matrix) break;
      this.findResidual(matrix);
      matrix.lu.solve(correction);
      registers[Register.iterations]++;
      const sizes = noSizes();
      this.forEachUnknown((at, mode, stage) => {
        const delta = correction[matrix.indexOf(mode, stage)];
        inputs[at] += delta;
        sizes.change = Math.max(sizes.change, Math.abs(delta));
        sizes.weighted = Math.max(sizes.weighted, Math.abs(delta) * weight[mode]);
        sizes.force = Math.max(sizes.force, Math.abs(inputs[at]));
      });
      if (!Number.isFinite(sizes.change)) break;
      if (hasConverged(registers, sizes, previous)) return sizes.force;
      const isOver = isLastTry && pass === registers[Register.mostIterations];
      if (isOver && isLostInState(registers, sizes)) return sizes.force;
      if (sizes.change > GOOD_CONTRACTION * previous.change) this.factoredStep = NaN;
      previous = sizes;
    }
    this.factoredStep = NaN;
    return undefined;
  }

  private forEachUnknown(visit: (input: number, mode: number, stage: number) => void): void {
    const { layout, equation } = this.stages;
    const { first } = layout.implicit[0];
    const end = first + stageCount(layout.implicit);
    for (let mode = 0; mode < equation.basis.size; mode++) {
      for (let stage = first; stage < end; stage++) visit(mode * layout.inputs + STATE_INPUTS + stage, mode, stage);
    }
  }

  private findResidual(matrix: NewtonMatrix): void {
    const { stages, correction } = this;
    const { layout, work } = stages;
    for (const group of layout.implicit) {
      stages.evaluate(group);
      for (let lane = 0; lane < group.count; lane++) {
        const stage = group.first + lane;
        const force = stages.forces[lane];
        for (let mode = 0; mode < force.length; mode++) {
          correction[matrix.indexOf(mode, stage)] =
            force[mode] - work.inputs[mode * layout.inputs + STATE_INPUTS + stage];
        }
      }
    }
  }

  private refactor(): NewtonMatrix | undefined {
    try {
      if (!this.isRefused) this.factor();
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
    this.isRefused = !this.matrix;
    if (this.isRefused) tooLarge.add(this.stages.equation.system);
    return this.matrix;
  }

  private factor(): void {
    const { stages } = this;
    const jacobians: Jacobian[] = [];
    for (const group of stages.layout.implicit) {
      stages.locate(group);
      for (let lane = 0; lane < group.count; lane++) {
        const stage = group.first + lane;
        jacobians[stage] = stages.equation.field.jacobian(
          stages.timeOf(stage),
          stages.positions[lane],
          stages.velocities[lane],
        );
      }
    }
    this.matrix ??= NewtonMatrix.create(stages, jacobians[stages.layout.implicit[0].first]);
    this.matrix?.factor(jacobians);
    this.factoredStep = stages.work.registers[Register.step];
  }
}
