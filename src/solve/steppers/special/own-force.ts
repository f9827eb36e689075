import type { Group } from '../../stages/layout';
import { Stages } from '../../stages/stages';
import { Register } from '../../stages/workspace';

/** Stages whose force is something other than one value of the field. */
export abstract class OwnForceStages extends Stages {
  constructor({ equation, layout, work }: Stages) {
    super(equation, layout, work);
  }

  /** Writes a stage's force in the field's units, and gives the number of evaluations that took. */
  protected abstract force(stage: number, x: Float64Array, v: Float64Array, out: Float64Array): number;

  protected get step(): number {
    return this.work.registers[Register.step];
  }

  override evaluate(group: Group): void {
    this.locate(group);
    for (let lane = 0; lane < group.count; lane++) {
      const cost = this.force(group.first + lane, this.positions[lane], this.velocities[lane], this.forces[lane]);
      this.work.registers[Register.evaluations] += cost;
    }
    this.convertForces(group);
  }
}
