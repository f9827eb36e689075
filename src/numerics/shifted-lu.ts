import type { Sparsity } from './minimum-degree';
import type { SparseMatrix } from './sparse';
import { NO_VECTOR, swap } from './vector';

export { analyseSparsity, type Sparsity } from './minimum-degree';

/**
 * Step k of an elimination takes row `rows[k]` and has the entries from `start[k]` up to `start[k + 1]`: first the
 * multipliers of earlier steps, whose index is the step; at `pivotAt[k]` the pivot's reciprocal; then the rest of the
 * row over the pivot. The index of those two kinds is the column.
 */
export interface Factors {
  readonly rows: Int32Array;
  readonly start: Int32Array;
  readonly pivotAt: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** With `masses`, which has a value for each entry, the shift multiplies those and not the identity. */
export type Pencil = SparseMatrix & { readonly masses?: Float64Array };

/** A pivot may be this much smaller than the largest entry of its row. Each such step can cost that many digits. */
const THRESHOLD = 1e-2;

/**
 * Sparse factors of (re + i im) I - J, for any J of one pattern. Elimination goes row by row, with threshold pivoting
 * within the row. The pivots and the fill of the last factorisation are used again up to the first pivot that has
 * become too small, as in KLU (Davis and Palamadai Natarajan 2010), so as a rule nothing is searched or allocated.
 */
export class ShiftedLU implements Factors {
  /** Of a real matrix. */
  determinantSign = 1;
  readonly rows: Int32Array;
  readonly start: Int32Array;
  readonly pivotAt: Int32Array;
  indices: Int32Array;
  values: Float64Array;
  private imaginary: Float64Array;
  private readonly size: number;
  /** The step that eliminates each column, and the reverse. */
  private readonly stepOf: Int32Array;
  private readonly columnOf: Int32Array;
  private permutationSign = 1;
  /** The steps whose patterns are known. */
  private known = 0;
  private readonly marks: Uint8Array;
  /** The row in hand. It is zero between rows. */
  private readonly rowRe: Float64Array;
  private readonly rowIm: Float64Array;
  private readonly forwardRe: Float64Array;
  private readonly forwardIm: Float64Array;

  constructor(
    { size, order, solveWork }: Sparsity,
    private readonly isComplex: boolean,
  ) {
    const imaginaryPart = (length: number): Float64Array => (isComplex ? new Float64Array(length) : NO_VECTOR);
    this.size = size;
    this.rows = order;
    this.start = new Int32Array(size + 1);
    this.pivotAt = new Int32Array(size);
    this.indices = new Int32Array(solveWork);
    this.values = new Float64Array(solveWork);
    this.imaginary = imaginaryPart(solveWork);
    this.columnOf = order.slice();
    this.stepOf = new Int32Array(size);
    order.forEach((column, step) => (this.stepOf[column] = step));
    this.marks = new Uint8Array(size);
    [this.rowRe, this.forwardRe] = [new Float64Array(size), new Float64Array(size)];
    [this.rowIm, this.forwardIm] = [imaginaryPart(size), imaginaryPart(size)];
  }

  /** `scales[i]` is the size of component i, and positive. False if the matrix is singular or not finite. */
  factor(J: Pencil, re: number, im: number, scales: Float64Array): boolean {
    return this.isComplex ? this.factorComplex(J, re, im, scales) : this.factorReal(J, re, scales);
  }

  /** Replaces the right-hand side by the solution. A complex matrix needs both parts. */
  solve(re: Float64Array, im?: Float64Array): void {
    if (this.isComplex) return this.solveComplex(re, im!);
    this.solveReal(re);
    if (im) this.solveReal(im);
  }

