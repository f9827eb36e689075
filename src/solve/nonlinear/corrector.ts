import { STATE_INPUTS } from '../linear/basis';
import { stageCount } from '../stages/layout';
import type { Stages } from '../stages/stages';

/** One way to improve the forces of the implicit stages, which are among the inputs. */
export interface Corrector {
  /** Makes the first guess of a step. */
  begin(): void;
  /** False if it cannot be done. `isSlow` says that the last pass gained little. */
  pass(isSlow: boolean): boolean;
  /** The Euclidean norm of the last pass's update, if its unknowns are not the stages. */
  lastUpdate?(): number;
}

/** The forces of the implicit stages, a vector of modes for each. */
export class ImplicitForces {
  readonly values: Float64Array[];
  private readonly first: number;

  constructor(private readonly stages: Stages) {
    const { implicit } = stages.layout;
    this.first = implicit[0].first;
    this.values = Array.from({ length: stageCount(implicit) }, () => new Float64Array(stages.equation.basis.size));
  }

  /** Evaluates all stages from the same inputs, which stay as they are. */
  evaluate(): void {
    const { stages, values, first } = this;
    for (const group of stages.layout.implicit) {
      stages.evaluate(group);
      for (let lane = 0; lane < group.count; lane++) values[group.first + lane - first].set(stages.forces[lane]);
    }
  }

  /** Puts the values among the inputs. */
  commit(): void {
    const { layout, work } = this.stages;
    this.values.forEach((force, stage) => {
      const start = STATE_INPUTS + this.first + stage;
      for (let mode = 0; mode < force.length; mode++) work.inputs[mode * layout.inputs + start] = force[mode];
    });
  }
}
