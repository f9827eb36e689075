import { tabulate } from '../../numerics/vector';
import type { CoefficientTable } from '../linear/basis';
import type { Stages } from '../stages/stages';
import { Register } from '../stages/workspace';
import { ImplicitForces, type Sweeps } from './sweeps';

const AT_THE_START = { c: 0, position: { state: [1], force: [] }, velocity: { state: [0, 1], force: [] } };

/**
 * Fixed-point iteration as the papers count it. Every stage starts at the current state, a first sweep from there is
 * not counted, and a sweep renews all stages at once.
 */
export function simultaneousSweeps(stages: Stages): Sweeps {
  const { equation, layout, work } = stages;
  const forces = new ImplicitForces(stages);
  const resting = layout.rowsOf({ stages: tabulate(layout.stages, () => AT_THE_START), change: [] });
  let atRest: CoefficientTable | undefined;
  const sweep = (): boolean => {
    forces.evaluate();
    forces.commit();
    return true;
  };
  return {
    begin() {
      const { table } = stages;
      stages.table = atRest ??= equation.basis.tabulate(work.registers[Register.step], layout.inputs, () => resting);
      sweep();
      stages.table = table;
    },
    sweep,
  };
}
