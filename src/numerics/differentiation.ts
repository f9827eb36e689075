import { BandedLU } from './banded-lu';
import { fourierTransform } from './fourier';
import { lagrangeIntegral } from './lagrange';
import { gaussRule } from './legendre';
import { tabulate } from './vector';

/**
 * The first column of the circulant matrix that takes the spectral derivative so many times, for a period of 2 pi.
 * The wave of an even length that only alternates has the derivative 0, which keeps the matrix real and skew.
 */
export function spectralKernel(length: number, order: number): Float64Array {
  const { input, output, run } = fourierTransform(length);
  // The conjugate of (i k)^order, since the transform runs backwards.
  const sign = [1, -1, -1, 1][order % 4];
  for (let k = 1; 2 * k < length; k++) input[2 * k + (order % 2)] = (2 * sign * k ** order) / length;
  run();
  const parity = order % 2 === 0 ? 1 : -1;
  return new Float64Array(length).map((_, d) => (output[2 * d] + parity * output[2 * ((length - d) % length)]) / 2);
}

/**
 * The matrix, row by row, that takes the derivative of Gauss collocation so many times on a ring of cells of width 1.
 * The values at the cells' edges solve z[n] + z[n+1] = b A^-1 Z[n], which needs both counts to be odd.
 */
export function gaussDerivative(cells: number, points: number, order: number): Float64Array {
  const { nodes, weights } = gaussRule(points);
  const tableau = new BandedLU(points, points);
  nodes.forEach((c, i) => nodes.forEach((_, j) => tableau.add(i, j, lagrangeIntegral(nodes, j, c))));
  tableau.factor();
  const slopesOf = (values: Float64Array): Float64Array => {
    tableau.solve(values);
    return values;
  };
  const derivativeOf = (values: Float64Array): Float64Array => {
    const inCells = tabulate(cells, (n) => values.subarray(n * points, (n + 1) * points));
    const sums = inCells.map((cell) => slopesOf(cell.slice()).reduce((sum, slope, j) => sum + weights[j] * slope, 0));
    let edge = sums.reduce((total, sum, n) => total + (n % 2 === 0 ? sum : -sum), 0) / 2;
    const slopes = new Float64Array(values.length);
    inCells.forEach((cell, n) => {
      slopes.set(slopesOf(cell.map((value) => value - edge)), n * points);
      edge = sums[n] - edge;
    });
    return slopes;
  };

  const size = cells * points;
  const matrix = new Float64Array(size * size);
  for (let j = 0; j < points; j++) {
    let column: Float64Array = new Float64Array(size).fill(1, j, j + 1);
    for (let times = 0; times < order; times++) column = derivativeOf(column);
    for (let shift = 0; shift < size; shift += points) {
      column.forEach((value, row) => (matrix[((row + shift) % size) * size + shift + j] = value));
    }
  }
  return matrix;
}
