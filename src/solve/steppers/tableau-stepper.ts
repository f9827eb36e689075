import type { Method } from '../../methods/method';
import { sumError } from '../../numerics/rounding';
import { varyingFrequency } from '../fitting';
import { widestAngle } from '../hazards';
import { fixedPointSolver, type StageSolver } from '../nonlinear/fixed-point';
import { NewtonSolver } from '../nonlinear/newton';
import { CoefficientStore, type StepCoefficients } from '../stages/coefficients';
import type { Equation } from '../stages/equation';
import { layoutOf } from '../stages/layout';
import type { Observer } from '../stages/observer';
import { Stages } from '../stages/stages';
import { createWorkspace, Register, type Workspace } from '../stages/workspace';
import { copyInto } from './copy';
import { denseOutputOf } from './dense-output';
import { acquireKernel, type Kernel } from './kernel/kernel';
import { takeStep } from './plain-loop';
import { type DenseOutput, type Extras, Outcome, type Stepper } from './stepper';

export interface StepperOptions {
  readonly observer?: Observer;
  /** How to solve implicit stages. By default: fixed-point iteration, then Newton's method if asked to try harder. */
  readonly solver?: (stages: Stages) => StageSolver;
  /** For a method whose stages are more than values of the force. It needs a `solver`, as it has no kernel. */
  readonly ownStages?: (plain: Stages) => Stages;
  /** Keeps to JavaScript, for a few steps that would not repay a kernel. */
  readonly plain?: boolean;
}

const MOST_ITERATIONS = 60;

/** The stepper of every method that is a tableau. */
export class TableauStepper implements Stepper {
  readonly work: Workspace;
  readonly stages: Stages;
  readonly store: CoefficientStore;
  readonly denseOutput?: DenseOutput;
  private readonly kernel?: Kernel;
  private solver: StageSolver;
  private usesKernel: boolean;
  private canTryHarder: boolean;
  private coefficients?: StepCoefficients;
  private earlierSteps = 0;
  /** What rounding has taken from the time origin. */
  private timeCarry = 0;

  constructor(
    private readonly equation: Equation,
    private readonly method: Method,
    private readonly options: StepperOptions = {},
  ) {
    const { observer, solver, ownStages, plain } = options;
    const layout = layoutOf(method, equation.withVelocity);
    this.kernel = solver || plain ? undefined : acquireKernel(equation, layout, observer);
    this.usesKernel = this.kernel !== undefined;
    this.canTryHarder = !solver && layout.implicit.length > 0;
    this.work = this.kernel?.work ?? createWorkspace(equation.basis.size, layout, (length) => new Float64Array(length));
    const stages = new Stages(equation, layout, this.work);
    this.stages = ownStages?.(stages) ?? stages;
    this.solver = (solver ?? fixedPointSolver)(this.stages);
    this.store = new CoefficientStore(equation, method, layout);
    this.denseOutput = denseOutputOf(method, this.stages, this.store);
    this.work.registers[Register.mostIterations] = MOST_ITERATIONS;
  }

  get hasKernel(): boolean {
    return this.kernel !== undefined;
  }

  get time(): number {
    const { registers } = this.work;
    return registers[Register.origin] + (registers[Register.taken] * registers[Register.step] + this.timeCarry);
  }

  get step(): number {
    return this.work.registers[Register.step];
  }

  get steps(): number {
    return this.earlierSteps + this.work.registers[Register.taken];
  }

  get evaluations(): number {
    return this.work.registers[Register.evaluations];
  }

  get iterations(): number {
    return this.work.registers[Register.iterations];
  }

  start(time: number, y: Float64Array, step: number): void {
    this.place(time, y);
    this.setStep(step);
  }

  /** Takes a state, for which `setStep` must follow. */
  place(time: number, y: Float64Array): void {
    const { stages, work } = this;
    const { size, transform, grid } = this.equation.basis;
    const [x, v] = stages.positions;
    const split = stages.layout.secondOrder ? y.length / 2 : y.length;
    const given = [y.subarray(0, split), y.subarray(split)];
    const own = grid?.restrict(given[0], given[1]) ?? given;
    x.set(own[0]);
    v.fill(0).set(own[1]);
    transform?.toModes(x, v);
    for (let mode = 0; mode < size; mode++) {
      work.state[2 * mode] = x[mode];
      work.state[2 * mode + 1] = v[mode];
    }
    work.carry.fill(0);
    work.carried.fill(0);
    work.registers[Register.origin] = time;
    work.registers[Register.taken] = this.earlierSteps = this.timeCarry = 0;
    work.registers[Register.step] = 0;
  }

