import { balance, normalise } from './balance';
import { reduceToSchur, type Spectrum } from './schur';

export type { Spectrum };

/**
 * The indices in groups that depend on each other, each group before those that it depends on, so that in this order
 * the matrix is block upper triangular (Kosaraju's strong components). Within a group the large diagonal entries come
 * first, which is the grading that the QR algorithm respects.
 */
export function irreducibleBlocks(a: Float64Array, n: number): number[][] {
  const search = (root: number, next: Int32Array, along: number, across: number, finished: number[]): number[] => {
    for (const path = next[root] === 0 ? [root] : []; path.length > 0;) {
      const i = path[path.length - 1];
      const j = next[i]++;
      if (j === n) finished.push(path.pop()!);
      else if (next[j] === 0 && a[i * along + j * across] !== 0) path.push(j);
    }
    return finished;
  };
  const [forward, backward] = [new Int32Array(n), new Int32Array(n)];
  const order: number[] = [];
  for (let root = n - 1; root >= 0; root--) search(root, forward, n, 1, order);
  const byDiagonal = (i: number, j: number): number => Math.abs(a[j * n + j]) - Math.abs(a[i * n + i]) || i - j;
  return order
    .reverse()
    .map((root) => search(root, backward, 1, n, []).sort(byDiagonal))
    .filter((block) => block.length > 0);
}

export function submatrix(a: Float64Array, n: number, indices: readonly number[]): Float64Array {
  const m = indices.length;
  const part = new Float64Array(m * m);
  for (let i = 0; i < m; i++) for (let j = 0; j < m; j++) part[i * m + j] = a[indices[i] * n + indices[j]];
  return part;
}

/** The eigenvalues of a real matrix, given row by row. Nothing if an entry is not finite or they do not converge. */
export function eigenvalues(a: Float64Array, n: number): Spectrum | undefined {
  if (!a.every(Number.isFinite)) return undefined;
  const [real, imaginary] = [new Float64Array(n), new Float64Array(n)];
  let found = 0;
  for (const block of irreducibleBlocks(a, n)) {
    const part = submatrix(a, n, block);
    balance(part, block.length);
    const unit = normalise(part);
    const spectrum = reduceToSchur(part, block.length);
    if (!spectrum) return undefined;
    for (let at = 0; at < block.length; at++, found++) {
      real[found] = unit * spectrum.real[at];
      imaginary[found] = unit * spectrum.imaginary[at];
    }
  }
  return { real, imaginary };
}