  private factorReal(
    { rowStart, columns, values: entries, masses }: Pencil,
    shift: number,
    scales: Float64Array,
  ): boolean {
    const { size, rows, start, pivotAt, rowRe: row } = this;
    let sign = 1;
    for (let k = 0; k < size; k++) {
      const i = rows[k];
      if (k === this.known) this.findPattern(rowStart, columns);
      const { indices, values } = this;
      const pivot = pivotAt[k];
      const end = start[k + 1];
      for (let at = rowStart[i], last = rowStart[i + 1]; at < last; at++) row[columns[at]] = -entries[at];
      if (!masses) row[i] += shift;
      for (let at = rowStart[i]; masses && at < rowStart[i + 1]; at++) row[columns[at]] += shift * masses[at];
      for (let at = start[k]; at < pivot; at++) {
        const step = indices[at];
        const first = pivotAt[step];
        const multiplier = (values[at] = row[indices[first]]);
        row[indices[first]] = 0;
        for (let u = first + 1, last = start[step + 1]; u < last; u++) row[indices[u]] -= multiplier * values[u];
      }
      let largest = 0;
      for (let at = pivot; at < end; at++) {
        const column = indices[at];
        largest = Math.max(largest, Math.abs((values[at] = row[column])) * scales[column]);
        row[column] = 0;
      }
      if (!(largest > 0 && largest < Infinity)) return false;
      if (Math.abs(values[pivot]) * scales[indices[pivot]] < THRESHOLD * largest) this.changePivot(k, scales, largest);
      const reciprocal = (values[pivot] = 1 / values[pivot]);
      if (reciprocal < 0) sign = -sign;
      for (let at = pivot + 1; at < end; at++) values[at] *= reciprocal;
    }
    this.determinantSign = sign * this.permutationSign;
    return true;
  }

  private factorComplex(J: Pencil, shiftRe: number, shiftIm: number, scales: Float64Array): boolean {
    const { rowStart, columns, values: entries, masses } = J;
    const { size, rows, start, pivotAt, rowRe, rowIm } = this;
    for (let k = 0; k < size; k++) {
      const i = rows[k];
      if (k === this.known) this.findPattern(rowStart, columns);
      const { indices, values: re, imaginary: im } = this;
      const pivot = pivotAt[k];
      const end = start[k + 1];
      for (let at = rowStart[i], last = rowStart[i + 1]; at < last; at++) rowRe[columns[at]] = -entries[at];
      if (!masses) {
        rowRe[i] += shiftRe;
        rowIm[i] = shiftIm;
      }
      for (let at = rowStart[i]; masses && at < rowStart[i + 1]; at++) {
        rowRe[columns[at]] += shiftRe * masses[at];
        rowIm[columns[at]] = shiftIm * masses[at];
      }
      for (let at = start[k]; at < pivot; at++) {
        const step = indices[at];
        const first = pivotAt[step];
        const x = (re[at] = rowRe[indices[first]]);
        const y = (im[at] = rowIm[indices[first]]);
        rowRe[indices[first]] = rowIm[indices[first]] = 0;
        for (let u = first + 1, last = start[step + 1]; u < last; u++) {
          const column = indices[u];
          rowRe[column] -= x * re[u] - y * im[u];
          rowIm[column] -= x * im[u] + y * re[u];
        }
      }
      let largest = 0;
      for (let at = pivot; at < end; at++) {
        const column = indices[at];
        const magnitude = Math.abs((re[at] = rowRe[column])) + Math.abs((im[at] = rowIm[column]));
        largest = Math.max(largest, magnitude * scales[column]);
        rowRe[column] = rowIm[column] = 0;
      }
      if (!(largest > 0 && largest < Infinity)) return false;
      if (this.magnitudeAt(pivot) * scales[indices[pivot]] < THRESHOLD * largest) this.changePivot(k, scales, largest);
      // Scaled first, so that the square does not overflow.
      const scale = 1 / this.magnitudeAt(pivot);
      const a = re[pivot] * scale;
      const b = im[pivot] * scale;
      const over = scale / (a * a + b * b);
      const x = (re[pivot] = a * over);
      const y = (im[pivot] = -b * over);
      for (let at = pivot + 1; at < end; at++) {
        const before = re[at];
        re[at] = x * before - y * im[at];
        im[at] = x * im[at] + y * before;
      }
    }
    return true;
  }

  private solveReal(x: Float64Array): void {
    const { size, rows, start, pivotAt, indices, values, forwardRe: forward } = this;
    for (let k = 0; k < size; k++) {
      const pivot = pivotAt[k];
      let sum = x[rows[k]];
      for (let at = start[k]; at < pivot; at++) sum -= values[at] * forward[indices[at]];
      forward[k] = sum * values[pivot];
    }
    for (let k = size - 1; k >= 0; k--) {
      const pivot = pivotAt[k];
      let sum = forward[k];
      for (let at = pivot + 1, end = start[k + 1]; at < end; at++) sum -= values[at] * x[indices[at]];
      x[indices[pivot]] = sum;
    }
  }

