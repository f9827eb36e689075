import { describe, expect, it } from 'vitest';
import { functionsOf } from '../../src/numerics/functions-of-v';
import { multiplySparse } from '../../src/numerics/sparse';
import { tabulate } from '../../src/numerics/vector';
import { basisOf } from '../../src/solve/linear/choose';
import { structureOf } from '../../src/solve/linear/structure';
import { sparseFromRows } from '../numerics/helpers';
import { distance } from './helpers';

const matrixOf = (size, entry) => sparseFromRows(tabulate(size, (i) => tabulate(size, (j) => entry(i, j))));
const ring = (size) =>
  matrixOf(size, (i, j) => [7, -4, 1][Math.min((i - j + size) % size, (j - i + size) % size)] ?? 0);

// The first two entries of an end row: fixed, mirrored between points, mirrored with a sign, mirrored on the point.
const ENDS = { fixed: [2, -1], free: [1, -1], odd: [3, -1], centred: [2, -2] };
const chain = (size, left, right) =>
  matrixOf(size, (i, j) => (i === 0 ? ENDS[left] : i === size - 1 ? ENDS[right] : [2, -1])[Math.abs(i - j)] ?? 0);
const band = (size, entry) => matrixOf(size, (i, j) => (Math.abs(i - j) <= 1 ? entry(i, j) : 0));

const chains = Object.keys(ENDS).flatMap((left) =>
  Object.keys(ENDS).flatMap((right) =>
    [5, 37].map((size) => [
      `a chain of ${size}, ${left} and ${right}`,
      chain(size, left, right),
      'tridiagonal',
      'modes',
    ]),
  ),
);

describe.each([
  ['zero', matrixOf(3, () => 0), 'zero', 'modes'],
  ['an indefinite diagonal', matrixOf(4, (i, j) => (i === j ? i - 1 : 0)), 'diagonal', 'modes'],
  ...[8, 64, 101, 90].map((size) => [`a ring of ${size}`, ring(size), 'circulant', 'modes']),
  ...chains,
  ['a full symmetric matrix', matrixOf(9, (i, j) => Math.cos(i * j)), 'symmetric', 'modes'],
  ['unequal masses', band(30, (i, j) => (i === j ? 2 : -1) * (1 + i / 7)), 'symmetrizable', 'modes'],
  ['a defective matrix', matrixOf(3, (i, j) => [9, 2][j - i] ?? 0), 'general', 'matrix'],
  [
    'complex eigenvalues',
    sparseFromRows([
      [1, -3],
      [3, 1],
    ]),
    'general',
    'matrix',
  ],
  ['a long uneven chain', band(400, (i, j) => (i === j ? 3 + Math.sin(i) : -1)), 'symmetric', 'chebyshev'],
  ['a large unsymmetric matrix', band(60, (i, j) => [-2, 1, 1.5][j - i + 1]), 'general', 'chebyshev'],
])('%s', (_, matrix, structure, kind) => {
  const { size } = matrix;

  it(`is ${structure}`, () => {
    expect(structureOf(matrix).kind).toBe(structure);
    expect(basisOf(matrix).kind).toBe(kind);
  });

  it('applies phi_0 and phi_1 as their series do', () => {
    const h = 0.9;
    const x = Float64Array.from({ length: size }, (_, i) => Math.sin(1 + i * i));
    const series = [0, 1].map((k) => {
      const sum = new Float64Array(size);
      let term = x;
      for (let j = 1; j < 30; j++) {
        term.forEach((value, i) => (sum[i] += value));
        const product = new Float64Array(size);
        multiplySparse(matrix, term, product);
        term = product.map((value) => (-h * h * value) / ((2 * j + k) * (2 * j + k - 1)));
      }
      return sum;
    });

    const basis = basisOf(matrix);
    const table = basis.tabulate(h, 2, (V) => [[0, 1].map((k) => ({ state: [functionsOf(V).phi(k)], force: [] }))]);
    const [a, b] = [x.slice(), x.slice()];
    basis.transform?.toModes(a);
    const inputs = Float64Array.from({ length: 2 * size }, (_, at) => (at % 2 === 0 ? a[at / 2] : 0));
    basis.mix(table, 0, Int32Array.of(0), inputs, a, b);
    basis.transform?.fromModes(a, b);
    expect(distance(a, series[0])).toBeLessThan(1e-13);
    expect(distance(b, series[1])).toBeLessThan(1e-13);
  });
});
