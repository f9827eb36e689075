import type { Method } from '../../../methods/method';
import { once } from '../../../numerics/memo';
import { reproduces } from '../../linear/doubt';
import type { Equation } from '../../stages/equation';
import { Observer } from '../../stages/observer';
import { Register } from '../../stages/workspace';
import { copyInto } from '../copy';
import { stateInStep, visibleFrequency } from '../dense-output';
import { type DenseOutput, Outcome } from '../stepper';
import { TableauStepper } from '../tableau-stepper';
import { HermiteOutput } from './hermite';
import { ModalOutput } from './modal-output';
import { type ErrorModel, ModeWeights } from './mode-weights';
import { RoundingFloor } from './rounding-floor';
import { type AdaptiveStepper, type Bend, type ErrorNorm, type Leg, type LegPlan, LegRecord } from './stepper';
import { tableauCosts } from './tableau-costs';

/** A method whose tableau has an estimate, and how to steer by it. */
export interface TableauScheme extends ErrorModel {
  readonly method: Method;
  readonly errorOrder: number;
  readonly leastShare: number;
  /** Collocation has a polynomial force; `own` is a curve that is as accurate as the steps, but dear at any theta. */
  readonly output: 'collocation' | 'own' | 'hermite';
  readonly perOctave?: number;
}

const MOST_ITERATIONS = 24;
/** The part of a step's allowed error that an unfinished iteration may use. */
const ITERATION_SHARE = 0.3;

/** A leg measures against the sizes at its start. With damping it is kept so short that none falls by more than this. */
const DAMPED_LEG = { fall: 4, least: 2, most: 64 };

/** Any tableau with an estimate, in the modes of M if it is adapted. A step that is not accepted is taken back. */
export class AdaptiveTableau implements AdaptiveStepper {
  readonly method: Method;
  readonly errorOrder: number;
  readonly leastShare: number;
  readonly lengths?: AdaptiveStepper['lengths'];
  readonly stepCost: number;
  readonly state: Float64Array;
  readonly origin: Float64Array;
  readonly trial: Float64Array;
  readonly error: Float64Array;
  readonly denseOutput?: DenseOutput;
  readonly interpolate?: AdaptiveStepper['interpolate'];
  protected readonly longestLeg: number = Infinity;
  protected readonly stepper: TableauStepper;
  private readonly modes: ModeWeights;
  private readonly costs: ReturnType<typeof tableauCosts>;
  private readonly floor: () => RoundingFloor;
  /** The state, the carry and the carried force before the last attempt. */
  private readonly kept: Float64Array;
  /** The kernel shows this every attempt, and only a leg's are passed on. */
  private readonly seen?: Observer;
  private isPending = false;
  protected attempts = 0;
  private nextDoubt = 0;
  private whileSizesHold: number;
  private time = 0;
  private output?: ModalOutput | HermiteOutput;
  private hasOutput = false;

  constructor(
    private readonly scheme: TableauScheme,
    protected readonly equation: Equation,
    { plain = false, isObserved = false } = {},
  ) {
    const { length } = equation.system.initial;
    ({ method: this.method, errorOrder: this.errorOrder, leastShare: this.leastShare } = scheme);
    this.seen = isObserved ? new Observer(equation.system) : undefined;
    const stepper = (this.stepper = new TableauStepper(equation, scheme.method, { plain, observer: this.seen }));
    stepper.work.registers[Register.mostIterations] = MOST_ITERATIONS;
    [this.state, this.trial, this.error, this.origin] = [0, 1, 2, 3].map(() => new Float64Array(length));
    this.kept = new Float64Array(5 * equation.basis.size);
    this.modes = new ModeWeights(scheme, stepper.stages);
    this.costs = tableauCosts(equation, stepper.stages.layout.stages, stepper.hasKernel);
    this.stepCost = this.costs.step;
    const cost = this.costs.coefficients / this.stepCost;
    if (stepper.store.dependsOnStep && scheme.output !== 'hermite')
      this.lengths = { perOctave: scheme.perOctave ?? 6, cost };
    const { field } = equation.basis.grid ? { field: equation.system.secondOrder!.perturbation } : equation;
    this.floor = once(() => new RoundingFloor(field, length));
    this.denseOutput = stepper.denseOutput;
    this.whileSizesHold = equation.withVelocity ? DAMPED_LEG.least : Infinity;
    if (scheme.output !== 'own') this.interpolate = (theta, out) => this.interpolant().at(theta, out);
  }

  get evaluations(): number {
    return this.stepper.evaluations;
  }

  get iterations(): number {
    return this.stepper.iterations;
  }

  get cost(): number {
    return this.costs.evaluation * this.evaluations + this.costs.overhead * this.attempts;
  }

  start(time: number, y: Float64Array): void {
    this.state.set(y);
    this.stepper.place(time, y);
    this.isPending = false;
  }

  attempt(time: number, step: number, norm: ErrorNorm): Outcome {
    const { stepper } = this;
    if (this.isPending) this.takeBack();
    stepper.setTime(time);
    if (step !== stepper.step) stepper.setStep(step);
    this.keep();
    this.time = time;
    this.attempts++;
    this.hasOutput = false;
    const isWeighed = stepper.stages.layout.implicit.length > 0 && this.modes.weigh(norm, step);
    stepper.work.registers[Register.weightedTarget] = isWeighed ? ITERATION_SHARE : 0;
    const outcome = stepper.advance(1);
    if (outcome !== Outcome.done) return outcome;
    stepper.stateInto(this.trial);
    this.modes.estimate(step, this.error);
    return outcome;
  }

