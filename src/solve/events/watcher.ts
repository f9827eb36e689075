import type { Conditions } from '../../compile/events';
import { boundary, bracketedRoot, type Point } from '../../numerics/roots';
import { NO_VECTOR } from '../../numerics/vector';
import { Occupancy } from './cells';
import type { Path } from './path';
import { NODES, Piece } from './piece';
import { MOST_GRADIENTS, Screen } from './screen';
import { Slack, type Values } from './slack';

/** A condition reaches a wall of its cell. */
export interface Hit {
  readonly watcher: Watcher;
  readonly index: number;
  readonly offset: number;
  readonly wall: number;
  /** 1 if it rises along the path, else -1. */
  readonly side: number;
  /** It crosses a wall, leaves one that it was on, or gets beyond one by a jump or a pole. */
  readonly how: 'crossing' | 'leaving' | 'jumping';
}

export type Watched = Pick<Conditions, 'items' | 'isAffine'> & { readonly values: Values };

/** A piece is halved until its polynomial is this good, beside the function's range or its distance from a wall. */
const RESOLVED = { ofRange: 1e-3, ofMargin: 1e-6 };
/** Halvings down to the rounding of an offset, and those spent on the edge of a function's domain. */
const MOST_DEPTH = { defined: 50, partly: 16 };
/** A change of sign whose least value is above this part of the values around it is a jump or a pole. */
const NOT_A_ZERO = 1e-1;
const NEARBY = 1e-7;

const UNRESOLVED = Symbol();

/**
 * Finds where conditions first leave their cells along a path. It fits polynomials, halving the interval until they
 * hold, and looks at their turning points, so two roots are found however close they are (Biscani and Izzo 2022).
 */
export class Watcher {
  readonly cells: Occupancy;
  readonly slack: Slack;
  /** Whether no condition is resolved beyond the error of the run, below which a dense output may be all noise. */
  isLenient = false;
  private readonly localSlack: Slack;
  private readonly count: number;
  private readonly evaluate: Values['evaluate'];
  private readonly y: Float64Array;
  private readonly latest: Float64Array;
  private readonly samples: Float64Array;
  private readonly piece = new Piece();
  private readonly isAffine: boolean;
  private readonly screen?: Screen;
  private nearby = 0;
  /** The value at the end of the last search, if that found a lone condition monotone. */
  private monotoneTo?: number;

  /** `size` is the length of y, or 0 for conditions on the time alone. */
  constructor(conditions: Watched, size: number) {
    this.count = conditions.values.outputs;
    this.evaluate = conditions.values.evaluate;
    this.cells = new Occupancy(conditions.items);
    this.slack = new Slack(conditions.values, this.cells.roles, size);
    this.localSlack = new Slack(conditions.values, this.cells.roles, size);
    this.y = new Float64Array(size);
    this.latest = new Float64Array(this.count);
    this.samples = new Float64Array(this.count * NODES.length);
    this.isAffine = size > 0 && conditions.isAffine();
    if (this.isAffine && size * this.count <= MOST_GRADIENTS)
      this.screen = new Screen(conditions.values, this.cells, size);
  }

  /** The result is overwritten by the next evaluation. */
  valuesAt(time: number, y: Float64Array): Float64Array {
    this.evaluate(time, y, NO_VECTOR, this.latest);
    return this.latest;
  }

  valuesOn(path: Path, offset: number): Float64Array {
    path.stateAt(offset, this.y);
    return this.valuesAt(path.timeAt(offset), this.y);
  }

  first(path: Path, from: number, to: number): Hit | undefined {
    this.nearby = NEARBY * to;
    this.monotoneTo = undefined;
    const finding = this.screen?.look(path);
    if (finding === 'clear') return undefined;
    if (finding === 'monotone') return this.betweenEnds(path, from, to);
    const quick = this.isAffine && path.isShort ? this.quickSearch(path, from, to) : UNRESOLVED;
    return quick === UNRESOLVED ? this.search(path, from, to, 0) : quick;
  }

  /** The next hit after that of the last search, once it has been passed. */
  after(hit: Hit, path: Path, to: number): Hit | undefined {
    const isLast = this.monotoneTo !== undefined && this.cells.holds(0, this.monotoneTo, 0);
    return isLast ? undefined : this.first(path, hit.offset, to);
  }

  /** The root of a hit near an offset, on a better path. It is NaN if the secant method finds none close by. */
  refine({ index, wall }: Hit, path: Path, near: number, reach: number): number {
    const at = (x: number): Point => ({ x, y: this.valuesOn(path, x)[index] - wall });
    let [before, last] = [at(near - 1e-5 * reach), at(near)];
    for (let round = 0; round < 8 && last.y !== 0; round++) {
      const x = last.x - (last.y * (last.x - before.x)) / (last.y - before.y);
      if (!(Math.abs(x - near) <= reach)) return round > 0 && Math.abs(last.x - before.x) < 1e-6 * reach ? last.x : NaN;
      if (Math.abs(x - last.x) <= Number.EPSILON * near) return x;
      [before, last] = [last, at(x)];
    }
    return Math.abs(last.y) <= Math.abs(before.y) ? last.x : before.x;
  }

