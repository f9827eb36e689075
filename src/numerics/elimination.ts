import { swap } from './vector';

/** A pivot that cancellation has made this much smaller than the entries it came from is rounding noise. */
const SINGULAR = 2 ** -48;

/**
 * Solves matrix X = right into `out` by Gaussian elimination with scaled pivoting; NaN if the matrix is singular.
 * It runs inside right-hand sides, so it works in the given space: 2 n^2 + n numbers.
 */
export function eliminate(matrix: Float64Array, right: Float64Array, out: Float64Array, space: Float64Array): void {
  const n = Math.sqrt(matrix.length);
  const width = right.length / n;
  const [sizes, scales] = [n * n, 2 * n * n];
  out.set(right);
  space.set(matrix);
  space.fill(0, scales);
  for (let at = 0; at < n * n; at++) {
    const scale = scales + Math.floor(at / n);
    space[sizes + at] = Math.abs(matrix[at]);
    space[scale] = Math.max(space[scale], space[sizes + at]);
  }
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) {
      const isBetter =
        Math.abs(space[i * n + k]) / space[scales + i] > Math.abs(space[best * n + k]) / space[scales + best];
      if (isBetter) best = i;
    }
    swapRows(space, k * n, best * n, n);
    swapRows(space, sizes + k * n, sizes + best * n, n);
    swapRows(space, scales + k, scales + best, 1);
    swapRows(out, k * width, best * width, width);
    const pivot = space[k * n + k];
    if (!(Math.abs(pivot) > SINGULAR * space[sizes + k * n + k])) return void out.fill(NaN, 0, right.length);
    for (let i = k + 1; i < n; i++) {
      const factor = space[i * n + k] / pivot;
      subtract(space, i * n + k, k * n + k, n - k, factor);
      subtract(space, sizes + i * n + k, sizes + k * n + k, n - k, -Math.abs(factor));
      subtract(out, i * width, k * width, width, factor);
    }
  }
  for (let k = n - 1; k >= 0; k--) {
    for (let j = 0; j < width; j++) out[k * width + j] /= space[k * n + k];
    for (let i = 0; i < k; i++) subtract(out, i * width, k * width, width, space[i * n + k]);
  }
}

function swapRows(array: Float64Array, a: number, b: number, count: number): void {
  for (let at = 0; a !== b && at < count; at++) swap(array, a + at, b + at);
}

function subtract(array: Float64Array, target: number, source: number, count: number, factor: number): void {
  for (let at = 0; factor !== 0 && at < count; at++) array[target + at] -= factor * array[source + at];
}
