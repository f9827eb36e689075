import { entryAt, type SparseMatrix } from '../../numerics/sparse';
import { type Structure, structureOf } from './structure';
import type { Basis } from './basis';
import { chainBasis } from './chain';
import { chebyshevBasis } from './chebyshev';
import { circulantBasis } from './circulant';
import { eigenvectorBasis, MOST_BY_MATRIX } from './eigenvectors';
import { matrixBasis } from './matrix';
import { modalBasis } from './modal';

/** Up to this size full matrices beat an expansion. */
const SMALL = 24;

/** Up to this size the eigenvectors of a sparse matrix are found in a moment. */
const MOST_EIGENVECTORS = 300;

/** The basis of M = 0, for methods that keep M in the force. */
export function plainBasis(size: number): Basis {
  return modalBasis(new Float64Array(size));
}

/** Whether `basisOf` finds modes. */
export function isDiagonalised({ size, values }: SparseMatrix, structure: Structure): boolean {
  if (!('rowScales' in structure)) return structure.kind !== 'general';
  return size <= MOST_EIGENVECTORS || 8 * values.length > size * size;
}

export function basisOf(matrix: SparseMatrix): Basis {
  const { size } = matrix;
  const structure = structureOf(matrix);
  const ones = (): Float64Array => new Float64Array(size).fill(1);
  switch (structure.kind) {
    case 'zero':
    case 'diagonal':
      return modalBasis(ones().map((_, i) => entryAt(matrix, i, i)));
    case 'circulant':
      return circulantBasis(matrix);
    case 'tridiagonal': {
      if (size > MOST_BY_MATRIX) return chainBasis(matrix, structure.ends);
      // An end that mirrors about its own point doubles its row's outer entry.
      const [left, right] = structure.ends.map(({ distance }) => (distance === 0 ? 2 : 1));
      return eigenvectorBasis(matrix, ones().fill(left, 0, 1).fill(right, -1));
    }
    case 'symmetric':
    case 'symmetrizable':
      return isDiagonalised(matrix, structure) ? eigenvectorBasis(matrix, structure.rowScales) : chebyshevBasis(matrix);
    case 'general':
      return size > SMALL ? chebyshevBasis(matrix) : matrixBasis(matrix);
  }
}
