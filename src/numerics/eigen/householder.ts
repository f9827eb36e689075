/**
 * Turns x = v[from..to) into the vector of a reflection I - v v^T that takes x to a multiple of its first axis, and
 * returns that multiple. If x lies along the axis already, v becomes 0.
 */
export function makeReflector(v: Float64Array, from: number, to: number): number {
  const first = v[from];
  let scale = 0;
  for (let i = from + 1; i < to; i++) scale += Math.abs(v[i]);
  if (scale === 0) {
    v[from] = 0;
    return first;
  }
  scale += Math.abs(first);
  let square = 0;
  for (let i = from; i < to; i++) square += (v[i] /= scale) * v[i];
  const length = first < 0 ? -Math.sqrt(square) : Math.sqrt(square);
  v[from] += length;
  const factor = 1 / Math.sqrt(length * v[from]);
  for (let i = from; i < to; i++) v[i] *= factor;
  return -length * scale;
}

/** Multiplies the rows from `firstRow` on by I - v v^T from the right. v is 0 before `from`. */
export function reflectRows(a: Float64Array, n: number, v: Float64Array, from: number, firstRow = 0): void {
  for (let row = firstRow * n; row < n * n; row += n) {
    let sum = 0;
    for (let j = from; j < n; j++) sum += a[row + j] * v[j];
    if (sum !== 0) for (let j = from; j < n; j++) a[row + j] -= sum * v[j];
  }
}

/** Multiplies the columns from `firstColumn` on by I - v v^T from the left. */
export function reflectColumns(a: Float64Array, n: number, v: Float64Array, from: number, firstColumn = 0): void {
  const sums = new Float64Array(n);
  for (let i = from; i < n; i++) {
    const weight = v[i];
    if (weight !== 0) for (let j = firstColumn; j < n; j++) sums[j] += weight * a[i * n + j];
  }
  for (let i = from; i < n; i++) {
    const weight = v[i];
    if (weight !== 0) for (let j = firstColumn; j < n; j++) a[i * n + j] -= weight * sums[j];
  }
}

/** Makes a upper Hessenberg, and so tridiagonal if it is symmetric. The rows of `axes` follow the change of basis. */
export function reduceToHessenberg(a: Float64Array, n: number, axes?: Float64Array): void {
  const v = new Float64Array(n);
  for (let k = 0; k + 2 < n; k++) {
    for (let i = k + 1; i < n; i++) v[i] = a[i * n + k];
    const below = makeReflector(v, k + 1, n);
    if (v[k + 1] === 0) continue;
    for (let i = k + 1; i < n; i++) a[i * n + k] = i === k + 1 ? below : 0;
    reflectColumns(a, n, v, k + 1, k + 1);
    reflectRows(a, n, v, k + 1);
    if (axes) reflectColumns(axes, n, v, k + 1);
  }
}
