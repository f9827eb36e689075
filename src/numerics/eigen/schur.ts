import { scattered } from '../vector';
import { makeReflector, reduceToHessenberg } from './householder';

/** A complex pair stands together, the one with the positive imaginary part first. */
export interface Spectrum {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

/** Two or three steps split off an eigenvalue as a rule, and a defective one takes some dozens. LAPACK allows 300. */
const MOST_STEPS = 300;
const STEPS_BETWEEN_EXCEPTIONAL_SHIFTS = 10;

/** Whether entry (k, k - 1) may be dropped. The second test spares small eigenvalues (Ahues and Tisseur 1997). */
function isNegligible(h: Float64Array, n: number, k: number, isStalled: boolean): boolean {
  const below = Math.abs(h[k * n + k - 1]);
  if (below < 1e-290) return true;
  const before = h[(k - 1) * n + k - 1];
  const after = h[k * n + k];
  let beside = Math.abs(before) + Math.abs(after);
  if (beside === 0 || isStalled) {
    beside += (k > 1 ? Math.abs(h[(k - 1) * n + k - 2]) : 0) + (k + 1 < n ? Math.abs(h[(k + 1) * n + k]) : 0);
  }
  if (below > Number.EPSILON * beside) return false;
  return isStalled || below * Math.abs(h[(k - 1) * n + k]) <= Number.EPSILON * Math.abs(after * (before - after));
}

/** Applies I - v v^T, of two or three entries, to the lines that start at `at` and follow `across` apart. */
function reflect(
  a: Float64Array,
  v: Float64Array,
  isTriple: boolean,
  at: number,
  across: number,
  along: number,
  count: number,
): void {
  const v0 = v[0];
  const v1 = v[1];
  const v2 = v[2];
  for (let done = 0; done < count; done++, at += along) {
    let sum = v0 * a[at] + v1 * a[at + across];
    if (isTriple) {
      sum += v2 * a[at + 2 * across];
      a[at + 2 * across] -= sum * v2;
    }
    a[at] -= sum * v0;
    a[at + across] -= sum * v1;
  }
}

/** The eigenvalues of the block at rows k and k + 1. A real pair is made triangular. */
function splitBlock(h: Float64Array, n: number, k: number, { real, imaginary }: Spectrum, axes?: Float64Array): void {
  const at = k * n + k;
  const [a, b, c, d] = [h[at], h[at + 1], h[at + n], h[at + n + 1]];
  const half = (a - d) / 2;
  const discriminant = half * half + b * c;
  if (discriminant < 0) {
    real[k] = real[k + 1] = d + half;
    imaginary[k] = Math.sqrt(-discriminant);
    imaginary[k + 1] = -imaginary[k];
    return;
  }
  const offset = half + (half < 0 ? -1 : 1) * Math.sqrt(discriminant);
  const correction = offset === 0 ? 0 : (b * c) / offset;
  real[k] = a + correction;
  real[k + 1] = d - correction;
  if (!axes) return;
  const v = Float64Array.of(offset, c, 0);
  makeReflector(v, 0, 2);
  reflect(h, v, false, at, n, 1, n - k);
  reflect(h, v, false, k, 1, n, k + 2);
  reflect(axes, v, false, k * n, n, 1, n);
  [h[at], h[at + n], h[at + n + 1]] = [real[k], 0, real[k + 1]];
}

/** One implicit double-shift QR step on rows `low` to `high` (Golub and Van Loan, algorithm 7.5.1). */
function francisStep(h: Float64Array, n: number, low: number, high: number, step: number, axes?: Float64Array): void {
  const corner = (high - 1) * n + high - 1;
  // The shifts are the roots of (z - a)(z - d) = bc.
  let a = h[corner];
  let d = h[corner + n + 1];
  let bc = h[corner + 1] * h[corner + n];
  if (step % STEPS_BETWEEN_EXCEPTIONAL_SHIFTS === 0) {
    // Shifts that are never the same twice break the cycles in which symmetric spectra hold the usual ones.
    const size = Math.abs(h[corner + n]) + Math.abs(h[corner - 1]);
    a = d += size * (0.5 + scattered(step));
    bc = -size * size * scattered(step + 1);
  }
  const top = low * n + low;
  const v = Float64Array.of(
    (h[top] - a) * (h[top] - d) - bc + h[top + 1] * h[top + n],
    h[top + n] * (h[top] - a + (h[top + n + 1] - d)),
    h[top + n] * h[top + 2 * n + 1],
  );
  const [firstRow, lastColumn] = axes ? [0, n - 1] : [low, high];
  for (let k = low; k < high; k++) {
    const isTriple = k + 2 <= high;
    const length = isTriple ? 3 : 2;
    const bulge = k * n + k - 1;
    for (let i = 0; k > low && i < length; i++) {
      v[i] = h[bulge + i * n];
      h[bulge + i * n] = 0;
    }
    const kept = makeReflector(v, 0, length);
    if (k > low) h[bulge] = kept;
    reflect(h, v, isTriple, k * n + k, n, 1, lastColumn - k + 1);
    reflect(h, v, isTriple, firstRow * n + k, 1, n, Math.min(k + 3, high) - firstRow + 1);
    if (axes) reflect(axes, v, isTriple, k * n, n, 1, n);
  }
}

/**
 * The eigenvalues of h, whose entries are at most about 1, or nothing if they do not converge. With `axes`, h becomes
 * the real Schur form, and the rows of `axes` follow the change of basis.
 */
export function reduceToSchur(h: Float64Array, n: number, axes?: Float64Array): Spectrum | undefined {
  reduceToHessenberg(h, n, axes);
  const spectrum = { real: new Float64Array(n), imaginary: new Float64Array(n) };
  for (let high = n - 1, steps = 0; high >= 0;) {
    let low = high;
    while (low > 0 && !isNegligible(h, n, low, steps > 3 * STEPS_BETWEEN_EXCEPTIONAL_SHIFTS)) low--;
    if (low > 0) h[low * n + low - 1] = 0;
    if (low < high - 1) {
      if (++steps > MOST_STEPS) return undefined;
      francisStep(h, n, low, high, steps, axes);
      continue;
    }
    if (low === high) spectrum.real[high] = h[high * n + high];
    else splitBlock(h, n, low, spectrum, axes);
    high = low - 1;
    steps = 0;
  }
  return spectrum;
}
