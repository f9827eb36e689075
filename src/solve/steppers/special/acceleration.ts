import type { Group } from '../../stages/layout';
import { Stages } from '../../stages/stages';

/** For the generalised alpha method: the last stage evaluates nothing, and its force is its own row. */
export class AccelerationStages extends Stages {
  constructor({ equation, layout, work }: Stages) {
    super(equation, layout, work);
  }

  override evaluate(group: Group): void {
    if (group.first === this.layout.carried) this.mix(group.position, this.forces);
    else super.evaluate(group);
  }
}
