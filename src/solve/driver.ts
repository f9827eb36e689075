import type { Crossing } from '../compile/system';
import type { Method } from '../methods/method';
import { AdaptiveIntegrator } from './control/adaptive';
import { AutoIntegrator } from './control/auto';
import { ConstantIntegrator } from './control/constant';
import { embeddedPolicy } from './control/embedded';
import type { Integrator, Span } from './integrator/integrator';
import { Crossings } from './output/crossings';
import { integrate, type Listener } from './integrator/integrate';
import { Sampler, type ShortStep, type Times } from './output/sampler';
import { shortSteps } from './output/short-step';
import type { Plan } from './plan';
import type { Progress, RunOptions, Snapshot } from './run';
import { createStepper, equationFor } from './steppers/create';
import { Equations } from './stages/equation';
import type { Observer } from './stages/observer';
import type { Tuning } from './tuning';

/** Steps times unknowns between two looks at the clock. */
const BATCH_WORK = 2000;
const PROGRESS_MILLISECONDS = 4;

/** What the several driver of one run share: the trials, the run itself, and the finer run that checks it. */
export class Driver {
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
  part(from: Snapshot, end: number): Driver {
    const part = new Driver(this.plan, this.onProgress, { start: from.t, end }, from.state, this.equations);
    part.tuning = this.tuning;
    part.resolvesPeriods = this.resolvesPeriods;
    return part;
  }

  get duration(): number {
    return Math.abs(this.span.end - this.span.start);
  }

  constant(method: Method, steps: number, observer?: Observer, choice?: string): Integrator {
    const stepper = createStepper(this.equations, method, { observer, steps, tuning: this.tuning });
    return new ConstantIntegrator(method, stepper, this.span, this.initial, steps, choice);
  }

  embedded(method: Method, tolerance: number, leastSteps: number, observer?: Observer): Integrator {
    const { span, initial } = this;
    const equation = equationFor(this.equations, method, this.tuning);
    const policy = embeddedPolicy(method, equation.frequency, tolerance, this.duration / leastSteps);
    return new AdaptiveIntegrator(equation, policy, span, { t: span.start, state: initial }, { observer });
  }

  auto(tolerance: number, leastSteps: number, observer?: Observer): Integrator {
    const { span, resolvesPeriods } = this;
    const goal = { span, resolvesPeriods, tolerance, longestStep: this.duration / leastSteps };
    return new AutoIntegrator(this.equations, goal, { observer }, this.initial);
  }

  sampler(times: Times, receive: (sample: Snapshot) => void): Listener {
    return new Sampler(this.span, times, this.shortSteps(), receive);
  }

  /** Runs an integrator for its states at some times, as far as it gets. */
  statesAt(integrator: Integrator, times: Times, phase: Progress['phase'], mostEvaluations?: number): Snapshot[] {
    const states: Snapshot[] = [];
    this.run(integrator, phase, [this.sampler(times, (sample) => states.push(sample))], mostEvaluations);
    integrator.release();
    return states;
  }

  crossings(crossing: Crossing, most: number, endsIntegrator = false): Crossings {
    return new Crossings(
      crossing,
      this.plan.system.size,
      this.span,
      this.initial,
      this.shortSteps(),
      most,
      endsIntegrator,
    );
  }

  shortSteps(): ShortStep {
    return shortSteps(this.equations, this.plan.method, this.tuning);
  }

  /** Runs an integrator to its end, or until it is clear that it would take more evaluations than allowed. */
  run(
    integrator: Integrator,
    phase: Progress['phase'],
    listeners: readonly Listener[] = [],
    mostEvaluations = Infinity,
  ): void {
    const { start, end } = this.span;
    integrate(integrator, listeners, Math.ceil(BATCH_WORK / this.plan.system.size), () => {
      const fraction = (integrator.time - start) / (end - start);
      if (this.onProgress && performance.now() > this.reportedAt + PROGRESS_MILLISECONDS) {
        this.onProgress({ phase, fraction });
        this.reportedAt = performance.now();
      }
      return (
        mostEvaluations === Infinity ||
        integrator.statistics().evaluations < mostEvaluations * Math.min(1, 0.2 + fraction)
      );
    });
  }
}
