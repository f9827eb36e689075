import { Matrix } from 'ml-matrix';
import { productError, sumError } from './rounding';

/** A square matrix in compressed rows. Within a row the columns ascend, and none stands twice. */
export interface SparseMatrix {
  readonly size: number;
  /** Row i holds the entries from `rowStart[i]` up to, but not including, `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

export function forEachEntry(matrix: SparseMatrix, visit: (row: number, column: number, value: number) => void): void {
  const { size, rowStart, columns, values } = matrix;
  for (let row = 0; row < size; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) visit(row, columns[at], values[at]);
  }
}

export function entryAt({ rowStart, columns, values }: SparseMatrix, row: number, column: number): number {
  let low = rowStart[row];
  let high = rowStart[row + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] === column) return values[middle];
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return 0;
}

/** out = matrix x. The two vectors must differ. */
export function multiplySparse(matrix: SparseMatrix, x: Float64Array, out: Float64Array): void {
  const { size, rowStart, columns, values } = matrix;
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) sum += values[at] * x[columns[at]];
    out[row] = sum;
  }
}

/** The same as if summed in twice the precision (Ogita, Rump and Oishi 2005), for terms that cancel. */
export function multiplyAccurately(matrix: SparseMatrix, x: Float64Array, out: Float64Array): void {
  const { size, rowStart, columns, values } = matrix;
  for (let row = 0; row < size; row++) {
    let sum = 0;
    let lost = 0;
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      const term = values[at] * x[columns[at]];
      lost += productError(values[at], x[columns[at]]) + sumError(sum, term);
      sum += term;
    }
    out[row] = sum + lost;
  }
}

/** The largest sum of magnitudes in a row, which bounds every eigenvalue. */
export function rowSumNorm(matrix: SparseMatrix): number {
  const sums = new Float64Array(matrix.size);
  forEachEntry(matrix, (row, _column, value) => (sums[row] += Math.abs(value)));
  return sums.reduce((largest, sum) => Math.max(largest, sum), 0);
}

/** No frequency of q'' + M q = 0 is above this. */
export function frequencyBound(M: SparseMatrix): number {
  return Math.sqrt(rowSumNorm(M));
}

export function toDense(matrix: SparseMatrix): Matrix {
  const full = new Matrix(matrix.size, matrix.size);
  forEachEntry(matrix, (row, column, value) => full.set(row, column, value));
  return full;
}

/** All the entries, row by row. */
export function denseEntries(matrix: SparseMatrix): Float64Array {
  const entries = new Float64Array(matrix.size * matrix.size);
  forEachEntry(matrix, (row, column, value) => (entries[row * matrix.size + column] = value));
  return entries;
}

/** From all the entries, row by row. Zeros are not stored. */
export function fromDense(entries: Float64Array, size: number): SparseMatrix {
  const values = entries.filter((entry) => entry !== 0);
  const [rowStart, columns] = [new Int32Array(size + 1), new Int32Array(values.length)];
  for (let row = 0, at = 0; row < size; rowStart[++row] = at) {
    for (let column = 0; column < size; column++) if (entries[row * size + column] !== 0) columns[at++] = column;
  }
  return { size, rowStart, columns, values };
}
