import type { Method } from '../../methods/method';
import { type DenseOutput, type Extras, Outcome, type Stepper } from '../steppers/stepper';
import type { Failure, Integrator, Span, Statistics } from './integrator';

/** Equal steps that end exactly at the end of the span. */
export class ConstantIntegrator implements Integrator {
  failure?: Failure;

  constructor(
    readonly method: Method,
    private readonly stepper: Stepper,
    private readonly span: Span,
    initial: Float64Array,
    private readonly steps: number,
    readonly choice?: string,
    /** The span's length, for a caller that knows it better than its rounded ends do. */
    length = span.end - span.start,
  ) {
    stepper.start(span.start, initial, length / steps);
  }

  get time(): number {
    return this.finished ? this.span.end : this.stepper.time;
  }

  get elapsed(): number {
    const { span, stepper } = this;
    return Math.abs(this.finished ? span.end - span.start : stepper.steps * stepper.step);
  }

  get finished(): boolean {
    return this.stepper.steps === this.steps;
  }

  get denseOutput(): DenseOutput | undefined {
    return this.stepper.denseOutput;
  }

  nextStep(): number {
    return this.stepper.step;
  }

  advance(limit: number): void {
    const { stepper } = this;
    const outcome = stepper.advance(Math.min(limit, this.steps - stepper.steps));
    if (outcome === Outcome.done) return;
    if (stepper.tryHarder?.() && stepper.advance(1) === Outcome.done) return;
    this.failure = outcome === Outcome.notFinite ? 'not-finite' : 'not-converged';
  }

  state(): Float64Array {
    return this.stepper.state();
  }

  statistics(): Statistics {
    const { steps, evaluations, iterations } = this.stepper;
    return { steps, evaluations, iterations, rejected: 0 };
  }

  extras(): Extras {
    return this.stepper.extras();
  }

  release(): void {
    this.stepper.release?.();
  }
}
