// Pseudo-arclength continuation of one branch in one direction.

import { maxNorm, tabulate } from '../../numerics/vector';
import { PLACES } from '../mesh/mesh';
import type { Tick } from '../trials';
import {
  along,
  type BranchPoint,
  inner,
  linearisedAt,
  normalised,
  parameterAxis,
  parameterOf,
  pointNear,
  slopeOf,
  unstableCount,
} from './family';
import { withMovedFronts } from './fronts';
import { isEventful, type Mark, marksOn, Segment } from './marks';
import { Orbits } from './orbits';
import { changesSign, multiplierMove, stepToNearMiss } from './test-functions';
import type { Ending } from './types';

/** In the scaled norm, in which the whole range has about the length 1. */
const STEP = { first: 0.01, least: 1e-8, longest: 0.2, growth: 1.6 };
/** In one step: the turn of the tangent, the move of a multiplier, and that of the parameter by its scale. */
const MOST = { turn: 0.25, multiplierMove: 0.5, parameterMove: 1 / 40, points: 1500 };
/** The least steps towards a near miss. A branch that is about to turn may be about to meet another. */
const CLOSEST = { straight: 2e-5, turning: 4e-3 };

export interface BranchListener {
  onPoint(point: BranchPoint): void;
  /** Gives a reason if the branch is to end there. */
  onMark(mark: Mark): Ending | undefined;
  onDoubt(point: BranchPoint): void;
}

/** What an orbit has beyond its mean. */
function oscillationOf({ mesh, family, metric }: Orbits, x: Float64Array): Float64Array {
  const n = family.size;
  const means = new Float64Array(n);
  for (let at = 0; at < mesh.count * n; at++) means[at % n] += mesh.weight(Math.floor(at / n)) * x[at];
  return metric.map((_, at) => (at < mesh.count * n ? x[at] - means[at % n] : 0));
}

/** An orbit this small, beside the largest of its branch, has reached its equilibrium. */
const SHRUNK = 0.02;

/** A solution that grows while the parameter moves by less than this has no bound that could be told from rounding. */
const ASYMPTOTE = 1e-10;

class Continuation {
  private step = STEP.first;
  /** Whether the equations were last linearised elsewhere than at the newest point. */
  private hasStrayed = true;
  private recent: { at: number; point: BranchPoint }[];

  constructor(
    private readonly first: BranchPoint,
    private readonly range: readonly [number, number],
    private readonly observer: BranchListener,
  ) {
    this.recent = [{ at: 0, point: first }];
  }

  run(tick: Tick): Ending {
    let point = this.first;
    for (let count = 0; count < MOST.points; count++) {
      tick();
      const [low, high] = this.range;
      const [value, slope] = [parameterOf(point), slopeOf(point)];
      if ((value >= high && slope > 0) || (value <= low && slope < 0)) return 'range';
      const start = this.onSuitableMesh(point);
      const { next, length } = (start && this.advance(start)) ?? {};
      if (!start || !next) return this.limit(point, true) ?? 'no-convergence';
      // Beside a saddle the multipliers are lost just before the period is.
      if (!next.exponents && this.limit(next) === 'infinite-period') return 'infinite-period';
      const closes = count > 4 && this.passesFirst(start, next);
      const marks = marksOn(new Segment(start, closes || next), this.observer.onDoubt);
      this.hasStrayed = marks.length > 0;
      for (const mark of marks) {
        const ending = this.observer.onMark(mark);
        if (ending) return ending;
      }
      this.observer.onPoint((point = closes || next));
      this.recent = [...this.recent.slice(-2), { at: this.recent.at(-1)!.at + length!, point }];
      const ending = closes ? 'closed' : this.limit(point);
      if (ending) return ending;
    }
    return 'too-long';
  }

  /** The same point with the scales and the mesh that suit it. */
  private onSuitableMesh(point: BranchPoint): BranchPoint | undefined {
    const { equations: old } = point;
    if (old instanceof Orbits && this.hasStrayed) linearisedAt(point);
    const equations = old.adapted(point.x);
    const [x, direction] = [point.x, point.tangent].map((vector) => equations.takeOver(old, vector));
    const moved = { ...point, equations, x, tangent: normalised(equations, direction) };
    if (x === point.x) return moved;
    const again = pointNear(equations, x, moved.tangent);
    // The counts that the marks so far rest on must hold.
    return again && unstableCount(again) === unstableCount(point) && !changesSign('turn', again, point) ? again : moved;
  }