  /** The conditions that have just come to a wall, to rounding, at the end of a path. */
  arriving(path: Path, offset: number, length: number): Hit[] {
    const { cells, slack } = this;
    const before = this.valuesOn(path, offset - length / 256).slice();
    const now = this.valuesOn(path, offset);
    const hits: Hit[] = [];
    slack.moveTo(path, offset);
    for (let index = 0; index < this.count; index++) {
      const side = Math.sign(now[index] - before[index]);
      const wall = side > 0 ? cells.high[index] : cells.low[index];
      const [gap, covered] = [Math.abs(now[index] - wall), Math.abs(now[index] - before[index])];
      if (gap < covered / 4 && !cells.isOnWall(index) && gap <= 8 * slack.of(index, 0)) {
        hits.push({ watcher: this, index, offset, wall, side, how: 'crossing' });
      }
    }
    return hits;
  }

  /** Whether it matters where a condition crosses towards this side. */
  protected needsRoot(_index: number, _side: number): boolean {
    return true;
  }

  private sample(path: Path, offset: number, row: number): void {
    const { samples, count } = this;
    const values = this.valuesOn(path, offset);
    for (let i = 0; i < count; i++) samples[row * count + i] = values[i];
  }

  /** For conditions that the screen has shown to be monotone. */
  private betweenEnds(path: Path, from: number, to: number): Hit | undefined {
    const { samples, count } = this;
    this.sample(path, from, 0);
    this.sample(path, to, 1);
    this.slack.moveTo(path, to);
    let hit: Hit | undefined;
    for (let i = 0; i < count; i++) {
      if (!this.screen!.isSuspect[i]) continue;
      const ends = [
        { x: from, y: samples[i] },
        { x: to, y: samples[count + i] },
      ];
      if (count === 1) this.monotoneTo = ends[1].y;
      hit = this.earlier(hit, path, i, ends);
    }
    return hit;
  }

  /** An affine condition is as smooth as the solution. Five points show it far from its walls, monotone, or an arch. */
  private quickSearch(path: Path, from: number, to: number): Hit | undefined | typeof UNRESOLVED {
    const { samples, count, cells } = this;
    for (let j = 0; j <= 4; j++) this.sample(path, from + ((to - from) * j) / 4, j);
    this.slack.moveTo(path, to);
    let hit: Hit | undefined;
    for (let i = 0; i < count; i++) {
      let low = samples[i];
      let high = low;
      let least = Infinity;
      let most = -Infinity;
      for (let at = count + i; at < 5 * count; at += count) {
        const rise = samples[at] - samples[at - count];
        low = Math.min(low, samples[at]);
        high = Math.max(high, samples[at]);
        least = Math.min(least, rise);
        most = Math.max(most, rise);
      }
      if (Math.min(low - cells.low[i], cells.high[i] - high) > (high - low) / 2) continue;
      if (!(least > most / 3 || most < least / 3 || this.isArch(i))) return UNRESOLVED;
      if (cells.holds(i, samples[i], 0) && cells.holds(i, samples[4 * count + i], 0)) continue;
      const points = [0, 1, 2, 3, 4].map((j) => ({ x: from + ((to - from) * j) / 4, y: samples[j * count + i] }));
      hit = this.earlier(hit, path, i, points);
    }
    return hit;
  }

  /**
   * Whether the five points curve towards the cell's only wall, as a hop does, and the second is clear of it. The
   * condition then leaves its cell at most once. Second differences within 3/4 of each other keep their sign to the ends.
   */
  private isArch(i: number): boolean {
    const { samples, count, cells } = this;
    const up = cells.high[i] === Infinity ? 1 : cells.low[i] === -Infinity ? -1 : 0;
    let least = Infinity;
    let most = -Infinity;
    for (let at = count + i; at < 4 * count; at += count) {
      const drop = up * (2 * samples[at] - samples[at - count] - samples[at + count]);
      least = Math.min(least, drop);
      most = Math.max(most, drop);
    }
    const clearance = up * (samples[count + i] - (up > 0 ? cells.low[i] : cells.high[i]));
    return least > (3 / 4) * most && clearance > 0;
  }

  private search(path: Path, from: number, to: number, depth: number): Hit | undefined {
    const width = to - from;
    for (let j = 0; j < NODES.length; j++) this.sample(path, j === NODES.length - 1 ? to : from + width * NODES[j], j);
    this.slack.moveTo(path, to);
    const canHalve = depth < MOST_DEPTH.defined && width > 64 * Number.EPSILON * to;
    let hit: Hit | undefined;
    for (let i = 0; i < this.count; i++) {
      const points = this.pointsOf(i, path, from, to, canHalve ? depth : Infinity);
      if (points === UNRESOLVED) {
        const middle = from + width / 2;
        return this.search(path, from, middle, depth + 1) ?? this.search(path, middle, to, depth + 1);
      }
      if (points) hit = this.earlier(hit, path, i, points);
    }
    return hit;
  }

