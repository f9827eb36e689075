import { describe, expect, it } from 'vitest';
import { product } from '../../src/numerics/dense';
import { eigenvalues } from '../../src/numerics/eigen/eigenvalues';
import { eigensystem } from '../../src/numerics/eigen/eigenvectors';
import { symmetricEigensystem } from '../../src/numerics/eigen/symmetric';
import { maxDistance, scattered } from '../../src/numerics/vector';

const matrix = (n, entry) => new Float64Array(n * n).map((_, at) => entry(Math.floor(at / n), at % n));
const trace = (a, n) => a.reduce((sum, entry, at) => sum + (at % (n + 1) === 0 ? entry : 0), 0);
const ascending = (values) => Float64Array.from(values).sort();

describe('the eigenvalues of a real matrix', () => {
  it('are found where the usual shifts cycle', () => {
    const { real, imaginary } = eigenvalues(Float64Array.of(2, 1, 0, -1, 2, 1, 0, -1, 2), 3)!;
    expect(maxDistance(real, Float64Array.of(2, 2, 2))).toBeLessThan(1e-14);
    expect(maxDistance(ascending(imaginary), Float64Array.of(-Math.SQRT2, 0, Math.SQRT2))).toBeLessThan(1e-14);
    for (let n = 2; n <= 12; n++) {
      const roots = eigenvalues(
        matrix(n, (i, j) => Number(j === (i + 1) % n)),
        n,
      )!;
      const cosines = roots.real.map((_, k) => Math.cos((2 * Math.PI * k) / n));
      expect(maxDistance(ascending(roots.real), ascending(cosines))).toBeLessThan(1e-14);
    }
  });

  it('have the traces of the powers as their power sums, for 20,000 small integer matrices', () => {
    let [seed, worst] = [0, 0];
    for (let trial = 0; trial < 20000; trial++) {
      const n = 3 + (trial % 4);
      const a = matrix(n, () => Math.floor(3 * scattered(seed++)) - 1);
      const { real, imaginary } = eigenvalues(a, n)!;
      const cubes = real.reduce((sum, re, k) => sum + re ** 3 - 3 * re * imaginary[k] ** 2, 0);
      worst = Math.max(worst, Math.abs(cubes - trace(product(a, product(a, a, n), n), n)));
    }
    expect(worst).toBeLessThan(1e-11);
  });

  it('do not depend on units', () => {
    const units = [1e-30, 1, 1e25, 1e-9, 1e12];
    const a = matrix(5, (i, j) => (1e100 * (i === j ? 2 : -Number(Math.abs(i - j) === 1)) * units[i]) / units[j]);
    ascending(eigenvalues(a, 5)!.real).forEach((value, k) =>
      expect(value / 1e100).toBeCloseTo(2 - 2 * Math.cos(((k + 1) * Math.PI) / 6), 13),
    );
  });

  it('are exact for a chain of decays in any order', () => {
    const a = Float64Array.of(-1e9, 1e-12, 0, 0, -1e-12, 0, 1e9, 0, -3);
    expect([...ascending(eigenvalues(a, 3)!.real)]).toEqual([-1e9, -3, -1e-12]);
  });

  it('are refused for entries that are not finite', () => {
    const a = Float64Array.of(1, NaN, NaN, 1);
    expect([eigenvalues(a, 2), eigensystem(a, 2), symmetricEigensystem(a, 2)]).toEqual(Array(3).fill(undefined));
  });
});

describe('an eigensystem', () => {
  it.each([1, 2, 3, 7, 30])('of order %i adds up to its matrix, in any units', (n) => {
    const unit = (i) => 10 ** (20 * scattered(i));
    const a = matrix(n, (i, j) => ((scattered(7 + i * n + j) - 0.5) * unit(i)) / unit(j));
    const { real, imaginary, vectors, inverse, condition } = eigensystem(a, n)!;
    const rebuilt = matrix(n, (i, j) =>
      real.reduce((sum, re, k) => {
        const [x, y] = [vectors.real[k * n + i], vectors.imaginary[k * n + i]];
        const [p, q] = [inverse.real[k * n + j], inverse.imaginary[k * n + j]];
        return sum + re * (x * p - y * q) - imaginary[k] * (x * q + y * p);
      }, 0),
    );
    const misses = matrix(n, (i, j) => (Math.abs(rebuilt[i * n + j] - a[i * n + j]) * unit(j)) / unit(i));
    expect(Math.max(...misses)).toBeLessThan(1e-12);
    expect(condition).toBeLessThan(1e3);
  });

  it('tells a defective matrix from one with a double eigenvalue', () => {
    expect(eigensystem(Float64Array.of(0, 1, -1, -2), 2)!.condition).toBeGreaterThan(1e7);
    expect(eigensystem(Float64Array.of(0, 1, 0, 0), 2)!.condition).toBeGreaterThan(1e7);
    const twoOscillators = matrix(4, (i, j) => Number(j === i + 2) - Number(i === j + 2));
    expect(eigensystem(twoOscillators, 4)!.condition).toBeLessThan(4);
  });
});

describe('a symmetric eigensystem', () => {
  it.each([2, 9, 60, 200])('has every eigenvalue of a chain of %i to its own rounding', (n) => {
    const place = (i) => (7 * i) % n;
    const a = matrix(n, (i, j) => (i === j ? 2 : -Number(Math.abs(place(i) - place(j)) === 1)));
    const { values, vectors } = symmetricEigensystem(a, n)!;
    values.forEach((value, k) => {
      const angle = ((k + 1) * Math.PI) / (n + 1);
      expect(value / (4 * Math.sin(angle / 2) ** 2)).toBeCloseTo(1, 13);
      expect(Math.abs(vectors[k * n])).toBeCloseTo(Math.sqrt(2 / (n + 1)) * Math.sin(angle), 11);
    });
  });

  it.each([1e16, 1e40])('keeps a slow mode and its small entry beside a stiffness of %d, in either order', (k) => {
    for (const a of [Float64Array.of(1, 1, 1, k), Float64Array.of(k, 1, 1, 1)]) {
      const { values, vectors } = symmetricEigensystem(a, 2)!;
      expect(values[0]).toBeCloseTo(1, 14);
      expect(vectors[0] * vectors[1] * k).toBeCloseTo(-1, 13);
    }
  });

  it.each([5, 40])('keeps the slow mode of %i masses that penalties tie together', (n) => {
    const link = (i) => (i < 0 || i >= n - 1 ? 0 : 1e14 * (1 + (i % 3)));
    const a = matrix(n, (i, j) =>
      i === j ? 3 + link(i - 1) + link(i) : Math.abs(i - j) === 1 ? -link(Math.min(i, j)) : 0,
    );
    expect(symmetricEigensystem(a, n)!.values[0]).toBeCloseTo(3, 13);
  });
});