  private solveComplex(xRe: Float64Array, xIm: Float64Array): void {
    const { size, rows, start, pivotAt, indices, values: re, imaginary: im, forwardRe, forwardIm } = this;
    for (let k = 0; k < size; k++) {
      const pivot = pivotAt[k];
      let a = xRe[rows[k]];
      let b = xIm[rows[k]];
      for (let at = start[k]; at < pivot; at++) {
        const step = indices[at];
        a -= re[at] * forwardRe[step] - im[at] * forwardIm[step];
        b -= re[at] * forwardIm[step] + im[at] * forwardRe[step];
      }
      forwardRe[k] = a * re[pivot] - b * im[pivot];
      forwardIm[k] = a * im[pivot] + b * re[pivot];
    }
    for (let k = size - 1; k >= 0; k--) {
      const pivot = pivotAt[k];
      let a = forwardRe[k];
      let b = forwardIm[k];
      for (let at = pivot + 1, end = start[k + 1]; at < end; at++) {
        const column = indices[at];
        a -= re[at] * xRe[column] - im[at] * xIm[column];
        b -= re[at] * xIm[column] + im[at] * xRe[column];
      }
      xRe[indices[pivot]] = a;
      xIm[indices[pivot]] = b;
    }
  }

  private magnitudeAt(at: number): number {
    return Math.abs(this.values[at]) + (this.isComplex ? Math.abs(this.imaginary[at]) : 0);
  }

  /** The columns that the next row has or gains, in the order of their steps. Its present pivot counts among them. */
  private findPattern(rowStart: Int32Array, columns: Int32Array): void {
    const { start, pivotAt, stepOf, columnOf, marks } = this;
    const k = this.known++;
    const i = this.rows[k];
    let end = start[k];
    const include = (column: number): void => {
      if (marks[column]) return;
      marks[column] = 1;
      if (end === this.indices.length) this.grow();
      this.indices[end++] = stepOf[column];
    };
    include(i);
    include(columnOf[k]);
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) include(columns[at]);
    for (let at = start[k]; at < end; at++) {
      const step = this.indices[at];
      if (step < k) for (let u = pivotAt[step] + 1; u < start[step + 1]; u++) include(this.indices[u]);
    }
    const { indices } = this;
    indices.subarray(start[k], end).sort();
    for (let at = start[k]; at < end; at++) {
      const step = indices[at];
      marks[columnOf[step]] = 0;
      if (step === k) pivotAt[k] = at;
      if (step >= k) indices[at] = columnOf[step];
    }
    start[k + 1] = end;
  }

  /** Takes the diagonal if it is large enough, since the order was made for that, and else the largest entry. */
  private changePivot(k: number, scales: Float64Array, largest: number): void {
    const { indices, stepOf, columnOf } = this;
    const pivot = this.pivotAt[k];
    let best = -1;
    for (let at = pivot + 1; at < this.start[k + 1]; at++) {
      const share = (this.magnitudeAt(at) * scales[indices[at]]) / largest;
      if (indices[at] === this.rows[k] ? share > Math.sqrt(THRESHOLD) : best < 0 && share === 1) best = at;
    }
    const [before, after] = [indices[pivot], indices[best]];
    [indices[pivot], indices[best]] = [after, before];
    swap(this.values, pivot, best);
    if (this.isComplex) swap(this.imaginary, pivot, best);
    columnOf[(stepOf[before] = stepOf[after])] = before;
    columnOf[(stepOf[after] = k)] = after;
    this.permutationSign = -this.permutationSign;
    this.known = k + 1;
  }

  private grow(): void {
    const length = 2 * this.indices.length;
    const [indices, values] = [new Int32Array(length), new Float64Array(length)];
    const imaginary = new Float64Array(this.isComplex ? length : 0);
    indices.set(this.indices);
    values.set(this.values);
    imaginary.set(this.imaginary);
    [this.indices, this.values, this.imaginary] = [indices, values, imaginary];
  }
}
