import { replaced } from '../compile/replace';
import type { Field, Hybrid } from '../compile/system';
import type { Method } from '../methods/method';
import { Selector } from './auto/selector';
import { AdaptiveIntegrator, type Course } from './integrator/adaptive';
import { ConstantIntegrator } from './integrator/constant';
import { integrate, type Listener } from './integrator/integrate';
import type { Integrator, Span } from './integrator/integrator';
import { fixedPolicy, type StepperPolicy } from './integrator/policy';
import { Sampler, type ShortStep, type Times } from './output/sampler';
import { shortSteps } from './output/short-step';
import type { Plan } from './plan';
import type { Care, Progress, RunOptions, Snapshot } from './run';
import { Equations } from './stages/equation';
import { Observer } from './stages/observer';
import { embeddedScheme } from './steppers/adaptive/embedded';
import { EqualSteps } from './steppers/adaptive/equal-steps';
import { AdaptiveTableau } from './steppers/adaptive/tableau';
import { createStepper, equationFor } from './steppers/create';
import type { Tuning } from './tuning';

/** Steps times unknowns between two looks at the clock. */
const BATCH_WORK = 2000;
const PROGRESS_MILLISECONDS = 4;
/** A leg, whose steps may be cheap for their size, runs for a twentieth of the time between two reports. */
const BATCH_NANOSECONDS = (1e6 * PROGRESS_MILLISECONDS) / 20;

export interface AutoOptions extends Partial<Care> {
  readonly observer?: Observer;
  readonly isCheck?: boolean;
  readonly landingAfter?: Course['landingAfter'];
}

/** Makes and runs the integrators of one plan: the trials, the run itself, and its check. */
export class Driver {
  /** For the method that the file names. `auto` and its checks take none. */
  tuning: Tuning;
  /** Whether something draws every oscillation, so that a step of `auto` must not span very many. */
  resolvesPeriods = false;
  /** Whether something solves conditions on the path of each step. */
  needsPath: boolean;
  /** Whether `stop:` ends a run. It does not in a span that is known to end there. */
  stops = false;
  private reportedAt = 0;

  constructor(
    readonly plan: Plan,
    private readonly onProgress: RunOptions['onProgress'],
    readonly span: Span = plan.system.settings.time.value,
    readonly initial = plan.system.initial,
    readonly equations = new Equations(plan.system),
  ) {
    this.tuning = plan.method ? plan : {};
    this.needsPath = Boolean(plan.system.sectionCondition()?.usesState || plan.system.roughSection());
  }

  /** The same problem from another state, up to another time. */
  part(from: Snapshot, end: number): Driver {
    const { tuning, resolvesPeriods, needsPath, stops } = this;
    const part = new Driver(this.plan, this.onProgress, { start: from.t, end }, from.state, this.equations);
    return Object.assign(part, { tuning, resolvesPeriods, needsPath, stops });
  }

  get duration(): number {
    return Math.abs(this.span.end - this.span.start);
  }

  /** Equal steps. Without `when:` or `dirac` they see the switches as they are written. */
  constant(method: Method, steps: number, observer?: Observer, choice?: string): Integrator {
    const { plan, tuning, duration } = this;
    const { system } = plan;
    if (!system.jumps && !(this.stops && system.stop) && !(this.needsPath && observer)) {
      const stepper = createStepper(this.equations, method, { observer, steps, tuning });
      return new ConstantIntegrator(method, stepper, this.span, this.initial, steps, choice);
    }
    const hybrid = system.hybrid(!system.jumps);
    const equations = this.equations.of(hybrid.system);
    const length = duration / steps;
    const shortStep = shortSteps(equations, plan.method, tuning);
    const create = (): EqualSteps => {
      // A law is measured by a stepper that has an observer, but what the steps show is for the integrator to say.
      const unseen = observer && system.laws.length > 0 ? new Observer(system) : undefined;
      const stepper = createStepper(equations, method, { observer: unseen, steps, tuning });
      return new EqualSteps(method, hybrid.system, stepper, length, (...step) => shortStep({ method }, ...step));
    };
    const landingAfter = (elapsed: number): number => {
      const next = Math.floor(elapsed / length + 1e-9) + 1;
      return next >= steps ? duration : next * length;
    };
    return this.adaptive(hybrid, { tolerance: plan.tolerance, longestStep: length, observer, landingAfter }, () =>
      fixedPolicy(create, choice),
    );
  }

