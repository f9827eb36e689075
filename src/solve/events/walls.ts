import type { ResetRole } from '../../compile/events';
import type { Hybrid } from '../../compile/system';
import { maxNorm } from '../../numerics/vector';
import { type Constraint, Constraints } from './constraints';
import type { Path } from './path';
import type { Surfaces } from './surfaces';
import { type Hit, Watcher } from './watcher';

/** A bounce at this part of the speed of the fastest is the last. Its height is 4096 roundings of the highest. */
const SLOWEST = 2 ** -20;

/** Two meetings with a wall that are within this part of the time are one instant. */
const AT_ONCE = 1e3 * Number.EPSILON;

/** Decides whether the solution passes a surface in the state, turns back from it, or stays on it. */
export class Walls {
  readonly constraints: Constraints;
  /** Watches the weights of the constraints. */
  private release?: Watcher;
  /** For each condition the greatest speed that it has been struck with, and when it was last met. */
  private readonly fastest: Float64Array;
  private readonly metAt: Float64Array;

  constructor(
    private readonly hybrid: Hybrid,
    private readonly surfaces: Surfaces,
    private readonly direction: number,
    sizes: () => Float64Array,
  ) {
    this.constraints = new Constraints(hybrid, surfaces.motion, direction, sizes);
    this.fastest = new Float64Array(surfaces.cells.roles.length);
    this.metAt = this.fastest.map(() => NaN);
  }

  get isHeld(): boolean {
    return this.constraints.active.length > 0;
  }

  firstRelease(path: Path, length: number): Hit | undefined {
    return this.release?.first(path, 0, length);
  }

  /** A switch is passed, unless its other side pushes back. */
  meetSwitch(hit: Hit, mode: number, time: number, y: Float64Array): void {
    const { surfaces } = this;
    const { index, wall, side } = hit;
    const value = surfaces.valuesAt(time, y)[index];
    if (hit.how === 'jumping') return surfaces.pass(hit, value);
    const [back, on] = [-side, side].map((towards) => {
      surfaces.pass({ ...hit, side: towards }, value);
      return { mode: this.hybrid.modes[mode], rate: side * this.rate(1, index, time, y) };
    });
    if (!(on.rate < 0) || on.rate === back.rate) return;
    // A side that gives zero is cheaper to stay on than to slide along, unless it has just sent the solution back.
    if (!this.isMetAgain(index, time) && back.rate <= 0) return surfaces.pass({ ...hit, side: -side }, value);
    const [below, above] = side > 0 ? [back.mode, on.mode] : [on.mode, back.mode];
    this.hold({ kind: 'sliding', index, wall, mode, below, above }, time, y);
  }

  /** Whether a body that starts on a wall, and moves into it, strikes it. */
  strikesAtOnce({ index, side }: Hit, role: ResetRole, time: number, y: Float64Array): boolean {
    const { surfaces } = this;
    if (!role.direction || !surfaces.isWanted(role, side)) return false;
    return surfaces.motion.impact(index, role, side * this.direction, time, y) !== undefined;
  }

  /** After a reset from `before` that has left its condition on the wall. Says whether the motion turned back. */
  leave(hit: Hit, role: ResetRole, time: number, before: Float64Array, y: Float64Array): boolean {
    const { surfaces, fastest } = this;
    const { index, wall, side } = hit;
    const value = surfaces.valuesAt(time, y)[index];
    const [speed, push] = [1, 2].map((order) => side * this.rate(order, index, time, y));
    fastest[index] = Math.max(fastest[index], Math.abs(surfaces.motion.rates(1, time, before)[index]));
    const hidden = 2 * Math.abs(push) * 64 * surfaces.slack.of(index, 0);
    const isSlow = speed ** 2 <= (SLOWEST * fastest[index]) ** 2 + hidden;
    const isImpact =
      (isSlow || speed > 0) && surfaces.motion.impact(index, role, side * this.direction, time, y) !== undefined;
    // The wall of an impact is never passed, though another event of the instant has spoilt its reset.
    const isAccumulating = this.isMetAgain(index, time);
    const turnsBack = speed < 0 || isImpact || isAccumulating;
    surfaces.pass({ ...hit, side: turnsBack ? -side : side }, value);
    if (turnsBack) surfaces.slack.mindsError[index] = 0;
    if (isImpact && isSlow && push > 0)
      this.hold({ kind: 'contact', index, wall, role, side: side * this.direction }, time, y);
    return turnsBack;
  }

  /** A weight has reached its bound. */
  letGo({ index, side }: Hit, time: number, y: Float64Array): void {
    this.project(time, y);
    this.drop(this.constraints.active[index], side, time, y);
  }

  /** Lets go of what a jump from `before` has moved off its wall. */
  afterJump(time: number, before: Float64Array, y: Float64Array): void {
    const { surfaces, constraints } = this;
    if (!this.isHeld) return;
    const [was, is] = [before, y].map((state) => ({
      values: surfaces.valuesAt(time, state).slice(),
      rates: surfaces.motion.rates(1, time, state),
    }));
    let isNudged = false;
    for (const one of [...constraints.active]) {
      const moved = is.values[one.index] - was.values[one.index];
      const kick = one.kind === 'contact' ? Math.abs(is.rates[one.index] - was.rates[one.index]) : 0;
      // What is too slow to be a bounce leaves a body at rest, so that a stack can settle.
      if (moved !== 0 || kick > 4 * SLOWEST * maxNorm(this.fastest)) this.drop(one, Math.sign(moved), time, y);
      else isNudged ||= kick > 0;
    }
    if (isNudged && this.isHeld) this.project(time, y);
  }

  /** Lets go of what the forces no longer hold, and watches the rest. */
  review(time: number, y: Float64Array): void {
    const { constraints } = this;
    for (let loose; this.isHeld && (loose = constraints.loosest(time, y));)
      this.drop(loose.constraint, loose.side, time, y);
    const release = (this.release = this.isHeld ? new Watcher(constraints.weights(), y.length) : undefined);
    release?.valuesAt(time, y).forEach((weight, j) => release.cells.seatBeside(j, 0, 1, weight));
  }

  /** Notes a meeting with a wall, and says whether the last was at this instant too. */
  isMetAgain(index: number, time: number): boolean {
    const isAgain = Math.abs(time - this.metAt[index]) <= AT_ONCE * Math.abs(time);
    this.metAt[index] = time;
    return isAgain;
  }

  private hold(constraint: Constraint, time: number, y: Float64Array): void {
    this.constraints.active.push(constraint);
    this.surfaces.cells.suspend(constraint.index);
    this.project(time, y);
  }

  private project(time: number, y: Float64Array): void {
    this.constraints.project(time, y, this.surfaces.valuesAt(time, y));
  }

  private drop(constraint: Constraint, side: number, time: number, y: Float64Array): void {
    const { surfaces } = this;
    const { active } = this.constraints;
    const { index, wall } = constraint;
    active.splice(active.indexOf(constraint), 1);
    const towards = constraint.kind === 'contact' ? -constraint.side * this.direction : side;
    surfaces.cells.seatBeside(index, wall, towards, surfaces.valuesAt(time, y)[index]);
    surfaces.publish(index);
  }

  /** The first or second derivative of a condition along the run, under the constraints that hold. */
  private rate(order: number, index: number, time: number, y: Float64Array): number {
    const { motion } = this.surfaces;
    const slope = this.isHeld ? this.constraints.slope(time, y) : motion.slope(time, y);
    return this.direction ** order * motion.rates(order, time, y, slope)[index];
  }
}
