import { boundary, leastBetween } from '../../numerics/roots';
import { stabilityFunction, type StepMatrix } from './amplification';
import { Stability, type Tested } from './tested';

/** A stretch of H = h omega on which nothing grows. Without `to` it goes on as far as was looked. */
export interface Interval {
  readonly from: number;
  readonly to?: number;
  readonly kind: 'stable' | 'periodic';
}

const POINTS = 3000;
/** A narrower interval or gap is a touch of two roots, widened by rounding. */
const NARROWEST = 2e-5;
/** The rounding of a step's matrix grows as H^2, and reaches 1e-6 here. */
const FAR = 1e5;
/** Of the largest term. Far out the trace creeps past its bound, by less than the usual slack allows. */
const FAR_ROUNDING = 64 * Number.EPSILON;

/**
 * Growth by less than `slack` is rounding. R is rational, so at the distance x it is within about 1/x of its limit,
 * and nothing can exceed the slack beyond `far` that has not before.
 */
const REAL = { slack: 1e-10, near: 1e-8, far: 1e13, ratio: 1.002 };

/** Where growth begins that was first told from rounding at `found`. If it sets in slowly, that is well before. */
function onsetBefore(found: number, nearest: number, holds: (x: number) => boolean): number | undefined {
  for (let x = found; x > nearest; x /= REAL.ratio)
    if (holds(x / REAL.ratio)) return boundary(holds, x / REAL.ratio, x);
  return undefined;
}

/** How far the trace is from its bound. Negative where the roots are real and one is outside the circle. */
function margin({ trace, determinant }: StepMatrix): number {
  return 1 + determinant - Math.abs(trace);
}

/** The given points in order, and between them those at which the trace comes nearest to its bound: gaps can be thin. */
export function* withNarrowest(
  points: Iterable<number>,
  matrixAt: (x: number) => StepMatrix,
): Generator<[number, StepMatrix]> {
  const last: [number, StepMatrix][] = [];
  for (const x of points) {
    last.push([x, matrixAt(x)]);
    if (last.length < 3) continue;
    const [before, middle, after] = last.map(([, matrix]) => margin(matrix));
    const [first, , third] = last;
    yield last.shift()!;
    if (!(middle >= 0 && middle < before && middle <= after && middle < before + after - 2 * middle)) continue;
    const least = leastBetween((at) => margin(matrixAt(at)), first[0], third[0]);
    if (least.y < 0) last[0] = [least.x, matrixAt(least.x)];
  }
  yield* last;
}

/** The intervals of the method on q'' = -omega^2 q, with M = 0 and no fitting. */
export function intervalsOf(tested: Tested): Interval[] {
  const matrixAt = tested.at(0);
  const at = (H: number): StepMatrix => matrixAt(H * H);
  const kindAt = (H: number, matrix = at(H)): number => tested.kindOf(matrix, 0, H * H);
  const holds = (H: number): boolean => kindAt(H) !== Stability.unstable;
  const near = 4 + 3 * tested.method.order;
  const points = Array.from({ length: POINTS }, (_, n) => (near * (n + 1)) / POINTS);
  for (let H = near * 1.01; H < FAR; H *= 1.01) points.push(H);

  const kind = tested.isConservative ? 'periodic' : 'stable';
  const intervals: { from: number; to?: number; kind: typeof kind }[] = [];
  let [before, wasStable] = [0, false];
  for (const [H, matrix] of withNarrowest(points, at)) {
    // Where rounding hides the side that the trace is on, it is taken to stay there.
    const isSlow: boolean = H > near && margin(matrix) < (wasStable ? -1 : 1) * FAR_ROUNDING * matrix.largestTerm;
    const isStable: boolean = !isSlow && kindAt(H, matrix) !== Stability.unstable;
    const open = intervals.at(-1);
    if (isStable && !wasStable) {
      const from = before === 0 ? 0 : boundary(holds, H, before);
      if (open?.to !== undefined && from - open.to < NARROWEST) open.to = undefined;
      else intervals.push({ from, kind });
    } else if (wasStable && !isStable) {
      const onset = isSlow ? onsetBefore(H, open!.from, (x) => margin(at(x)) >= 0) : undefined;
      open!.to = onset ?? boundary(holds, before, H);
    }
    [before, wasStable] = [H, isStable];
  }
  return intervals.filter(({ from, to = Infinity }) => to - from > NARROWEST);
}

/** Of a first-order method: the left end of the stretch of the real axis on which |R| <= 1. */
export function realLimitOf({ method, step }: Tested): number {
  const R = stabilityFunction(method, 0, step);
  const growth = (x: number): number => Math.hypot(...R([-x, 0])) - 1;
  for (let x = REAL.near; x < REAL.far; x *= REAL.ratio) {
    if (!(growth(x) <= REAL.slack)) return 0 - (onsetBefore(x, REAL.near, (at) => growth(at) <= 0) ?? 0);
  }
  return -Infinity;
}
