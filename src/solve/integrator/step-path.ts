import { GOLDEN, NO_VECTOR, scattered } from '../../numerics/vector';
import type { Chord, Path } from '../events/path';
import type { Hit } from '../events/watcher';
import type { Snapshot } from '../run';
import type { Scales } from '../step-size/scales';
import { TINY } from '../steppers/adaptive/sizes';
import type { AdaptiveStepper, Bend } from '../steppers/adaptive/stepper';
import { copyInto } from '../steppers/copy';
import { POINTS_PER_PERIOD } from '../steppers/dense-output';
import { type DenseOutput, type TracePoints, Outcome } from '../steppers/stepper';
import type { StepperPolicy } from './policy';

/** An explicit pair of high order, or Radau's method, takes about this part of a period in a step. */
const USUAL_PERIODS = 1 / 4;

/** A dense output sums a dozen terms, each rounded. */
const DENSE_ROUNDING = 32 * Number.EPSILON;

/** A shorter step that fails is taken in up to this many parts. */
const MOST_PARTS = 16;

/** A root is polished by at most this many shorter steps. */
export const MOST_POLISHES = 8;

/** The solution over the latest step. */
export class StepPath implements Path, DenseOutput {
  policy!: StepperPolicy;
  stepper!: AdaptiveStepper;
  /** The time at its beginning, and the time since the start of the run. */
  time = 0;
  elapsed = 0;
  /** Of the attempt, with its sign. The step ends at `length`, which a root may put a little beyond that. */
  step = 0;
  length = 0;
  /** False after a leg's attempt that was rejected. */
  isTaken = false;
  /** Whether it begins with a jump, and whether it ends at an event. */
  followsJump = false;
  endsAtEvent = false;
  private readonly y: Float64Array;
  /** The longest explicit step that has not failed inside the steps of this stepper. */
  private bridging?: { readonly within: AdaptiveStepper; length: number };

  /** `tolerance` is the error of the run as a part of a component's size, or 0 if that is not known. */
  constructor(
    private readonly scales: Scales,
    private readonly tolerance: number,
  ) {
    this.y = new Float64Array(scales.from.length);
  }

  get isShort(): boolean {
    return (this.stepper.periods?.() ?? 0) <= 1 / 2;
  }

  /** How near a root must come to the end of a shorter step, as a part of it, for the dense output to do the rest. */
  get rootAccuracy(): number {
    return this.stepper.errorOrder === 0 ? 1e-12 : 1e-5;
  }

  timeAt(offset: number): number {
    return this.time + Math.sign(this.step) * offset;
  }

  chord(bend: Bend): Chord | undefined {
    const { stepper } = this;
    return stepper.bend?.(bend) ? stepper : undefined;
  }

  stateAt(offset: number, out: Float64Array): void {
    const { stepper } = this;
    const theta = offset / Math.abs(this.step);
    // Many searches need only the ends, and so no dense output.
    if (theta === 0 || theta === 1) copyInto(out, theta === 0 ? stepper.origin : stepper.trial);
    else stepper.interpolate!(theta, out);
  }

  /** The larger of each component at the start and halfway there: a hop from wall to wall is 0 at both its ends. */
  magnitudesUpTo(offset: number): Float64Array {
    const { y } = this;
    const { origin } = this.stepper;
    this.stateAt(offset / 2, y);
    for (let i = 0; i < y.length; i++) y[i] = Math.max(Math.abs(origin[i]), Math.abs(y[i]) || 0);
    return y;
  }

  /** The state at an offset with the accuracy of the steps. */
  exactlyAt(offset: number): Float64Array {
    const { stepper, scales, y } = this;
    const theta = offset / Math.abs(this.step);
    const own = stepper.stateAt?.(theta, scales) ?? this.bridged(offset);
    if (own) return own;
    const twin = this.policy.twin();
    for (let parts = 1; parts <= MOST_PARTS && offset > 0; parts *= 2) {
      const step = (theta * this.step) / parts;
      twin.start(this.time, stepper.origin);
      let taken = 0;
      for (; taken < parts && twin.attempt(this.time + taken * step, step, scales) === Outcome.done; taken++)
        twin.accept();
      if (taken === parts) return twin.state.slice();
    }
    if (offset === 0 || !stepper.interpolate) return stepper.origin.slice();
    this.stateAt(offset, y);
    return y.slice();
  }

