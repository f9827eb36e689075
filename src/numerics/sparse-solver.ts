import { analyseSparsity, ShiftedLU } from './shifted-lu';
import { entryAt, forEachEntry, type SparseMatrix } from './sparse';

type Solver = (right: Float64Array, out: Float64Array) => void;

/** Elimination without pivots is safe in a matrix whose diagonal outweighs the rest of each row. */
function isDominantTridiagonal(matrix: SparseMatrix): boolean {
  const surplus = new Float64Array(matrix.size);
  forEachEntry(
    matrix,
    (i, j, value) => (surplus[i] += i === j ? Math.abs(value) : Math.abs(i - j) > 1 ? -Infinity : -Math.abs(value)),
  );
  return surplus.every((value) => value > 0);
}

/** Thomas's algorithm, from both ends at once, so that two chains of operations overlap. */
function tridiagonalSolver(matrix: SparseMatrix): Solver {
  const { size } = matrix;
  const middle = size >> 1;
  const [inward, outward, pivots] = [0, 1, 2].map(() => new Float64Array(size));
  const eliminate = (i: number, side: number): void => {
    const from = i - side;
    const outer = from >= 0 && from < size ? entryAt(matrix, i, from) : 0;
    pivots[i] = 1 / (entryAt(matrix, i, i) - (outer && outer * outward[from]));
    inward[i] = outer * pivots[i];
    outward[i] = entryAt(matrix, i, i + side) * pivots[i];
  };
  for (let i = 0; i < middle; i++) eliminate(i, 1);
  for (let i = size - 1; i > middle; i--) eliminate(i, -1);
  const [left, right] = [entryAt(matrix, middle, middle - 1), entryAt(matrix, middle, middle + 1)];
  const pivot = entryAt(matrix, middle, middle) - left * outward[middle - 1] - right * outward[middle + 1];
  return (b, x) => {
    let [low, high] = [0, 0];
    for (let i = 0, j = size - 1; i < middle; i++, j--) {
      x[i] = low = b[i] * pivots[i] - inward[i] * low;
      if (j > middle) x[j] = high = b[j] * pivots[j] - inward[j] * high;
    }
    x[middle] = low = high = (b[middle] - left * low - right * high) / pivot;
    for (let i = middle - 1, j = middle + 1; i >= 0; i--, j++) {
      low = x[i] -= outward[i] * low;
      if (j < size) high = x[j] -= outward[j] * high;
    }
  };
}

/** Solves matrix x = right, with factors that keep the matrix sparse. A singular one gives NaN. */
export function sparseSolver(matrix: SparseMatrix): Solver {
  if (matrix.size > 2 && isDominantTridiagonal(matrix)) return tridiagonalSolver(matrix);
  const lu = new ShiftedLU(analyseSparsity(matrix), false);
  const scales = new Float64Array(matrix.size).map((_, i) => 1 / Math.sqrt(Math.abs(entryAt(matrix, i, i)) || 1));
  const isRegular = lu.factor({ ...matrix, values: matrix.values.map((value) => -value) }, 0, 0, scales);
  return (right, out) => {
    out.set(right);
    if (isRegular) lu.solve(out);
    else out.fill(NaN);
  };
}
