import { EigenvalueDecomposition } from 'ml-matrix';
import { type SparseMatrix, toDense } from '../../numerics/sparse';
import { basisOf } from './choose';

/** Rounding splits a defective eigenvalue into a complex pair. */
export function isReal(real: number, imaginary: number): boolean {
  return Math.abs(imaginary) <= 1e-5 * Math.abs(real);
}

/** The real eigenvalues of M, unless it is too large to find them. */
export function eigenvaluesOf(matrix: SparseMatrix): readonly number[] | undefined {
  const { kind, modes } = basisOf(matrix);
  if (kind !== 'matrix') return modes?.eigenvalues;
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(toDense(matrix));
  return realEigenvalues.filter((real, i) => isReal(real, imaginaryEigenvalues[i]));
}
