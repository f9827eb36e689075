import type { AdaptiveStepper, Allowance } from '../steppers/adaptive/stepper';
import { Outcome } from '../steppers/stepper';
import type { Scales } from './scales';

/** No step is asked for less than this part of a size, which its own rounding would hide. */
const LEAST_TOLERANCE = Number.EPSILON / 8;

/** Rounding is bounded after a second rejection, and in one attempt of so many. While it matters, after any rejection. */
const ATTEMPTS_PER_FLOOR = { usually: 64, whileItMatters: 16 };

/** In a run of more steps than this, an error that changes a frequency is magnified by their number over this. */
const STEPS_WITHOUT_DRIFT = 64;

/** Tries steps, and measures their errors. Each may use the part of the tolerance that it has of the run. */
export class ErrorControl {
  outcome: Outcome = Outcome.done;
  /** Since rounding was last bounded, and the length of that attempt. */
  private attempts = 0;
  private boundedFor = 0;
  private boundedBy?: AdaptiveStepper;
  private readonly rounding: Float64Array;

  constructor(
    readonly scales: Scales,
    readonly tolerance: number,
    private readonly duration: number,
  ) {
    this.rounding = new Float64Array(scales.from.length);
  }

  allowanceFor({ leastShare, drifts }: AdaptiveStepper): Allowance {
    const { tolerance, duration } = this;
    const least = Math.max(tolerance * leastShare, LEAST_TOLERANCE);
    return { perTime: tolerance / duration, perLength: drifts ? STEPS_WITHOUT_DRIFT / duration : Infinity, least };
  }

  allow(stepper: AdaptiveStepper, length: number): void {
    const { perTime, perLength, least } = this.allowanceFor(stepper);
    this.scales.tolerance = Math.max(least, length * perTime * Math.min(1, length * perLength));
  }

  /** For the stepper's last attempt, which had this length. */
  boundRounding(stepper: AdaptiveStepper, length: number): void {
    [this.attempts, this.boundedFor, this.boundedBy] = [0, length, stepper];
    stepper.rounding(this.rounding, this.scales);
    this.scales.setFloor(this.rounding);
  }

  /** A floor holds for one stepper, and for steps within a factor 2 of the one that it was found for. */
  hasFloorFor(stepper: AdaptiveStepper, length: number): boolean {
    return !this.scales.hasFloor || (stepper === this.boundedBy && Math.abs(Math.log2(length / this.boundedFor)) <= 1);
  }

  /** The error of an attempt as a ratio to what is allowed. It is NaN if the attempt failed; `outcome` says how. */
  attempt(stepper: AdaptiveStepper, time: number, step: number, isSuspect: boolean): number {
    const { scales } = this;
    const { hasFloor } = scales;
    const isUnfit = !this.hasFloorFor(stepper, Math.abs(step));
    if (isUnfit) scales.setFloor(this.rounding.fill(0));
    this.allow(stepper, Math.abs(step));
    this.outcome = stepper.attempt(time, step, scales);
    const isDone = this.outcome === Outcome.done;
    let ratio = isDone ? scales.of(stepper.error, stepper.trial) : NaN;
    const isOld = ++this.attempts >= ATTEMPTS_PER_FLOOR[hasFloor ? 'whileItMatters' : 'usually'];
    if (isOld || isUnfit || ((isSuspect || hasFloor) && !(ratio <= 1))) {
      this.boundRounding(stepper, Math.abs(step));
      if (isDone) ratio = scales.of(stepper.error, stepper.trial);
    }
    if (isDone && Number.isNaN(ratio)) this.outcome = Outcome.notFinite;
    return ratio;
  }
}
