import type { Method } from '../../methods/method';
import type { Equations } from '../stepper/equation';
import { NewtonSolver } from '../stepper/newton';
import { type Curve, Outcome } from '../stepper/stepper';
import type { StepperOptions } from '../stepper/tableau-stepper';
import { AdaptiveMarch } from './adaptive';
import { chooseForTolerance } from './choose';
import type { Failure, March, Span, Tally } from './march';
import { smoothSteering, type Steering, stiffSteering, switchingSteering } from './policies';

export interface Goal {
  readonly span: Span;
  readonly tolerance: number;
  readonly longestStep: number;
}

/** After this many strained attempts the stiff method gets a trial; after twice as many more, another; and so on. */
const FIRST_TRIAL = 12;
const TRIAL_ATTEMPTS = 60;

/** A step with Newton's method costs about this many without. */
const NEWTON_COST = 20;

/** `auto`: collocation by fixed-point iteration, until Radau's method by Newton's proves to be cheaper. */
export class AutoMarch implements March {
  private current: AdaptiveMarch;
  private reason: string;
  /** A NaN shows that the force has a domain, and from then on no step may end outside it. */
  private onNaN?: () => Steering;
  private nextTrial = FIRST_TRIAL;
  private readonly earlier: Tally[] = [];

  constructor(
    private readonly equations: Equations,
    private readonly goal: Goal,
    private readonly options: StepperOptions,
  ) {
    const { system } = equations;
    const { id, k, reason } = chooseForTolerance(equations);
    const careful = (): Steering => switchingSteering(id, k);
    const steering = system.switches.inState ? careful() : smoothSteering(id, k);
    this.onNaN = system.switches.inState ? undefined : careful;
    this.reason = reason;
    this.current = this.begin(steering, goal.span.start, system.initial, options);
  }

  get method(): Method {
    return this.current.method;
  }

  get choice(): string {
    return `auto chose ${this.method.name}, ${this.reason}.`;
  }

  get time(): number {
    return this.current.time;
  }

  get finished(): boolean {
    return this.current.finished;
  }

  get failure(): Failure | undefined {
    return this.current.failure;
  }

  get curve(): Curve | undefined {
    return this.current.curve;
  }

  nextStep(): number {
    if (this.onNaN && this.current.lastOutcome === Outcome.notFinite) this.changeTo(this.onNaN(), this.options);
    const step = this.current.nextStep();
    if (this.current.strained < this.nextTrial) return step;
    this.nextTrial = 2 * this.current.strained + FIRST_TRIAL;
    this.considerStiffness(Math.abs(step));
    return this.current.nextStep();
  }

  advance(limit: number): void {
    this.current.advance(limit);
  }

  state(): Float64Array {
    return this.current.state();
  }

  tally(): Tally {
    const tallies = [...this.earlier, this.current.tally()];
    const total = (name: Exclude<keyof Tally, 'stepRange'>): number =>
      tallies.reduce((sum, tally) => sum + tally[name], 0);
    const ranges = tallies.flatMap(({ stepRange }) => stepRange ?? []);
    return {
      steps: total('steps'),
      rejected: total('rejected'),
      evaluations: total('evaluations'),
      iterations: total('iterations'),
      stepRange:
        ranges.length > 0
          ? { min: Math.min(...ranges.map(({ min }) => min)), max: Math.max(...ranges.map(({ max }) => max)) }
          : undefined,
    };
  }

  release(): void {
    this.current.release();
  }

  private begin(steering: Steering, t: number, state: Float64Array, options: StepperOptions): AdaptiveMarch {
    const { span, tolerance, longestStep } = this.goal;
    return new AdaptiveMarch(
      this.equations.in(steering.method.form),
      { ...steering, tolerance, longestStep },
      span,
      { t, state },
      options,
    );
  }

  private changeTo(steering: Steering, options: StepperOptions): void {
    const { current, time } = this;
    const state = current.state();
    this.earlier.push(current.tally());
    current.release();
    this.current = this.begin(steering, time, state, options);
    this.onNaN = undefined;
  }

  private considerStiffness(length: number): void {
    const { current, time, goal } = this;
    if (Math.abs(goal.span.end - time) < NEWTON_COST * TRIAL_ATTEMPTS * length) return;
    const steering = stiffSteering(goal.tolerance > 1e-5 || this.equations.system.size > 100 ? 5 : 7);
    const options: StepperOptions = { solver: (stages) => new NewtonSolver(stages) };
    const trial = this.begin(steering, time, current.state(), options);
    let wins = false;
    while (!wins && !trial.failure && trial.attempts < TRIAL_ATTEMPTS) {
      trial.nextStep();
      if (!trial.failure) trial.advance(1);
      wins = trial.finished || Math.abs(trial.time - time) > NEWTON_COST * trial.attempts * length;
    }
    this.earlier.push({ ...trial.tally(), steps: 0, rejected: 0, stepRange: undefined });
    if (!wins) return;
    this.changeTo(steering, { ...this.options, ...options });
    this.reason = `because the problem proved stiff at t = ${Number(time.toPrecision(3))}`;
    this.nextTrial = Infinity;
  }
}