  embedded(method: Method, tolerance: number, observer?: Observer): Integrator {
    const hybrid = this.plan.system.hybrid();
    const equation = equationFor(this.equations.of(hybrid.system), method, this.tuning);
    // Near the fitted space the estimate vanishes, and an uncapped step would grow straight into a pole.
    const longestStep = Math.min(this.duration / 4, 1 / equation.frequency);
    return this.adaptive(hybrid, { tolerance, longestStep, observer, reach: Infinity }, () =>
      fixedPolicy(() => new AdaptiveTableau(embeddedScheme(method), equation)),
    );
  }

  auto(tolerance: number, leastSteps: number, options: AutoOptions = {}): AdaptiveIntegrator {
    const shared = this.plan.system.hybrid();
    const hybrid = options.isElementwise ? { ...shared, system: replaced(shared.system, { fields: [] }) } : shared;
    const course = { ...options, tolerance, longestStep: this.duration / leastSteps };
    return this.adaptive(hybrid, course, (needsPath) =>
      this.selector(this.equations.of(hybrid.system), course, needsPath || (this.needsPath && !options.isCheck)),
    );
  }

  sampler(times: Times, receive: (sample: Snapshot) => void): Listener {
    return new Sampler(this.span, times, this.shortSteps(), receive);
  }

  /** Runs an integrator for its states at some times, as far as it gets. */
  statesAt(integrator: Integrator, times: Times, phase: Progress['phase']): Snapshot[] {
    const states: Snapshot[] = [];
    this.run(integrator, phase, [this.sampler(times, (sample) => states.push(sample))]);
    integrator.release();
    return states;
  }

  /** Runs an integrator to its end, or until `goesOn` says no to the part of the span that it has covered. */
  run(
    integrator: Integrator,
    phase: Progress['phase'],
    listeners: readonly Listener[] = [],
    goesOn?: (fraction: number) => boolean,
  ): void {
    const usual = Math.ceil(BATCH_WORK / this.plan.system.size);
    const batch = (): number => Math.max(usual, Math.floor(BATCH_NANOSECONDS / (integrator.legStepCost ?? Infinity)));
    integrate(integrator, listeners, batch, () => {
      const fraction = integrator.elapsed / this.duration;
      this.report(phase, fraction);
      return goesOn?.(fraction) ?? true;
    });
  }

  report(phase: Progress['phase'], fraction: number): void {
    if (!this.onProgress || performance.now() < this.reportedAt + PROGRESS_MILLISECONDS) return;
    this.onProgress({ phase, fraction });
    this.reportedAt = performance.now();
  }

  private shortSteps(): ShortStep {
    return shortSteps(this.equations, this.plan.method, this.tuning);
  }

  private selector(equations: Equations, course: AutoOptions & { tolerance: number }, needsPath: boolean): Selector {
    const { span, resolvesPeriods } = this;
    const { tolerance, isCheck = false, allowance = 0, observer } = course;
    return new Selector({
      equations,
      span,
      tolerance,
      needsPath,
      resolvesPeriods,
      isObserved: observer !== undefined,
      isCheck,
      allowance,
    });
  }

  /** Along a wall every method gives way to `auto`, as the field there has no second-order form. */
  private adaptive(
    hybrid: Hybrid,
    course: Omit<Course, 'hybrid' | 'span' | 'initial' | 'stops' | 'policy'> & AutoOptions,
    free: (needsPath: boolean) => StepperPolicy,
  ): AdaptiveIntegrator {
    const { span, initial, stops } = this;
    const held = (firstOrder: Field): StepperPolicy =>
      this.selector(
        new Equations(replaced(hybrid.system, { firstOrder, secondOrder: undefined, implicitForm: undefined })),
        course,
        true,
      );
    const policy: Course['policy'] = (needsPath, constrained) => (constrained ? held(constrained) : free(needsPath));
    return new AdaptiveIntegrator({ ...course, hybrid, span, initial, stops, policy });
  }
}
