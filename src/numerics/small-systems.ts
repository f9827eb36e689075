// Dense matrices of any shape, stored row by row, with their right-hand sides as further columns.

import { maxNorm, swap, tabulate } from './vector';

/** Makes the first `count` columns upper triangular by Householder reflections of the first `rows` rows. */
export function triangularise(a: Float64Array, rows: number, width: number, count: number): void {
  for (let k = 0; k < Math.min(count, rows - 1); k++) {
    let square = 0;
    for (let i = k; i < rows; i++) square += a[i * width + k] ** 2;
    if (square === 0) continue;
    const top = a[k * width + k];
    const diagonal = top > 0 ? -Math.sqrt(square) : Math.sqrt(square);
    a[k * width + k] = top - diagonal;
    const factor = 1 / (square - top * diagonal);
    for (let j = k + 1; j < width; j++) {
      let sum = 0;
      for (let i = k; i < rows; i++) sum += a[i * width + k] * a[i * width + j];
      sum *= factor;
      for (let i = k; sum !== 0 && i < rows; i++) a[i * width + j] -= sum * a[i * width + k];
    }
    for (let i = k; i < rows; i++) a[i * width + k] = i === k ? diagonal : 0;
  }
}

/** The factors of a = Q R, for `count` columns of n numbers: Q transposed, and R in the first rows of the second. */
export function orthogonalFactors(a: Float64Array, n: number, count: number): [Float64Array, Float64Array] {
  const width = count + n;
  const joined = new Float64Array(n * width);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < count; j++) joined[i * width + j] = a[i * count + j];
    joined[i * width + count + i] = 1;
  }
  triangularise(joined, n, width, count);
  return [block(joined, width, [0, n], [count, width]), block(joined, width, [0, n], [0, count])];
}

/** Some rows and columns, each from one up to another. */
export function block(
  a: Float64Array,
  width: number,
  [top, bottom]: readonly number[],
  [left, right]: readonly number[],
): Float64Array {
  const part = new Float64Array((bottom - top) * (right - left));
  for (let i = top, at = 0; i < bottom; i++) for (let j = left; j < right; j++) part[at++] = a[i * width + j];
  return part;
}

/** Replaces the columns after the first n by the solutions, by elimination with partial pivoting. */
export function solveInPlace(a: Float64Array, n: number, width: number): void {
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(a[i * width + k]) > Math.abs(a[best * width + k])) best = i;
    for (let j = k; best !== k && j < width; j++) swap(a, k * width + j, best * width + j);
    for (let i = k + 1; i < n; i++) subtractRow(a, width, i, k, a[i * width + k] / a[k * width + k], k + 1);
  }
  for (let k = n - 1; k >= 0; k--) {
    for (let j = n; j < width; j++) a[k * width + j] /= a[k * width + k];
    for (let i = 0; i < k; i++) subtractRow(a, width, i, k, a[i * width + k], n);
  }
}

function subtractRow(
  a: Float64Array,
  width: number,
  target: number,
  source: number,
  factor: number,
  from: number,
): void {
  for (let j = from; factor !== 0 && j < width; j++) a[target * width + j] -= factor * a[source * width + j];
}

/** Beside the size of its row, which by default is the largest entry, a pivot below this is taken for zero. */
const NEGLIGIBLE = 1e-11;

/**
 * The solution for each column after the first n, and the vector that the matrix comes nearest to taking to zero.
 * With complete pivoting, an unknown that the equations do not decide, as on a family of solutions, is left at 0.
 */
export function solveAnyRank(
  a: Float64Array,
  n: number,
  width: number,
  rowSizes?: Float64Array,
): { solutions: Float64Array[]; nullVector: Float64Array } {
  const order = tabulate(n, (column) => column);
  for (let i = 0; i < n; i++) {
    const size = rowSizes?.[i] ?? (maxNorm(a.subarray(i * width, i * width + n)) || 1);
    for (let j = 0; j < width; j++) a[i * width + j] /= size;
  }
  let rank = 0;
  for (; rank < n; rank++) {
    let [row, column] = [rank, rank];
    for (let i = rank; i < n; i++) {
      for (let j = rank; j < n; j++)
        if (Math.abs(a[i * width + j]) > Math.abs(a[row * width + column])) [row, column] = [i, j];
    }
    if (Math.abs(a[row * width + column]) < NEGLIGIBLE) break;
    for (let j = 0; j < width; j++) swap(a, rank * width + j, row * width + j);
    for (let i = 0; i < n; i++) swap(a, i * width + rank, i * width + column);
    [order[rank], order[column]] = [order[column], order[rank]];
    for (let i = rank + 1; i < n; i++)
      subtractRow(a, width, i, rank, a[i * width + rank] / a[rank * width + rank], rank + 1);
  }
  const solved = (column: number, count: number): Float64Array => {
    const x = new Float64Array(n);
    for (let i = count - 1; i >= 0; i--) {
      let sum = a[i * width + column];
      for (let j = i + 1; j < count; j++) sum -= a[i * width + j] * x[order[j]];
      x[order[i]] = sum / a[i * width + i];
    }
    return x;
  };
  const free = Math.min(rank, n - 1);
  const nullVector = solved(free, free);
  nullVector[order[free]] = -1;
  return { solutions: tabulate(width - n, (at) => solved(n + at, rank)), nullVector };
}
