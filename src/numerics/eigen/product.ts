import { identity, product, timesTransposed } from '../dense';
import { block, orthogonalFactors } from '../small-systems';
import { maxNorm, tabulate } from '../vector';
import { eigenvalues } from './eigenvalues';

/** An eigenvalue as the logarithm of its magnitude and its angle, so that none overflows or underflows. */
export interface PolarValue {
  readonly log: number;
  readonly angle: number;
}

/** Eigenvalues whose magnitudes lie within this factor are found from one explicit product. */
const SPREAD = Math.log(1e4);
const DECOUPLED = 1e-13;
const MOST_CYCLES = 40;

/**
 * The eigenvalues of the product of some matrices of order n, the first of which acts first, each to its own relative
 * accuracy. Orthogonal iteration round the cycle brings the factors to the periodic Schur form as far as the gaps in
 * the spectrum go, and only the diagonal blocks are multiplied (Bojanczyk, Golub and Van Dooren 1992).
 */
export function productEigenvalues(factors: readonly Float64Array[], n: number): PolarValue[] | undefined {
  if (n === 0) return [];
  let basis = identity(n);
  for (let cycle = 1; ; cycle++) {
    const first = basis;
    const triangles = factors.map((factor) => {
      let triangle: Float64Array;
      [basis, triangle] = orthogonalFactors(timesTransposed(factor, basis, n), n, n);
      return triangle;
    });
    const closure = timesTransposed(first, basis, n);
    const logs = tabulate(n, (i) =>
      triangles.reduce((sum, r) => sum + Math.log(Math.abs(r[i * n + i]) || Number.MIN_VALUE), 0),
    );
    const cuts = tabulate(n + 1, (k) => k).filter((k) => maxNorm(block(closure, n, [k, n], [0, k])) < DECOUPLED);
    const clusters = cuts.slice(1).map((end, at) => [cuts[at], end]);
    const isNarrow = ([from, to]: number[]): boolean =>
      Math.max(...logs.slice(from, to)) - Math.min(...logs.slice(from, to)) < SPREAD;
    if (!logs.every(Number.isFinite)) return undefined;
    if (cycle < MOST_CYCLES && !clusters.every(isNarrow)) continue;
    const found = clusters.map((cluster) =>
      clusterValues(
        [...triangles, closure].map((r) => block(r, n, cluster, cluster)),
        cluster[1] - cluster[0],
      ),
    );
    return found.every((values) => values !== undefined) ? found.flat() : undefined;
  }
}

function clusterValues(blocks: readonly Float64Array[], n: number): PolarValue[] | undefined {
  let [whole, log] = [identity(n), 0];
  for (const one of blocks) {
    whole = product(one, whole, n);
    const size = maxNorm(whole) || Number.MIN_VALUE;
    for (let at = 0; at < whole.length; at++) whole[at] /= size;
    log += Math.log(size);
  }
  const spectrum = eigenvalues(whole, n);
  return (
    spectrum &&
    tabulate(n, (i) => ({
      log: log + Math.log(Math.hypot(spectrum.real[i], spectrum.imaginary[i])),
      angle: Math.atan2(spectrum.imaginary[i], spectrum.real[i]),
    }))
  );
}
