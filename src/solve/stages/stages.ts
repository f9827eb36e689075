import { fastest } from '../../compile/functions';
import { NO_VECTOR } from '../../numerics/vector';
import { STATE_INPUTS, type CoefficientTable } from '../linear/basis';
import type { Equation } from './equation';
import type { Group, Layout, Pair } from './layout';
import type { IterationSizes } from './iteration-sizes';
import { LEAST_SIZE, Register, weighsModes, type Workspace } from './workspace';

type Two = readonly [Float64Array, Float64Array];

/** Evaluates the stages of the step under way, a group at a time, in plain JavaScript. */
export class Stages {
  table!: CoefficientTable;
  /** The arguments and the forces, in modes and scaled, of the group evaluated last. */
  readonly positions: Two;
  readonly velocities: Two;
  readonly forces: Two;
  private readonly evaluateField: Equation['field']['evaluate'];

  constructor(
    readonly equation: Equation,
    readonly layout: Layout,
    readonly work: Workspace,
  ) {
    const two = (): Two => [new Float64Array(equation.basis.size), new Float64Array(equation.basis.size)];
    this.positions = two();
    this.velocities = equation.withVelocity ? two() : [NO_VECTOR, NO_VECTOR];
    this.forces = two();
    this.evaluateField = fastest(equation.field);
  }

  timeOf(stage: number): number {
    const { registers, nodes } = this.work;
    return registers[Register.origin] + (registers[Register.taken] + nodes[stage]) * registers[Register.step];
  }

  /** Puts the state among the inputs, and the carried force where it is reused or guessed. */
  begin(): void {
    const { registers, state, inputs, carried, weight } = this.work;
    const { layout } = this;
    const step = registers[Register.step];
    const from = STATE_INPUTS + (layout.implicit[0]?.first ?? 0);
    const to = layout.implicit.reduce((end, { count }) => end + count, from);
    let extent = 0;
    for (let mode = 0; mode < carried.length; mode++) {
      const at = mode * layout.inputs;
      inputs[at] = state[2 * mode];
      inputs[at + 1] = step * state[2 * mode + 1];
      extent = Math.max(extent, Math.abs(state[2 * mode]));
      if (layout.reused) inputs[at + STATE_INPUTS] = carried[mode];
      for (let j = from; j < to; j++) inputs[at + j] = carried[mode];
    }
    registers[Register.extent] = extent;
    if (!weighsModes(carried.length, layout)) return;
    for (let mode = 0, at = 0; mode < carried.length; mode++, at += layout.inputs) {
      weight[mode] = 1 / (Math.abs(inputs[at]) + Math.abs(inputs[at + 1]) + Math.abs(carried[mode]) + LEAST_SIZE);
    }
  }

  mix({ index, used }: Pair, out: Two, inputs = this.work.inputs): void {
    this.equation.basis.mix(this.table, index, used, inputs, out[0], out[1]);
  }

  /** The group's arguments, as the field takes them, from these inputs. */
  locate({ count, position, velocity }: Group, inputs = this.work.inputs): void {
    const { positions, velocities } = this;
    const { transform } = this.equation.basis;
    this.mix(position, positions, inputs);
    transform?.fromModes(positions[0], count === 2 ? positions[1] : undefined);
    if (!velocity) return;
    this.mix(velocity, velocities, inputs);
    transform?.fromModes(velocities[0], count === 2 ? velocities[1] : undefined);
    for (let lane = 0; lane < count; lane++) scale(velocities[lane], 1 / this.work.registers[Register.step]);
  }

  /** Takes the group's `forces` from the field's units to the tableau's. */
  convertForces({ count }: Group): void {
    const { forces } = this;
    this.equation.basis.transform?.toModes(forces[0], count === 2 ? forces[1] : undefined);
    for (let lane = 0; lane < count; lane++) scale(forces[lane], this.work.registers[Register.forceScale]);
  }

  evaluate(group: Group): void {
    this.locate(group);
    for (let lane = 0; lane < group.count; lane++) {
      const time = this.timeOf(group.first + lane);
      this.evaluateField(time, this.positions[lane], this.velocities[lane], this.forces[lane]);
    }
    this.convertForces(group);
    this.work.registers[Register.evaluations] += group.count;
  }

  /** Evaluates a group and puts its forces among the inputs. `sizes` grows to their change and their size. */
  update(group: Group, sizes?: IterationSizes, into = this.work.inputs): void {
    this.evaluate(group);
    const { inputs, weight } = this.work;
    const stride = this.layout.inputs;
    let change = 0;
    let weighted = 0;
    let largest = 0;
    for (let lane = 0; lane < group.count; lane++) {
      const force = this.forces[lane];
      for (let mode = 0, at = STATE_INPUTS + group.first + lane; mode < force.length; mode++, at += stride) {
        const difference = Math.abs(force[mode] - inputs[at]);
        if (difference > change) change = difference;
        if (difference * weight[mode] > weighted) weighted = difference * weight[mode];
        if (Math.abs(force[mode]) > largest) largest = Math.abs(force[mode]);
        into[at] = force[mode];
      }
    }
    if (!sizes) return;
    sizes.change = Math.max(sizes.change, change);
    sizes.weighted = Math.max(sizes.weighted, weighted);
    sizes.force = Math.max(sizes.force, largest);
  }
}

function scale(vector: Float64Array, factor: number): void {
  for (let i = 0; i < vector.length; i++) vector[i] *= factor;
}
