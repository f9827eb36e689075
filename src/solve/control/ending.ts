import type { Method } from '../../methods/method';
import type { Snapshot } from '../run';
import type { Observer } from '../stepper/observer';
import type { Curve, Extras } from '../stepper/stepper';
import type { Failure, March, Tally } from './march';

/** The first steps of a march with equal steps, and then a shorter one to a state that is known already. */
export class EndingMarch implements March {
  finished = false;
  readonly method: Method;
  readonly choice?: string;

  constructor(
    private readonly whole: March,
    private readonly end: Snapshot,
    private readonly observer?: Observer,
  ) {
    this.method = whole.method;
    this.choice = whole.choice;
  }

  get time(): number {
    return this.finished ? this.end.t : this.whole.time;
  }

  get failure(): Failure | undefined {
    return this.whole.failure;
  }

  get curve(): Curve | undefined {
    return this.finished ? undefined : this.whole.curve;
  }

  nextStep(): number {
    return this.whole.nextStep();
  }

  advance(limit: number): void {
    const { whole, end } = this;
    const stepsBefore = Math.ceil((end.t - whole.time) / whole.nextStep() - 1e-9) - 1;
    if (stepsBefore > 0) return whole.advance(Math.min(limit, stepsBefore));
    this.finished = true;
    this.observer?.seeState(end.t, end.state);
  }

  state(): Float64Array {
    return this.finished ? this.end.state.slice() : this.whole.state();
  }

  tally(): Tally {
    const tally = this.whole.tally();
    return { ...tally, steps: tally.steps + Number(this.finished) };
  }

  extras(): Extras {
    return this.whole.extras?.() ?? {};
  }

  release(): void {
    this.whole.release();
  }
}
