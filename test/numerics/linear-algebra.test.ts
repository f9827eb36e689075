import { expect, it } from 'vitest';
import { BandedLU, narrowBand } from '../../src/numerics/banded-lu';
import { fourierTransform } from '../../src/numerics/fourier';
import { forEachEntry, multiplySparse } from '../../src/numerics/sparse';
import { spectrumBounds } from '../../src/numerics/spectrum-bounds';
import { maxDistance, tabulate } from '../../src/numerics/vector';
import { sparseFromRows } from './helpers';

const cyclic = (size, stencil) =>
  sparseFromRows(tabulate(size, (i) => tabulate(size, (j) => stencil[(j - i + size + 2) % size] ?? 0)));

it.each([
  [1, 1],
  [2, 2],
  [7, 7],
  [64, 64],
  [100, 100],
  [33, 68],
])('transforms %d points with period %d as the defining sum does', (size, period) => {
  const transform = fourierTransform(size, period);
  const input = Float64Array.from({ length: 2 * size }, (_, at) => Math.sin(1 + at * at));
  transform.input.set(input);
  transform.run();
  const sums = new Float64Array(2 * size);
  for (let m = 0; m < size; m++) {
    for (let n = 0; n < size; n++) {
      const angle = (-2 * Math.PI * ((m * n) % period)) / period;
      sums[2 * m] += input[2 * n] * Math.cos(angle) - input[2 * n + 1] * Math.sin(angle);
      sums[2 * m + 1] += input[2 * n] * Math.sin(angle) + input[2 * n + 1] * Math.cos(angle);
    }
  }
  expect(maxDistance(transform.output, sums)).toBeLessThan(1e-13);
});

it.each([6, 41])('solves a cyclic band of %d rows with a zero diagonal', (size) => {
  const matrix = cyclic(size, [0.5, -3, 0, 1, 0.25]);
  const { place, halfWidth } = narrowBand([matrix]);
  expect(halfWidth).toBeLessThanOrEqual(5);
  const lu = new BandedLU(size, halfWidth);
  forEachEntry(matrix, (row, column, value) => lu.add(place[row], place[column], value));
  lu.factor();
  const x = Float64Array.from({ length: size }, (_, i) => Math.cos(i));
  const [product, ordered] = [x.slice(), x.slice()];
  multiplySparse(matrix, x, product);
  product.forEach((value, i) => (ordered[place[i]] = value));
  lu.solve(ordered);
  x.forEach((value, i) => expect(ordered[place[i]]).toBeCloseTo(value, 12));
});

it('bounds the spectrum [0, 16] of the fourth difference closely', () => {
  const { low, high, skew } = spectrumBounds(cyclic(500, [1, -4, 6, -4, 1]));
  expect(low).toBeLessThanOrEqual(0);
  expect(low).toBeGreaterThan(-0.01);
  expect(high).toBeGreaterThanOrEqual(16);
  expect(high).toBeLessThan(16.2);
  expect(skew).toBe(0);
});
