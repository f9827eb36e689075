import { type Controller, PredictiveController } from '../step-size/controller';
import type { ErrorControl } from '../step-size/error-control';
import { LadderController } from '../step-size/ladder';
import type { Observer } from '../stages/observer';
import type { AdaptiveStepper, Leg } from '../steppers/adaptive/stepper';
import { Outcome } from '../steppers/stepper';
import type { Clock } from './clock';
import type { Failure, Statistics } from './integrator';
import type { RunState, StepperPolicy } from './policy';

/**
 * A component that leaves 0 like a high or a fractional power of the time has the same relative error in any first
 * step. It is let go in one that is this part of the first that was tried, where its value can never matter.
 */
const FORGIVEN = 2 ** -64;

/** The shortest step, as a part of the time since the last restart: for accuracy, and to stay within a domain. */
const SHORTEST = { accurate: 2 ** -70, finite: 2 ** -50 };
/** Rejections in a row shrink a step at least sixteenfold each, and this many reach the end of the doubles. */
const MOST_REJECTIONS = 120;

/** Rounding is bounded after a leg, once so many steps have passed. While it matters, no leg is longer. */
const STEPS_PER_FLOOR = { usually: 200, whileItMatters: 48 };
const SETTLING = 2;
/** A leg of fewer steps would not repay its preparation. */
const SHORTEST_LEG = 3;

/** Finds acceptable steps: it holds the stepper, its controller, and the times at which both are reviewed. */
export class StepControl {
  steps = 0;
  /** The sum of the error ratios of the accepted steps. */
  used = 0;
  private cuts = 0;
  /** The steps of legs since rounding was last bounded. */
  private unbounded = 0;
  private rejected = 0;
  private rejections = 0;
  private controller!: Controller;
  private nextReview = 0;
  private firstTried = 0;
  private sinceRestart = 0;
  private lastLength = 0;
  private readonly range = { min: Infinity, max: 0 };
  /** Legs are for a run that has settled: these steps must first be taken one by one. */
  private unsettled = 0;
  policy!: StepperPolicy;
  leg?: Leg;

  constructor(
    private readonly control: ErrorControl,
    private readonly clock: Clock,
    private readonly longest: number,
  ) {}

  get stepper(): AdaptiveStepper {
    return this.policy.stepper;
  }

  get isReviewDue(): boolean {
    return this.steps >= this.nextReview;
  }

  /** Begins from a state that no step has led to. A new policy needs a length to begin with. */
  restart(policy: StepperPolicy, y: Float64Array, length = this.proposal()): void {
    const isNew = policy !== this.policy;
    this.policy = policy;
    if (isNew) {
      this.nextReview = Math.min(this.nextReview, this.steps + policy.interval);
      this.takeOver(y, length);
    } else this.stepper.start(this.clock.time, y);
    this.control.scales.restart(this.stepper.state);
    this.sinceRestart = this.firstTried = this.rejections = 0;
    this.unsettled = SETTLING;
  }

  proposal(): number {
    const { clock } = this;
    if (this.stepper.errorOrder === 0) return Infinity;
    return Math.min(this.longest, this.controller.propose(clock.duration - clock.elapsed));
  }

  /** Forgets the steps so far, and tries this length next. */
  begin(length: number): void {
    this.takeOver(this.stepper.state, length);
  }

  limit(length: number): void {
    this.controller.limit(length);
  }

  review(): void {
    const { policy, clock, control, longest, steps } = this;
    const { state } = this.stepper;
    const { time, elapsed, direction } = clock;
    const now: RunState = {
      time,
      state,
      elapsed,
      steps,
      longest,
      cuts: this.cuts,
      sizes: () => control.scales.sizes(),
      remaining: clock.duration - elapsed,
      length: this.proposal(),
      timeScale: () => this.timeScale(),
      passes(stepper, length) {
        stepper.start(time, state);
        const ratio = control.attempt(stepper, time, direction * length, false);
        return ratio <= 1 && (stepper.stillApplies?.(control.scales) ?? true);
      },
    };
    const length = policy.review(now);
    if (length !== undefined) this.takeOver(state, length);
    this.nextReview = steps + policy.interval;
  }

  /**
   * Tries a step. Gives its error ratio if it is acceptable, and otherwise prepares a shorter one.
   * `magnitudes` are those that the components are known to reach in it, if more is known than its start.
   */
  attempt(length: number, magnitudes?: Float64Array): number | undefined {
    const { stepper, control, clock } = this;
    if (length < (stepper.shortestStep ?? 0)) return this.fallBack(length);
    this.firstTried ||= length;
    control.scales.forgivesZeros = length <= FORGIVEN * this.firstTried;
    control.scales.from = magnitudes ?? stepper.state;
    const ratio = control.attempt(stepper, clock.time, clock.direction * length, this.rejections > 0);
    control.scales.from = stepper.state;
    if (ratio <= 1) return (stepper.stillApplies?.(control.scales) ?? true) ? ratio : this.fallBack(length);
    this.rejected++;
    this.rejections++;
    this.controller.reject(length, ratio);
    return undefined;
  }

