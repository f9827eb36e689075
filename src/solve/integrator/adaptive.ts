import type { Field, Hybrid } from '../../compile/system';
import type { Range } from '../../language/diagnostic';
import type { Method } from '../../methods/method';
import { GOLDEN, maxDistance, maxNorm, NO_VECTOR } from '../../numerics/vector';
import { Events, rangeOf } from '../events/events';
import type { Hit } from '../events/watcher';
import type { Jump } from '../run';
import type { Observer } from '../stages/observer';
import { ErrorControl } from '../step-size/error-control';
import { firstStep } from '../step-size/first-step';
import { Scales } from '../step-size/scales';
import { AIM } from '../steppers/adaptive/sizes';
import type { Extras } from '../steppers/stepper';
import { Clock } from './clock';
import type { Failure, Integrator, Span, Statistics } from './integrator';
import type { StepperPolicy } from './policy';
import { StepControl } from './step-control';
import { MOST_POLISHES, StepPath } from './step-path';
import { Watchdog } from './watchdog';

/** What a run is to do. */
export interface Course {
  readonly hybrid: Hybrid;
  readonly span: Span;
  readonly initial: Float64Array;
  readonly tolerance: number;
  readonly longestStep: number;
  /** Whether `stop:` ends it, and whether the landmarks in the state are watched. */
  readonly stops: boolean;
  readonly isGuarded?: boolean;
  /** See `Scales`. */
  readonly reach?: number;
  /** A check begins with another step, so that its steps differ even where both runs aim at rounding. */
  readonly isCheck?: boolean;
  readonly observer?: Observer;
  /** The first elapsed time beyond this one that a step must end on, if any. */
  landingAfter?(elapsed: number): number;
  /** For the equations, or for the field that takes their place along a wall. */
  policy(needsPath: boolean, constrained?: Field): StepperPolicy;
}

/** When steps have collapsed, an event this many of them ahead is taken to be reached. */
const STEPS_TO_THE_EDGE = 4096;

/** A root in this first part of a step is sought again in a shorter one, whose rounding cannot hide an earlier root. */
const EARLY = 1e-4;

/** The one loop: try a step, find its first event, accept it, show it, carry the event out, and restart. */
export class AdaptiveIntegrator implements Integrator {
  finished = false;
  stopped = false;
  failure?: Failure;
  failedAt?: Range;
  readonly jumps: Jump[] = [];
  readonly scales: Scales;
  readonly path: StepPath;
  private readonly clock: Clock;
  private readonly control: StepControl;
  private readonly events?: Events;
  private readonly watchdog: Watchdog;
  private readonly free: StepperPolicy;
  private held?: StepperPolicy;
  /** The step that has been found and not yet taken. */
  private readonly coming = { isReady: false, ratio: 0, isCut: false, landing: NaN };
  /** The hits at the end of that step, or once it is taken at the present time; and the state there. */
  private hits: Hit[] = [];
  private atHits?: Float64Array;
  private lastEvent = 0;
  private lastHole = 0;
  private hasJumped = false;

  constructor(private readonly course: Course) {
    const { hybrid, span, initial, tolerance, stops, isGuarded = false } = course;
    const scales = (this.scales = new Scales(hybrid.system, initial, course.reach));
    const clock = (this.clock = new Clock(span));
    const hasEvents = hybrid.inTime ?? (isGuarded ? hybrid.guarded() : hybrid.inState);
    this.events = hasEvents && new Events(hybrid, { span, stops, isGuarded, sizes: () => scales.sizes() });
    this.hits = this.events?.begin(span.start, initial) ?? [];
    this.watchdog = new Watchdog(clock.duration, hybrid.modes.length);
    this.free = course.policy(this.events?.watchesState ?? false);
    this.path = new StepPath(scales, this.free.stepper.errorOrder > 0 ? tolerance : 0);
    this.control = new StepControl(new ErrorControl(scales, tolerance, clock.duration), clock, course.longestStep);
    const length = Math.min(course.longestStep, firstStep(hybrid.system, span.start, initial, scales.sizes()));
    this.control.restart(this.free, initial, course.isCheck ? GOLDEN * length : length);
  }

  get method(): Method {
    return this.free.method;
  }

  get choice(): string | undefined {
    return this.free.choice;
  }

