import { rotateRows } from '../dense';
import { reduceToHessenberg } from './householder';

/** Wilkinson's shift converges cubically, in two or three steps for an eigenvalue. */
const MOST_STEPS = 60;

/**
 * Leaves the eigenvalues of the symmetric a on its diagonal, each within rounding of the largest, by reduction to three
 * diagonals and implicit QR steps (Golub and Van Loan, algorithm 8.3.3). The rows of `axes` become the eigenvectors.
 */
export function diagonaliseByQr(a: Float64Array, n: number, axes: Float64Array): boolean {
  reduceToHessenberg(a, n, axes);
  const on = new Float64Array(n).map((_, i) => a[i * n + i]);
  const beside = new Float64Array(n - 1).map((_, i) => a[(i + 1) * n + i]);
  const norm = on.reduce((most, entry, i) => Math.max(most, Math.abs(entry), Math.abs(beside[i] ?? 0)), 0);
  for (let high = n - 1, steps = 0; high > 0;) {
    let low = high;
    while (low > 0 && Math.abs(beside[low - 1]) > (Number.EPSILON / 4) * norm) low--;
    if (low === high) {
      high--;
      steps = 0;
      continue;
    }
    if (++steps > MOST_STEPS) return false;
    const half = (on[high - 1] - on[high]) / 2;
    const shift = on[high] - beside[high - 1] ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, beside[high - 1]));
    let x = on[low] - shift;
    let bulge = beside[low];
    for (let k = low; k < high; k++) {
      const length = Math.hypot(x, bulge);
      const c = length === 0 ? 1 : x / length;
      const s = length === 0 ? 0 : -bulge / length;
      if (k > low) beside[k - 1] = length;
      const mixed = s * (on[k] - on[k + 1]) + 2 * c * beside[k];
      on[k] -= s * mixed;
      on[k + 1] += s * mixed;
      x = beside[k] = c * mixed - beside[k];
      if (k + 1 < high) {
        bulge = -s * beside[k + 1];
        beside[k + 1] *= c;
      }
      rotateRows(axes, n, k, k + 1, c, s);
    }
  }
  on.forEach((value, i) => (a[i * n + i] = value));
  return true;
}
