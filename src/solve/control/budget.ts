import { NO_VECTOR } from '../../numerics/vector';
import { visibleFrequency } from '../steppers/dense-output';
import type { Equation } from '../stages/equation';
import type { TableauStepper } from '../steppers/tableau-stepper';
import { Register } from '../stages/workspace';
import type { Span } from '../integrator/integrator';
import { probeField } from './probe';

/** How a tableau's estimate turns into an error of the step. */
export interface ErrorModel {
  /** The error aimed at in the end, relative to max(1, largest position). */
  readonly tolerance: number;
  /** The least part of the tolerance that one step may use, however short it is. */
  readonly leastShare: number;
  /** Whether to allow for errors that grow over the run, as an error in a velocity or an orbit's energy does. */
  readonly magnifies?: boolean;
  /** As `Workspace.directWeight`, for a mode that turns through this angle in a step. */
  directWeight(angle: number): number;
  decayWeight(angle: number): number;
}

/** The part of a step's error bound that an unfinished iteration may use. */
const ITERATION_SHARE = 0.3;

/** A tolerance is absolute for positions below 1. But a problem in metres may be about atoms, and must keep some digits. */
function scaleOf(largestPosition: number): number {
  return Math.max(largestPosition, Math.min(1, 1e3 * largestPosition)) || 1;
}

function frequencyOf(eigenvalue: number): number {
  return Math.sqrt(Math.max(0, eigenvalue));
}

/** Shares the tolerance out among the steps, in proportion to their length, and tells the stepper. */
export class Budget {
  evaluations = 0;
  private readonly duration: number;
  /** How many modes are positions: in first-order form, velocities follow. */
  private readonly positions: number;
  private largestPosition = 0;
  private noise = 0;
  private probed = { step: NaN, time: NaN };
  private weighedStep = NaN;
  /** The least frequency of a mode. The weights are relative to that mode, whose errors grow most. */
  private readonly slowest: number;
  private readonly weightsVary: boolean;

  constructor(
    private readonly equation: Equation,
    private readonly model: ErrorModel,
    span: Span,
    private readonly stepper: TableauStepper,
  ) {
    this.duration = Math.abs(span.end - span.start);
    this.positions = Math.min(equation.system.size, equation.basis.size);
    const { modes, topFrequency } = equation.basis;
    this.slowest = frequencyOf(modes?.eigenvalues.reduce((least, value) => Math.min(least, value)) ?? 0);
    this.weightsVary = topFrequency > 0;
  }

  /** One over the shortest time scale at the start. */
  startingRate(): number {
    return 4 * this.probe() + visibleFrequency(this.stepper.stages);
  }

  /** Sets the bounds for the coming steps. */
  grant(): void {
    const { stepper, model, probed } = this;
    const { registers, state } = stepper.work;
    const length = Math.abs(stepper.step);
    if (Number.isNaN(probed.step)) probed.step = length;
    const hasMoved = Math.abs(stepper.time - probed.time) > this.duration / 8;
    if (hasMoved || length < probed.step / 32 || length > 32 * probed.step) this.probe();
    if (this.weightsVary ? length !== this.weighedStep : Number.isNaN(this.weighedStep)) this.weigh(length);
    for (let i = 0; i < this.positions; i++) {
      this.largestPosition = Math.max(this.largestPosition, Math.abs(state[2 * i]));
    }
    const bound = model.tolerance * scaleOf(this.largestPosition) * Math.max(length / this.duration, model.leastShare);
    registers[Register.errorBound] = bound / this.growthOf(this.slowest, length);
    registers[Register.iterationTarget] = ITERATION_SHARE * registers[Register.errorBound];
    registers[Register.noise] = 4 * this.noise * Math.abs(registers[Register.forceScale]);
    registers[Register.peakError] = 0;
  }

  /** Near an equilibrium, or late in a fast forcing, rounding in the force is far above that of its value. */
  private probe(): number {
    const { stepper } = this;
    const [x, v] = stepper.unpack();
    const { rate, noise, evaluations } = probeField(
      this.equation.field,
      stepper.time,
      x,
      stepper.stages.layout.secondOrder ? v : NO_VECTOR,
    );
    this.noise = noise;
    this.evaluations += evaluations;
    this.probed.step = Math.abs(stepper.step) || NaN;
    this.probed.time = stepper.time;
    return rate;
  }

  /** An error grows for a quarter period, or else for the whole run. */
  private growthOf(frequency: number, length: number): number {
    return this.model.magnifies ? 1 + Math.min(this.duration, 1 / frequency) / length : 1;
  }

  private weigh(length: number): void {
    const { model } = this;
    const { directWeight, decayWeight } = this.stepper.work;
    const { modes, topFrequency } = this.equation.basis;
    this.weighedStep = length;
    const weights = (modes?.eigenvalues ?? [0]).map(frequencyOf).map((frequency) => {
      const growth = this.growthOf(frequency, length) / this.growthOf(this.slowest, length);
      return {
        direct: growth * model.directWeight(length * (modes ? frequency : topFrequency)),
        decay: growth * model.decayWeight(length * frequency),
      };
    });
    for (let mode = 0; mode < directWeight.length; mode++) {
      ({ direct: directWeight[mode], decay: decayWeight[mode] } = weights[modes?.slotOf[mode] ?? 0]);
    }
  }
}
