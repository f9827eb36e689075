import { remember } from '../../numerics/memo';
import { frequencyBound } from '../../numerics/sparse';
import type { Standing, Steering } from '../integrator/steering';
import type { AdaptiveStepper } from '../steppers/adaptive/stepper';
import type { Extras, Work } from '../steppers/stepper';
import { coarseRing } from './coarse';
import { exactLinear } from './exact-linear';
import { plainOffer } from './explicit';
import { exponential } from './exponential';
import { splitting } from './splitting';
import { modulated } from './modulated';
import { stiff } from './stiff';
import type { Offer, Purse, Request, Strategy } from './strategy';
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

/** Trials may cost this part of the work done, and this part of the work that is certain to come. */
const TRIAL_SHARE = { done: 0.1, coming: 0.1 };
/** A pace is taken to last this many times as long as the run has so far. */
const FORESIGHT = 16;
/** Another stepper must be this much cheaper, since the costs are known no better. */
const MARGIN = 1.25;

/** The steps between reviews. They grow geometrically, so a late review costs a bounded part of the run. */
const INTERVAL = { first: 6, growth: 1.5, longest: 4096 };

/** No explicit method here is stable beyond this angle of M's fastest mode. */
const WIDEST_ANGLE = 6;
/** Before the first step, this angle is taken for its pace. */
const USUAL_ANGLE = 1.5;

interface Choice {
  readonly offer: Offer;
  readonly stepper: AdaptiveStepper;
  twin?: AdaptiveStepper;
  /** The time that it has covered. */
  covered: number;
}

/**
 * `auto`. It begins with explicit steps. At each review it knows what a unit of time costs, and so how long a step each
 * other way would need to be cheaper. It tries that step, and changes to the first way that can take it.
 */
export class Selector implements Steering {
  stepper: AdaptiveStepper;
  interval = 0;
  private readonly sources: ReturnType<Strategy>[];
  private readonly choices = new Map<string, Choice>();
  private readonly plain: Choice;
  /** The present choice is last, after those that it can fall back on. */
  private readonly history: Choice[];
  private readonly paid = new Set<string>();
  private spentOnTrials = 0;
  private spentOnSetup = 0;
  private changes = 0;
  private widest?: number;
  private last = { steps: 0, cuts: 0, elapsed: 0, cost: 0 };

  constructor(private readonly request: Request) {
    this.sources = STRATEGIES.map((strategy) => strategy(request));
    this.plain = this.choiceFor(plainOffer(request));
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
    return `auto chose ${this.method.name}, ${this.main.offer.reason}.`;
  }

  review(now: Standing): number | undefined {
    const { last, current, stepper } = this;
    const steps = now.steps - last.steps;
    current.covered += now.elapsed - last.elapsed;
    this.last = { steps: now.steps, cuts: now.cuts, elapsed: now.elapsed, cost: stepper.cost };
    this.interval = Math.min(INTERVAL.longest, Math.max(INTERVAL.first, Math.ceil(INTERVAL.growth * this.interval)));
    const mean = (now.elapsed - last.elapsed) / steps;
    // Steps that are still growing fast say nothing of their pace.
    if (now.length > 4 * mean) return undefined;

    const pinned = current === this.plain ? this.stableStep() : Infinity;
    const pace = steps > 0 ? Math.max(now.length, mean) : Math.min(now.longest, (pinned * USUAL_ANGLE) / WIDEST_ANGLE);
    const rate = (steps > 0 ? (stepper.cost - last.cost) / steps : stepper.stepCost) / pace;
    const certain = Math.max(
      rate * Math.min(now.remaining, FORESIGHT * now.elapsed),
      (stepper.stepCost * now.remaining) / Math.min(pinned, steps > 0 || pinned === Infinity ? Infinity : pace),
    );
    // No method takes a step beyond the next event.
    const room = Math.min(
      now.longest,
      now.remaining / 4,
      now.cuts > last.cuts + 1 ? (now.elapsed - last.elapsed) / (now.cuts - last.cuts) / 2 : Infinity,
    );
    const purse = this.purse(certain);
    const offers = [this.plain.offer, ...this.sources.flatMap((source) => source(now, purse))];
    const promise = ({ stepCost, likelyStep = 4 * pace }: Offer): number =>
      stepCost / Math.min(likelyStep, now.longest);
    for (const offer of offers.filter(({ key }) => key !== current.offer.key).sort((a, b) => promise(a) - promise(b))) {
      const length = this.tryOut(offer, now, { rate, room }, purse);
      if (length === undefined) continue;
      this.changeTo(this.choiceFor(offer));
      return length;
    }
    return undefined;
  }

  fallBack(): void {
    if (this.history.length > 1) this.history.pop();
    this.changeTo(this.history.pop()!);
    this.interval = Math.min(this.interval, this.changes);
  }

  twin(): AdaptiveStepper {
    return (this.current.twin ??= this.current.offer.create());
  }

  work(): Work & { cost: number } {
    const total = { evaluations: 0, iterations: 0, cost: this.spentOnSetup };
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

  private choiceFor(offer: Offer): Choice {
    return remember(this.choices, offer.key, () => ({ offer, stepper: offer.create(), covered: 0 }));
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

  private purse(certain: number): Purse {
    const done = this.work().cost;
    const available = (): number => TRIAL_SHARE.done * done + TRIAL_SHARE.coming * certain - this.spentOnTrials;
    const { paid } = this;
    return {
      get available() {
        return available();
      },
      allowsShortcuts: done + certain > this.request.allowance,
      pays: (purpose, cost) => {
        if (paid.has(purpose)) return true;
        if (!(cost <= available())) return false;
        paid.add(purpose);
        this.spentOnTrials += cost;
        this.spentOnSetup += cost;
        return true;
      },
    };
  }

  /** The step with which an offer beats a cost per unit of time, if it can take that. */
  private tryOut(
    offer: Offer,
    now: Standing,
    { rate, room }: { rate: number; room: number },
    purse: Purse,
  ): number | undefined {
    const { key, setup, stepCost, likelyStep = Infinity, shortestStep = 0 } = offer;
    const length = Math.max((MARGIN * stepCost) / rate, 2 * shortestStep);
    if (length > Math.min(room, likelyStep)) return undefined;
    if (stepCost > purse.available || !purse.pays(key, setup)) return undefined;
    if (now.passes(this.choiceFor(offer).stepper, length)) return length;
    this.spentOnTrials += stepCost;
    // Its coefficients were for that length alone.
    if (this.choiceFor(offer).stepper.lengths) this.paid.delete(key);
    return undefined;
  }
}
