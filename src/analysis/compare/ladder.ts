import type { Runner } from './runner';
import type { Reference, Trial } from './types';

/** No run is begun that would take more evaluations times unknowns, unless the reference itself took near that many. */
const MOST_WORK = 1e7;
const TIMES_THE_REFERENCE = 4;
/** An evaluation costs about this many more for a method that cannot run wholly in the kernel. */
const PROCEDURE_COST = 8;
/** Nor is one begun after a run that took this long, and longer than the reference. */
const LONG_SECONDS = 2;

/** Parts of the solution's size: the error to stop at, below which it may be rounding, the loosest that is ranked, and above which it says little. */
export const ERRORS = { aim: 1e-12, rounding: 1e-9, loosest: 1e-2, coarse: 0.2 };
const LEAST_TRIALS = 3;
const MOST_TRIALS = 40;
const LEAST_STEPS = 4;

/** The powers of ten between the tolerances of `auto` and of a pair, and the last of them. */
const TOLERANCES = { auto: 1.5, pair: 1, last: 14 };

function* overTolerances(runner: Runner): Generator<Trial> {
  const apart = runner.method ? TOLERANCES.pair : TOLERANCES.auto;
  for (let digits = apart; digits <= TOLERANCES.last; digits += apart) {
    yield runner.withTolerance(Number((10 ** -digits).toPrecision(12)));
  }
}

/** They begin where the method is not yet accurate, so that it is not charged for more accuracy than was asked. */
function* overSteps(runner: Runner, order: number): Generator<Trial> {
  const { steps: ofReference, scale } = runner.reference;
  const first = [runner.withSteps(runner.clearCount(2 ** Math.max(4, Math.floor(Math.log2(ofReference / 8)))))];
  while (first[0].error! < ERRORS.loosest * scale && first[0].steps >= 2 * LEAST_STEPS) {
    const steps = runner.clearCount(Math.ceil(first[0].steps / 2));
    if (steps >= first[0].steps) break;
    first.unshift(runner.withSteps(steps));
  }
  yield* first;
  for (let trial = first[first.length - 1]; ; yield trial) {
    // A high order crosses all accuracies within a few doublings.
    const growth = order > 4 && trial.error! < ERRORS.coarse * scale ? Math.SQRT2 : 2;
    trial = runner.withSteps(runner.clearCount(Math.round(growth * trial.steps)));
  }
}

/** Ever finer runs, until the error nears the floor, or is within `tolerance`, or the next would take too long. */
export function* ladder(runner: Runner, tolerance?: number): Generator<Trial> {
  const { method, reference, size } = runner;
  const { scale, floor } = reference;
  const aim = Math.max(3 * floor, tolerance === undefined ? ERRORS.aim * scale : tolerance * Math.max(1, scale));
  const work = MOST_WORK / Math.max(4, size) / (method?.procedure ? PROCEDURE_COST : 1);
  const mostEvaluations = Math.max(work, TIMES_THE_REFERENCE * reference.evaluations);
  let [count, stalls] = [0, 0];
  let before: Trial | undefined;
  for (const trial of method && !method.withEstimate ? overSteps(runner, method.order) : overTolerances(runner)) {
    yield trial;
    const { error = Infinity, evaluations, steps, seconds } = trial;
    const hasStalled = error < ERRORS.rounding * scale && error > (before?.error ?? Infinity) / 1.2;
    stalls = hasStalled ? stalls + 1 : 0;
    before = trial;
    const isLong =
      2 * Math.max(evaluations, steps) > mostEvaluations || seconds > Math.max(reference.seconds, LONG_SECONDS);
    // A pair is run at the file's own tolerance, even if it has met it at a looser one.
    const isDue = method && tolerance !== undefined && trial.tolerance! > tolerance;
    if (++count >= LEAST_TRIALS && ((error <= aim && !isDue) || isLong)) return;
    if (stalls === 2 || count === MOST_TRIALS) return;
  }
}

/**
 * An order takes three runs whose steps are a rung of the ladder apart, which is the root of 2 less rounding. Their
 * two slopes must agree so well as to point to one whole number, or at a high order to a tenth.
 */
const SLOPE = { apart: Math.log(1.3), bend: 1 / 2, ofSlope: 1 / 10 };

/** The logarithms of a step and its error. */
type Point = readonly [number, number];

/**
 * The slope of the error against the step, over the last runs that are fine enough and still well above the floor.
 * Nothing unless they lie on a line.
 */
export function slopeOf(
  trials: readonly Trial[],
  { floor, scale }: Pick<Reference, 'floor' | 'scale'>,
): number | undefined {
  const points: Point[] = [];
  for (const { step, steps, error = Infinity } of trials) {
    const rounding = Math.max(floor, Number.EPSILON * scale * Math.sqrt(steps));
    if (error < 20 * rounding) break;
    const point: Point = [Math.log(step), Math.log(error)];
    const last = points.at(-1);
    const hasStalled = last && last[1] - point[1] < 0.25 * (last[0] - point[0]);
    if (hasStalled && error < ERRORS.rounding * scale) break;
    if (hasStalled || error > ERRORS.coarse * scale) points.length = 0;
    if (error <= ERRORS.coarse * scale) points.push(point);
  }
  const last = points.at(-1);
  const before = (point?: Point): Point | undefined => point && points.findLast(([x]) => x - point[0] >= SLOPE.apart);
  const middle = before(last);
  const first = before(middle);
  if (!first || !middle || !last) return undefined;
  const slope = (a: Point, b: Point): number => (a[1] - b[1]) / (a[0] - b[0]);
  const bend = Math.abs(slope(first, middle) - slope(middle, last));
  return bend <= Math.max(SLOPE.bend, SLOPE.ofSlope * slope(first, last)) ? slope(first, last) : undefined;
}
