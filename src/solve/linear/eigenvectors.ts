import { symmetricEigensystem } from '../../numerics/eigen/symmetric';
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse';
import { maxNorm } from '../../numerics/vector';
import type { Basis, ModeTransform } from './basis';
import { chebyshevBasis } from './chebyshev';
import { modalBasis } from './modal';

/** Up to this size a transform by matrices, which a kernel can take in, beats one by FFT. */
export const MOST_BY_MATRIX = 36;

function multiplier(matrix: Float64Array): (a: Float64Array, b?: Float64Array) => void {
  const size = Math.sqrt(matrix.length);
  const copy = new Float64Array(size);
  const apply = (vector: Float64Array): void => {
    copy.set(vector);
    for (let row = 0; row < size; row++) {
      let sum = 0;
      for (let column = 0; column < size; column++) sum += matrix[row * size + column] * copy[column];
      vector[row] = sum;
    }
  };
  return (a, b) => {
    apply(a);
    if (b) apply(b);
  };
}

export function matrixTransform(toModes: Float64Array, fromModes: Float64Array): ModeTransform {
  return { toModes: multiplier(toModes), fromModes: multiplier(fromModes), matrices: { toModes, fromModes } };
}

/** For M = diag(rowScales) S with S symmetric, which is similar to a symmetric matrix. */
export function eigenvectorBasis(matrix: SparseMatrix, rowScales: Float64Array): Basis {
  const { size } = matrix;
  const roots = rowScales.map(Math.sqrt);
  const symmetric = new Float64Array(size * size);
  forEachEntry(matrix, (row, column, value) => {
    const half = (value * roots[column]) / roots[row] / 2;
    symmetric[row * size + column] += half;
    symmetric[column * size + row] += half;
  });
  const found = symmetricEigensystem(symmetric, size);
  if (!found) return chebyshevBasis(matrix);
  const { values, vectors } = found;

  const toModes = new Float64Array(size * size);
  const fromModes = new Float64Array(size * size);
  for (let mode = 0; mode < size; mode++) {
    // With a largest entry of 1, a mode's amplitude compares directly with a position.
    const peak = maxNorm(roots.map((root, i) => root * vectors[mode * size + i]));
    roots.forEach((root, i) => {
      fromModes[i * size + mode] = (root * vectors[mode * size + i]) / peak;
      toModes[mode * size + i] = (peak * vectors[mode * size + i]) / root;
    });
  }
  return modalBasis(values, matrixTransform(toModes, fromModes));
}