  /** Points between which a condition is monotone, unless it stays in its cell. */
  private pointsOf(
    i: number,
    path: Path,
    from: number,
    to: number,
    depth: number,
  ): Point[] | undefined | typeof UNRESOLVED {
    const { piece, cells, slack } = this;
    if (cells.isSuspended(i)) return undefined;
    piece.load(this.samples, i, this.count);
    if (piece.undefinedCount === NODES.length) return undefined;
    const marginOf = (value: number): number => Math.min(value - cells.low[i], cells.high[i] - value);
    const margin = Math.min(marginOf(piece.low), marginOf(piece.high));
    const range = piece.high - piece.low;
    const offsetOf = (u: number): number => (u === 1 ? to : from + (to - from) * u);
    const sampled = (): Point[] => NODES.map((u, j) => ({ x: offsetOf(u), y: piece.values[j] }));
    if (piece.undefinedCount > 0) return depth < MOST_DEPTH.partly ? UNRESOLVED : sampled();

    const error = piece.error();
    const canImprove = (): boolean =>
      depth < Infinity && error > slack.of(i, this.isLenient ? 1 : undefined) + 16 * Number.EPSILON * range;
    if (error > RESOLVED.ofRange * range && error > RESOLVED.ofMargin * margin && canImprove()) return UNRESOLVED;
    if (margin > range) return undefined;
    const turns = piece.turningPoints().map((u) => ({ x: offsetOf(u), y: this.valuesOn(path, offsetOf(u))[i] }));
    if (turns.some(({ y }) => Math.abs(marginOf(y)) < 4 * error) && canImprove()) return UNRESOLVED;
    if (margin >= 0 && turns.every(({ y }) => marginOf(y) >= 0)) return undefined;
    if (depth === 0 && turns.length === 0 && this.count === 1) this.monotoneTo = piece.values[NODES.length - 1];
    return turns.length > 0 ? [...sampled(), ...turns].sort((a, b) => a.x - b.x) : sampled();
  }

  /** The first hit of a condition among its points, if that comes before another. */
  private earlier(other: Hit | undefined, path: Path, index: number, points: readonly Point[]): Hit | undefined {
    const { cells } = this;
    const out = points.findIndex((point) => !cells.holds(index, point.y, 0) && this.isClearlyOut(path, index, point));
    if (out < 0) return other;
    const side = points[out].y > cells.high[index] ? 1 : -1;
    const wall = side > 0 ? cells.high[index] : cells.low[index];
    let last = out - 1;
    while (last >= 0 && side * (points[last].y - wall) >= 0) last--;
    if (other && points[Math.max(0, last)].x >= other.offset) return other;
    const hitAt = (offset: number, how: Hit['how']): Hit | undefined =>
      other && other.offset <= offset ? other : { watcher: this, index, offset, wall, side, how };
    if (cells.isOnWall(index)) return hitAt(points[0].x, 'leaving');
    if (this.count === 1 && this.isAffine && !this.needsRoot(index, side)) return hitAt(points[out].x, 'crossing');
    const beyondWall = (offset: number): number => side * (this.valuesOn(path, offset)[index] - wall);
    const fromWall = ({ x, y }: Point): Point => ({ x, y: side * (y - wall) });
    const inside = last < 0 ? undefined : fromWall(points[last]);
    const outside = fromWall(points[last + 1]);
    if (inside && !(inside.y > -Infinity && outside.y < Infinity)) return hitAt(outside.x, 'jumping');
    const root = inside ? bracketedRoot(beyondWall, inside, outside, Number.EPSILON * outside.x) : outside;
    if (root.y === 0 || this.isAffine || this.isZero(path, index, root, beyondWall)) return hitAt(root.x, 'crossing');
    if (!inside) return hitAt(outside.x, 'jumping');
    // The secant method crawls towards a multiple root, so that is told from a jump only after bisection.
    const x = boundary((offset) => beyondWall(offset) > 0, outside.x, inside.x, 4 * Number.EPSILON);
    return hitAt(x, this.isZero(path, index, { x, y: beyondWall(x) }, beyondWall) ? 'crossing' : 'jumping');
  }

  /** The slack at the end of the piece is at hand. But a curved condition may be far less sensitive where it turns. */
  private isClearlyOut(path: Path, index: number, { x, y }: Point): boolean {
    const { cells, slack, localSlack } = this;
    if (!cells.holds(index, y, slack.of(index))) return true;
    if (this.isAffine || this.y.length === 0) return false;
    localSlack.moveTo(path, x);
    return !cells.holds(index, y, localSlack.of(index, slack.mindsError[index]));
  }

  /** At a jump or a pole the value is no smaller than it is close by, on either side. */
  private isZero(path: Path, index: number, root: Point, beyondWall: (offset: number) => number): boolean {
    const [before, after] = [root.x - this.nearby, root.x + this.nearby].map(beyondWall);
    if (!(before < 0) || Math.abs(root.y) <= NOT_A_ZERO * Math.min(-before, after)) return true;
    this.slack.moveTo(path, root.x - this.nearby);
    return Math.abs(root.y) <= 4 * this.slack.of(index);
  }
}
