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
const FAR = 1000;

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
    const isStable = kindAt(H, matrix) !== Stability.unstable;
    const open = intervals.at(-1);
    if (isStable && !wasStable) {
      const from = before === 0 ? 0 : boundary(holds, H, before);
      if (open?.to !== undefined && from - open.to < NARROWEST) open.to = undefined;
      else intervals.push({ from, kind });
    } else if (wasStable && !isStable) open!.to = boundary(holds, before, H);
    [before, wasStable] = [H, isStable];
  }
  return intervals.filter(({ from, to = Infinity }) => to - from > NARROWEST);
}

/** Of a first-order method: the left end of the stretch of the real axis on which |R| <= 1. */
export function realLimitOf({ method, step }: Tested): number {
  const R = stabilityFunction(method, 0, step);
  const holds = (x: number): boolean => Math.hypot(...R([x, 0])) <= 1 + 1e-10;
  for (let x = -1e-3; x > -FAR; x *= 1.002) if (!holds(x)) return x === -1e-3 ? 0 : boundary(holds, x / 1.002, x);
  return -Infinity;
}
