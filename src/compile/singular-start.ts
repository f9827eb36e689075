import { eliminate } from '../numerics/elimination';
import { forEachEntry } from '../numerics/sparse';
import { NO_VECTOR } from '../numerics/vector';
import { withEvaluate } from './replace';
import type { Field } from './system';

/** The distances from the start shrink by 4 at a time, down to 1e-24 of the time range. */
const LEVELS = 40;
const RATIO = 4;
const MOST_EXTRAPOLATIONS = 6;
/** A limit must be known to this part of the values that lead to it. */
const SETTLED = 1e-7;
/** Each level factors a full matrix. */
const MOST_COMPONENTS = 200;

/** The slope s = g(t + h, y + h s) of a step of the implicit Euler method, by Newton's method from a guess. */
function slopeOver(field: Field, t: number, y: Float64Array, h: number, guess: Float64Array): Float64Array {
  const n = y.length;
  let slope = guess;
  for (let round = 0; round < 2; round++) {
    const point = y.map((value, i) => value + h * slope[i]);
    const [residual, correction] = [new Float64Array(n), new Float64Array(n)];
    field.evaluate(t + h, point, NO_VECTOR, residual);
    slope.forEach((value, i) => (residual[i] -= value));
    const matrix = new Float64Array(n * n).map((_, at) => Number(at % (n + 1) === 0));
    forEachEntry(field.jacobian(t + h, point, NO_VECTOR).byPosition, (i, j, value) => (matrix[i * n + j] -= h * value));
    eliminate(matrix, residual, correction, new Float64Array(2 * n * n + n));
    slope = slope.map((value, i) => value + correction[i]);
  }
  return slope;
}

/** Ridders' method: the entry of a Richardson table that differs least from its neighbours. */
function limitOf(values: readonly number[]): number {
  let [best, leastError, row] = [NaN, Infinity, [] as number[]];
  let largest = 0;
  for (const value of values) {
    const next = [value];
    for (let k = 1; k <= Math.min(row.length, MOST_EXTRAPOLATIONS); k++) {
      next[k] = next[k - 1] + (next[k - 1] - row[k - 1]) / (RATIO ** k - 1);
      const error = Math.max(Math.abs(next[k] - next[k - 1]), Math.abs(next[k] - row[k - 1]));
      if (error < leastError) [best, leastError] = [next[k], error];
    }
    const isSettled = largest > 0 && leastError <= SETTLED * largest;
    // Closer still, cancellation takes over, as in (1 - cos(t))/t^2.
    if (isSettled && !(Math.abs(value - best) < Math.abs(row[0] - best))) return best;
    if (Number.isFinite(value) && leastError > SETTLED * largest) largest = Math.max(largest, Math.abs(value));
    row = next;
  }
  const last = values[values.length - 1];
  return Math.abs(last - best) <= SETTLED * largest && Math.abs(last - values[values.length - 2]) <= SETTLED * largest
    ? best
    : NaN;
}

/** y' at a start where its formula gives 0/0, as y'/t does: its limit along the solution, if it has one. */
export function slopeAtStart(field: Field, start: number, end: number, y: Float64Array): Float64Array | undefined {
  if (y.length > MOST_COMPONENTS) return undefined;
  const written = new Float64Array(y.length);
  field.evaluate(start, y, NO_VECTOR, written);
  if (written.some((value) => Math.abs(value) === Infinity)) return undefined;
  const guess = written.map((value) => value || 0);
  const slopes: Float64Array[] = [];
  for (let level = 1, h = (end - start) / RATIO; level <= LEVELS && start + h !== start; level++, h /= RATIO) {
    slopes.push(slopeOver(field, start, y, start + h - start, guess));
  }
  const limit = written.map((value, i) => (Number.isNaN(value) ? limitOf(slopes.map((slope) => slope[i])) : value));
  return limit.every(Number.isFinite) ? limit : undefined;
}

/** The field with these values in the place of NaN at the start. */
export function startingWith(field: Field, start: number, values: Float64Array): Field {
  return withEvaluate(field, (t, x, v, out) => {
    field.evaluate(t, x, v, out);
    if (t === start) for (let i = 0; i < out.length; i++) if (Number.isNaN(out[i])) out[i] = values[i];
  });
}
