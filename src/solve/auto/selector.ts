import { remember } from '../../numerics/memo';
import { frequencyBound } from '../../numerics/sparse';
import type { RunState, StepperPolicy } from '../integrator/policy';
import type { AdaptiveStepper } from '../steppers/adaptive/stepper';
import type { Extras, Work } from '../steppers/stepper';
import { coarseRing } from './coarse';
import { exactLinear } from './exact-linear';
import { plainCandidate } from './explicit';
import { exponential } from './exponential';
import { splitting } from './splitting';
import { modulated } from './modulated';
import { stiff } from './stiff';
import { TrialBudget } from './trial-budget';
import type { Candidate, Request, Strategy } from './strategy';
import { trigonometric } from './trigonometric';

const STRATEGIES: readonly Strategy[] = [
  exactLinear,
  coarseRing,
  trigonometric,
  modulated,
  exponential,
  splitting,
  stiff,
];

/** A pace is taken to last for this many times the work done so far. */
const FORESIGHT = 16;
/** Another stepper must be this much cheaper, since the costs are known no better. */
const MARGIN = 1.25;

/** The steps between reviews. They grow geometrically, so a late review costs a bounded part of the run. */
const INTERVAL = { first: 6, growth: 2, longest: 4096 };

const MOST_CHANGES_AT_ONCE = 16;

/** No explicit method here is stable beyond this angle of M's fastest mode. */
const WIDEST_ANGLE = 6;
/** Before the first step, this angle is taken for its pace. */
const USUAL_ANGLE = 1.5;

interface Choice {
  readonly candidate: Candidate;
  readonly stepper: AdaptiveStepper;
  twin?: AdaptiveStepper;
  /** The time that it has covered. */
  covered: number;
}

/**
 * `auto`. It begins with explicit steps. At each review it knows what a unit of time costs, and so how long a step each
 * other way would need to be cheaper. It tries that step, and changes to the first way that can take it.
 */
export class Selector implements StepperPolicy {
  stepper: AdaptiveStepper;
  interval = 0;
  private readonly sources: ReturnType<Strategy>[];
  private readonly choices = new Map<string, Choice>();
  private readonly plain: Choice;
  /** The present choice is last, after those that it can fall back on. */
  private readonly history: Choice[];
  private readonly budget: TrialBudget;
  private hasFallenBack = false;
  private changes = 0;
  private widest?: number;
  private last = { steps: 0, cuts: 0, elapsed: 0, cost: 0 };

  constructor(private readonly request: Request) {
    this.budget = new TrialBudget(request.allowance);
    this.sources = STRATEGIES.map((strategy) => strategy(request));
    this.plain = this.choiceFor(plainCandidate(request));
    this.history = [this.plain];
    this.stepper = this.plain.stepper;
  }

  private get current(): Choice {
    return this.history[this.history.length - 1];
  }

  /** The choice that has covered the most time, or the present one if it has had no review yet. */
  get main(): Choice {
    const { span } = this.request;
    const covered = (choice: Choice): number =>
      choice.covered + (choice === this.current ? Math.abs(span.end - span.start) - this.last.elapsed : 0);
    return [...this.choices.values()].reduce((a, b) => (covered(b) > covered(a) ? b : a));
  }

  get method(): AdaptiveStepper['method'] {
    return this.main.stepper.method;
  }

  get choice(): string {
    return `auto chose ${this.method.name}, ${this.main.candidate.reason}.`;
  }

