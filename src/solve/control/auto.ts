import type { Method } from '../../methods/method';
import { brief } from '../../text/numbers';
import type { Equations } from '../stepper/equation';
import { NewtonSolver } from '../stepper/newton';
import { type Curve, Outcome } from '../stepper/stepper';
import type { StepperOptions } from '../stepper/tableau-stepper';
import { AdaptiveMarch } from './adaptive';
import { type Choice, chooseForTolerance } from './choose';
import { CoarseEquation } from './coarse';
import { type Failure, type March, type Span, sumOfTallies, type Tally } from './march';
import { smoothSteering, type Steering, stiffSteering, switchingSteering } from './policies';
import { isWorthATrial, keepsPace, newtonCost } from './stiffness';

export interface Goal {
  readonly span: Span;
  readonly tolerance: number;
  readonly longestStep: number;
}

/** After this many strained attempts the stiff method gets a trial; after twice as many more, another; and so on. */
const FIRST_TRIAL = 12;

const BY_NEWTON: StepperOptions = { solver: (stages) => new NewtonSolver(stages) };

const STEPS_PER_GRID_CHECK = 4;

/**
 * `auto`. It begins with the cheapest way that suits the problem, and changes to a stronger one on evidence: to more
 * points if a wave steepens, to guarded steps after a NaN, and to Radau's method if the problem proves stiff.
 */
export class AutoMarch implements March {
  private current: AdaptiveMarch;
  private readonly chosen: Choice;
  private steering: Steering;
  private coarse?: CoarseEquation;
  private nextGridCheck = STEPS_PER_GRID_CHECK;
  private isGuarded: boolean;
  private stiffSince?: number;
  private nextTrial = FIRST_TRIAL;
  private readonly earlier: Partial<Tally>[] = [];

  constructor(
    private readonly equations: Equations,
    private readonly goal: Goal,
    private readonly options: StepperOptions,
    initial = equations.system.initial,
  ) {
    const { switches } = equations.system;
    const { id, k } = (this.chosen = chooseForTolerance(equations));
    this.isGuarded = switches.inState;
    this.steering = this.isGuarded ? switchingSteering(id, k) : smoothSteering(id, k);
    this.coarse = this.gridFor(initial, 0);
    this.current = this.begin(this.steering, goal.span.start, initial, options, this.coarse);
  }

  get method(): Method {
    return this.current.method;
  }

  get choice(): string {
    const { method, stiffSince, coarse } = this;
    const reason =
      stiffSince === undefined ? this.chosen.reason : `because the problem proved stiff at t = ${brief(stiffSince, 3)}`;
    return `auto chose ${method.name}, ${reason}${coarse ? `, on the ${coarse.equation.basis.size} modes that carry the wave` : ''}.`;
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
    const { current, coarse } = this;
    if (!this.isGuarded && current.lastOutcome === Outcome.notFinite) this.guardSteps();
    else if (current.strained >= this.nextTrial) this.considerStiffness();
    else if (coarse && current.stepper.steps >= this.nextGridCheck) this.checkGrid(coarse);
    return this.current.nextStep();
  }

  advance(limit: number): void {
    const { current } = this;
    current.advance(this.coarse ? Math.min(limit, this.nextGridCheck - current.stepper.steps) : limit);
  }

  state(): Float64Array {
    return this.current.state();
  }

  tally(): Tally {
    return sumOfTallies([...this.earlier, this.current.tally(), { evaluations: this.coarse?.evaluations }]);
  }

  release(): void {
    this.current.release();
  }

  private begin(
    steering: Steering,
    t: number,
    state: Float64Array,
    options: StepperOptions,
    coarse?: CoarseEquation,
  ): AdaptiveMarch {
    const { span, tolerance, longestStep } = this.goal;
    const equation = coarse?.equation ?? this.equations.in(steering.method.form);
    return new AdaptiveMarch(equation, { ...steering, tolerance, longestStep }, span, { t, state }, options);
  }

  private changeTo(steering: Steering, options: StepperOptions, coarse?: CoarseEquation): void {
    const { current, time } = this;
    const state = current.state();
    this.earlier.push(current.tally(), { evaluations: this.coarse?.evaluations });
    current.release();
    this.steering = steering;
    this.coarse = coarse;
    this.nextGridCheck = STEPS_PER_GRID_CHECK;
    this.current = this.begin(steering, time, state, options, coarse);
  }

  private gridFor(state: Float64Array, above: number): CoarseEquation | undefined {
    const { span, tolerance } = this.goal;
    // An error in the force moves a free mass by up to this much of it.
    const reach = (span.end - span.start) ** 2;
    return CoarseEquation.fit(this.equations.in(this.steering.method.form), state, tolerance / reach, above);
  }

  private checkGrid(coarse: CoarseEquation): void {
    this.nextGridCheck += STEPS_PER_GRID_CHECK;
    if (coarse.holds(this.current.stepper.unpack())) return;
    this.changeTo(this.steering, this.options, this.gridFor(this.state(), coarse.equation.basis.size));
  }

  /** A NaN shows that the force has a domain, and from then on no step may end outside it. */
  private guardSteps(): void {
    this.isGuarded = true;
    this.changeTo(switchingSteering(this.chosen.id, this.chosen.k), this.options);
  }

  private considerStiffness(): void {
    const { current, time, goal } = this;
    const length = Math.abs(current.stepper.step);
    this.nextTrial = 2 * current.strained + FIRST_TRIAL;
    const { system } = this.equations;
    const stages = goal.tolerance > 1e-5 || system.size > 100 ? 5 : 7;
    const cost = newtonCost(system, time, current.state(), stages);
    if (!isWorthATrial(Math.abs(goal.span.end - time) / length, cost)) return;
    const steering = stiffSteering(stages);
    const trial = this.begin(steering, time, current.state(), BY_NEWTON);
    const wins = keepsPace(trial, cost * length);
    const { evaluations, iterations } = trial.tally();
    this.earlier.push({ evaluations, iterations });
    if (!wins) return;
    this.changeTo(steering, { ...this.options, ...BY_NEWTON });
    // Radau's last stage is the end of the step, so it needs no guard.
    this.isGuarded = true;
    this.stiffSince = time;
    this.nextTrial = Infinity;
  }
}
