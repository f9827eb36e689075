import { tabulate } from '../../numerics/vector';
import type { CoefficientTable } from '../linear/basis';
import type { Stages } from '../stages/stages';
import { Register } from '../stages/workspace';
import { ImplicitForces, type Corrector } from './corrector';

const AT_THE_START = { c: 0, position: { state: [1], force: [] }, velocity: { state: [0, 1], force: [] } };

/**
 * Fixed-point iteration as the papers count it. Every stage starts at the current state, a first pass from there is
 * not counted, and a pass renews all stages at once.
 */
export function simultaneousCorrector(stages: Stages): Corrector {
  const { equation, layout, work } = stages;
  const forces = new ImplicitForces(stages);
  const resting = layout.rowsOf({ stages: tabulate(layout.stages, () => AT_THE_START), change: [] });
  let atRest: CoefficientTable | undefined;
  const pass = (): boolean => {
    forces.evaluate();
    forces.commit();
    return true;
  };
  return {
    begin() {
      const { table } = stages;
      stages.table = atRest ??= equation.basis.tabulate(work.registers[Register.step], layout.inputs, () => resting);
      pass();
      stages.table = table;
    },
    pass,
  };
}