  review(now: RunState): number | undefined {
    const { last, current, stepper, budget } = this;
    const steps = this.hasFallenBack ? 0 : now.steps - last.steps;
    const passed = now.elapsed - last.elapsed;
    current.covered += passed;
    this.last = { steps: now.steps, cuts: now.cuts, elapsed: now.elapsed, cost: stepper.cost };
    this.interval = Math.min(INTERVAL.longest, Math.max(INTERVAL.first, INTERVAL.growth * this.interval));
    this.hasFallenBack = false;
    // Steps that are still growing fast say nothing of their pace.
    if (steps > 0 && now.length > (4 * passed) / steps) return undefined;

    const stable = current === this.plain ? this.stableStep() : Infinity;
    const pace =
      steps > 0 ? Math.max(now.length, passed / steps) : Math.min(now.longest, (stable * USUAL_ANGLE) / WIDEST_ANGLE);
    const rate = (steps > 0 ? (stepper.cost - last.cost) / steps : stepper.stepCost) / pace;
    const done = this.work().cost;
    const pinned = steps > 0 || stable === Infinity ? stable : pace;
    const foreseen = Math.min(rate * now.remaining, FORESIGHT * done);
    budget.grant(done, Math.max(foreseen, (stepper.stepCost * now.remaining) / pinned));
    // No method takes a step beyond the next event.
    const cuts = now.cuts - last.cuts;
    const room = Math.min(now.longest, now.remaining / 4, cuts > 1 ? passed / cuts / 2 : Infinity);

    const candidates: Candidate[] = [
      { ...this.plain.candidate, likelyStep: current === this.plain ? 0 : 2 * this.stableStep() },
    ];
    for (const source of this.sources) candidates.push(...source(now, budget));
    const promise = ({ stepCost, hopedStep, likelyStep = hopedStep ?? 4 * pace }: Candidate): number =>
      stepCost / Math.min(likelyStep, now.longest);
    for (const candidate of candidates
      .filter(({ key }) => key !== current.candidate.key)
      .sort((a, b) => promise(a) - promise(b))) {
      const length = this.tryOut(candidate, now, { rate, room });
      if (length === undefined) continue;
      this.changeTo(this.choiceFor(candidate));
      return length;
    }
    return undefined;
  }

  /** Something else may serve, as a finer grid does for a coarse one, so a review is due at once. */
  fallBack(): void {
    if (this.history.length > 1) this.history.pop();
    this.changeTo(this.history.pop()!);
    this.hasFallenBack = this.changes <= MOST_CHANGES_AT_ONCE;
    if (this.hasFallenBack) this.interval = 0;
  }

  twin(): AdaptiveStepper {
    return (this.current.twin ??= this.current.candidate.create());
  }

  bridge(): { stepper: AdaptiveStepper; mostSteps: number } | undefined {
    const { plain, stepper } = this;
    if (!stepper.lengths) return undefined;
    const mostSteps = ((1 + stepper.lengths.cost) * stepper.stepCost) / plain.candidate.stepCost;
    return { stepper: (plain.twin ??= plain.candidate.create()), mostSteps };
  }

  work(): Work & { cost: number } {
    const total = { evaluations: 0, iterations: 0, cost: this.budget.spentOnSetup };
    for (const { stepper } of this.choices.values()) {
      total.evaluations += stepper.evaluations;
      total.iterations += stepper.iterations;
      total.cost += stepper.cost;
    }
    return total;
  }

  extras(): Extras {
    return this.main.stepper.extras?.() ?? {};
  }

  release(): void {
    for (const { stepper, twin } of this.choices.values()) [stepper, twin].forEach((one) => one?.release());
  }

  private choiceFor(candidate: Candidate): Choice {
    return remember(this.choices, candidate.key, () => ({ candidate, stepper: candidate.create(), covered: 0 }));
  }

  private changeTo(choice: Choice): void {
    const { history } = this;
    if (history.includes(choice)) history.length = history.indexOf(choice);
    history.push(choice);
    this.stepper = choice.stepper;
    this.last.cost = choice.stepper.cost;
    // Each change waits longer for its review, so that going back and forth dies out.
    this.interval = INTERVAL.first + this.changes++;
  }

  private stableStep(): number {
    const form = this.request.equations.system.secondOrder;
    return form && !form.isMatrixDear ? (this.widest ??= WIDEST_ANGLE / frequencyBound(form.matrix)) : Infinity;
  }

  /** The step with which a candidate beats a cost per unit of time, if it can take that. */
  private tryOut(
    candidate: Candidate,
    now: RunState,
    { rate, room }: { rate: number; room: number },
  ): number | undefined {
    const { budget } = this;
    const { key, setup, stepCost, likelyStep = Infinity, shortestStep = 0, hopedStep = 0 } = candidate;
    const length = Math.max((MARGIN * stepCost) / rate, 2 * shortestStep);
    if (length > Math.min(room, likelyStep) || stepCost > budget.available || !budget.pays(key, setup))
      return undefined;
    const { stepper } = this.choiceFor(candidate);
    const found = [...(hopedStep > length && hopedStep <= room ? [hopedStep] : []), length].find((one) =>
      now.passes(stepper, one),
    );
    if (found === undefined) budget.writeOff(key, stepCost, stepper.lengths !== undefined);
    return found;
  }
}
