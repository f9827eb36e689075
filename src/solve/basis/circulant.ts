import { fourierTransform } from '../../numerics/fourier';
import type { SparseMatrix } from '../../numerics/sparse';
import type { Basis } from './basis';
import { modalBasis } from './modal';

/** The Hartley transform, with kernel cos + sin. It is real, and its own inverse but for a factor. */
function hartley(size: number): (scale: number, a: Float64Array, b?: Float64Array) => void {
  const { input, output, run } = fourierTransform(size);
  return (scale, a, b) => {
    for (let i = 0; i < size; i++) {
      input[2 * i] = a[i];
      input[2 * i + 1] = b ? b[i] : 0;
    }
    run();
    const half = scale / 2;
    for (let m = 0; m < size; m++) {
      const mirror = m === 0 ? 0 : size - m;
      const [real, imaginary] = [output[2 * m], output[2 * m + 1]];
      a[m] = half * (real - imaginary + output[2 * mirror] + output[2 * mirror + 1]);
      if (b) b[m] = half * (real + imaginary - output[2 * mirror] + output[2 * mirror + 1]);
    }
  };
}

export function circulantBasis({ size, rowStart, columns, values }: SparseMatrix): Basis {
  const firstRow = values.subarray(0, rowStart[1]);
  const rowSum = firstRow.reduce((sum, value) => sum + value, 0);
  const eigenvalues = new Float64Array(size);
  for (let m = 0; 2 * m <= size; m++) {
    // With 1 - 2 sin^2 for the cosine, the slow modes of a fine lattice keep their digits.
    let drop = 0;
    firstRow.forEach((value, at) => {
      const turns = (columns[at] * m) % size;
      drop += 2 * value * Math.sin((Math.PI * Math.min(turns, size - turns)) / size) ** 2;
    });
    eigenvalues[m] = eigenvalues[(size - m) % size] = rowSum - drop;
  }
  const transform = hartley(size);
  return modalBasis(eigenvalues, {
    toModes: (a, b) => transform(1 / size, a, b),
    fromModes: (a, b) => transform(1, a, b),
  });
}
