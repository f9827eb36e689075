import type { Method } from '../../methods/method';
import type { Snapshot } from '../run';
import type { Observer } from '../stages/observer';
import type { Curve, Extras } from '../steppers/stepper';
import type { Failure, Integrator, Statistics } from '../integrator/integrator';

/** The first steps of an integrator with equal steps, and then a shorter one to a state that is known already. */
export class EndingIntegrator implements Integrator {
  finished = false;
  readonly method: Method;
  readonly choice?: string;

  constructor(
    private readonly whole: Integrator,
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

  statistics(): Statistics {
    const statistics = this.whole.statistics();
    return { ...statistics, steps: statistics.steps + Number(this.finished) };
  }

  extras(): Extras {
    return this.whole.extras?.() ?? {};
  }

  release(): void {
    this.whole.release();
  }
}