  rounding(out: Float64Array): void {
    const { step } = this.stepper;
    const floor = this.floor();
    floor.over(step, floor.timeIn(this.time, step, this.origin), this.origin, out);
    this.modes.discount(step, out);
  }

  accept(): void {
    copyInto(this.state, this.trial);
    this.isPending = false;
  }

  /** Equal steps, which the kernel measures against the sizes as they are now. */
  openLeg({ time, direction, length, room, steps, norm, observer }: LegPlan): Leg | undefined {
    const { stepper, modes, seen, state, origin } = this;
    const { registers } = stepper.work;
    if (!stepper.hasKernel || !this.lengths || (observer && !seen)) return undefined;
    const step = direction * length;
    stepper.setTime(time);
    if (step !== stepper.step) stepper.setStep(step);
    if (!modes.weigh(norm, step)) return undefined;
    modes.arm(step);
    registers[Register.weightedTarget] = ITERATION_SHARE;
    registers[Register.worstRatio] = 0;
    const record = Object.assign(new LegRecord(), { length, lastLength: length, shortest: length, longest: length });
    const most = Math.min(steps, this.longestLeg, this.whileSizesHold, Math.floor(room / length));
    const first = state.slice();
    const run = (count: number): void => {
      copyInto(origin, state);
      seen?.reset();
      const outcome = stepper.advance(Math.min(count, most - record.taken));
      const added = registers[Register.taken] - record.taken;
      if (seen && added > 0) observer?.absorb(seen);
      this.attempts += added;
      this.hasOutput = false;
      record.covered = (record.taken += added) * length;
      this.time = time + direction * (record.covered - length);
      stepper.stateInto(state);
      copyInto(this.trial, state);
      record.isOver = outcome !== Outcome.done || record.taken === most;
      if (outcome === Outcome.done) return;
      record.rejected = 1;
      record.failedWith = outcome === Outcome.rejected ? registers[Register.lastRatio] : NaN;
    };
    const close = (): undefined => {
      record.used = record.taken * (record.worst = registers[Register.worstRatio]);
      origin.set(first);
      if (this.equation.withVelocity) this.followDecay(first, length);
      modes.disarm();
    };
    return { record, run, close };
  }

  stateAt(theta: number): Float64Array | undefined {
    const { stages, store } = this.stepper;
    return this.scheme.output === 'own' ? stateInStep(this.method, stages, store, theta) : undefined;
  }

  bend(out: Bend): boolean {
    return this.scheme.output === 'collocation' && this.modes.bend(Math.abs(this.stepper.step), out);
  }

  periods(): number {
    const ofForce = this.scheme.output === 'hermite' ? 0 : 1;
    return ofForce + (Math.abs(this.stepper.step) * visibleFrequency(this.stepper.stages)) / (2 * Math.PI);
  }

  /** The modes are tried against M after 1, 8, 64, ... attempts, as the sizes become known. */
  stillApplies(norm: ErrorNorm): boolean {
    const { attempts, equation, trial } = this;
    const { basis, system } = equation;
    if (!basis.transform || basis.grid || attempts < this.nextDoubt || this.scheme.output === 'hermite') return true;
    const sizes = norm.sizes().map((size, i) => Math.max(size, Math.abs(trial[i])));
    const holds = reproduces(basis, system.secondOrder!.matrix, sizes);
    if (holds) this.nextDoubt = 8 * attempts;
    return holds;
  }

  release(): void {
    this.stepper.release();
  }

  private followDecay(first: Float64Array, h: number): void {
    const { size } = this.equation.system;
    const amplitude = (y: Float64Array, i: number): number => Math.abs(y[i]) + h * Math.abs(y[size + i]);
    let hasFallen = false;
    for (let i = 0; i < size; i++) hasFallen ||= DAMPED_LEG.fall * amplitude(this.state, i) < amplitude(first, i);
    const steps = this.whileSizesHold * (hasFallen ? 1 / 2 : 2);
    this.whileSizesHold = Math.max(DAMPED_LEG.least, Math.min(DAMPED_LEG.most, steps));
  }

  private interpolant(): ModalOutput | HermiteOutput {
    const { stepper } = this;
    const output = (this.output ??=
      this.scheme.output === 'collocation'
        ? new ModalOutput(stepper.stages)
        : new HermiteOutput(this.equation.system.firstOrder));
    if (this.hasOutput) return output;
    if (output instanceof ModalOutput) output.isStale = true;
    else output.set(this.time, stepper.step, this.origin, this.trial, stepper.denseOutput);
    this.hasOutput = true;
    return output;
  }

  private keep(): void {
    const { kept, origin } = this;
    const { state, carry, carried } = this.stepper.work;
    for (let at = 0; at < state.length; at++) {
      kept[2 * at] = state[at];
      kept[2 * at + 1] = carry[at];
    }
    for (let mode = 0; mode < carried.length; mode++) kept[2 * state.length + mode] = carried[mode];
    copyInto(origin, this.state);
    this.isPending = true;
  }

  private takeBack(): void {
    const { kept } = this;
    const { state, carry, carried } = this.stepper.work;
    for (let at = 0; at < state.length; at++) {
      state[at] = kept[2 * at];
      carry[at] = kept[2 * at + 1];
    }
    carried.set(kept.subarray(2 * state.length));
  }
}
