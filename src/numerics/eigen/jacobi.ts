import { rotateRows } from '../dense';

/** Convergence is quadratic, and takes about ten sweeps. */
const MOST_SWEEPS = 60;

/** Whether a small turn of rows p and q would change any of their entries, however small that entry is. */
function changesAnEntry(axes: Float64Array, n: number, p: number, q: number, angle: number): boolean {
  const ratio = Math.abs(angle) / Number.EPSILON;
  for (let i = 0; i < n; i++) {
    const x = Math.abs(axes[p * n + i]);
    const y = Math.abs(axes[q * n + i]);
    if (ratio * x > y || ratio * y > x) return true;
  }
  return false;
}

/**
 * Diagonalises the symmetric a by Jacobi's rotations, which the rows of `axes` follow. An entry counts as small beside
 * its own two diagonal entries, so the small eigenvalues of a graded matrix keep their digits in any order of the rows
 * (Demmel and Veselic 1992). With `entrywise`, the small entries of the eigenvectors keep theirs too.
 */
export function diagonaliseByJacobi(a: Float64Array, n: number, axes: Float64Array, entrywise: boolean): boolean {
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let isDiagonal = true;
    let hasTurned = false;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const off = a[p * n + q];
        if (off === 0) continue;
        const first = a[p * n + p];
        const second = a[q * n + q];
        const angle = off / (second - first);
        if (Math.abs(off) > Number.EPSILON * Math.sqrt(Math.abs(first)) * Math.sqrt(Math.abs(second))) {
          isDiagonal = false;
        } else if (!(entrywise && Math.abs(angle) < 1e-3 && changesAnEntry(axes, n, p, q, angle))) continue;
        hasTurned = true;
        const tangent = Math.abs(angle) > 1e16 ? Math.sign(angle) : angle / (0.5 + Math.sqrt(0.25 + angle * angle));
        const cosine = 1 / Math.sqrt(1 + tangent * tangent);
        rotateRows(a, n, p, q, cosine, tangent * cosine);
        rotateRows(axes, n, p, q, cosine, tangent * cosine);
        a[p * n + p] = first - tangent * off;
        a[q * n + q] = second + tangent * off;
        a[p * n + q] = a[q * n + p] = 0;
        for (let i = 0; i < n; i++) {
          a[i * n + p] = a[p * n + i];
          a[i * n + q] = a[q * n + i];
        }
      }
    }
    if (!hasTurned || (isDiagonal && sweep === MOST_SWEEPS - 1)) return true;
  }
  return false;
}
