import { LOOKS } from './reference';
import type { Runner } from './runner';
import type { Reference, Trial } from './types';

/** No run is begun that would take more evaluations times unknowns, unless the reference itself took near that many. */
const MOST_WORK = 1e7;
const TIMES_THE_REFERENCE = 4;
/** An evaluation costs about this many more for a method that cannot run wholly in the kernel. */
const PROCEDURE_COST = 8;
/** Nor is one begun after a run that took this long, and longer than the reference; with less patience once it is accurate. */
const LONG_SECONDS = { coarse: 2, accurate: 0.2 };

/** Parts of the solution's size: the error to stop at, below which it may be rounding, a fair one, and above which it says little. */
const ERRORS = { aim: 1e-12, rounding: 1e-9, accurate: 1e-3, coarse: 0.2 };
const LEAST_TRIALS = 3;
const MOST_TRIALS = 40;

/** Ever finer runs, until the error nears the floor, or is within `tolerance`, or the next would take too long. */
export function* ladder(runner: Runner, tolerance?: number): Generator<Trial> {
  const { method, reference, size } = runner;
  const { scale, floor } = reference;
  const aim = Math.max(3 * floor, tolerance === undefined ? ERRORS.aim * scale : tolerance * Math.max(1, scale));
  const work = MOST_WORK / Math.max(4, size) / (method?.procedure ? PROCEDURE_COST : 1);
  const mostEvaluations = Math.max(work, TIMES_THE_REFERENCE * reference.evaluations);
  let steps = LOOKS * 2 ** Math.max(0, Math.floor(Math.log2(reference.steps / (8 * LOOKS))));
  let [before, stalls] = [Infinity, 0];
  for (let count = 1; count <= MOST_TRIALS; count++) {
    const trial = method ? runner.withSteps(runner.clearCount(steps)) : runner.withTolerance(10 ** (-1.5 * count));
    yield trial;
    const { error = Infinity, evaluations, seconds } = trial;
    stalls = error < ERRORS.rounding * scale && error > before / 1.2 ? stalls + 1 : 0;
    before = error;
    if ((error <= aim && count >= LEAST_TRIALS) || stalls === 2 || (!method && count === 9)) return;
    // A high order crosses all accuracies within a few doublings.
    const growth = method && method.order > 4 && error < ERRORS.coarse * scale ? Math.SQRT2 : 2;
    steps = LOOKS * Math.ceil((growth * trial.steps) / LOOKS);
    const patience = Math.max(reference.seconds, LONG_SECONDS[error < ERRORS.accurate * scale ? 'accurate' : 'coarse']);
    const isLong = growth * Math.max(evaluations, trial.steps) > mostEvaluations || seconds > patience;
    if (isLong && count >= LEAST_TRIALS) return;
  }
}

/** The slope of the error against the step, over the last runs that are fine enough and still well above the floor. */
export function slopeOf(
  trials: readonly Trial[],
  { floor, scale }: Pick<Reference, 'floor' | 'scale'>,
): number | undefined {
  const points: [number, number][] = [];
  for (const { step, steps, error = Infinity } of trials) {
    const rounding = Math.max(floor, Number.EPSILON * scale * Math.sqrt(steps));
    if (error < 20 * rounding) break;
    const point: [number, number] = [Math.log(step), Math.log(error)];
    const last = points.at(-1);
    const hasStalled = last && last[1] - point[1] < 0.25 * (last[0] - point[0]);
    if (hasStalled && error < ERRORS.rounding * scale) break;
    if (hasStalled || error > ERRORS.coarse * scale) points.length = 0;
    if (error <= ERRORS.coarse * scale) points.push(point);
  }
  const [first, last] = [points.at(-3) ?? points[0], points[points.length - 1]];
  return points.length > 1 ? (first[1] - last[1]) / (first[0] - last[0]) : undefined;
}
