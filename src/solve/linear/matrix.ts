import { entryOf } from '../../numerics/coefficient';
import { frequencyBound, type SparseMatrix, toDense } from '../../numerics/sparse';
import { type Basis, emptyTable, fillSlot, tableIndex } from './basis';

/** For a small M without good eigenvectors. Each coefficient is a full matrix, with a slot for each entry. */
export function matrixBasis(matrix: SparseMatrix): Basis {
  const { size } = matrix;
  return {
    kind: 'matrix',
    size,
    topFrequency: frequencyBound(matrix),
    tabulate(step, inputs, rowsAt) {
      const pairs = rowsAt(toDense(matrix).mul(step * step));
      const table = emptyTable(pairs.length, size * size, inputs);
      for (let slot = 0; slot < table.slots; slot++) {
        fillSlot(table, slot, pairs, (coefficient) => entryOf(coefficient, Math.floor(slot / size), slot % size));
      }
      return table;
    },
    mix(table, pair, used, inputs, a, b) {
      for (let row = 0; row < size; row++) {
        let first = 0;
        let second = 0;
        for (let column = 0; column < size; column++) {
          const start = tableIndex(table, pair, row * size + column);
          for (let at = 0; at < used.length; at++) {
            const input = inputs[column * table.inputs + used[at]];
            first += table.values[start + 2 * used[at]] * input;
            second += table.values[start + 2 * used[at] + 1] * input;
          }
        }
        a[row] = first;
        b[row] = second;
      }
    },
  };
}
