import type { Jacobian } from '../../compile/system';
import { type Band, BandedLU, narrowBand } from '../../numerics/banded-lu';
import { forEachEntry, multiplySparse, type SparseMatrix } from '../../numerics/sparse';
import { STATE_INPUTS, tableIndex } from '../linear/basis';
import { type Pair, stageCount } from '../stages/layout';
import type { Stages } from '../stages/stages';
import { Register } from '../stages/workspace';

/** The multiplications that one factorisation may take. */
const MOST_WORK = 4e9;

/** I less the derivative of the implicit stages' forces with respect to each other, factored. */
export class NewtonMatrix {
  readonly lu: BandedLU;
  private readonly count: number;
  private readonly first: number;

  /** Nothing if the matrix would be too large. */
  static create(stages: Stages, { byPosition, byVelocity }: Jacobian): NewtonMatrix | undefined {
    const { size, modes, transform } = stages.equation.basis;
    // Only where the modes are the unknowns themselves does the Jacobian keep its zeros.
    const slotOf = transform ? undefined : modes?.slotOf;
    const band = slotOf
      ? narrowBand(byVelocity ? [byPosition, byVelocity] : [byPosition])
      : { place: new Int32Array(size).map((_, mode) => mode), halfWidth: size - 1 };
    const count = stageCount(stages.layout.implicit);
    const work = size * count * (count * (band.halfWidth + 1)) ** 2;
    return work > MOST_WORK ? undefined : new NewtonMatrix(stages, band, slotOf);
  }

  private constructor(
    private readonly stages: Stages,
    private readonly band: Band,
    private readonly slotOf?: Int32Array,
  ) {
    this.count = stageCount(stages.layout.implicit);
    this.first = stages.layout.implicit[0].first;
    this.lu = new BandedLU(band.place.length * this.count, (band.halfWidth + 1) * this.count - 1);
  }

  /** The stages of a mode lie side by side, which keeps a band narrow. */
  indexOf(mode: number, stage: number): number {
    return this.band.place[mode] * this.count + stage - this.first;
  }

  /** `jacobians` has the field's Jacobian at each implicit stage, under the stage's number. */
  factor(jacobians: readonly Jacobian[]): void {
    this.lu.setToIdentity();
    if (this.slotOf) this.addEntries(jacobians, this.slotOf);
    else this.addColumns(jacobians);
    this.lu.factor();
  }

  private addEntries(jacobians: readonly Jacobian[], slotOf: Int32Array): void {
    const { table, layout, work } = this.stages;
    const add = (jacobian: SparseMatrix, pair: Pair, stage: number, lane: number, scale: number): void =>
      forEachEntry(jacobian, (row, column, value) => {
        const start = tableIndex(table, pair.index, slotOf[column]) + lane;
        for (let other = this.first; other < this.first + this.count; other++) {
          const coefficient = table.values[start + 2 * (STATE_INPUTS + other)];
          this.lu.add(this.indexOf(row, stage), this.indexOf(column, other), -scale * value * coefficient);
        }
      });
    const scale = work.registers[Register.forceScale];
    for (const { first, count, position, velocity } of layout.implicit) {
      for (let lane = 0; lane < count; lane++) {
        const { byPosition, byVelocity } = jacobians[first + lane];
        add(byPosition, position, first + lane, lane, scale);
        if (velocity && byVelocity)
          add(byVelocity, velocity, first + lane, lane, scale / work.registers[Register.step]);
      }
    }
  }

  /** For any basis: sends each unit force through the stages and the Jacobians. */
  private addColumns(jacobians: readonly Jacobian[]): void {
    const { stages } = this;
    const { layout, positions, velocities, forces } = stages;
    const size = forces[0].length;
    const unit = new Float64Array(size * layout.inputs);
    const viaVelocity = new Float64Array(size);
    for (let column = 0; column < size * this.count; column++) {
      const at = Math.floor(column / this.count) * layout.inputs + STATE_INPUTS + this.first + (column % this.count);
      unit[at] = 1;
      for (const group of layout.implicit) {
        stages.locate(group, unit);
        for (let lane = 0; lane < group.count; lane++) {
          const { byPosition, byVelocity } = jacobians[group.first + lane];
          multiplySparse(byPosition, positions[lane], forces[lane]);
          if (!group.velocity || !byVelocity) continue;
          multiplySparse(byVelocity, velocities[lane], viaVelocity);
          viaVelocity.forEach((value, i) => (forces[lane][i] += value));
        }
        stages.convertForces(group);
        for (let lane = 0; lane < group.count; lane++) {
          forces[lane].forEach((value, mode) => this.lu.add(this.indexOf(mode, group.first + lane), column, -value));
        }
      }
      unit[at] = 0;
    }
  }
}
