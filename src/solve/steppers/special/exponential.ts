import type { System } from '../../../compile/system';
import { maxNorm } from '../../../numerics/vector';
import { wavesOf } from '../../linear/waves';
import type { Observer } from '../../stages/observer';
import { ExponentialStepper } from '../adaptive/exponential';
import type { ErrorNorm } from '../adaptive/stepper';
import { type Extras, Outcome, type Stepper } from '../stepper';

/** The iteration goes on to rounding. */
const TO_ROUNDING: ErrorNorm = {
  tolerance: Number.EPSILON,
  of: (error, trial) => (maxNorm(error) === 0 ? 0 : maxNorm(error) / (Number.EPSILON * maxNorm(trial))),
  sizes: () => new Float64Array(0),
  floors: () => new Float64Array(0),
};

/** Equal steps of exponential collocation, for fields on a periodic grid. */
export class EqualExponentialSteps implements Stepper {
  step = 0;
  steps = 0;
  private origin = 0;
  private readonly stepper: ExponentialStepper;

  constructor(
    system: System,
    stages: number,
    private readonly observer?: Observer,
  ) {
    this.stepper = new ExponentialStepper(system, wavesOf(system), stages);
  }

  get time(): number {
    return this.origin + this.steps * this.step;
  }

  get evaluations(): number {
    return this.stepper.evaluations;
  }

  get iterations(): number {
    return this.stepper.iterations;
  }

  start(time: number, state: Float64Array, step: number): void {
    [this.origin, this.step, this.steps] = [time, step, 0];
    this.stepper.start(time, state);
  }

  advance(count: number): Outcome {
    const { stepper } = this;
    for (let left = count; left > 0; left--) {
      const outcome = stepper.attempt(this.time, this.step, TO_ROUNDING);
      if (outcome !== Outcome.done) return outcome;
      stepper.accept();
      this.steps++;
      this.observer?.seeState(this.time, stepper.state);
    }
    return Outcome.done;
  }

  state(): Float64Array {
    return this.stepper.state.slice();
  }

  extras(): Extras {
    return {};
  }

  release(): void {
    this.stepper.release();
  }
}
