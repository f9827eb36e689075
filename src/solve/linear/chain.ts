import { fastFourierTransform } from '../../codegen/fourier';
import { entryAt, type SparseMatrix } from '../../numerics/sparse';
import type { ChainEnd } from './structure';
import type { Basis } from './basis';
import { modalBasis } from './modal';

/** The complex numbers weight(n) exp(-i angle(n)). */
function phasors(size: number, angle: (n: number) => number, weight: (n: number) => number): Float64Array {
  const parts = new Float64Array(2 * size);
  for (let n = 0; n < size; n++) {
    parts[2 * n] = weight(n) * Math.cos(angle(n));
    parts[2 * n + 1] = -weight(n) * Math.sin(angle(n));
  }
  return parts;
}

/**
 * A constant tridiagonal M. Mode m is cos(theta_m (i + distance of the left end)), or the sine if that end is odd,
 * so both ways are a sine or cosine transform: an FFT between two rows of phase factors.
 */
export function chainBasis(matrix: SparseMatrix, [left, right]: readonly [ChainEnd, ChainEnd]): Basis {
  const { size } = matrix;
  const length = size - 1 + left.distance + right.distance;
  const shift = (Number(left.odd) + Number(right.odd)) / 2;
  const theta = (m: number): number => (Math.PI * (m + shift)) / length;
  const pointAngle = (i: number): number => (Math.PI * shift * i) / length;
  const modeAngle = (m: number): number => theta(m) * left.distance - (left.odd ? Math.PI / 2 : 0);
  const onMirror = (i: number): boolean => (i === 0 && left.distance === 0) || (i === size - 1 && right.distance === 0);

  const { input, output, run } = fastFourierTransform(size, 2 * length);
  const transform = (before: Float64Array, after: Float64Array): ((a: Float64Array, b?: Float64Array) => void) => {
    const apply = (vector: Float64Array): void => {
      for (let at = 0; at < 2 * size; at++) input[at] = before[at] * vector[at >> 1];
      run();
      for (let n = 0; n < size; n++) vector[n] = after[2 * n] * output[2 * n] - after[2 * n + 1] * output[2 * n + 1];
    };
    return (a, b) => {
      apply(a);
      if (b) apply(b);
    };
  };

  const [on, beside] = [entryAt(matrix, 1, 1), entryAt(matrix, 1, 0)];
  const eigenvalues = new Float64Array(size).map((_, m) => on + 2 * beside - 4 * beside * Math.sin(theta(m) / 2) ** 2);
  return modalBasis(eigenvalues, {
    toModes: transform(
      phasors(size, pointAngle, (i) => (onMirror(i) ? 1 / 2 : 1)),
      phasors(size, modeAngle, (m) => ((m + shift) % length === 0 ? 1 : 2) / length),
    ),
    fromModes: transform(
      phasors(size, modeAngle, () => 1),
      phasors(size, pointAngle, () => 1),
    ),
  });
}
