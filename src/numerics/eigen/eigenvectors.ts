import { BandedLU } from '../banded-lu';
import { add, type Complex, divide, multiply, scale } from '../complex';
import { identity, infinityNorm, product } from '../dense';
import { balance, normalise } from './balance';
import { irreducibleBlocks, submatrix } from './eigenvalues';
import { reduceToSchur, type Spectrum } from './schur';

/** Complex vectors, one in each row. */
export interface ComplexRows {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

/** A = sum over k of lambda_k right_k left_k^T. The vectors of conjugate eigenvalues are conjugate. */
export interface Eigensystem extends Spectrum {
  /** Row k is the eigenvector of eigenvalue k. */
  readonly vectors: ComplexRows;
  /** Row k, times a vector and with no conjugate taken, is how much of eigenvector k that vector holds. */
  readonly inverse: ComplexRows;
  /** Of the eigenvectors in balanced units: the most that they magnify rounding. Huge or infinite if A is defective. */
  readonly condition: number;
}

/** Row k solves (T - lambda_k) x = 0. A complex pair has the real part in its first row, the imaginary in its second. */
function schurEigenvectors(t: Float64Array, n: number, { real, imaginary }: Spectrum): Float64Array {
  const rows = new Float64Array(n * n);
  const none = new Float64Array(n);
  for (let k = 0; k < n; k++) {
    if (imaginary[k] < 0) continue;
    const isPair = imaginary[k] > 0;
    const last = isPair ? k + 1 : k;
    const re = rows.subarray(k * n, (k + 1) * n);
    const im = isPair ? rows.subarray(last * n, (last + 1) * n) : none;
    const shifted = (i: number): Complex => [t[i * n + i] - real[k], -imaginary[k]];
    const known = (i: number, from: number): Complex => {
      let [x, y] = [0, 0];
      for (let j = from; j <= last; j++) {
        x -= t[i * n + j] * re[j];
        y -= t[i * n + j] * im[j];
      }
      return [x, y];
    };
    // An eigenvalue that stands twice is moved by its rounding.
    const least = Math.max(Number.EPSILON * Math.hypot(real[k], imaginary[k]), 1e-100);
    const over = (z: Complex, pivot: Complex, floor: number): Complex =>
      Math.hypot(...pivot) < floor ? scale(1 / floor, z) : divide(z, pivot);

    re[k] = 1;
    if (isPair) [re[last], im[last]] = scale(-1 / t[k * n + last], shifted(k));
    for (let i = k - 1; i >= 0; i--) {
      if (imaginary[i] === 0) [re[i], im[i]] = over(known(i, i + 1), shifted(i), least);
      else {
        const [a, b, c, d] = [shifted(i - 1), t[(i - 1) * n + i], t[i * n + i - 1], shifted(i)];
        const [f, g] = [known(i - 1, i + 1), known(i, i + 1)];
        const determinant = add(multiply(a, d), [-b * c, 0]);
        const floor = least * Math.abs(imaginary[i]);
        [re[i], im[i]] = over(add(multiply(a, g), scale(-c, f)), determinant, floor);
        i--;
        [re[i], im[i]] = over(add(multiply(d, f), scale(-b, g)), determinant, floor);
      }
      const size = Math.hypot(re[i], im[i]);
      for (let j = i; size > 1e20 && j <= last; j++) [re[j], im[j]] = [re[j] / size, im[j] / size];
    }
  }
  return rows;
}

/** The rows whose products with the given ones make the identity. */
function dualRows(rows: Float64Array, n: number): Float64Array {
  const lu = new BandedLU(n, n - 1);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) lu.add(i, j, rows[i * n + j]);
  lu.factor();
  const dual = identity(n);
  for (let k = 0; k < n; k++) lu.solve(dual.subarray(k * n, (k + 1) * n));
  return dual;
}

/** Of a real matrix, given row by row. Nothing if an entry is not finite or the eigenvalues do not converge. */
export function eigensystem(a: Float64Array, n: number): Eigensystem | undefined {
  if (!a.every(Number.isFinite)) return undefined;
  const order = irreducibleBlocks(a, n).flat();
  const t = submatrix(a, n, order);
  const scales = balance(t, n);
  const unit = normalise(t);
  const axes = identity(n);
  const spectrum = reduceToSchur(t, n, axes);
  if (!spectrum) return undefined;
  const { real, imaginary } = spectrum;
  const right = product(schurEigenvectors(t, n, spectrum), axes, n);
  for (let k = 0; k < n; k++) {
    if (imaginary[k] < 0) continue;
    normalise(right.subarray(k * n, (k + (imaginary[k] > 0 ? 2 : 1)) * n));
  }
  const left = dualRows(right, n);
  const condition = infinityNorm(right, n) * left.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);

  const [vectors, inverse] = [0, 1].map(() => ({ real: new Float64Array(n * n), imaginary: new Float64Array(n * n) }));
  for (let k = 0; k < n; k++) {
    const sign = Math.sign(imaginary[k]);
    const first = (sign < 0 ? k - 1 : k) * n;
    for (let i = 0; i < n; i++) {
      const at = k * n + order[i];
      vectors.real[at] = right[first + i] * scales[i];
      inverse.real[at] = left[first + i] / scales[i] / (sign === 0 ? 1 : 2);
      if (sign === 0) continue;
      vectors.imaginary[at] = sign * right[first + n + i] * scales[i];
      inverse.imaginary[at] = (-sign * left[first + n + i]) / scales[i] / 2;
    }
  }
  return {
    real: real.map((part) => part * unit),
    imaginary: imaginary.map((part) => part * unit),
    vectors,
    inverse,
    condition: condition < Infinity ? condition : Infinity,
  };
}
