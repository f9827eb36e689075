import type { Conditions, Role } from '../../compile/events';
import type { System } from '../../compile/system';
import { Motion } from './motion';
import { type Path, pointPath } from './path';
import { type Hit, Watcher } from './watcher';

/** A watcher of some of a file's conditions, which keeps the modes of its switches in step with their cells. */
export class Surfaces extends Watcher {
  readonly motion: Motion;

  /** `direction` is that of the time. */
  constructor(
    conditions: Conditions,
    system: System,
    private readonly modes: Float64Array,
    readonly isInTime: boolean,
    private readonly direction: number,
  ) {
    super(conditions, isInTime ? 0 : system.initial.length);
    this.motion = new Motion(system, conditions);
  }

  /** Whether a hit is an event, and not a crossing in the other direction. */
  acts({ index, side, how }: Hit): boolean {
    const role = this.cells.roles[index];
    if (role.kind === 'switch' || role.kind === 'landmark' || role.kind === 'peak') return true;
    return how === 'crossing' && this.isWanted(role, side);
  }

  isWanted(role: Role, side: number): boolean {
    return !('direction' in role) || !role.direction || (role.direction === 'rising') === side * this.direction > 0;
  }

  protected override needsRoot(index: number, side: number): boolean {
    return this.isWanted(this.cells.roles[index], side);
  }

  /** Moves a condition to the cell beyond its hit, where it has this value. */
  pass({ index, wall, side, how }: Hit, value: number): void {
    if (how === 'jumping' || this.cells.roles[index].kind === 'landmark') this.cells.seat(index, value);
    else this.cells.seatBeside(index, wall, side, value);
    this.publish(index);
  }

  publish(index: number): void {
    const role = this.cells.roles[index];
    if (role.kind === 'switch') this.modes[role.firstMode + this.cells.places[index]] = this.cells.modeOf(index);
  }

  /**
   * Seats the conditions by their values: at the start all, and later those that are no longer in their cells or have
   * changed from `before`. Says whether a mode changed, for another condition may read it.
   */
  settle(time: number, y: Float64Array, which: 'all' | 'strayed', before?: Float64Array): boolean {
    const { cells, slack } = this;
    const values = this.valuesAt(time, y).slice();
    slack.moveTo(pointPath(time, y), 0);
    let hasChanged = false;
    values.forEach((value, i) => {
      const { kind } = cells.roles[i];
      const hasMoved = before !== undefined && value !== before[i];
      if (which === 'strayed' && kind !== 'landmark' && !hasMoved) {
        if (cells.holds(i, value, 0) || cells.holds(i, value, slack.of(i, 0)) || slack.mindsError[i]) return;
      }
      const mode = cells.modeOf(i);
      const wall = cells.nearestWall(i, value);
      const isOnWall = kind === 'switch' ? value === 0 && cells.isSigned(i) : Math.abs(value - wall) <= slack.of(i, 0);
      if (isOnWall && kind !== 'landmark') cells.seatOnWall(i, wall);
      else cells.seat(i, value);
      this.publish(i);
      hasChanged ||= kind === 'switch' && mode !== cells.modeOf(i);
    });
    return hasChanged;
  }

  /** Seats all conditions, until no mode that another may read changes. */
  settleAll(time: number, y: Float64Array): void {
    this.settle(time, y, 'all');
    for (let round = 0; round < this.modes.length && this.settle(time, y, 'all');) round++;
  }

  /** The first hit that is an event. Others are passed, until `cells.rewind()` takes that back. */
  firstEvent(path: Path, from: number, to: number, isEvent = (hit: Hit): boolean => this.acts(hit)): Hit | undefined {
    for (let hit = this.first(path, from, to); hit; hit = this.after(hit, path, to)) {
      if (isEvent(hit)) return hit;
      this.cells.save();
      this.pass(hit, this.valuesOn(path, hit.offset)[hit.index]);
    }
    return undefined;
  }
}
