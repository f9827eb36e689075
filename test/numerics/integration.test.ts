import { expect, test } from 'vitest';
import { BandedLU } from '../../src/numerics/banded-lu';
import { fourierIntegration } from '../../src/numerics/fourier-integration';
import { gegenbauerRule } from '../../src/numerics/gegenbauer';
import { minimise } from '../../src/numerics/optimise';
import { expectClose, range } from '../language/helpers';

const largestError = (rows, nodes, f, integral) =>
  Math.max(...rows.map((row, i) => Math.abs(nodes.reduce((sum, x, j) => sum + row[j] * f(x), 0) - integral(nodes[i]))));

test('the Fourier integration matrix has its closed form, and converges geometrically', () => {
  const p = 1 / 16 + 1 / (4 * Math.PI);
  expectClose(fourierIntegration(4, 1)[1], [p, p, 1 / 8 - p, 1 / 8 - p]);
  const [coarse, middle, fine] = [8, 16, 32].map((N) =>
    largestError(
      fourierIntegration(N, 2 * Math.PI),
      range(N).map((j) => (2 * Math.PI * j) / N),
      (x) => Math.cos(x) * Math.exp(Math.sin(x)),
      (x) => Math.exp(Math.sin(x)) - 1,
    ),
  );
  expectClose([coarse / 1.177e-2, middle / 4.213e-7], [1, 1], 1e-3);
  expect(fine).toBeLessThan(1e-14);
});

test('the Gegenbauer rule has the known nodes, weights and errors', () => {
  const { nodes, whole, running } = gegenbauerRule(2, -0.1);
  expectClose(nodes, [-0.888523316638638, 0, 0.888523316638638]);
  expectClose(whole, [19 / 45, 52 / 45, 19 / 45]);
  expectClose(running[0], [0.122258779447248, -0.014571099981315, 0.003789003895429]);
  const [coarse, middle, fine] = [4, 8, 16]
    .map((degree) => gegenbauerRule(degree, -0.1))
    .map((rule) => largestError(rule.running, rule.nodes, Math.exp, (x) => Math.exp(x) - Math.exp(-1)));
  expectClose([coarse / 1.287e-4, middle / 1.42e-9], [1, 1], 1e-3);
  expect(fine).toBeLessThan(1e-14);
});

test.each([2, 20])('a band of half-width %i solves with its transpose', (halfWidth) => {
  const entry = (i, j) => (Math.abs(i - j) <= halfWidth ? Math.sin(1 + i * i + 3 * j * j + i * j) : 0);
  const lu = new BandedLU(20, halfWidth);
  for (const i of range(20)) for (const j of range(20)) if (entry(i, j) !== 0) lu.add(i, j, entry(i, j));
  lu.factor();
  const x = Float64Array.from(range(20), (j) => range(20).reduce((sum, i) => sum + entry(i, j) * i, 0));
  lu.solveTransposed(x);
  expectClose(x, range(20), 1e-10);
});

test('the optimiser finds a minimum on a curved constraint and a bound', () => {
  // The greatest x + 2 y + z on a sphere with y <= 1 has y = 1 and x = z.
  const evaluate = ([x, y, z]) => ({
    values: Float64Array.of(-x - 2 * y - z, x * x + y * y + z * z - 2),
    gradients: [Float64Array.of(-1, -2, -1), Float64Array.of(2 * x, 2 * y, 2 * z)],
  });
  const found = minimise(evaluate, Float64Array.of(0.9, 0.2, 0.1), { violation: 1e-12, slope: 1e-9, evaluations: 500 });
  expect(found.converged).toBe(true);
  expectClose(found.x, [Math.SQRT1_2, 1, Math.SQRT1_2], 1e-7);
});
