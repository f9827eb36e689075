import { forEachEntry, type SparseMatrix } from './sparse';
import { tabulate } from './vector';

/** An order of a matrix's rows and columns, and how far from the diagonal it leaves the entries. */
export interface Band {
  /** The new place of each index. */
  readonly place: Int32Array;
  readonly halfWidth: number;
}

/** The Cuthill-McKee order of the patterns taken together. It turns a cyclic band into a plain one twice as wide. */
export function narrowBand(patterns: readonly SparseMatrix[]): Band {
  const { size } = patterns[0];
  const neighbours = tabulate<number[]>(size, () => []);
  for (const pattern of patterns) {
    forEachEntry(pattern, (row, column) => {
      neighbours[row].push(column);
      neighbours[column].push(row);
    });
  }
  const byDegree = (a: number, b: number): number => neighbours[a].length - neighbours[b].length;
  const place = new Int32Array(size).fill(-1);
  const order: number[] = [];
  const visit = (index: number): void => {
    if (place[index] < 0) place[index] = order.push(index) - 1;
  };
  let next = 0;
  for (const root of tabulate(size, (index) => index).sort(byDegree)) {
    visit(root);
    while (next < order.length) neighbours[order[next++]].sort(byDegree).forEach(visit);
  }
  let halfWidth = 0;
  neighbours.forEach((list, index) => {
    for (const other of list) halfWidth = Math.max(halfWidth, place[other] - place[index]);
  });
  return { place, halfWidth };
}

/** Gaussian elimination with row pivoting on a band matrix. A full band makes it the dense factorisation. */
export class BandedLU {
  private readonly entries: Float64Array;
  private readonly pivots: Int32Array;
  /** Entry (i, j) is at i * stride + j + shift. */
  private readonly stride: number;
  private readonly shift: number;

  /** How many numbers a factorisation stores. Pivoting doubles the width above the diagonal. */
  static storage(size: number, halfWidth: number): number {
    return size * Math.min(size, 3 * halfWidth + 1);
  }

  constructor(
    private readonly size: number,
    private readonly halfWidth: number,
  ) {
    const full = 3 * halfWidth + 1 >= size;
    this.stride = full ? size : 3 * halfWidth;
    this.shift = full ? 0 : halfWidth;
    this.entries = new Float64Array(BandedLU.storage(size, halfWidth));
    this.pivots = new Int32Array(size);
  }

  setToIdentity(): void {
    this.entries.fill(0);
    for (let i = 0; i < this.size; i++) this.add(i, i, 1);
  }

  add(row: number, column: number, value: number): void {
    this.entries[row * this.stride + column + this.shift] += value;
  }

  /** A singular matrix gives solutions that are not finite. */
  factor(): void {
    const { entries, pivots, size, halfWidth, stride, shift } = this;
    let lastColumn = 0;
    for (let k = 0; k < size; k++) {
      const lastRow = Math.min(size - 1, k + halfWidth);
      let pivot = k;
      for (let i = k + 1; i <= lastRow; i++) {
        if (Math.abs(entries[i * stride + shift + k]) > Math.abs(entries[pivot * stride + shift + k])) pivot = i;
      }
      pivots[k] = pivot;
      lastColumn = Math.min(size - 1, Math.max(lastColumn, pivot + halfWidth));
      const top = k * stride + shift;
      for (let j = k, other = pivot * stride + shift; pivot !== k && j <= lastColumn; j++) {
        const held = entries[top + j];
        entries[top + j] = entries[other + j];
        entries[other + j] = held;
      }
      for (let i = k + 1; i <= lastRow; i++) {
        const row = i * stride + shift;
        const factor = (entries[row + k] /= entries[top + k]);
        if (factor !== 0) for (let j = k + 1; j <= lastColumn; j++) entries[row + j] -= factor * entries[top + j];
      }
    }
  }

  /** Replaces the right-hand side by the solution. */
  solve(x: Float64Array): void {
    const { entries, pivots, size, halfWidth, stride, shift } = this;
    for (let k = 0; k < size; k++) {
      const value = x[pivots[k]];
      x[pivots[k]] = x[k];
      x[k] = value;
      const lastRow = Math.min(size - 1, k + halfWidth);
      for (let i = k + 1; i <= lastRow; i++) x[i] -= entries[i * stride + shift + k] * value;
    }
    for (let i = size - 1; i >= 0; i--) {
      const row = i * stride + shift;
      const lastColumn = Math.min(size - 1, i + 2 * halfWidth);
      let sum = x[i];
      for (let j = i + 1; j <= lastColumn; j++) sum -= entries[row + j] * x[j];
      x[i] = sum / entries[row + i];
    }
  }

  /** The same for the transposed matrix. */
  solveTransposed(x: Float64Array): void {
    const { entries, pivots, size, halfWidth, stride, shift } = this;
    for (let i = 0; i < size; i++) {
      const row = i * stride + shift;
      const lastColumn = Math.min(size - 1, i + 2 * halfWidth);
      const value = (x[i] /= entries[row + i]);
      for (let j = i + 1; j <= lastColumn; j++) x[j] -= entries[row + j] * value;
    }
    for (let k = size - 1; k >= 0; k--) {
      const lastRow = Math.min(size - 1, k + halfWidth);
      let sum = x[k];
      for (let i = k + 1; i <= lastRow; i++) sum -= entries[i * stride + shift + k] * x[i];
      x[k] = x[pivots[k]];
      x[pivots[k]] = sum;
    }
  }
}