  /** A root with the accuracy of the steps. The dense output, shifted to pass through the end of a shorter step, is exact near there. */
  crossingAt(hit: Hit): Snapshot {
    const { y } = this;
    let { offset } = hit;
    const state = y.slice();
    for (let round = 0, moved = Infinity; round < MOST_POLISHES && moved > this.rootAccuracy * this.length; round++) {
      this.stateAt(offset, y);
      const shift = this.exactlyAt(offset).map((value, i) => value - y[i]);
      const shifted: Path = {
        isShort: true,
        timeAt: (at) => this.timeAt(at),
        uncertainty() {},
        stateAt: (at, out) => {
          this.stateAt(at, out);
          for (let i = 0; i < out.length; i++) out[i] += shift[i];
        },
      };
      const root = hit.how !== 'crossing' ? NaN : hit.watcher.refine(hit, shifted, offset, this.length / 8);
      moved = Math.abs(root - offset);
      if (moved >= 0) offset = root;
      shifted.stateAt(offset, state);
    }
    return { t: this.timeAt(offset), state };
  }

  /** By explicit steps from the nearer end, where those are the cheaper way. */
  private bridged(offset: number): Float64Array | undefined {
    const { stepper: within, scales } = this;
    const bridge = this.policy.bridge?.();
    if (!bridge) return undefined;
    const { stepper, mostSteps } = bridge;
    const whole = Math.abs(this.step);
    const [from, y] = offset < whole / 2 ? [0, within.origin] : [whole, within.trial];
    if (this.bridging?.within !== within) this.bridging = { within, length: whole / 2 };
    for (let parts; (parts = Math.ceil(Math.abs(offset - from) / this.bridging.length)) <= mostSteps;) {
      const step = (offset - from) / parts;
      const passes = (part: number): boolean =>
        stepper.attempt(this.timeAt(from + part * step), Math.sign(this.step) * step, scales) === Outcome.done &&
        scales.of(stepper.error, stepper.trial) <= 1;
      stepper.start(this.timeAt(from), y);
      let taken = 0;
      for (; taken < parts && passes(taken); taken++) stepper.accept();
      if (taken === parts) return stepper.state.slice();
      this.bridging.length = 0.7 * Math.abs(step);
    }
    return undefined;
  }

  uncertainty(withError: boolean, out: Float64Array): void {
    const { scales } = this;
    const part = DENSE_ROUNDING + (withError ? this.tolerance : 0);
    const [floors, { noise }] = [scales.floors(), scales];
    const { origin, trial } = this.stepper;
    for (let i = 0; i < out.length; i++) {
      const ofRounding = 4 * floors[i] + (withError && scales.hasFloor ? Math.min(noise[i], 64 * floors[i]) : 0);
      out[i] = part * Math.max(Math.abs(origin[i]), Math.abs(trial[i])) + ofRounding + 100 * TINY;
    }
  }

  pointsWanted(forSmoothness: number): number {
    const { stepper } = this;
    if (stepper.denseOutput) return stepper.denseOutput.pointsWanted(forSmoothness);
    if (!stepper.interpolate || (stepper.errorOrder === 0 && !this.followsJump)) return 0;
    return Math.floor(Math.max(POINTS_PER_PERIOD * (stepper.periods?.() ?? USUAL_PERIODS), forSmoothness));
  }

  trace(points: TracePoints, visit: Parameters<DenseOutput['trace']>[1]): void {
    const { stepper, y } = this;
    const { count, even } = points;
    const show = (theta: number): void => {
      this.stateAt(theta * this.length, y);
      visit(theta, y, NO_VECTOR);
    };
    if (this.followsJump && stepper.interpolate) show(0);
    if (stepper.denseOutput) return stepper.denseOutput.trace(points, visit);
    const shift = even ? 1 : (this.elapsed / this.length) * GOLDEN;
    for (let point = 0; point < count; point++) {
      show((point + (even ? 1 : 0.5 + ((scattered(point) + shift) % 1))) / (count + 1));
    }
  }
}
