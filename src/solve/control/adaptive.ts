import type { Method } from '../../methods/method';
import type { Snapshot } from '../run';
import type { Equation } from '../stages/equation';
import { type Curve, Outcome } from '../steppers/stepper';
import { type StepperOptions, TableauStepper } from '../steppers/tableau-stepper';
import { Register } from '../stages/workspace';
import { Budget, type ErrorModel } from './budget';
import { Controller } from './controller';
import { Ladder } from './ladder';
import { type Failure, type Integrator, type Span, type Statistics, timeResolution } from '../integrator/integrator';
import { SwitchFinder } from './switches';

/** How finely the step may vary, and what a new length costs, in steps. */
interface Rungs {
  readonly perOctave: number;
  readonly cost: number;
}

/** A method whose tableau has an estimate, and how to steer by it. */
export interface Policy extends ErrorModel {
  readonly method: Method;
  /** The estimate, over its bound, grows like the step to this power. */
  readonly errorOrder: number;
  /** The part of its error bound that a step aims at. */
  readonly aim?: number;
  readonly longestStep: number;
  /** A multiple of the problem's shortest time scale, or a length. */
  readonly firstStep: number | { readonly length: number };
  readonly mostSweeps: number;
  /** For a method whose coefficients are dearer than usual. */
  readonly rungs?: Rungs;
}

/** Estimates of high order scatter widely, and rejections are dear. */
const USUAL_AIM = 0.003;
/** A run is given up when this many attempts in a row cover less than the given part of the span. */
const STUCK = { attempts: 20000, smooth: 1e-10, switching: 1e-4 };

/** A jump may be too high for any step that the time can resolve. This many steps in a row may cross it regardless. */
const MOST_FORCED_STEPS = 16;

/** Steps whose length follows an error estimate. */
export class AdaptiveIntegrator implements Integrator {
  readonly method: Method;
  finished = false;
  failure?: Failure;
  lastOutcome: Outcome = Outcome.done;
  /** Attempts that failed or nearly failed for want of convergence: the sign of stiffness. */
  strained = 0;
  readonly stepper: TableauStepper;
  private readonly budget: Budget;
  private readonly ladder: Ladder;
  private readonly controller: Controller;
  private readonly switches?: SwitchFinder;
  private readonly direction: number;
  private readonly slack: number;
  /** The window under way. It is `cut` if its one step was shortened to land on a switch or on the end. */
  private readonly window = { left: 0, taken: 0, iterationsBefore: 0, isCut: false, isLast: false };
  private forcedSteps = 0;
  private rejected = 0;
  private readonly stepRange = { min: Infinity, max: 0 };
  private watchdog: { attempts: number; time: number };

  constructor(
    private readonly equation: Equation,
    private readonly policy: Policy,
    private readonly span: Span,
    from: Snapshot,
    options: StepperOptions,
  ) {
    this.method = policy.method;
    this.direction = Math.sign(span.end - span.start);
    this.slack = 4 * timeResolution(span);
    this.stepper = new TableauStepper(equation, policy.method, options);
    this.stepper.work.registers[Register.mostSweeps] = policy.mostSweeps;
    this.stepper.place(from.t, from.state);
    this.budget = new Budget(equation, policy, span, this.stepper);
    const isDear = this.stepper.store.dependsOnStep || options.solver !== undefined;
    const usual = isDear ? { perOctave: equation.basis.size > 32 ? 4 : 8, cost: 10 } : { perOctave: 32, cost: 0 };
    const rungs = policy.rungs ?? usual;
    this.ladder = new Ladder(policy.longestStep, rungs.perOctave);
    const rate = this.budget.startingRate();
    const wished = typeof policy.firstStep === 'number' ? policy.firstStep / rate : policy.firstStep.length;
    const firstStep = Math.max(wished, 256 * this.slack);
    const { errorOrder, aim = USUAL_AIM } = policy;
    this.controller = new Controller(this.ladder, firstStep, { errorOrder, aim }, rungs.cost);
    const { inTime } = equation.system.switches;
    this.switches = inTime && new SwitchFinder(inTime, span);
    this.watchdog = { attempts: 0, time: from.t };
  }

  get time(): number {
    return this.finished ? this.span.end : this.stepper.time;
  }

  get curve(): Curve | undefined {
    return this.stepper.curve;
  }

  get attempts(): number {
    return this.stepper.steps + this.rejected;
  }

  /** Nearly the length of the coming steps, which costs no coefficients to ask for. */
  get wishedStep(): number {
    return this.ladder.nominalLength(this.controller.rung);
  }

