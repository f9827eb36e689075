import type { VectorFunction } from '../../compile/system';
import type { SparseMatrix } from '../../numerics/sparse';
import { NO_VECTOR } from '../../numerics/vector';

/** A full Jacobian by forward differences, for a field that has no formula. */
export function differenceJacobian(
  evaluate: VectorFunction['evaluate'],
  time: number,
  y: Float64Array,
  sizes: Float64Array,
): SparseMatrix {
  const size = y.length;
  const [here, there, moved] = [new Float64Array(size), new Float64Array(size), y.slice()];
  const values = new Float64Array(size * size);
  evaluate(time, y, NO_VECTOR, here);
  for (let j = 0; j < size; j++) {
    moved[j] += Math.sqrt(Number.EPSILON) * Math.max(sizes[j], Math.abs(y[j]));
    evaluate(time, moved, NO_VECTOR, there);
    for (let i = 0; i < size; i++) values[i * size + j] = (there[i] - here[i]) / (moved[j] - y[j]) || 0;
    moved[j] = y[j];
  }
  const rowStart = new Int32Array(size + 1).map((_, row) => row * size);
  return { size, rowStart, columns: new Int32Array(size * size).map((_, at) => at % size), values };
}