  /** Says what the time is, for a caller that keeps it. */
  setTime(time: number): void {
    const { registers } = this.work;
    registers[Register.origin] = time;
    registers[Register.taken] = this.timeCarry = 0;
  }

  /** Goes on from the present state with another step length. */
  setStep(step: number): void {
    const { registers, carried } = this.work;
    const isFirst = registers[Register.step] === 0;
    const elapsed = registers[Register.taken] * registers[Register.step] + this.timeCarry;
    this.timeCarry = sumError(registers[Register.origin], elapsed);
    this.earlierSteps += registers[Register.taken];
    registers[Register.origin] += elapsed;
    registers[Register.taken] = 0;
    registers[Register.step] = step;

    const forceScale = this.stages.layout.secondOrder ? step * step : step;
    const rescale = forceScale / (registers[Register.forceScale] || 1);
    for (let mode = 0; mode < carried.length; mode++) carried[mode] *= rescale;
    registers[Register.forceScale] = forceScale;
    const coefficients = this.store.at(step);
    if (coefficients !== this.coefficients) this.load(coefficients);
    const { reused } = this.stages.layout;
    if (!isFirst || !reused) return;
    this.stages.begin();
    this.stages.evaluate(reused);
    carried.set(this.stages.forces[0]);
  }

  advance(count: number): Outcome {
    if (!this.store.isRefitted) return this.takeSteps(count);
    const { system } = this.equation;
    const pole = widestAngle(this.method, system);
    for (let left = count; left > 0; left--) {
      const frequency = varyingFrequency(system, { t: this.time, state: this.state() });
      if (!(frequency * Math.abs(this.step) < pole)) return Outcome.notFinite;
      this.store.refit(frequency);
      this.load(this.store.at(this.step));
      const outcome = this.takeSteps(1);
      if (outcome !== Outcome.done) return outcome;
    }
    return Outcome.done;
  }

  private takeSteps(count: number): Outcome {
    const { kernel, options } = this;
    const inKernel = this.usesKernel ? kernel : undefined;
    if (inKernel && (inKernel.observes || !options.observer)) return inKernel.advance(count);
    for (let left = count; left > 0; left--) {
      const outcome = inKernel ? inKernel.advance(1) : takeStep(this.stages, this.solver);
      if (outcome !== Outcome.done) return outcome;
      if (options.observer) this.show(options.observer);
    }
    return Outcome.done;
  }

  state(): Float64Array {
    const y = new Float64Array(this.equation.system.initial.length);
    this.stateInto(y);
    return y;
  }

  stateInto(y: Float64Array): void {
    const [x, v] = this.onAllPoints();
    copyInto(y, x);
    if (x.length < y.length) copyInto(y, v, x.length);
  }

  extras(): Extras {
    const { capped } = this.solver;
    return capped === undefined ? {} : { cappedSteps: capped };
  }

  tryHarder(): boolean {
    if (!this.canTryHarder) return false;
    this.canTryHarder = this.usesKernel = false;
    this.solver = new NewtonSolver(this.stages);
    return true;
  }

  release(): void {
    this.kernel?.release();
  }

  private load(coefficients: StepCoefficients): void {
    const { table, nodes, gains } = (this.coefficients = coefficients);
    const { gain } = this.work;
    const slotOf = this.equation.basis.modes?.slotOf;
    this.stages.table = table;
    this.kernel?.load(table);
    this.work.nodes.set(nodes);
    if (slotOf && gains.length > 0) for (let mode = 0; mode < gain.length; mode++) gain[mode] = gains[slotOf[mode]];
  }

  /** The two vectors of the state as the field takes them. The next step overwrites them. */
  unpack(): readonly Float64Array[] {
    const { state } = this.work;
    const [x, v] = this.stages.positions;
    for (let mode = 0; mode < x.length; mode++) {
      x[mode] = state[2 * mode];
      v[mode] = state[2 * mode + 1];
    }
    this.equation.basis.transform?.fromModes(x, v);
    return this.stages.positions;
  }

  private onAllPoints(): readonly Float64Array[] {
    const own = this.unpack();
    return this.equation.basis.grid?.expand(own[0], own[1]) ?? own;
  }

  private show(observer: Observer): void {
    const [x, v] = this.onAllPoints();
    if (this.stages.layout.secondOrder) observer.see(this.time, x, v);
    else observer.seeState(this.time, x);
  }
}
