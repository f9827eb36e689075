import { entryAt, forEachEntry, rowSumNorm, type SparseMatrix } from '../../numerics/sparse';

/** How a chain ends: its values are mirrored about a point this far beyond the last one, with or without a sign. */
export interface ChainEnd {
  readonly distance: number;
  readonly odd: boolean;
}

export type Structure = { readonly description: string } & (
  | { readonly kind: 'zero' | 'diagonal' | 'circulant' | 'general' }
  | { readonly kind: 'tridiagonal'; readonly ends: readonly [ChainEnd, ChainEnd] }
  | { readonly kind: 'symmetric' | 'symmetrizable'; readonly rowScales: Float64Array }
);

/** Beyond this ratio of scales the eigenvectors are so skew that they would cost digits. */
const WIDEST_SCALING = 1e6;

/** Entries that are equal on paper may have been rounded differently. */
function agree(a: number, b: number, size = Math.abs(a)): boolean {
  return Math.abs(a - b) <= 8 * Number.EPSILON * size;
}

function everyEntry(matrix: SparseMatrix, holds: (row: number, column: number, value: number) => boolean): boolean {
  let all = true;
  forEachEntry(matrix, (row, column, value) => (all &&= holds(row, column, value)));
  return all;
}

function isSymmetricCirculant(matrix: SparseMatrix): boolean {
  const { size, rowStart } = matrix;
  const firstRow = (offset: number): number => entryAt(matrix, 0, (offset + size) % size);
  return (
    size > 2 &&
    rowStart[size] === size * rowStart[1] &&
    everyEntry(matrix, (i, j, value) => agree(value, firstRow(j - i)) && agree(value, firstRow(i - j)))
  );
}

function chainEnds(matrix: SparseMatrix): [ChainEnd, ChainEnd] | undefined {
  const last = matrix.size - 1;
  if (last < 2) return undefined;
  const [on, beside] = [entryAt(matrix, 1, 1), entryAt(matrix, 1, 0)];
  const isChain =
    matrix.rowStart[last] - matrix.rowStart[1] === (last - 1) * (on === 0 ? 2 : 3) &&
    everyEntry(
      matrix,
      (i, j, value) => Math.abs(i - j) <= 1 && (i === 0 || i === last || agree(value, i === j ? on : beside)),
    );
  const endAt = (row: number, neighbour: number): ChainEnd | undefined =>
    [
      { distance: 1, odd: true, entries: [on, beside] },
      { distance: 1 / 2, odd: false, entries: [on + beside, beside] },
      { distance: 1 / 2, odd: true, entries: [on - beside, beside] },
      { distance: 0, odd: false, entries: [on, 2 * beside] },
    ].find(({ entries }) =>
      [row, neighbour].every((column, at) =>
        agree(entryAt(matrix, row, column), entries[at], Math.abs(on) + Math.abs(beside)),
      ),
    );
  const [left, right] = [endAt(0, 1), endAt(last, last - 1)];
  return isChain && left && right ? [left, right] : undefined;
}

/** Positive numbers s with M = diag(s) S for a symmetric S, found by walking the graph of M. */
function symmetrizingScales(matrix: SparseMatrix): Float64Array | undefined {
  const { size, rowStart, columns, values } = matrix;
  const scales = new Float64Array(size);
  for (let root = 0; root < size; root++) {
    if (scales[root] !== 0) continue;
    scales[root] = 1;
    for (const pending = [root]; pending.length > 0;) {
      const row = pending.pop() as number;
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
        const column = columns[at];
        const scale = (scales[row] * entryAt(matrix, column, row)) / values[at];
        if (!(scale > 1 / WIDEST_SCALING && scale < WIDEST_SCALING)) return undefined;
        if (scales[column] === 0) {
          scales[column] = scale;
          pending.push(column);
        } else if (!agree(scale, scales[column], 8 * scale)) return undefined;
      }
    }
  }
  return scales;
}

export function structureOf(matrix: SparseMatrix): Structure {
  if (matrix.values.length === 0) return { kind: 'zero', description: 'zero' };
  if (everyEntry(matrix, (row, column) => row === column)) return { kind: 'diagonal', description: 'diagonal' };
  if (isSymmetricCirculant(matrix)) return { kind: 'circulant', description: 'symmetric circulant' };
  const ends = chainEnds(matrix);
  if (ends) return { kind: 'tridiagonal', description: 'constant tridiagonal, with fixed or reflecting ends', ends };
  const norm = rowSumNorm(matrix);
  if (everyEntry(matrix, (row, column, value) => agree(value, entryAt(matrix, column, row), norm))) {
    return { kind: 'symmetric', description: 'symmetric', rowScales: new Float64Array(matrix.size).fill(1) };
  }
  const rowScales = symmetrizingScales(matrix);
  if (rowScales) {
    return { kind: 'symmetrizable', description: 'a positive diagonal times a symmetric matrix', rowScales };
  }
  return { kind: 'general', description: 'unsymmetric' };
}