  private advance(from: BranchPoint): { next: BranchPoint; length: number } | undefined {
    const { equations, x, tangent } = from;
    const closest = Math.abs(slopeOf(from)) < 0.1 ? CLOSEST.turning : CLOSEST.straight;
    let step = Math.min(
      this.step,
      MOST.parameterMove / Math.abs(slopeOf(from)),
      Math.max(closest, stepToNearMiss(this.recent)),
      this.stepToRest(from),
    );
    for (; step >= STEP.least; step /= 2) {
      const reached = parameterOf(from) + step * tangent[tangent.length - 1];
      const isBeyond = reached < this.range[0] || reached > this.range[1];
      const moved = isBeyond ? undefined : this.movingFronts(from, step);
      if (moved) return { next: moved, length: step };
      const free = isBeyond ? undefined : pointNear(equations, along(x, tangent, step), tangent);
      const value = free ? parameterOf(free) : reached;
      const end = Math.min(this.range[1], Math.max(this.range[0], value));
      const next =
        end === value ? free : this.landing(from, end, free ? normalised(equations, along(free.x, x, -1)) : tangent);
      if (!next) continue;
      const chord = normalised(equations, along(next.x, x, -1));
      const turn = Math.acos(Math.min(1, inner(equations, tangent, next.tangent), inner(equations, tangent, chord)));
      const strain = Math.max(
        turn / MOST.turn,
        step > CLOSEST.straight ? multiplierMove(from, next) / MOST.multiplierMove : 0,
      );
      if (!(strain <= 1) && !(step < CLOSEST.straight && turn < 1)) continue;
      this.proposeStep(step, next, strain);
      return { next, length: inner(equations, tangent, along(next.x, x, -1)) };
    }
    return undefined;
  }

  private proposeStep(step: number, { iterations }: BranchPoint, strain: number): void {
    this.step = Math.min(
      STEP.longest,
      step * Math.min(iterations > 5 ? 0.8 : STEP.growth, Math.max(0.8, 0.7 / strain)),
    );
  }

  /** A step on a mesh that moves. Anything that may have happened in it is left to steps on one mesh. */
  private movingFronts(from: BranchPoint, step: number): BranchPoint | undefined {
    const { equations: old, x, tangent } = from;
    const moved = old instanceof Orbits && !old.family.laps ? withMovedFronts(old, x, tangent, step) : undefined;
    if (!moved || !(old instanceof Orbits)) return undefined;
    const equations = new Orbits(old.family, moved.mesh, moved.guess, old.sizes);
    const next = pointNear(equations, moved.guess, tangent);
    if (!next || isEventful(from, next) || this.crossesFirst(from, next)) return undefined;
    const miss = along(next.x, moved.guess, -1);
    const turn = Math.acos(Math.min(1, inner(equations, normalised(equations, tangent), next.tangent)));
    const strain = Math.max(
      Math.max(turn, Math.sqrt(inner(equations, miss, miss)) / step) / MOST.turn,
      multiplierMove(from, next) / MOST.multiplierMove,
    );
    if (!(strain <= 1 && parameterOf(next) > this.range[0] && parameterOf(next) < this.range[1])) return undefined;
    this.proposeStep(step, next, strain);
    return next;
  }

  /** The point at exactly this value. */
  private landing({ equations, x }: BranchPoint, value: number, direction: Float64Array): BranchPoint | undefined {
    const rate = direction[direction.length - 1];
    const guess = along(x, direction, (value - x[x.length - 1]) / rate);
    guess[guess.length - 1] = value;
    const point = pointNear(equations, guess, parameterAxis(equations, Math.sign(rate)));
    if (point) point.x[guess.length - 1] = value;
    return point;
  }

  /** An orbit that shrinks must not step through its centre. A forced one may pass it, as its forcing passes 0. */
  private stepToRest({ equations, x, tangent }: BranchPoint): number {
    if (!(equations instanceof Orbits)) return Infinity;
    const oscillation = oscillationOf(equations, x);
    const shrinking = -inner(equations, oscillation, tangent) / inner(equations, oscillation, oscillation);
    return shrinking > 0 ? Math.max(0.6 / shrinking, equations.family.laps ? CLOSEST.straight : 0) : Infinity;
  }