  get time(): number {
    return this.clock.time;
  }

  get elapsed(): number {
    return this.clock.elapsed;
  }

  get denseOutput(): StepPath {
    return this.path;
  }

  /** In nanoseconds, as counted. */
  get cost(): number {
    return this.free.work().cost + (this.held?.work().cost ?? 0);
  }

  get wasHeld(): boolean {
    return this.held !== undefined;
  }

  get legStepCost(): number | undefined {
    return this.control.leg && this.control.stepper.stepCost;
  }

  /** The part of the tolerance that the steps have aimed at and used. Short runs and exact methods use little. */
  get usedShare(): number {
    return Math.min(1, this.control.used / (AIM * this.control.steps));
  }

  /** Whether a step that is cut short costs far more than a look inside a whole one. */
  get landsDearly(): boolean {
    const { lengths, shortestStep } = this.control.stepper;
    return lengths !== undefined || shortestStep !== undefined;
  }

  nextStep(): number {
    while (!this.coming.isReady && !this.finished && !this.failure) {
      if (this.control.leg) this.continueLeg();
      else if (this.hits.length > 0) this.takeHits();
      else if (this.control.isReviewDue) this.control.review();
      else this.findStep();
    }
    return this.clock.direction * this.path.length;
  }

  /** Steps vary, so the limit stands for the time that this many of the coming step would cover. */
  advance(limit: number, afterStep?: () => void): void {
    const { clock, control, coming } = this;
    const horizon = clock.elapsed + limit * this.path.length;
    if (control.leg && coming.isReady)
      return afterStep ? this.followLeg(limit, horizon, afterStep) : this.runLeg(limit, horizon);
    for (let taken = 1; coming.isReady; taken++) {
      this.takeStep();
      afterStep?.();
      const isInterrupted = this.finished || this.hits.length > 0 || control.isReviewDue;
      if (taken >= limit || isInterrupted || clock.elapsed + this.nextLength() > horizon) return;
      this.findStep();
      if (control.leg) return;
    }
  }

  state(): Float64Array {
    return ((!this.coming.isReady && this.atHits) || this.control.stepper.state).slice();
  }

  stateWithin(elapsed: number): Float64Array {
    return this.path.exactlyAt(elapsed - this.path.elapsed);
  }

  statistics(): Statistics {
    const [free, held] = [this.free.work(), this.held?.work()];
    return {
      ...this.control.statistics(),
      evaluations: free.evaluations + (held?.evaluations ?? 0),
      iterations: free.iterations + (held?.iterations ?? 0),
    };
  }

  extras(): Extras {
    return this.free.extras();
  }

  release(): void {
    this.atHits = this.state();
    this.coming.isReady = false;
    this.free.release();
    this.held?.release();
  }

  private nextLanding(): number {
    const { clock } = this;
    return Math.min(clock.duration, this.course.landingAfter?.(clock.elapsed) ?? Infinity);
  }

  private nextLength(): number {
    return Math.min(this.control.proposal(), this.clock.distanceTo(this.nextLanding()));
  }

  /** One attempt, up to the next landing or event in time. */
  private findStep(): void {
    const { clock, events, coming, control } = this;
    const proposed = this.control.proposal();
    const planned = this.nextLanding();
    const timed = events?.nextInTime(Math.min(planned, clock.elapsed + proposed) + clock.slack);
    const isTimed = timed !== undefined && timed.offset <= planned * (1 + 4 * Number.EPSILON);
    const landing = isTimed && timed.offset < planned * (1 - 4 * Number.EPSILON) ? timed.offset : planned;
    const reach = clock.distanceTo(landing);
    if (isTimed && reach <= Number.EPSILON * clock.elapsed) return void (this.hits = [timed]);
    if (!events?.watchesState && !this.hasJumped && this.openLeg(planned)) return;
    const slack = Math.min(clock.slack, 1e-9 * proposed);
    const lands = reach <= proposed + slack;
    const length = reach < proposed - slack ? reach : proposed;
    if (!this.attempt(length)) return;
    coming.isCut = length < proposed;
    coming.landing = lands ? landing : NaN;
    const hit = events?.firstInStep(this.path, length);
    const isEarly = hit && control.stepper.errorOrder > 0 && hit.offset < EARLY * length;
    if (isEarly && hit.offset > Number.EPSILON * clock.elapsed) return control.limit(2 * hit.offset);
    if (hit) return this.shortenTo(hit);
    if (lands && isTimed) this.hits = [timed];
    this.ready();
  }

