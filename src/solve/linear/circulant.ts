import { fastFourierTransform } from '../../codegen/fourier';
import type { SparseMatrix } from '../../numerics/sparse';
import { balanced } from './balanced';
import type { Basis, Grid, ModeTransform } from './basis';
import { matrixTransform, MOST_BY_MATRIX } from './eigenvectors';
import { modalBasis } from './modal';

// The modes of a ring are those of the Hartley transform, cos + sin. It is real, and its own inverse but for a factor.

function hartleyMatrices(size: number): ModeTransform {
  const turn = new Float64Array(size).map((_, n) => Math.SQRT2 * Math.sin(2 * Math.PI * (n / size + 1 / 8)));
  const fromModes = new Float64Array(size * size).map((_, at) => turn[(Math.floor(at / size) * (at % size)) % size]);
  return matrixTransform(
    fromModes.map((entry) => entry / size),
    fromModes,
  );
}

function hartleyByFft(size: number): ModeTransform {
  const { input, output, run } = fastFourierTransform(size);
  const transform = (scale: number, a: Float64Array, b?: Float64Array): void => {
    for (let i = 0; i < size; i++) {
      input[2 * i] = a[i];
      input[2 * i + 1] = b ? b[i] : 0;
    }
    run();
    const half = scale / 2;
    for (let m = 0; m < size; m++) {
      const mirror = m === 0 ? 0 : size - m;
      const real = output[2 * m];
      const imaginary = output[2 * m + 1];
      a[m] = half * (real - imaginary + output[2 * mirror] + output[2 * mirror + 1]);
      if (b) b[m] = half * (real + imaginary - output[2 * mirror] + output[2 * mirror + 1]);
    }
  };
  return balanced({ toModes: (a, b) => transform(1 / size, a, b), fromModes: (a, b) => transform(1, a, b) });
}

/** Copies the waves that both lists of modes can hold. The shortest wave of an even ring has one mode, not two. */
function copyWaves(from: Float64Array, to: Float64Array): void {
  const points = Math.min(from.length, to.length);
  to.fill(0)[0] = from[0];
  for (let m = 1; 2 * m <= points; m++) {
    const share = 2 * m === from.length ? 1 / 2 : 1;
    to[m] += share * from[m];
    to[to.length - m] += share * from[from.length - m];
  }
}

type Ring = Basis & { readonly transform: ModeTransform };

/** `eigenvalueOf` takes the number of waves round the ring. */
function ringBasis(size: number, eigenvalueOf: (waves: number) => number): Ring {
  const eigenvalues = new Float64Array(size);
  for (let m = 0; 2 * m <= size; m++) eigenvalues[m] = eigenvalues[(size - m) % size] = eigenvalueOf(m);
  const transform = size > MOST_BY_MATRIX ? hartleyByFft(size) : hartleyMatrices(size);
  return { ...modalBasis(eigenvalues, transform), transform };
}

function resampling(source: Ring, target: Ring): Grid['expand'] {
  const [from, to] = [source, target].map(({ size }) => [new Float64Array(size), new Float64Array(size)]);
  return (a, b) => {
    from[0].set(a);
    from[1].set(b);
    source.transform.toModes(from[0], from[1]);
    from.forEach((modes, lane) => copyWaves(modes, to[lane]));
    target.transform.fromModes(to[0], to[1]);
    return to;
  };
}

export function circulantBasis({ size, rowStart, columns, values }: SparseMatrix): Basis {
  const firstRow = values.subarray(0, rowStart[1]);
  const rowSum = firstRow.reduce((sum, value) => sum + value, 0);
  const eigenvalueOf = (waves: number): number => {
    // With 1 - 2 sin^2 for the cosine, the slow modes of a fine lattice keep their digits.
    let drop = 0;
    for (let at = 0; at < firstRow.length; at++) {
      const turns = (columns[at] * waves) % size;
      drop += 2 * firstRow[at] * Math.sin((Math.PI * Math.min(turns, size - turns)) / size) ** 2;
    }
    return rowSum - drop;
  };
  const fine = ringBasis(size, eigenvalueOf);
  return {
    ...fine,
    coarsened(points) {
      const coarse = ringBasis(points, eigenvalueOf);
      return {
        ...coarse,
        grid: {
          restrict: resampling(fine, coarse),
          expand: resampling(coarse, fine),
        },
      };
    },
  };
}