  /** Why no step can be found, once that is clear. */
  collapse(): Failure | undefined {
    const { outcome } = this.control;
    if (this.stepper.errorOrder === 0) {
      if (this.rejections === 0) return undefined;
      return outcome === Outcome.notConverged ? 'not-converged' : 'not-finite';
    }
    const isUndefined = outcome === Outcome.notFinite;
    const shortest = this.sinceRestart * SHORTEST[isUndefined ? 'finite' : 'accurate'];
    if (this.proposal() > shortest && this.rejections < MOST_REJECTIONS) return undefined;
    return isUndefined ? 'not-finite' : 'step-collapsed';
  }

  /** The last attempt stands. `isCut` says that something other than its error ended it. */
  accept(length: number, ratio: number, isCut: boolean): void {
    const { stepper, range, clock } = this;
    this.control.scales.accept(stepper.trial);
    stepper.accept();
    this.controller.accept(length, ratio, clock.duration - clock.elapsed);
    this.unsettled--;
    this.steps++;
    this.used += ratio;
    this.rejections = 0;
    this.sinceRestart += length;
    this.lastLength = length;
    if (isCut) return void this.cuts++;
    range.min = Math.min(range.min, length);
    range.max = Math.max(range.max, length);
  }

  /** The most time that a leg could cover now, or 0 if there is to be none. */
  legReach(): number {
    const isReady = this.stepper.openLeg && this.unsettled <= 0 && this.rejections === 0;
    const steps = isReady && this.control.hasFloorFor(this.stepper, this.proposal()) ? this.legSteps() : 0;
    return steps < SHORTEST_LEG ? 0 : 2 * steps * this.proposal();
  }

  openLeg(room: number, observer?: Observer): boolean {
    const { stepper, clock, control, longest } = this;
    const length = this.proposal();
    if (room < SHORTEST_LEG * length || length < (stepper.shortestStep ?? 0)) return false;
    const { time, direction } = clock;
    const [norm, steps, allowance] = [control.scales, this.legSteps(), control.allowanceFor(stepper)];
    control.allow(stepper, length);
    clock.mark();
    this.leg = stepper.openLeg?.({
      time,
      direction,
      length,
      longest,
      room,
      steps,
      allowance,
      norm,
      peaks: norm.peaks(),
      observer,
    });
    if (!this.leg) this.unsettled = Infinity;
    return this.leg !== undefined;
  }

  runLeg(count: number, horizon: number): void {
    const { clock } = this;
    const leg = this.leg!;
    leg.run(count, horizon - clock.elapsed + clock.sinceMark);
    clock.moveOn(leg.record.covered);
  }

  closeLeg(): void {
    const { stepper, control, clock, range, controller } = this;
    const { record } = this.leg!;
    const peaks = this.leg!.close();
    this.leg = undefined;
    control.scales.absorb(stepper.origin, stepper.state, record.taken, peaks);
    this.steps += record.taken;
    this.rejected += record.rejected;
    this.used += record.used;
    this.sinceRestart += record.covered;
    this.lastLength = record.lastLength || this.lastLength;
    range.min = Math.min(range.min, record.shortest);
    range.max = Math.max(range.max, record.longest);
    controller.acceptLeg(record, clock.duration - clock.elapsed);
    if (record.failedWith !== undefined) {
      this.rejections++;
      controller.reject(record.length, record.failedWith);
    } else if ((this.unbounded += record.taken) >= this.stepsPerFloor) {
      this.unbounded = 0;
      control.boundRounding(stepper, this.lastLength);
    }
    if (!(stepper.stillApplies?.(control.scales) ?? true)) this.fallBack(record.length);
  }

  private legSteps(): number {
    const most = this.control.scales.hasFloor ? this.stepsPerFloor : Infinity;
    return Math.min(this.controller.window, this.nextReview - this.steps, most);
  }

  private get stepsPerFloor(): number {
    return STEPS_PER_FLOOR[this.control.scales.hasFloor ? 'whileItMatters' : 'usually'];
  }

  statistics(): Pick<Statistics, 'steps' | 'rejected' | 'stepRange'> {
    const { rejected, range } = this;
    const varies = this.stepper.errorOrder > 0;
    return {
      steps: this.steps + (this.leg?.record.taken ?? 0),
      rejected: varies ? rejected : 0,
      stepRange: varies && range.min < range.max ? { ...range } : undefined,
    };
  }

  /** From the change over the last step. A component that is all rounding does not count. */
  private timeScale(): number {
    const { stepper } = this;
    const { scales } = this.control;
    if (this.sinceRestart === 0) return 0;
    const change = stepper.state.slice();
    for (let i = 0; i < change.length; i++) change[i] -= stepper.origin[i];
    return this.lastLength / (scales.tolerance * scales.of(change, stepper.state));
  }

  private fallBack(length: number): undefined {
    const { state } = this.stepper;
    this.policy.fallBack();
    this.takeOver(state, length);
    this.nextReview = this.steps + this.policy.interval;
    return undefined;
  }

  private takeOver(y: Float64Array, length: number): void {
    const { stepper, longest } = this;
    const { errorOrder, lengths } = stepper;
    stepper.start(this.clock.time, y);
    this.control.scales.from = stepper.state;
    this.unsettled = SETTLING;
    this.controller = lengths
      ? new LadderController(length, errorOrder, longest, lengths)
      : new PredictiveController(Math.min(length, longest), errorOrder);
  }
}
