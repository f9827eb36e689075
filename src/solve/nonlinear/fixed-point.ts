import type { Stages } from '../stages/stages';
import { DIVERGED, Register, ROUNDING } from '../stages/workspace';

/** Finds the forces of a step's implicit stages, starting from the guess among the inputs. */
export interface StageSolver {
  /** The size of the largest force, or nothing if the iteration did not converge. */
  solve(): number | undefined;
  /** The steps that went on from the last iterate because `max=` was reached. */
  readonly capped?: number;
}

/** Whether an iteration may stop after a change of this size. `previous` is NaN after the first sweep. */
export function hasConverged(registers: Float64Array, change: number, previous: number, force: number): boolean {
  const target = registers[Register.iterationTarget];
  if (change <= target + ROUNDING.converged * force) return true;
  // What is left of a geometric series.
  if (change < previous) return change * change <= target * (previous - change);
  return change >= previous && change <= ROUNDING.stalled * (force + registers[Register.extent]);
}

export function fixedPointSolver(stages: Stages): StageSolver {
  const { registers, inputs, pending } = stages.work;
  const atOnce = pending.length > 0;
  return {
    solve() {
      let first = NaN;
      let previous = NaN;
      for (let sweep = 1; sweep <= registers[Register.mostSweeps]; sweep++) {
        const sizes = { change: 0, force: 0 };
        if (atOnce) pending.set(inputs);
        for (const group of stages.layout.implicit) stages.update(group, sizes, atOnce ? pending : inputs);
        if (atOnce) inputs.set(pending);
        registers[Register.iterations]++;
        if (hasConverged(registers, sizes.change, previous, sizes.force)) return sizes.force;
        if (sizes.change > DIVERGED * first) break;
        if (sweep === 1) first = sizes.change + sizes.force;
        previous = sizes.change;
      }
      return undefined;
    },
  };
}
