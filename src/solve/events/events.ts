import type { Conditions } from '../../compile/events';
import type { Field, Hybrid } from '../../compile/system';
import type { Range } from '../../language/diagnostic';
import { maxNorm } from '../../numerics/vector';
import type { Jump } from '../run';
import { type Path, pointPath } from './path';
import { Surfaces } from './surfaces';
import { Timetable } from './timetable';
import { Walls } from './walls';
import type { Hit } from './watcher';

export interface EventOptions {
  readonly span: { readonly start: number; readonly end: number };
  /** Whether `stop:` ends the run. */
  readonly stops: boolean;
  /** Whether to watch the landmarks in the state too. */
  readonly isGuarded: boolean;
  /** The size of each component of y. */
  sizes(): Float64Array;
}

/** What the hits of one instant have done. */
export interface Effect {
  /** Whether the state or the equations have changed. */
  readonly restarts: boolean;
  readonly stops: boolean;
  /** Whether a body has bounced, and may be back soon. */
  readonly bounces: boolean;
  readonly jumps: readonly Jump[];
  /** What they have made due at the same instant. */
  readonly next: Hit[];
  /** A reset or an impulse that was not finite. The state is then as before. */
  readonly invalid?: Range;
}

/** Every condition of a run that ends a step: switches, impulses, resets, a stop, and the release of a constraint. */
export class Events {
  private readonly timetable?: Timetable;
  private readonly inState?: Surfaces;
  private readonly walls?: Walls;
  private readonly all: Surfaces[];
  private readonly direction: number;

  constructor(
    private readonly hybrid: Hybrid,
    private readonly options: EventOptions,
  ) {
    const { span, isGuarded, sizes } = options;
    const { system, modes } = hybrid;
    const direction = (this.direction = Math.sign(span.end - span.start));
    const surfacesOf = (conditions: Conditions | undefined, isInTime: boolean): Surfaces | undefined =>
      conditions && new Surfaces(conditions, system, modes, isInTime, direction);
    const inTime = surfacesOf(hybrid.inTime, true);
    this.inState = surfacesOf(isGuarded ? hybrid.guarded() : hybrid.inState, false);
    this.timetable = inTime && new Timetable(inTime, span, modes.length === 0);
    this.walls = this.inState && new Walls(hybrid, this.inState, direction, sizes);
    this.all = [inTime, this.inState].filter((surfaces) => surfaces !== undefined);
  }

  get watchesState(): boolean {
    return this.inState !== undefined;
  }

  /** The field of the motion along the walls, while the solution stays on some. */
  get constrained(): Field | undefined {
    return this.walls?.isHeld ? this.walls.constraints.field : undefined;
  }

  /** Seats every condition, and gives the impulses that are due at once. */
  begin(time: number, y: Float64Array): Hit[] {
    this.settle(time, y, 'all');
    return this.all.flatMap((watcher) =>
      watcher.cells.roles.flatMap(({ kind }, index): Hit[] => {
        if (kind === 'stop' && !this.options.stops) watcher.cells.suspend(index);
        if (kind !== 'impulse' || !watcher.cells.isOnWall(index)) return [];
        return [this.impulseAt(watcher, index, time, y)];
      }),
    );
  }

  private impulseAt(watcher: Surfaces, index: number, time: number, y: Float64Array): Hit {
    const side = Math.sign(this.direction * watcher.motion.rates(1, time, y)[index]) || 1;
    return { watcher, index, offset: 0, wall: 0, side, how: 'crossing' };
  }

  /** The impulses whose argument a switch has just put on 0, as in dirac(mod(t, T)). `before` are the values until then. */
  private impulsesAfter(before: Float64Array, time: number, y: Float64Array): Hit[] {
    const { surfaces } = this.timetable!;
    const now = surfaces.valuesAt(time, y).slice();
    surfaces.slack.moveTo(pointPath(time, y), 0);
    const isZero = (value: number, index: number): boolean => Math.abs(value) <= 8 * surfaces.slack.of(index, 0);
    return surfaces.cells.roles.flatMap(({ kind }, index) =>
      kind === 'impulse' && isZero(now[index], index) && !isZero(before[index], index)
        ? [this.impulseAt(surfaces, index, time, y)]
        : [],
    );
  }

