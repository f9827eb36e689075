import type { SparseMatrix } from '../../src/numerics/sparse';

export function sparseFromRows(rows: readonly (readonly number[])[]): SparseMatrix {
  const rowStart = new Int32Array(rows.length + 1);
  const columns: number[] = [];
  const values: number[] = [];
  rows.forEach((row, i) => {
    row.forEach((value, j) => {
      if (value === 0) return;
      columns.push(j);
      values.push(value);
    });
    rowStart[i + 1] = columns.length;
  });
  return { size: rows.length, rowStart, columns: Int32Array.from(columns), values: Float64Array.from(values) };
}
