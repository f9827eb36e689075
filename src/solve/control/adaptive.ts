import type { Method } from '../../methods/method';
import type { Equation } from '../stepper/equation';
import { type Curve, Outcome } from '../stepper/stepper';
import { type StepperOptions, TableauStepper } from '../stepper/tableau-stepper';
import { Register } from '../stepper/workspace';
import { Budget, type ErrorModel } from './budget';
import { Ladder } from './ladder';
import { type Failure, type March, type Span, type Tally, timeResolution } from './march';
import { SwitchFinder } from './switches';

/** A method whose tableau has an estimate, and how to steer by it. */
export interface Policy extends ErrorModel {
  readonly method: Method;
  /** The estimate, over its bound, grows like the step to this power. */
  readonly errorOrder: number;
  readonly longestStep: number;
  /** The first step is this many times the problem's shortest time scale. */
  readonly firstStep: number;
  readonly mostSweeps: number;
}

export const TUNE = { aim: Number(process.env.AIM ?? 0.15), window: Number(process.env.WIN ?? 32) };
/** The part of the bound that a step aims at. */
const MOST_GROWTH = 3;

/** A run is given up when this many attempts in a row cover less than the given part of the span. */
const STUCK = { attempts: 20000, smooth: 1e-10, switching: 1e-4 };

/** Steps whose length follows an error estimate. They come in windows of equal steps, which grow while all is calm. */
export class AdaptiveMarch implements March {
  readonly method: Method;
  finished = false;
  failure?: Failure;
  /** Attempts that failed or nearly failed for want of convergence: the sign of stiffness. */
  strained = 0;
  private readonly stepper: TableauStepper;
  private readonly budget: Budget;
  private readonly ladder: Ladder;
  private readonly switches?: SwitchFinder;
  private readonly direction: number;
  private rung: number;
  private window = 1;
  /** The steps left in the window, and the time that it lands on exactly, if any. */
  private left = 0;
  private landing?: number;
  private isCut = false;
  private windowStart = { steps: 0, iterations: 0 };
  /** The step that the last window's error asked for. */
  private wished = NaN;
  private rejected = 0;
  private readonly stepRange = { min: Infinity, max: 0 };
  private watchdog: { attempts: number; rejected: number; time: number };