  private openLeg(landing: number): boolean {
    const { control, clock, events } = this;
    const reach = control.legReach();
    if (reach === 0) return false;
    const until = Math.min(landing, clock.elapsed + reach);
    const end = Math.min(until, events?.nextInTime(until)?.offset ?? Infinity);
    return control.openLeg(clock.distanceTo(end) - 4 * clock.slack, this.course.observer);
  }

  private continueLeg(): void {
    const { control, path, clock } = this;
    const { record } = control.leg!;
    if (!record.isOver) {
      path.length = record.length;
      path.policy = control.policy;
      path.stepper = control.stepper;
      this.coming.isReady = true;
      return;
    }
    control.closeLeg();
    const failure = control.collapse() ?? this.watchdog.afterAttempts(clock.elapsed, record.taken + record.rejected);
    if (failure) this.giveUp(failure, record.length);
  }

  private runLeg(limit: number, horizon: number): void {
    const { control, path, clock } = this;
    const { record } = control.leg!;
    const { taken } = record;
    control.runLeg(limit, horizon);
    this.coming.isReady = path.followsJump = path.endsAtEvent = false;
    path.isTaken = record.taken > taken;
    path.step = clock.direction * (path.length = record.lastLength);
    path.elapsed = clock.elapsed - path.length;
    path.time = clock.time - path.step;
  }

  private followLeg(limit: number, horizon: number, afterStep: () => void): void {
    const { path, clock } = this;
    const { record } = this.control.leg!;
    for (let taken = 1; ; taken++) {
      this.runLeg(1, horizon);
      if (!path.isTaken) return;
      afterStep();
      if (taken >= limit || record.isOver || clock.elapsed + record.length > horizon) return;
    }
  }

  private attempt(length: number, magnitudes?: Float64Array): boolean {
    const { control, path, clock } = this;
    const ratio = control.attempt(length, magnitudes);
    const failure = control.collapse() ?? this.watchdog.afterAttempts(clock.elapsed, 1);
    if (failure) this.giveUp(failure, length);
    if (ratio === undefined || failure) return false;
    this.coming.ratio = ratio;
    path.policy = control.policy;
    path.stepper = control.stepper;
    path.time = clock.time;
    path.elapsed = clock.elapsed;
    path.step = clock.direction * (path.length = length);
    return true;
  }

  /** The dense output only finds a root. A shorter step to there has the accuracy of the run, and corrects it. */
  private shortenTo(first: Hit): void {
    const { path, coming, events } = this;
    const { landing } = coming;
    const whole = path.length;
    let hit: Hit | undefined = first;
    for (let round = 0; hit && round < MOST_POLISHES; round++) {
      const { watcher, index, offset }: Hit = hit;
      if (offset <= Number.MIN_VALUE) return void (this.hits = [hit]);
      const isWhole = offset >= whole * (1 - 1e-12);
      if (offset !== path.length && !(isWhole && round === 0) && !this.attempt(offset, path.magnitudesUpTo(offset)))
        return;
      coming.isCut = true;
      coming.landing = isWhole ? landing : NaN;
      const isExact = hit.how !== 'crossing' || watcher.cells.roles[index].kind === 'landmark';
      const root: number = isExact ? path.length : watcher.refine(hit, path, path.length, path.length / 8);
      if (Math.abs(root - path.length) <= path.rootAccuracy * path.length) {
        path.length = root;
        break;
      }
      hit = root <= whole ? { ...hit, offset: root } : events?.firstInStep(path, path.length);
    }
    if (hit) {
      this.hits = [hit];
      path.stateAt(path.length, (this.atHits = this.control.stepper.trial.slice()));
      if (path.length === Math.abs(path.step)) this.atHits.set(this.control.stepper.trial);
    }
    this.ready();
  }

