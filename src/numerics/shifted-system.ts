import { swap } from './vector';

/**
 * Solves (I + s A) x = r for many s at a cost of size^2 each, since A is made upper Hessenberg once. It works in the
 * basis of that reduction: `vectors`, be they right sides or weights of x, are turned into it in place.
 */
export class ShiftedSystem {
  private readonly hessenberg: Float64Array;
  private readonly work: Float64Array;

  constructor(
    private readonly size: number,
    entry: (row: number, column: number) => number,
    vectors: readonly Float64Array[],
  ) {
    // In reverse order, the lower triangle of an explicit method needs no reflections, and keeps its exact zeros.
    const last = size - 1;
    this.hessenberg = new Float64Array(size * size);
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++) this.hessenberg[i * size + j] = entry(last - i, last - j);
    this.work = new Float64Array(size * size);
    for (const vector of vectors) vector.reverse();
    for (let column = 0; column < size - 2; column++) this.clearColumn(column, vectors);
  }

  /** Replaces two right sides by their solutions. */
  solve(s: number, a: Float64Array, b: Float64Array): void {
    const { size, hessenberg, work } = this;
    for (let j = 0; j < size; j++) work[j] = s * hessenberg[j];
    work[0] += 1;
    for (let k = 0; k + 1 < size; k++) {
      const top = k * size;
      const next = top + size;
      for (let j = k; j < size; j++) work[next + j] = s * hessenberg[next + j];
      work[next + k + 1] += 1;
      if (work[next + k] === 0) continue;
      if (Math.abs(work[next + k]) > Math.abs(work[top + k])) {
        for (let j = k; j < size; j++) swap(work, top + j, next + j);
        swap(a, k, k + 1);
        swap(b, k, k + 1);
      }
      const factor = work[next + k] / work[top + k];
      for (let j = k + 1; j < size; j++) work[next + j] -= factor * work[top + j];
      a[k + 1] -= factor * a[k];
      b[k + 1] -= factor * b[k];
    }
    for (let i = size - 1; i >= 0; i--) {
      let x = a[i];
      let y = b[i];
      for (let j = i + 1; j < size; j++) {
        x -= work[i * size + j] * a[j];
        y -= work[i * size + j] * b[j];
      }
      a[i] = x / work[i * size + i];
      b[i] = y / work[i * size + i];
    }
  }

  /** Householder's reflection that leaves one entry below the diagonal. */
  private clearColumn(column: number, vectors: readonly Float64Array[]): void {
    const { size, hessenberg } = this;
    const first = column + 1;
    const normal = new Float64Array(size);
    let below = 0;
    for (let i = first; i < size; i++) normal[i] = hessenberg[i * size + column];
    for (let i = first + 1; i < size; i++) below += normal[i] ** 2;
    if (below === 0) return;
    normal[first] += (normal[first] < 0 ? -1 : 1) * Math.sqrt(below + normal[first] ** 2);
    const scale = 2 / (below + normal[first] ** 2);
    const reflect = (values: Float64Array, start: number, stride: number): void => {
      let along = 0;
      for (let i = first; i < size; i++) along += normal[i] * values[start + i * stride];
      for (let i = first; i < size; i++) values[start + i * stride] -= scale * along * normal[i];
    };
    for (let j = column; j < size; j++) reflect(hessenberg, j, size);
    for (let i = 0; i < size; i++) reflect(hessenberg, i * size, 1);
    for (const vector of vectors) reflect(vector, 0, 1);
  }
}
