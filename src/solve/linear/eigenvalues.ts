import { eigenvalues } from '../../numerics/eigen/eigenvalues';
import { remember } from '../../numerics/memo';
import { denseEntries, type SparseMatrix } from '../../numerics/sparse';
import type { Basis } from './basis';
import { basisOf } from './choose';

const bases = new WeakMap<SparseMatrix, Basis>();

/** For questions about M, which share one basis. A run finds its own, so that its time is all of its cost. */
export function sharedBasisOf(matrix: SparseMatrix): Basis {
  return remember(bases, matrix, () => basisOf(matrix));
}

/** Rounding splits a defective eigenvalue into a complex pair. */
export function isReal(real: number, imaginary: number): boolean {
  return Math.abs(imaginary) <= 1e-5 * Math.abs(real);
}

/** The real eigenvalues of M, unless it is too large to find them. */
export function eigenvaluesOf(matrix: SparseMatrix): readonly number[] | undefined {
  const { kind, modes } = sharedBasisOf(matrix);
  if (kind !== 'matrix') return modes?.eigenvalues;
  const spectrum = eigenvalues(denseEntries(matrix), matrix.size);
  return spectrum && [...spectrum.real].filter((real, i) => isReal(real, spectrum.imaginary[i]));
}
