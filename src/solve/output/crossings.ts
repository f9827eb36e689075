import type { Crossing } from '../../compile/system';
import { bracketedRoot, leastBetween, type Point, vertexOf } from '../../numerics/roots';
import { type Span, timeResolution } from '../integrator/integrator';
import type { Snapshot } from '../run';
import type { ShortStep } from './sampler';
import { Trail } from './trail';

const DENSITY = { most: 2 ** 16, forSmoothness: 8 };

/** This many steps of a method with no curve are looked into. Shorter ones show a dip through their neighbours. */
const STEPS_LOOKED_INTO = 5000;

/** A parabola that comes this close to zero, beside the points it passes through, may hide two crossings. */
const CLOSE = 0.2;

/** A change of sign whose least value is above this part of the values around it is a jump or a pole. */
const NOT_A_ZERO = 1e-3;

/** Finds the crossings after the start: by cheap points first, and then exactly on the dense output. */
export class Crossings extends Trail {
  readonly found: Snapshot[] = [];
  /** The latest points at which the distance was not zero. */
  private readonly points: Point[] = [];
  private readonly distance = new Float64Array(1);
  private readonly direction: number;
  private plainSteps = 0;

  constructor(
    private readonly crossing: Crossing,
    private readonly size: number,
    private readonly span: Span,
    initial: Float64Array,
    shortStep: ShortStep,
    private readonly most: number,
    /** Whether the integrator is only there to find them. */
    private readonly endsIntegrator = false,
  ) {
    super({ t: span.start, state: initial }, DENSITY, shortStep);
    this.direction = Math.sign(span.end - span.start);
    this.visit(span.start, initial);
  }

  get isFull(): boolean {
    return this.found.length >= this.most;
  }

  protected override visitPlainStep(from: number, step: number): void {
    if (this.plainSteps++ >= STEPS_LOOKED_INTO) return;
    for (const theta of [1 / 4, 1 / 2, 3 / 4]) this.visit(from + theta * step, this.stateAt(from + theta * step));
  }

  protected visit(x: number, state: Float64Array): void {
    if (this.isFull) return;
    const { points } = this;
    const point = { x, y: this.distanceAt(x, state) };
    const last = points.at(-1);
    if (point.y === 0 && x === this.span.end && last) this.record(x, -last.y);
    // A zero counts when the sign is seen to change over it, so that one on a step's end counts once.
    if (point.y === 0 || Number.isNaN(point.y)) return;
    if (points.push(point) > 3) points.shift();
    if (last && last.y < 0 !== point.y < 0) this.locate(last.x, x, Math.sign(point.y));
    else if (points.length === 3 && points[0].y < 0 === point.y < 0) this.lookIntoDip();
  }

  private distanceAt(time: number, state = this.stateAt(time)): number {
    const velocity = this.crossing.distance.usesVelocity ? state.subarray(this.size) : state;
    this.crossing.distance.evaluate(time, state, velocity, this.distance);
    return this.distance[0];
  }

  private lookIntoDip(): void {
    const [a, b, c] = this.points;
    const sign = Math.sign(c.y);
    const vertex = vertexOf(a, b, c);
    const isInside = (vertex.x - a.x) * (c.x - vertex.x) > 0;
    if (!isInside || sign * vertex.y > CLOSE * Math.max(sign * a.y, sign * c.y)) return;
    const least = leastBetween((time) => sign * this.distanceAt(time), a.x, c.x, 0);
    if (!(least.y < 0)) return;
    this.locate(a.x, least.x, -sign);
    this.locate(least.x, c.x, sign);
    this.points.splice(0, 2);
  }

  /** Between two times, where the distance takes the sign `after`. */
  private locate(from: number, to: number, after: number): void {
    if (!this.counts(after)) return;
    const at = (x: number): Point => ({ x, y: this.distanceAt(x) });
    let [before, beyond] = [at(from), at(to)];
    // A cheap point very near the crossing may have been on its wrong side.
    const isEarlier = before.y * after > 0 && from !== this.span.start;
    if (isEarlier) [before, beyond] = [at(from - (to - from) / 2), before];
    else if (beyond.y * after < 0) [before, beyond] = [beyond, at(to + (to - from) / 2)];
    if (!(before.y * beyond.y <= 0)) return;
    const root = bracketedRoot((time) => this.distanceAt(time), before, beyond, timeResolution(this.span));
    const isZero = Math.abs(root.y) <= NOT_A_ZERO * Math.abs(beyond.y - before.y);
    if (isZero) this.record(root.x, after);
  }

  private counts(after: number): boolean {
    const { direction } = this.crossing;
    return !direction || (direction === 'rising') === after * this.direction > 0;
  }

  private record(time: number, after: number): void {
    const latest = this.found.at(-1)?.t ?? this.span.start;
    const isNew = this.direction * (time - latest) > 64 * timeResolution(this.span);
    if (!isNew || !this.counts(after) || this.isFull) return;
    this.found.push({ t: time, state: this.stateAt(time).slice() });
    this.hasSeenEnough = this.endsIntegrator && this.isFull;
  }
}