  /** The error of the last attempt, as a part of its bound. */
  get usedShare(): number {
    const { registers } = this.stepper.work;
    return registers[Register.lastError] / registers[Register.errorBound];
  }

  nextStep(): number {
    if (this.window.left === 0) this.openWindow();
    return this.stepper.step;
  }

  advance(limit: number): void {
    const { stepper, window, stepRange } = this;
    const before = stepper.steps;
    const outcome = (this.lastOutcome = stepper.advance(Math.min(limit, window.left)));
    const taken = stepper.steps - before;
    window.left -= taken;
    window.taken += taken;
    if (taken > 0 && !window.isCut) {
      stepRange.min = Math.min(stepRange.min, Math.abs(stepper.step));
      stepRange.max = Math.max(stepRange.max, Math.abs(stepper.step));
    }
    if (outcome !== Outcome.done) this.retreat(outcome);
    else if (window.left === 0) this.closeWindow();
    if (window.left === 0 && this.attempts >= this.watchdog.attempts + STUCK.attempts) this.checkProgress();
  }

  state(): Float64Array {
    return this.stepper.state();
  }

  statistics(): Statistics {
    const { steps, evaluations, iterations } = this.stepper;
    const { rejected, stepRange } = this;
    return {
      steps,
      iterations,
      rejected,
      evaluations: evaluations + this.budget.evaluations,
      stepRange: stepRange.min < stepRange.max ? { ...stepRange } : undefined,
    };
  }

  release(): void {
    this.stepper.release();
  }

  private openWindow(): void {
    const { stepper, span, direction, slack, controller, window } = this;
    const { time } = stepper;
    const remaining = direction * (span.end - time);
    const length = this.ladder.lengthOf(controller.rung, remaining);
    const flip = this.switches?.firstBetween(time, time + direction * Math.min(remaining, controller.window * length));
    const distance = flip !== undefined && Math.abs(span.end - flip) > slack ? Math.abs(flip - time) : remaining;
    const whole = Math.floor((distance + slack) / length);
    window.isCut = whole === 0;
    window.left = Math.max(1, Math.min(controller.window, whole));
    window.isLast = distance === remaining && distance - window.left * length <= slack;
    window.taken = 0;
    window.iterationsBefore = stepper.iterations;
    const step = direction * (window.isCut ? distance : length);
    if (step !== stepper.step) stepper.setStep(step);
    this.budget.grant();

    const shortest = 8 * Number.EPSILON * Math.max(Math.abs(time), 1e-12 * remaining);
    if (length > 1e3 * shortest) this.forcedSteps = 0;
    else if (length < shortest) this.atShortestStep();
  }

  private atShortestStep(): void {
    const isFinite = this.lastOutcome !== Outcome.notFinite;
    if (isFinite && this.equation.system.switches.inState && this.forcedSteps++ < MOST_FORCED_STEPS) {
      this.stepper.work.registers[Register.errorBound] = Number.MAX_VALUE;
    } else this.failure = isFinite ? 'step-collapsed' : 'not-finite';
  }

  private closeWindow(): void {
    const { stepper, window } = this;
    const { registers } = stepper.work;
    this.finished = window.isLast;
    if (window.isCut) return;
    const isStrained = stepper.iterations - window.iterationsBefore > 0.6 * this.policy.mostSweeps * window.taken;
    if (isStrained) this.strained += window.taken;
    const usedShare = registers[Register.peakError] / registers[Register.errorBound];
    this.controller.accept(usedShare, isStrained, (this.span.end - stepper.time) / stepper.step);
  }

  private retreat(outcome: Outcome): void {
    this.rejected++;
    this.window.left = 0;
    // Several failures on the spot show only that a first guess was far too long.
    if (outcome === Outcome.notConverged && !this.controller.wasRejected) this.strained++;
    const usedShare = outcome === Outcome.rejected ? this.usedShare : undefined;
    this.controller.reject(Math.abs(this.stepper.step), this.window.taken === 0, usedShare);
  }

  private checkProgress(): void {
    const { watchdog, span, time } = this;
    const covered = (time - watchdog.time) / (span.end - span.start);
    const meanStep = Math.abs(time - watchdog.time) / STUCK.attempts;
    const isChattering =
      this.equation.system.switches.inState &&
      covered < STUCK.switching &&
      meanStep < STUCK.switching * this.stepRange.max;
    if (!this.finished && (isChattering || covered < STUCK.smooth))
      this.failure = isChattering ? 'chattering' : 'step-collapsed';
    this.watchdog = { attempts: this.attempts, time };
  }
}
