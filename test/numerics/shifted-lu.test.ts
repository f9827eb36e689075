import { describe, expect, it } from 'vitest';
import { analyseSparsity, ShiftedLU } from '../../src/numerics/shifted-lu';
import { multiplySparse } from '../../src/numerics/sparse';
import { scattered, tabulate } from '../../src/numerics/vector';

function patternOf(size, columnsOf) {
  const rows = tabulate(size, (i) => [...new Set<number>(columnsOf(i))].filter((j) => j >= 0 && j < size));
  const rowStart = new Int32Array(size + 1);
  rows.forEach((row, i) => (rowStart[i + 1] = rowStart[i] + row.sort((a, b) => a - b).length));
  return { size, rowStart, columns: Int32Array.from(rows.flat()), values: new Float64Array(rowStart[size]) };
}

const band = (n) => patternOf(n, (i) => [i - 1, i, i + 1]);
const ring = (n) => patternOf(n, (i) => [(i + n - 1) % n, i, (i + 1) % n]);
const arrow = (n) => patternOf(n, (i) => (i === 0 ? tabulate(n, (j) => j) : [0, i]));
const grid = (m) => patternOf(m * m, (i) => [i - m, i % m ? i - 1 : i, i, (i + 1) % m ? i + 1 : i, i + m]);
const scatter = (n) => patternOf(n, (i) => tabulate(3, (k) => Math.floor(n * scattered(3 * i + k))));

describe('the order of elimination', () => {
  it('leaves no fill in a band or an arrow, and two rows of it in a ring', () => {
    expect(analyseSparsity(band(1000)).solveWork).toBe(2998);
    expect(analyseSparsity(arrow(1000)).solveWork).toBe(2998);
    expect(analyseSparsity(ring(1000)).solveWork).toBe(5000 - 6);
  });

  it('fills a grid less than nested dissection, which takes 31/4 n log2(m) entries for each factor', () => {
    expect(analyseSparsity(grid(64)).solveWork).toBeLessThan(2 * (31 / 4) * 4096 * 6);
  });
});

describe.each([false, true])('shifted factors, complex: %s', (isComplex) => {
  it.each([
    ['one unknown', band(1)],
    ['a pair', band(2)],
    ['a band', band(50)],
    ['a ring', ring(50)],
    ['an arrow', arrow(200)],
    ['a grid', grid(12)],
    ['scattered entries', scatter(60)],
    ['a full matrix', patternOf(15, () => tabulate(15, (j) => j))],
  ])('solve %s again and again, in any units', (_, pattern) => {
    const { size, rowStart, columns } = pattern;
    const sparsity = analyseSparsity(pattern);
    expect([...sparsity.order].sort((a, b) => a - b)).toEqual(tabulate(size, (i) => i));
    const lu = new ShiftedLU(sparsity, isComplex);
    const scales = new Float64Array(size).map((_, i) => 10 ** (30 * scattered(i) - 15));
    [10, 1e-2, 1, 1e-9, 5].forEach((re, round) => {
      const im = isComplex ? re / 2 : 0;
      const J = { ...pattern, values: pattern.values.slice() };
      for (let i = 0; i < size; i++) {
        for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
          const isSmall = columns[at] === i && round % 2 === 1;
          J.values[at] = isSmall ? 0 : ((scattered(at + 999 * round) - 0.5) * scales[i]) / scales[columns[at]];
        }
      }
      const b = [scales.map((s, i) => s * Math.sin(i + 1)), scales.map((s, i) => s * Math.cos(i))];
      const [x, y, Jx, Jy] = [...b, ...b].map((part) => part.slice());
      expect(lu.factor(J, re, im, scales)).toBe(true);
      lu.solve(x, y);
      multiplySparse(J, x, Jx);
      multiplySparse(J, y, Jy);
      const largest = Math.max(...scales.map((s, i) => Math.hypot(x[i], y[i]) / s));
      const misses = scales.map(
        (s, i) => Math.hypot(re * x[i] - im * y[i] - Jx[i] - b[0][i], re * y[i] + im * x[i] - Jy[i] - b[1][i]) / s,
      );
      expect(Math.max(...misses) / largest).toBeLessThan(1e-10);
    });
  });

  it('refuse a singular or infinite matrix, and recover', () => {
    const lu = new ShiftedLU(analyseSparsity(band(2)), isComplex);
    const factor = (...values) =>
      lu.factor({ ...band(2), values: Float64Array.from(values) }, 2, 0, Float64Array.of(1, 1));
    expect([factor(1, 1, 1, 1), factor(1, NaN, 1, 1), factor(1, 1, Infinity, 1), factor(0, 0, 0, 0)]).toEqual([
      false,
      false,
      false,
      true,
    ]);
    const x = Float64Array.of(2, 4);
    lu.solve(x, new Float64Array(2));
    expect([...x]).toEqual([1, 2]);
  });
});

it('the sign of the determinant changes at each real eigenvalue', () => {
  const J = band(6);
  J.values.forEach((_, at) => (J.values[at] = at % 3 === 0 ? 0 : 1));
  const lu = new ShiftedLU(analyseSparsity(J), false);
  for (const shift of [3, 1.5, 1, 0, -1, -1.5, -3, 1e-9, 1]) {
    lu.factor(J, shift, 0, new Float64Array(6).fill(1));
    const above = tabulate(6, (k) => 2 * Math.cos(((k + 1) * Math.PI) / 7)).filter((value) => value > shift);
    expect(lu.determinantSign).toBe((-1) ** above.length);
  }
});
