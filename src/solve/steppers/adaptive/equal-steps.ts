import type { System } from '../../../compile/system';
import type { Method } from '../../../methods/method';
import { frequencyBound } from '../../../numerics/sparse';
import { POINTS_PER_PERIOD } from '../dense-output';
import { type DenseOutput, type Extras, Outcome, type Stepper, type Work } from '../stepper';
import { HermiteOutput } from './hermite';
import type { AdaptiveStepper } from './stepper';

/** A step is a whole one if it is this near to that length. */
const WHOLE = 1e-7;

/** A method with equal steps, for a run with events. A shorter step, to an event or on from one, is taken aside. */
export class EqualSteps implements AdaptiveStepper {
  readonly errorOrder = 0;
  readonly leastShare = 1;
  readonly cost = 0;
  readonly stepCost = 0;
  readonly state: Float64Array;
  readonly origin: Float64Array;
  readonly trial: Float64Array;
  readonly error: Float64Array;
  /** The work of the shorter steps. As for a pair, every attempt counts, and a look inside a step does not. */
  private readonly aside = { evaluations: 0, iterations: 0 };
  private readonly output: HermiteOutput;
  private readonly topFrequency: number;
  /** Where the whole steps stand: at `state`, at `trial`, or elsewhere. */
  private whole: 'state' | 'trial' | 'elsewhere' = 'elsewhere';
  private readonly last = { time: 0, step: 0, hasOutput: false };

  constructor(
    readonly method: Method,
    system: System,
    private readonly stepper: Stepper,
    private readonly length: number,
    private readonly shortStep: (from: Float64Array, time: number, step: number, spent?: Work) => Float64Array,
  ) {
    [this.state, this.trial, this.error, this.origin] = [0, 1, 2, 3].map(() => system.initial.map(() => 0));
    this.output = new HermiteOutput(system.firstOrder);
    this.topFrequency = method.form === 'adapted' ? frequencyBound(system.secondOrder!.matrix) : 0;
  }

  get evaluations(): number {
    return this.stepper.evaluations + this.aside.evaluations;
  }

  get iterations(): number {
    return this.stepper.iterations + this.aside.iterations;
  }

  get denseOutput(): DenseOutput | undefined {
    return this.isWhole(this.last.step) ? this.stepper.denseOutput : undefined;
  }

  start(_time: number, y: Float64Array): void {
    this.state.set(y);
    this.whole = 'elsewhere';
  }

  attempt(time: number, step: number): Outcome {
    const { stepper, last } = this;
    Object.assign(last, { time, step, hasOutput: false });
    this.origin.set(this.state);
    if (!this.isWhole(step)) {
      this.whole = 'elsewhere';
      this.trial.set(this.shortStep(this.state, time, step, this.aside));
      return Outcome.done;
    }
    if (this.whole !== 'state') stepper.start(time, this.state, Math.sign(step) * this.length);
    let outcome = stepper.advance(1);
    if (outcome !== Outcome.done && stepper.tryHarder?.() && stepper.advance(1) === Outcome.done)
      outcome = Outcome.done;
    this.whole = 'trial';
    this.trial.set(stepper.state());
    return outcome;
  }

  rounding(): void {}

  accept(): void {
    this.state.set(this.trial);
    if (this.whole === 'trial') this.whole = 'state';
  }

  interpolate(theta: number, out: Float64Array): void {
    const { last } = this;
    if (!this.denseOutput && this.angle() > 1 && theta > 0) return out.set(this.stateAt(theta));
    if (!last.hasOutput) this.output.set(last.time, last.step, this.origin, this.trial, this.denseOutput);
    last.hasOutput = true;
    this.output.at(theta, out);
  }

  stateAt(theta: number): Float64Array {
    return this.shortStep(this.origin, this.last.time, theta * this.last.step);
  }

  periods(): number {
    const points = this.denseOutput?.pointsWanted(0);
    return points === undefined ? this.angle() / (2 * Math.PI) : points / POINTS_PER_PERIOD;
  }

  /** That of M's fastest mode in the last attempt, if the method follows it. Hermite's polynomial holds up to about 1. */
  private angle(): number {
    return this.topFrequency * Math.abs(this.last.step);
  }

  extras(): Extras {
    return this.stepper.extras();
  }

  release(): void {
    this.stepper.release?.();
  }

  private isWhole(step: number): boolean {
    return Math.abs(Math.abs(step) - this.length) <= WHOLE * this.length;
  }
}