  /** The next hit of a condition on the time, with the time since the start as its offset. */
  nextInTime(until: number): Hit | undefined {
    return this.timetable?.nextBy(until);
  }

  /** The first event on the path of a step. What an earlier attempt passed is taken back. */
  firstInStep(path: Path, length: number): Hit | undefined {
    const { inState, walls } = this;
    if (!inState || !walls) return undefined;
    inState.cells.rewind();
    const release = walls.firstRelease(path, length);
    const isEvent = (hit: Hit): boolean => inState.acts(hit) || this.strikesAtOnce(hit, path);
    return inState.firstEvent(path, 0, release?.offset ?? length, isEvent) ?? release;
  }

  /** The first event on a straight line, for a run that can only creep towards the edge of the force's domain. */
  ahead(time: number, y: Float64Array, reach: number): { hit: Hit; path: Path } | undefined {
    const { inState } = this;
    if (!inState) return undefined;
    const path = pointPath(time, y.slice(), inState.motion.slope(time, y), this.direction);
    inState.cells.rewind();
    const hit = inState.firstEvent(path, 0, reach);
    return hit && { hit, path };
  }

  /** The step that was searched last stands. */
  commit(): void {
    this.inState?.cells.commit();
  }

  /** The hits of a step's end, together with the resets, impulses and stops that arrive at that instant too. */
  together(hits: readonly Hit[], path: Path, length: number, elapsed: number): Hit[] {
    const { timetable, inState, hybrid } = this;
    if (!hybrid.system.jumps && !hybrid.system.stop) return [...hits];
    // An impulse counts at the start and not at the end, so that runs which follow each other have it once.
    const isLast = elapsed === Math.abs(this.options.span.end - this.options.span.start);
    const isDue = (hit: Hit): boolean => !isLast || roleOf(hit).kind !== 'impulse';
    const isAlone = hits.length === 1 && this.all.length === 1 && this.all[0].cells.roles.length === 1;
    if (isAlone) return hits.filter(isDue);
    const arriving = [
      ...(timetable?.surfaces.arriving(timetable.path, elapsed, length) ?? []),
      ...(inState?.arriving(path, length, length) ?? []),
    ];
    const isNew = (hit: Hit): boolean => !hits.some((one) => one.watcher === hit.watcher && one.index === hit.index);
    const jumpsOrStops = (hit: Hit): boolean => ['reset', 'impulse', 'stop'].includes(roleOf(hit).kind);
    return [
      ...hits,
      ...arriving.filter((hit) => isNew(hit) && jumpsOrStops(hit) && (hit.watcher as Surfaces).acts(hit)),
    ].filter(isDue);
  }

