import type { ResetRole } from '../../compile/events';
import type { Hybrid } from '../../compile/system';
import { type Constraint, Constraints } from './constraints';
import type { Path } from './path';
import type { Surfaces } from './surfaces';
import { type Hit, Watcher } from './watcher';

/** A bounce whose height is below this many roundings of the highest is the last. Its speed is 1e-6 of the first. */
const LEAST_HOP = 2 ** 12 * Number.EPSILON;

/** Decides whether the solution passes a surface in the state, turns back from it, or stays on it. */
export class Walls {
  readonly constraints: Constraints;
  /** Watches the weights of the constraints. */
  private release?: Watcher;
  /** For each condition the highest hop from it so far. */
  private readonly highest: Float64Array;

  constructor(
    private readonly hybrid: Hybrid,
    private readonly surfaces: Surfaces,
    private readonly direction: number,
    sizes: () => Float64Array,
  ) {
    this.constraints = new Constraints(hybrid, surfaces.motion, sizes);
    this.highest = new Float64Array(surfaces.cells.roles.length);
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
    if (back.rate <= 0) return surfaces.pass({ ...hit, side: -side }, value);
    const [below, above] = side > 0 ? [back.mode, on.mode] : [on.mode, back.mode];
    this.hold({ kind: 'sliding', index, wall, mode, below, above }, time, y);
  }

  /** Whether a body that starts on a wall, and moves into it, strikes it. */
  strikesAtOnce({ index, side }: Hit, role: ResetRole, time: number, y: Float64Array): boolean {
    const { surfaces } = this;
    if (!role.direction || !surfaces.isWanted(role, side)) return false;
    return surfaces.motion.impact(index, role, side * this.direction, time, y) !== undefined;
  }

  /** After a reset that has left its condition on the wall. Says whether the motion turned back. */
  leave(hit: Hit, role: ResetRole, time: number, y: Float64Array): boolean {
    const { surfaces, highest } = this;
    const { index, wall, side } = hit;
    const value = surfaces.valuesAt(time, y)[index];
    const [speed, push] = [1, 2].map((order) => side * this.rate(order, index, time, y));
    const hop = speed ** 2 / (2 * push);
    if (speed < 0 && hop > 0) highest[index] = Math.max(highest[index], Math.min(hop, 1e6 * (highest[index] || hop)));
    const least = LEAST_HOP * (highest[index] + surfaces.slack.of(index, 0) / Number.EPSILON / 64);
    const isSlow = speed ** 2 <= 2 * Math.abs(push) * least;
    const isImpact = isSlow && surfaces.motion.impact(index, role, side * this.direction, time, y) !== undefined;
    const turnsBack = speed < 0 || isImpact;
    surfaces.pass({ ...hit, side: turnsBack ? -side : side }, value);
    if (turnsBack) surfaces.slack.mindsError[index] = 0;
    if (isImpact && push > 0) this.hold({ kind: 'contact', index, wall, role, side: side * this.direction }, time, y);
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
    for (const one of [...constraints.active]) {
      const moved = is.values[one.index] - was.values[one.index];
      const isKicked = one.kind === 'contact' && is.rates[one.index] !== was.rates[one.index];
      if (moved !== 0 || isKicked) this.drop(one, Math.sign(moved), time, y);
    }
  }

  /** Lets go of what the forces no longer hold, and watches the rest. */
  review(time: number, y: Float64Array): void {
    const { constraints } = this;
    for (let loose; this.isHeld && (loose = constraints.loosest(time, y));)
      this.drop(loose.constraint, loose.side, time, y);
    const release = (this.release = this.isHeld ? new Watcher(constraints.weights(), y.length) : undefined);
    constraints.active.forEach((_, j) => release?.cells.seatBeside(j, 0, 1));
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
