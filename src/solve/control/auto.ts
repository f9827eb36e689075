import type { Method } from '../../methods/method';
import { brief } from '../../text/numbers';
import { counted } from '../../text/words';
import { stateOnCurve } from '../steppers/dense-output';
import type { Equation, Equations } from '../stages/equation';
import { NewtonSolver } from '../nonlinear/newton';
import { type Curve, type Extras, Outcome } from '../steppers/stepper';
import type { StepperOptions } from '../steppers/tableau-stepper';
import { AdaptiveIntegrator } from './adaptive';
import { type Choice, chooseForTolerance } from './choose';
import { CoarseEquation } from './coarse';
import { type Failure, type Integrator, type Span, sumOfStatistics, type Statistics } from '../integrator/integrator';
import { smoothSteering, type Steering, stiffSteering, switchingSteering } from './policies';
import { isAccurate, type Spanning, spanningsFor } from './spanning';
import { isWorthATrial, keepsPace, newtonCost } from './stiffness';

export interface Goal {
  readonly span: Span;
  readonly tolerance: number;
  readonly longestStep: number;
  /** Whether steps over very many periods are ruled out. */
  readonly resolvesPeriods: boolean;
}

/** After this many strained attempts the stiff method gets a trial; after twice as many more, another; and so on. */
const FIRST_TRIAL = 12;

const BY_NEWTON: StepperOptions = { solver: (stages) => new NewtonSolver(stages) };

const STEPS_PER_GRID_CHECK = 4;
/** After this many steps, longer ones over many periods get a trial; and again after this many times more. */
const SPANNING_TRIAL = { first: 32, later: 8 };

/**
 * `auto`. It begins with the cheapest way that suits the problem, and changes to a stronger one on evidence: to more
 * points if a wave steepens, to guarded steps after a NaN, to modulated harmonics if a fast mode alone keeps the steps
 * short, and to Radau's method if the problem proves stiff.
 */
export class AutoIntegrator implements Integrator {
  private current: AdaptiveIntegrator;
  private readonly chosen: Choice;
  private steering: Steering;
  private coarse?: CoarseEquation;
  private nextGridCheck = STEPS_PER_GRID_CHECK;
  private isGuarded: boolean;
  private stiffSince?: number;
  private nextTrial = FIRST_TRIAL;
  /** The one in use, and the last that was. */
  private spanning?: Spanning;
  private spanned?: Spanning;
  private nextSpanningTrial = SPANNING_TRIAL.first;
  private readonly earlier: Partial<Statistics>[] = [];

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
    this.current = this.begin(this.steering, goal.span.start, initial, options, this.coarse?.equation);
  }

  get method(): Method {
    return this.current.method;
  }

  get choice(): string {
    const { method, stiffSince, coarse, spanned } = this;
    if (spanned && stiffSince === undefined) {
      const harmonics = `${counted(spanned.harmonics, 'harmonic')} of the frequency ${brief(spanned.frequency)}`;
      return `auto chose ${this.chosen.id} over many periods, with ${harmonics}.`;
    }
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
    const { current, coarse, spanning } = this;
    if (current.finished) return current.nextStep();
    // This also leaves an odd last step to the plain method.
    if (spanning && (current.wishedStep < spanning.shortest || Math.abs(current.nextStep()) < spanning.shortest)) {
      this.resolvePeriods(spanning);
    } else if (!this.isGuarded && current.lastOutcome === Outcome.notFinite) this.guardSteps();
    else if (!spanning && current.strained >= this.nextTrial) this.considerStiffness();
    else if (coarse && current.stepper.steps >= this.nextGridCheck) this.checkGrid(coarse);
    else if (current.stepper.steps >= this.nextSpanningTrial) this.considerSpanning();
    return this.current.nextStep();
  }

  advance(limit: number): void {
    const { current, coarse } = this;
    // Each check comes after the same step, whatever the limits.
    const due = coarse ? this.nextGridCheck : this.nextSpanningTrial;
    current.advance(Math.min(limit, Math.max(1, due - current.stepper.steps)));
  }

  state(): Float64Array {
    return this.current.state();
  }

  stateWithin(time: number): Float64Array | undefined {
    if (!this.spanning) return undefined;
    const { method, stepper } = this.current;
    return stateOnCurve(method, stepper.stages, stepper.store, 1 + (time - stepper.time) / stepper.step);
  }

  extras(): Extras {
    const { spanned } = this;
    return spanned ? { modulation: { frequency: spanned.frequency, harmonics: spanned.harmonics } } : {};
  }

  statistics(): Statistics {
    return sumOfStatistics([...this.earlier, this.current.statistics(), { evaluations: this.coarse?.evaluations }]);
  }

  release(): void {
    this.current.release();
  }

  private begin(
    steering: Steering,
    t: number,
    state: Float64Array,
    options: StepperOptions,
    own?: Equation,
  ): AdaptiveIntegrator {
    const { span, tolerance, longestStep } = this.goal;
    const equation = own ?? this.equations.in(steering.method.form);
    return new AdaptiveIntegrator(equation, { ...steering, tolerance, longestStep }, span, { t, state }, options);
  }

  private changeTo(steering: Steering, options: StepperOptions, coarse?: CoarseEquation, spanning?: Spanning): void {
    const { current, time } = this;
    const state = current.state();
    this.earlier.push(current.statistics(), { evaluations: this.coarse?.evaluations });
    current.release();
    this.steering = steering;
    this.coarse = coarse;
    this.nextGridCheck = STEPS_PER_GRID_CHECK;
    this.spanning = spanning;
    this.spanned = spanning ?? this.spanned;
    this.current = this.begin(steering, time, state, options, spanning ? this.fittedTo(spanning) : coarse?.equation);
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

  private fittedTo({ frequency }: Spanning): Equation {
    return { ...this.equations.in('adapted'), frequency };
  }

  private considerSpanning(): void {
    const { current, time, goal } = this;
    this.nextSpanningTrial *= SPANNING_TRIAL.later;
    if (goal.resolvesPeriods || this.isGuarded || this.coarse || current.method.form !== 'adapted') return;
    const spanning = spanningsFor(this.equations.in('adapted'), current, goal, this.spanning).find((way) => {
      const trial = this.begin(way.steering, time, current.state(), { plain: true }, this.fittedTo(way));
      const wins = isAccurate(trial);
      this.countTrial(trial);
      return wins;
    });
    if (spanning) this.changeTo(spanning.steering, this.options, undefined, spanning);
  }

  private resolvePeriods({ repaidAt }: Spanning): void {
    if ((this.time - repaidAt) * this.current.stepper.step > 0) this.nextSpanningTrial = SPANNING_TRIAL.first;
    this.changeTo(smoothSteering(this.chosen.id, this.chosen.k), this.options);
  }

  private countTrial(trial: AdaptiveIntegrator): void {
    const { evaluations, iterations } = trial.statistics();
    this.earlier.push({ evaluations, iterations });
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
    this.countTrial(trial);
    if (!wins) return;
    this.changeTo(steering, { ...this.options, ...BY_NEWTON });
    // Radau's last stage is the end of the step, so it needs no guard.
    this.isGuarded = true;
    this.stiffSince = time;
    this.nextTrial = Infinity;
  }
}