  /** Carries out the hits of one instant, on y. */
  take(hits: readonly Hit[], time: number, y: Float64Array, elapsed: number): Effect {
    const { walls, inState } = this;
    const events = hits.filter(
      (hit) => !(hit.watcher instanceof Surfaces) || hit.how === 'leaving' || hit.watcher.acts(hit),
    );
    const ofKind = (...kinds: string[]): Hit[] => events.filter((hit) => kinds.includes(roleOf(hit).kind));
    const jumping = ofKind('reset', 'impulse').filter((hit) => hit.how === 'crossing' || hit.watcher === inState);
    const none = { restarts: false, stops: false, bounces: false, jumps: [], next: [] };
    if (ofKind('stop').some(({ how }) => how === 'crossing')) return { ...none, stops: true };

    const before = y.slice();
    const invalid = jumping.find((hit) => !this.jump(hit, time, before, y));
    if (invalid) return (y.set(before), { ...none, invalid: rangeOf(invalid) });
    const valuesBefore = jumping.length > 0 ? inState?.valuesAt(time, before).slice() : undefined;
    const hasJumped = y.some((value, i) => value !== before[i]);
    const timed = this.hybrid.system.jumps ? this.timetable?.surfaces.valuesAt(time, y).slice() : undefined;
    let restarts = jumping.length > 0;
    for (const hit of hits) {
      const { watcher } = hit;
      const role = roleOf(hit);
      restarts ||= role.kind === 'switch' || !(watcher instanceof Surfaces);
      if (!(watcher instanceof Surfaces)) walls?.letGo(hit, time, y);
      else if (role.kind === 'switch' && watcher === inState && !hasJumped) {
        walls?.meetSwitch(hit, role.firstMode + watcher.cells.places[hit.index], time, y);
      } else watcher.pass(hit, watcher.valuesAt(time, before)[hit.index]);
    }
    if (hasJumped) walls?.afterJump(time, before, y);
    if (restarts || ofKind('landmark').length > 0)
      this.settle(time, y, 'strayed', hasJumped ? valuesBefore : undefined);
    const bounced = jumping.filter((hit) => {
      const role = roleOf(hit);
      if (role.kind !== 'reset' || hit.watcher !== inState) return false;
      const value = inState.valuesAt(time, y)[hit.index];
      const isOnWall = value === valuesBefore?.[hit.index] || inState.cells.isOnWall(hit.index);
      if (!isOnWall) walls?.isMetAgain(hit.index, time);
      return isOnWall && walls?.leave(hit, role, time, before, y);
    });
    if (restarts) walls?.review(time, y);
    if (restarts || hits.some(({ watcher }) => watcher === this.timetable?.surfaces)) this.timetable?.resume(elapsed);
    const state = y.slice();
    const shown = jumping.filter(({ how }) => how === 'crossing' || hasJumped);
    const jumps = shown.map((hit) => ({ t: time, state, before, range: rangeOf(hit)! }));
    const isLast = elapsed === Math.abs(this.options.span.end - this.options.span.start);
    const next = timed && !isLast && ofKind('switch').length > 0 ? this.impulsesAfter(timed, time, y) : [];
    return { restarts, stops: false, bounces: bounced.length > 0, jumps, next };
  }

  private strikesAtOnce(hit: Hit, path: Path): boolean {
    const role = roleOf(hit);
    if (role.kind !== 'reset' || hit.how !== 'leaving') return false;
    const y = this.hybrid.system.initial.slice();
    path.stateAt(hit.offset, y);
    return this.walls!.strikesAtOnce(hit, role, path.timeAt(hit.offset), y);
  }

  /** Applies a reset or an impulse to y, with the values from `before`. False if the result is not finite. */
  private jump(hit: Hit, time: number, before: Float64Array, y: Float64Array): boolean {
    const role = roleOf(hit);
    const { motion, cells } = hit.watcher as Surfaces;
    if (role.kind === 'reset') motion.reset(role, time, before, y);
    else if (role.kind === 'impulse') {
      const { modes } = this.hybrid;
      const mode = role.firstMode + cells.places[hit.index];
      const without = motion.slope(time, before);
      const speed = Math.abs(motion.rates(1, time, before, without)[hit.index]);
      // The force is linear in the mode, and a large one keeps a small impulse from being lost in its rounding.
      const weight = (modes[mode] = 2 ** 200);
      motion.slope(time, before).forEach((value, i) => {
        if (value !== without[i]) y[i] += (this.direction * (value - without[i])) / weight / speed;
      });
      modes[mode] = 0;
    }
    return Number.isFinite(maxNorm(y));
  }

  /** A condition may read the modes of others, so they are seated until none changes. */
  private settle(time: number, y: Float64Array, which: 'all' | 'strayed', before?: Float64Array): void {
    for (let round = 0; round <= this.hybrid.modes.length; round++) {
      const changes = this.all.map((surfaces) => {
        if (surfaces.isInTime && which === 'strayed' && this.hybrid.modes.length === 0) return false;
        return surfaces.settle(time, y, which, round === 0 && !surfaces.isInTime ? before : undefined);
      });
      if (!changes.includes(true) && (round > 0 || which === 'strayed')) return;
    }
  }
}

function roleOf({ watcher, index }: Hit): Conditions['items'][number]['role'] {
  return watcher.cells.roles[index];
}

/** The place in the file that a hit belongs to. */
export function rangeOf(hit: Hit): Range | undefined {
  const role = roleOf(hit);
  return 'range' in role ? role.range : undefined;
}
