import { identity, timesTransposed } from '../dense';
import { fromDense, multiplyAccurately } from '../sparse';
import { tabulate } from '../vector';
import { normalise } from './balance';
import { diagonaliseByJacobi } from './jacobi';
import { diagonaliseByQr } from './tridiagonal';

export interface SymmetricEigensystem {
  /** In ascending order. */
  readonly values: Float64Array;
  /** Row k is the eigenvector of eigenvalue k. The rows are orthonormal. */
  readonly vectors: Float64Array;
}

/** out = A x, for two different vectors. */
export type Operator = (x: Float64Array, out: Float64Array) => void;

/** Up to this order Jacobi's method, which costs about five times as much as QR, takes under a millisecond or two. */
const ALWAYS_BY_JACOBI = 24;

/** QR with one refinement errs by eps^2 times the largest eigenvalue, which is nothing until the range is this wide. */
const GRADED = 1e8;

/** Within this range of eigenvalues, rounding of the largest costs the smallest less than two digits. */
const NARROW = 64;

function diagonalOf(a: Float64Array, n: number): Float64Array {
  return new Float64Array(n).map((_, i) => a[i * n + i]);
}

function spansMoreThan(ratio: number, values: Float64Array): boolean {
  const sizes = values.map(Math.abs).sort();
  return sizes[sizes.length - 1] > ratio * sizes[0];
}

function sorted(values: Float64Array, rows: Float64Array): SymmetricEigensystem {
  const n = values.length;
  const order = tabulate(n, (k) => k).sort((i, j) => values[i] - values[j]);
  const vectors = new Float64Array(n * n);
  order.forEach((from, k) => vectors.set(rows.subarray(from * n, (from + 1) * n), k * n));
  return { values: Float64Array.from(order, (k) => values[k]), vectors };
}

/**
 * Improves approximate eigenvectors V by diagonalising V^T A V. Large entries of A that cancel in a slow mode, as a
 * penalty's do, cancel within `multiply`, so the result is as accurate as that is. What is left is graded.
 */
export function refineEigensystem(
  { values, vectors }: SymmetricEigensystem,
  multiply: Operator,
): SymmetricEigensystem | undefined {
  const n = values.length;
  const images = new Float64Array(n * n);
  for (let k = 0; k < n; k++) multiply(vectors.subarray(k * n, (k + 1) * n), images.subarray(k * n, (k + 1) * n));
  const projected = timesTransposed(images, vectors, n);
  // Of two entries that are equal on paper, the one from the smaller image has less rounding.
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const at = Math.abs(values[i]) < Math.abs(values[j]) ? i * n + j : j * n + i;
      projected[i * n + j] = projected[j * n + i] = projected[at];
    }
  }
  const axes = vectors.slice();
  if (!projected.every(Number.isFinite) || !diagonaliseByJacobi(projected, n, axes, false)) return undefined;
  return sorted(diagonalOf(projected, n), axes);
}

/** The eigensystem with each eigenvalue to the rounding of the entries that make it, which may cancel. */
export function unrefinedEigensystem(a: Float64Array, n: number): SymmetricEigensystem | undefined {
  if (!a.every(Number.isFinite)) return undefined;
  const work = a.slice();
  const unit = normalise(work);
  const axes = identity(n);
  const diagonal = diagonalOf(a, n).filter((entry) => entry !== 0);
  const byJacobi = n <= ALWAYS_BY_JACOBI || spansMoreThan(GRADED, diagonal);
  if (!(byJacobi ? diagonaliseByJacobi(work, n, axes, true) : diagonaliseByQr(work, n, axes))) return undefined;
  return sorted(
    diagonalOf(work, n).map((value) => unit * value),
    axes,
  );
}

/**
 * Of a symmetric matrix, given row by row, with small eigenvalues as accurate for their size as large ones.
 * Nothing if an entry is not finite or the iteration does not converge.
 */
export function symmetricEigensystem(a: Float64Array, n: number): SymmetricEigensystem | undefined {
  const rough = unrefinedEigensystem(a, n);
  if (!rough || !spansMoreThan(NARROW, rough.values)) return rough;
  const sparse = fromDense(a, n);
  return refineEigensystem(rough, (x, out) => multiplyAccurately(sparse, x, out));
}
