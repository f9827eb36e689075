import type { Crossing } from '../compile/system';
import type { Method } from '../methods/method';
import { AdaptiveMarch } from './control/adaptive';
import { AutoMarch } from './control/auto';
import { ConstantMarch } from './control/constant';
import { embeddedPolicy } from './control/embedded';
import type { March, Span } from './control/march';
import { Crossings } from './follow/crossings';
import { follow, type Listener } from './follow/follow';
import { Sampler, type ShortStep, type Times } from './follow/sampler';
import { shortSteps } from './follow/short-step';
import type { Plan } from './plan';
import type { Progress, RunOptions, Snapshot } from './run';
import { createStepper, equationFor } from './stepper/create';
import { Equations } from './stepper/equation';
import type { Observer } from './stepper/observer';
import type { Tuning } from './tuning';

/** Steps times unknowns between two looks at the clock. */
const BATCH_WORK = 2000;
const PROGRESS_MILLISECONDS = 4;

/** What the several marches of one run share: the trials, the run itself, and the finer run that checks it. */
export class Marches {
  /** For the method that the file names. `auto` and its checks take none. */
  tuning: Tuning;
  /** Whether something follows every oscillation, so that a step of `auto` must not span very many. */
  resolvesPeriods: boolean;
  private reportedAt = 0;

  constructor(
    readonly plan: Plan,
    private readonly onProgress: RunOptions['onProgress'],
    readonly span: Span = plan.system.settings.time.value,
    readonly initial = plan.system.initial,
    readonly equations = new Equations(plan.system),
  ) {
    this.tuning = plan.method ? plan : {};
    this.resolvesPeriods = Boolean(plan.system.section ?? plan.system.stop);
  }

  /** The same problem from another state, up to another time. */
  part(from: Snapshot, end: number): Marches {
    const part = new Marches(this.plan, this.onProgress, { start: from.t, end }, from.state, this.equations);
    part.tuning = this.tuning;
    part.resolvesPeriods = this.resolvesPeriods;
    return part;
  }

  get duration(): number {
    return Math.abs(this.span.end - this.span.start);
  }

  constant(method: Method, steps: number, observer?: Observer, choice?: string): March {
    const stepper = createStepper(this.equations, method, { observer, steps, tuning: this.tuning });
    return new ConstantMarch(method, stepper, this.span, this.initial, steps, choice);
  }

  embedded(method: Method, tolerance: number, leastSteps: number, observer?: Observer): March {
    const { span, initial } = this;
    const equation = equationFor(this.equations, method, this.tuning);
    const policy = embeddedPolicy(method, equation.frequency, tolerance, this.duration / leastSteps);
    return new AdaptiveMarch(equation, policy, span, { t: span.start, state: initial }, { observer });
  }

  auto(tolerance: number, leastSteps: number, observer?: Observer): March {
    const { span, resolvesPeriods } = this;
    const goal = { span, resolvesPeriods, tolerance, longestStep: this.duration / leastSteps };
    return new AutoMarch(this.equations, goal, { observer }, this.initial);
  }

  sampler(times: Times, receive: (sample: Snapshot) => void): Listener {
    return new Sampler(this.span, times, this.shortSteps(), receive);
  }

  /** Runs a march for its states at some times, as far as it gets. */
  statesAt(march: March, times: Times, phase: Progress['phase'], mostEvaluations?: number): Snapshot[] {
    const states: Snapshot[] = [];
    this.run(march, phase, [this.sampler(times, (sample) => states.push(sample))], mostEvaluations);
    march.release();
    return states;
  }

  crossings(crossing: Crossing, most: number, endsMarch = false): Crossings {
    return new Crossings(crossing, this.plan.system.size, this.span, this.initial, this.shortSteps(), most, endsMarch);
  }

  shortSteps(): ShortStep {
    return shortSteps(this.equations, this.plan.method, this.tuning);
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
