import type { Stages } from '../stages/stages';
import { noSizes } from '../stages/iteration-sizes';
import { DIVERGED, Register } from '../stages/workspace';
import { hasConverged } from './convergence';

/** Finds the forces of a step's implicit stages, starting from the guess among the inputs. */
export interface StageSolver {
  /** The size of the largest force, or nothing if the iteration did not converge. */
  solve(): number | undefined;
  /** The steps that went on from the last iterate because `max=` was reached. */
  readonly capped?: number;
}

export function fixedPointSolver(stages: Stages): StageSolver {
  const { registers, inputs, pending } = stages.work;
  const atOnce = pending.length > 0;
  return {
    solve() {
      let first = NaN;
      let previous = noSizes(NaN);
      for (let pass = 1; pass <= registers[Register.mostIterations]; pass++) {
        const sizes = noSizes();
        if (atOnce) pending.set(inputs);
        for (const group of stages.layout.implicit) stages.update(group, sizes, atOnce ? pending : inputs);
        if (atOnce) inputs.set(pending);
        registers[Register.iterations]++;
        if (hasConverged(registers, sizes, previous)) return sizes.force;
        if (sizes.change > DIVERGED * first) break;
        if (pass === 1) first = sizes.change + sizes.force;
        previous = sizes;
      }
      return undefined;
    },
  };
}