  private crossesFirst(a: BranchPoint, b: BranchPoint): boolean {
    const [value, rate] = [parameterOf(this.first), slopeOf(this.first)];
    return (parameterOf(a) - value) * rate < 0 && (parameterOf(b) - value) * rate >= 0;
  }

  /** The first point, if the branch has come round to it between these two. */
  private passesFirst(a: BranchPoint, b: BranchPoint): BranchPoint | undefined {
    const there =
      this.crossesFirst(a, b) && this.landing(a, parameterOf(this.first), normalised(a.equations, along(b.x, a.x, -1)));
    return there && areSame(there, this.first) ? there : undefined;
  }

  private limit(point: BranchPoint, isStuck = false): Ending | undefined {
    const { equations, x, tangent } = point;
    const [before, isSteep] = [this.first.equations, Math.abs(slopeOf(point)) < (isStuck ? 1e-8 : ASYMPTOTE)];
    const n = equations instanceof Orbits ? equations.family.size : x.length - 1;
    const hasGrown = equations.units
      .subarray(0, n)
      .some((unit, i) => unit > (isStuck && equations.kind === 'equilibrium' ? 10 : 1e4) * before.units[i]);
    const speed = (): number => Math.abs(inner(equations, x.with(-1, 0), tangent));
    if (
      hasGrown &&
      isSteep &&
      speed() > 0.1 &&
      (isStuck || Math.abs(slopeOf(point)) < Math.abs(slopeOf(this.recent[0].point)))
    )
      return 'unbounded';
    if (!(equations instanceof Orbits) || equations.family.laps) return undefined;
    const oscillation = oscillationOf(equations, x);
    if (inner(equations, oscillation, oscillation) < SHRUNK ** 2 && inner(equations, oscillation, tangent) < 0)
      return 'equilibrium';
    const lengthening = equations.free(tangent)[0] / equations.periodOf(x);
    const growth = equations.periodOf(x) / (before as Orbits).periodOf(this.first.x);
    return (lengthening > 0.3 && Math.abs(slopeOf(point)) < 1e-6 && growth > 1.5 && lingers(equations, x)) ||
      growth > 1e3
      ? 'infinite-period'
      : undefined;
  }
}

/** Whether an orbit all but stops somewhere, as it does beside a saddle and does not in a canard. */
function lingers({ mesh, family, scales }: Orbits, x: Float64Array): boolean {
  const n = family.size;
  const slopes = mesh.slopes(x, n);
  const speeds = tabulate(mesh.intervals, (j) =>
    maxNorm(slopes.slice((j * PLACES + 3) * n, (j * PLACES + 4) * n).map((slope, i) => slope / scales[i])),
  );
  return Math.min(...speeds) < 1e-4 * Math.max(...speeds);
}

/** What tells one solution from another, whatever its phase: the mean and the root of the mean square of each component. */
export function featuresOf({ equations, x }: BranchPoint): Float64Array {
  if (!(equations instanceof Orbits)) return Float64Array.of(...x.subarray(0, -1), ...x.subarray(0, -1).map(() => 0));
  const n = equations.family.size;
  const oscillation = oscillationOf(equations, x);
  const squares = new Float64Array(n);
  for (let at = 0; at < equations.mesh.count * n; at++)
    squares[at % n] += equations.mesh.weight(Math.floor(at / n)) * oscillation[at] ** 2;
  return Float64Array.of(...squares.map((_, i) => x[i] - oscillation[i]), ...squares.map(Math.sqrt));
}

export function areSame(a: BranchPoint, b: BranchPoint, within = 1e-4): boolean {
  const [p, q] = [featuresOf(a), featuresOf(b)];
  const unit = (at: number): number =>
    Math.max(a.equations.units[at % (p.length / 2)], b.equations.units[at % (p.length / 2)]);
  return (
    Math.abs(parameterOf(a) - parameterOf(b)) <= within * a.equations.units.at(-1)! &&
    p.every((value, at) => Math.abs(value - q[at]) <= 10 * within * unit(at))
  );
}

/** Follows a branch from a point, the way that its tangent shows, and says why it ended. */
export function continueBranch(
  first: BranchPoint,
  range: readonly [number, number],
  observer: BranchListener,
  tick: Tick,
): Ending {
  return new Continuation(first, range, observer).run(tick);
}
