import { entryAt, forEachEntry, type SparseMatrix } from './sparse';
import { dotProduct, maxNorm, scattered } from './vector';

/** A rectangle that holds the eigenvalues: real parts from `low` to `high`, imaginary parts up to `skew` in size. */
export interface SpectrumBounds {
  readonly low: number;
  readonly high: number;
  readonly skew: number;
}

const LANCZOS_STEPS = 150;

/** The tridiagonal matrix of Lanczos's method on the symmetric part. Its extreme eigenvalues need no orthogonalising. */
function lanczos(matrix: SparseMatrix): { diagonal: number[]; beside: number[] } {
  const diagonal: number[] = [];
  const beside: number[] = [];
  let previous = new Float64Array(matrix.size);
  let current = previous.map((_, i) => scattered(i) - 0.5);
  let length = Math.sqrt(dotProduct(current, current));
  while (diagonal.length < LANCZOS_STEPS && length > 0) {
    const unit = current.map((value) => value / length);
    const next = previous.map((value) => -length * value);
    forEachEntry(matrix, (row, column, value) => {
      next[row] += (value / 2) * unit[column];
      next[column] += (value / 2) * unit[row];
    });
    const alpha = dotProduct(next, unit);
    beside.push(diagonal.length === 0 ? 0 : length);
    diagonal.push(alpha);
    [previous, current] = [unit, next.map((value, i) => value - alpha * unit[i])];
    length = Math.sqrt(dotProduct(current, current));
  }
  return { diagonal, beside };
}

/** Bendixson's bounds. Gershgorin's discs would reach far below zero for many a definite matrix. */
export function spectrumBounds(matrix: SparseMatrix): SpectrumBounds {
  const { diagonal, beside } = lanczos(matrix);
  const reach = Math.max(...diagonal.map(Math.abs)) + 2 * Math.max(...beside);
  // Sturm: the number of negative pivots of T - x is the number of eigenvalues below x.
  const countBelow = (x: number): number => {
    let pivot = 1;
    return diagonal.filter((alpha, i) => (pivot = alpha - x - beside[i] ** 2 / pivot) < 0).length;
  };
  const eigenvalue = (rank: number): number => {
    let [low, high] = [-reach, reach];
    for (let round = 0; round < 50; round++) {
      const middle = (low + high) / 2;
      if (countBelow(middle) >= rank) high = middle;
      else low = middle;
    }
    return low;
  };
  const [low, high] = [eigenvalue(1), eigenvalue(diagonal.length)];
  // Lanczos approaches both ends from inside, like 1 / steps^2.
  const margin = (high - low) * (2 / LANCZOS_STEPS) ** 2;

  const skewSums = new Float64Array(matrix.size);
  forEachEntry(matrix, (row, column, value) => {
    const mirrored = entryAt(matrix, column, row);
    skewSums[row] += Math.abs(value - mirrored) / 2;
    if (mirrored === 0) skewSums[column] += Math.abs(value) / 2;
  });
  return { low: low - margin, high: high + 50 * margin, skew: maxNorm(skewSums) };
}