  constructor(
    private readonly equation: Equation,
    private readonly policy: Policy,
    private readonly span: Span,
    from: { readonly t: number; readonly state: Float64Array },
    options: StepperOptions,
  ) {
    this.method = policy.method;
    this.direction = Math.sign(span.end - span.start);
    this.stepper = new TableauStepper(equation, policy.method, options);
    this.stepper.work.registers[Register.mostSweeps] = policy.mostSweeps;
    this.stepper.place(from.t, from.state);
    this.budget = new Budget(equation, policy, span, this.stepper);
    const isDear = this.stepper.store.dependsOnStep || options.solver !== undefined;
    this.ladder = new Ladder(policy.longestStep, isDear ? (this.stepper.work.gain.length > 32 ? 4 : 8) : 32);
    this.rung = this.ladder.rungBelow(
      Math.max(policy.firstStep / this.budget.startingRate(), 1e3 * timeResolution(span)),
    );
    const { inTime } = equation.system.switches;
    this.switches = inTime && new SwitchFinder(inTime, span);
    this.watchdog = { attempts: 0, rejected: 0, time: from.t };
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

  nextStep(): number {
    if (this.left === 0) this.openWindow();
    return this.stepper.step;
  }

  advance(limit: number): void {
    const { stepper } = this;
    const before = stepper.steps;
    const outcome = stepper.advance(Math.min(limit, this.left));
    this.left -= stepper.steps - before;
    if (stepper.steps > before && !this.isCut) {
      this.stepRange.min = Math.min(this.stepRange.min, Math.abs(stepper.step));
      this.stepRange.max = Math.max(this.stepRange.max, Math.abs(stepper.step));
    }
    if (outcome !== Outcome.done) this.retreat(outcome);
    else if (this.left === 0) this.closeWindow();
    if (this.left === 0 && this.attempts >= this.watchdog.attempts + STUCK.attempts) this.checkProgress();
  }

  state(): Float64Array {
    return this.stepper.state();
  }

  tally(): Tally {
    const { steps, evaluations, iterations } = this.stepper;
    const { rejected, stepRange } = this;
    const varies = stepRange.min < stepRange.max;
    return {
      steps,
      iterations,
      rejected,
      evaluations: evaluations + this.budget.evaluations,
      stepRange: varies ? { ...stepRange } : undefined,
    };
  }

  release(): void {
    this.stepper.release();
  }

  private openWindow(): void {
    const { stepper, span, direction } = this;
    const { time } = stepper;
    const remaining = Math.abs(span.end - time);
    let length = this.ladder.lengthOf(this.rung, remaining);
    const slack = 4 * timeResolution(span);
    const reach = Math.min(remaining, this.window * length);
    const flip = this.switches?.firstBetween(time, time + direction * reach);
    const stop = flip !== undefined && Math.abs(span.end - flip) > slack ? flip : span.end;
    const distance = Math.abs(stop - time);
    const whole = Math.floor((distance + slack) / length);
    this.isCut = whole === 0;
    if (this.isCut) length = distance;
    this.left = Math.max(1, Math.min(this.window, whole));
    this.landing = distance - this.left * length <= slack ? stop : undefined;
    if (direction * length !== stepper.step) stepper.setStep(direction * length);
    this.budget.grant();
    this.windowStart.steps = stepper.steps;
    this.windowStart.iterations = stepper.iterations;
  }

  /** The step that would have given the error aimed at. */
  private wishFrom(error: number): number {
    const { stepper } = this;
    const ratio = (TUNE.aim * stepper.work.registers[Register.errorBound]) / error;
    return Math.abs(stepper.step) * Math.min(MOST_GROWTH, ratio ** (1 / this.policy.errorOrder));
  }

  private closeWindow(): void {
    const { stepper, ladder, policy } = this;
    this.finished = this.landing === this.span.end;
    if (this.isCut) return;
    const length = Math.abs(stepper.step);
    const wished = this.wishFrom(stepper.work.registers[Register.peakError]);
    // If the wish has been shrinking, as on the way into a close encounter, it will go on doing so.
    let next =
      this.window === 1 && wished < this.wished && !stepper.store.dependsOnStep
        ? wished * Math.max(0.5, wished / this.wished)
        : wished;
    this.wished = wished;
    const sweeps = (stepper.iterations - this.windowStart.iterations) / (stepper.steps - this.windowStart.steps);
    if (sweeps > 0.6 * policy.mostSweeps) {
      this.strained += this.window;
      next = Math.min(next, 0.9 * length);
    }
    let rung = ladder.rungBelow(next);
    const gain = (Math.abs(this.span.end - stepper.time) / length) * (1 - length / next);
    // New coefficients cost about as much as ten steps.
    if (rung > this.rung && stepper.store.dependsOnStep && !ladder.isKnown(rung) && gain < 10) rung = this.rung;
    const isCalm = 8 * Math.abs(rung - this.rung) <= ladder.rungsPerOctave * (stepper.store.dependsOnStep ? 1 : 0.25);
    this.window = isCalm ? Math.min(TUNE.window, 2 * this.window) : 1;
    this.moveTo(rung, 'step-collapsed');
  }

  private retreat(outcome: Outcome): void {
    const { stepper, ladder } = this;
    const length = Math.abs(stepper.step);
    this.rejected++;
    this.left = 0;
    if (outcome === Outcome.notConverged) this.strained++;
    const shorter =
      outcome === Outcome.rejected
        ? Math.max(length / 4, this.wishFrom(stepper.work.registers[Register.lastError]))
        : length / 2.5;
    // A second rejection on the spot means that the error does not follow its order, as across a jump.
    const isRepeated = stepper.steps === this.windowStart.steps && Number.isNaN(this.wished);
    this.wished = NaN;
    this.window = isRepeated ? 1 : Math.max(1, this.window >> 1);
    const rung = Math.min(this.rung - 1, ladder.rungBelow(isRepeated ? Math.min(shorter, length / 2) : shorter));
    this.moveTo(rung, outcome === Outcome.notFinite ? 'not-finite' : 'step-collapsed');
  }

  private moveTo(rung: number, ifTooShort: Failure): void {
    this.rung = rung;
    const shortest =
      4 * Number.EPSILON * Math.max(Math.abs(this.stepper.time), 1e-12 * Math.abs(this.span.end - this.span.start));
    if (!this.finished && this.ladder.nominal(rung) < shortest) this.failure = ifTooShort;
  }

  private checkProgress(): void {
    const { watchdog, span, rejected, time } = this;
    const covered = (time - watchdog.time) / (span.end - span.start);
    const isSwitching = this.equation.system.switches.inState && 10 * (rejected - watchdog.rejected) > STUCK.attempts;
    if (!this.finished && covered < (isSwitching ? STUCK.switching : STUCK.smooth)) {
      this.failure = isSwitching ? 'chattering' : 'step-collapsed';
    }
    this.watchdog = { attempts: this.attempts, rejected, time };
  }
}
