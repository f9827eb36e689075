import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { maxDistance, maxNorm } from '../../src/numerics/vector';
import { planOf, readTestFile } from '../solve/helpers';

const ring = (n, force) =>
  `N = ${n} | u[i]' = ${force} for i in 1..N | u[i](0) = sin(i^2) for i in 1..N | periodic: u | time: 1`;

const PROGRAMS = [
  ...readdirSync('test/cases/wide-race')
    .filter((name) => name.endsWith('.osc'))
    .map((name) => readTestFile(`cases/wide-race/${name}`)),
  ring(1001, 'if(u[i] < u[i+2], abs(u[i-3]), max(u[i], t)) + floor(3 u[i]) + tanh(u[i+1]) atan2(u[i], 2) + (-1)^i i'),
  ring(333, 'sum(u[j] u[i]/(1 + abs(i - j)) for j in 1..i) + u[mod(7 i, N) + 1] + u[N + 1 - i]'),
  ring(201, 'sum(exp(-(u[i] - u[j])^2) for j in 1..N if j != i)'),
  `N = 3001 | U = sum((q[i+1] - q[i])^4 + cos(q[i]) for i in 1..N-1) | q'' = -grad(U) | q[i](0) = sin(i^2) for i in 1..N | time: 1`,
  `u[i, j, k]' = u[i-1, j, k] u[i, j+1, k] - u[i, j, k-2] for i in 1..18, j in 1..19, k in 1..21 | periodic: u
    u[i, j, k](0) = sin(i + j^2 + k^3) for i in 1..18, j in 1..19, k in 1..21 | time: 1`,
  `w[i, j] = sin(i j) for i in 1..30, j in 1..37 | u' = diff(u, 3, 1) .* diff(diff(u, 2, 2), 2, 2) + diff(u, 3, 1) | u(0) = w | time: 1`,
  `N = 300 | (4 u[i]' + u[i-1]' + u[i+2]')/6 = u[i+1] - u[i]^3 for i in 1..N | u[i](0) = sin(i^2) for i in 1..N | periodic: u | time: 1`,
];

it.each(PROGRAMS)('computes what plain JavaScript does, program %#', (text) => {
  const { system } = planOf(text);
  const y = system.initial.map((value, i) => value + Math.cos(i * i) / 100);
  for (const field of [system.firstOrder, system.firstOrder.rounding()]) {
    const [plain, native] = [field.evaluate, field.native().evaluate].map((evaluate) => {
      const out = new Float64Array(field.outputs);
      evaluate(0.3, y, y, out);
      return out;
    });
    expect(maxDistance(plain, native)).toBeLessThan(1e-13 * maxNorm(plain));
  }
});

it.each(['sin', 'cos', 'exp'])('has %s right to two units in the last place', (name) => {
  const { firstOrder } = planOf(`u[i]' = ${name}(u[i]) for i in 1..20001 | u(0) = 0 | time: 1`).system;
  const special = [0, 1e-300, 709.7, 710, -745, -750, 1e22, -3e6, Infinity, NaN];
  const x = Float64Array.from(
    { length: 20001 },
    (_, i) => special[i] ?? (i % 4 === 0 ? (i * i * Math.PI) / 8192 : Math.sin(i * i) * 10 ** ((i % 9) - 2)),
  );
  const out = x.slice();
  firstOrder.native().evaluate(0, x, x, out);
  const misses = [...x].filter((value, i) => {
    const wanted = Math[name](value);
    return !Object.is(out[i], wanted) && !(Math.abs(out[i] - wanted) <= 2 * Number.EPSILON * Math.abs(wanted));
  });
  expect(misses).toEqual([]);
});

it('keeps the constants of two sets of parameters apart', () => {
  const { system } = planOf(`a = 2 | u[i]' = a sin(a i) u[i] for i in 1..2000 | u(0) = 1 | time: 1`);
  const [first, second] = [system, system.varied('a', 3).system].map(({ firstOrder }) => firstOrder.native());
  const out = system.initial.slice();
  for (const [native, a] of [
    [first, 2],
    [second, 3],
    [first, 2],
  ]) {
    native.evaluate(0, system.initial, system.initial, out);
    expect(out[6]).toBeCloseTo(a * Math.sin(7 * a), 14);
  }
});
