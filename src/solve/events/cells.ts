import type { Cells, Conditions, Role } from '../../compile/events';

const AT_ZERO = Float64Array.of(0);

/** Which cell each condition is in. A cell with both walls at one value means that it is on that wall. */
export class Occupancy {
  readonly roles: Role[] = [];
  /** The place of each condition among those of its item. */
  readonly places: number[] = [];
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** How far beyond its wall a condition was left, which is no crossing. */
  readonly excused: Float64Array;
  private readonly cell: Float64Array;
  /** Absent for the whole numbers. */
  private readonly levels: (Float64Array | undefined)[] = [];
  private readonly all: Float64Array;
  private saved?: Float64Array;

  constructor(items: Conditions['items']) {
    const levelsOf = (cells: Cells): Float64Array | undefined =>
      cells === 'floor' ? undefined : cells === 'sign' ? AT_ZERO : cells;
    for (const { cells, count, role } of items) {
      for (let place = 0; place < count; place++) {
        this.roles.push(role);
        this.places.push(place);
        this.levels.push(levelsOf(cells));
      }
    }
    const { length } = this.roles;
    const all = (this.all = new Float64Array(4 * length));
    [this.low, this.high, this.excused, this.cell] = [0, 1, 2, 3].map((at) =>
      all.subarray(at * length, (at + 1) * length),
    );
  }

  /** What a switch reads in the present cell. */
  modeOf(i: number): number {
    if (!this.isSigned(i)) return this.cell[i];
    return this.isOnWall(i) ? 0 : 2 * this.cell[i] - 1;
  }

  isSigned(i: number): boolean {
    return this.levels[i] === AT_ZERO;
  }

  isOnWall(i: number): boolean {
    return this.low[i] === this.high[i];
  }

  holds(i: number, value: number, slack: number): boolean {
    const margin = slack + this.excused[i];
    return !(value < this.low[i] - margin || value > this.high[i] + margin);
  }

  nearestWall(i: number, value: number): number {
    const cell = this.cellOf(i, value);
    const [below, above] = [this.wall(i, cell), this.wall(i, cell + 1)];
    return value - below <= above - value ? below : above;
  }

  /** Puts a condition in the cell of a value. */
  seat(i: number, value: number): void {
    this.enter(i, this.cellOf(i, Number.isNaN(value) ? 0 : value));
  }

  seatOnWall(i: number, wall: number): void {
    this.seat(i, wall);
    this.low[i] = this.high[i] = wall;
  }

  /** Puts it above a wall if `side` is 1, and below if it is -1. It may have a value just on the other side. */
  seatBeside(i: number, wall: number, side: number, value = wall): void {
    this.enter(i, this.cellOf(i, wall) - Number(side < 0));
    this.excused[i] = Math.max(0, 2 * side * (wall - value)) || 0;
  }

  /** It has no walls until it is seated again. */
  suspend(i: number): void {
    this.low[i] = -Infinity;
    this.high[i] = Infinity;
  }

  isSuspended(i: number): boolean {
    return this.low[i] === -Infinity && this.high[i] === Infinity;
  }

  /** Keeps the cells for `rewind`, unless earlier ones are kept. */
  save(): void {
    this.saved ??= this.all.slice();
  }

  rewind(): void {
    if (this.saved) this.all.set(this.saved);
    this.commit();
  }

  commit(): void {
    this.saved = undefined;
  }

  /** A landmark's cell takes in its neighbours, so that going back and forth over one level ends no step. */
  private enter(i: number, cell: number): void {
    const widened = Number(this.roles[i].kind === 'landmark');
    this.cell[i] = cell;
    this.low[i] = this.wall(i, cell - widened);
    this.high[i] = this.wall(i, cell + 1 + widened);
    this.excused[i] = 0;
  }

  /** The lower wall of a cell. */
  private wall(i: number, cell: number): number {
    const levels = this.levels[i];
    return !levels ? cell : cell <= 0 ? -Infinity : cell > levels.length ? Infinity : levels[cell - 1];
  }

  private cellOf(i: number, value: number): number {
    const levels = this.levels[i];
    if (!levels) return Math.floor(value);
    let [below, above] = [0, levels.length];
    while (below < above) {
      const middle = (below + above) >>> 1;
      if (levels[middle] <= value) below = middle + 1;
      else above = middle;
    }
    return below;
  }
}
