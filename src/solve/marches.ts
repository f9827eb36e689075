import { ConstantMarch } from './control/constant';
import { AutoMarch } from './control/auto';
import type { March, Span } from './control/march';
import type { Method } from '../methods/method';
import { follow, type Listener } from './follow/follow';
import { Sampler, type Times } from './follow/sampler';
import { shortSteps } from './follow/short-step';
import type { Plan } from './plan';
import type { Progress, RunOptions, Snapshot } from './run';
import { createStepper } from './stepper/create';
import { Equations } from './stepper/equation';
import type { Observer } from './stepper/observer';

/** Steps times unknowns between two looks at the clock. */
const BATCH_WORK = 2000;
const PROGRESS_MILLISECONDS = 4;

/** What the several marches of one run share: the trials, the run itself, and the finer run that checks it. */
export class Marches {
  readonly span: Span;
  readonly equations: Equations;
  private reportedAt = 0;

  constructor(
    readonly plan: Plan,
    private readonly onProgress: RunOptions['onProgress'],
  ) {
    this.span = plan.system.settings.time.value;
    this.equations = new Equations(plan.system);
  }

  get duration(): number {
    return Math.abs(this.span.end - this.span.start);
  }

  constant(method: Method, steps: number, observer?: Observer, choice?: string): March {
    const stepper = createStepper(this.equations, method, { observer });
    return new ConstantMarch(method, stepper, this.span, this.plan.system.initial, steps, choice);
  }

  auto(tolerance: number, leastSteps: number, observer?: Observer): March {
    const goal = { span: this.span, tolerance, longestStep: this.duration / leastSteps };
    return new AutoMarch(this.equations, goal, { observer });
  }

  sampler(times: Times, receive: (sample: Snapshot) => void): Listener {
    return new Sampler(this.span, times, shortSteps(this.equations), receive);
  }

  /** Runs a march to its end, or until it is clear that it would take more evaluations than allowed. */
  run(march: March, phase: Progress['phase'], listeners: readonly Listener[] = [], mostEvaluations = Infinity): void {
    const { start, end } = this.span;
    follow(march, listeners, Math.ceil(BATCH_WORK / this.plan.system.size), () => {
      const fraction = (march.time - start) / (end - start);
      if (this.onProgress && performance.now() > this.reportedAt + PROGRESS_MILLISECONDS) {
        this.onProgress({ phase, fraction });
        this.reportedAt = performance.now();
      }
      return mostEvaluations === Infinity || march.tally().evaluations < mostEvaluations * Math.min(1, 0.2 + fraction);
    });
  }
}