  private ready(): void {
    const { coming, path, clock, events } = this;
    const isLast = coming.landing === clock.duration;
    if (events && (this.hits.length > 0 || isLast)) {
      const elapsed = Number.isNaN(coming.landing) ? clock.elapsed + path.length : coming.landing;
      this.hits = events.together(this.hits, path, path.length, elapsed);
    }
    path.followsJump = this.hasJumped;
    path.endsAtEvent = this.hits.length > 0;
    coming.isReady = true;
  }

  private takeStep(): void {
    const { coming, path, clock, control } = this;
    if (Number.isNaN(coming.landing)) clock.advance(path.length);
    else clock.set(coming.landing);
    control.accept(Math.abs(path.step), coming.ratio, coming.isCut);
    this.events?.commit();
    coming.isReady = false;
    path.isTaken = true;
    this.hasJumped = false;
    this.course.observer?.seeState(clock.time, this.atHits ?? control.stepper.state);
    this.finished = clock.elapsed >= clock.duration && this.hits.length === 0;
  }

  private takeHits(): void {
    const { clock, control, hits, course } = this;
    const events = this.events!;
    const y = this.state();
    const effect = events.take(hits, clock.time, y, clock.elapsed);
    const isMoved = this.atHits !== undefined && this.path.length !== Math.abs(this.path.step);
    [this.hits, this.atHits] = [effect.next, undefined];
    if (effect.jumps.length > 0) course.observer?.skipJump(effect.jumps[0]);
    for (const jump of effect.jumps) this.jumps.push(jump);
    this.hasJumped ||= effect.jumps.length > 0;
    const { constrained } = events;
    if (effect.restarts || effect.stops || effect.invalid || isMoved) {
      control.restart(constrained ? (this.held ??= course.policy(true, constrained)) : this.free, y, this.nextLength());
    }
    // The next hop must not be lost in the rounding of a far longer step.
    if (effect.bounces && clock.elapsed > this.lastEvent)
      control.limit(Math.max(4 * (clock.elapsed - this.lastEvent), this.nextLength() / 16));
    this.lastEvent = clock.elapsed;
    this.stopped = effect.stops;
    this.finished = effect.stops || (clock.elapsed >= clock.duration && !effect.invalid);
    if (this.finished) return;
    this.failure = effect.invalid ? 'reset-not-finite' : this.watchdog.afterEvent(clock.elapsed);
    if (this.failure) this.failedAt = effect.invalid ?? hits.map(rangeOf).find(Boolean);
  }

  /** Steps may creep up to a time where the force is 0/0, as sin(t)/t is at 0. The next begins a few roundings beyond. */
  private passesHole(): boolean {
    const { clock, control, course } = this;
    const [y, gap] = [this.state(), 64 * Number.EPSILON * Math.max(Math.abs(clock.time), clock.elapsed)];
    const [before, after] = [-gap, gap].map((offset) => {
      const slope = y.slice();
      course.hybrid.system.firstOrder.evaluate(clock.time + clock.direction * offset, y, NO_VECTOR, slope);
      return slope;
    });
    if (clock.elapsed < this.lastHole * (1 + 1e-6) || !(maxDistance(before, after) <= 1e-6 * maxNorm(after)))
      return false;
    this.lastHole = clock.elapsed;
    clock.advance(gap);
    control.restart(control.policy, y);
    control.begin(course.longestStep);
    return true;
  }

  /** Steps collapse at the edge of the force's domain. If an event lies there, it has been reached. */
  private giveUp(failure: Failure, length: number): void {
    const { clock, control } = this;
    const varies = control.stepper.errorOrder > 0;
    const found = varies
      ? this.events?.ahead(clock.time, control.stepper.state, STEPS_TO_THE_EDGE * length)
      : undefined;
    if (!found)
      return void (this.failure = varies && failure === 'not-finite' && this.passesHole() ? undefined : failure);
    const y = this.state();
    found.path.stateAt(found.hit.offset, y);
    // What has run into 0 is 0, and not a rounding beyond it, where a root has no value.
    control.stepper.state.forEach((before, i) => Math.abs(y[i]) <= 8 * Number.EPSILON * Math.abs(before) && (y[i] = 0));
    clock.advance(found.hit.offset);
    this.events?.commit();
    control.restart(control.policy, y);
    control.begin(Math.min(this.course.longestStep, clock.elapsed / 64));
    this.hits = [found.hit];
  }
}
