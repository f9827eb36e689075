import { expect, test } from 'vitest';
import { prepare } from '../../src/solve/prepare';
import { solve } from '../../src/solve/solve';
import { expectClose, range } from '../language/helpers';
import { planOf, readTestFile, source } from './helpers';

// The figures are those of Conte and Frasca-Caccia (2021) and of Li and Wu (2015), or of an independent reproduction.

const example = (name) => readTestFile(`../examples/${name}.osc`);
const planWith = (text, { set = {}, ...overrides }) =>
  planOf(text, { ...overrides, set: new Map(Object.entries(set)) });

/** The relative 2-norm error at the end. */
function relativeError(text, overrides, exactAt) {
  const { end, finished } = solve(planWith(text, overrides), { endOnly: true });
  const exact = range(end.state.length).map((index) => exactAt(index, end.t));
  expect(finished).toBe(true);
  return Math.hypot(...exact.map((value, index) => value - end.state[index])) / Math.hypot(...exact);
}

const expectDigits = (actual, expected, within) => expect(Math.abs(actual / expected - 1)).toBeLessThan(within);

function advection(test, N, h, isFitted) {
  const [c, left] = test === 1 ? [5, -1] : [50, 2 * Math.PI - 1];
  const wave = (z) => (test === 1 ? 1 : Math.log(z)) * Math.sin(z);
  const second = example('advection').replace('= sin(x + c t)', '= log(x + 2 pi + c t) sin(x + c t)');
  const set = { N: `${N}`, h: `${h}`, c: `${c}`, w: `${isFitted ? c : 0}` };
  const method = isFitted ? 'ef-midpoint' : 'st2';
  // Both ends are among the grid's values, and have no error.
  const ends = Math.hypot(wave(left + c), wave(left + 2 + c));
  const inner = (index) => wave(left + (2 * (index + 1)) / N + c);
  const norm = Math.hypot(...range(N - 1).map(inner));
  return (
    (relativeError(test === 1 ? example('advection') : second, { set, method }, inner) * norm) / Math.hypot(norm, ends)
  );
}

function mkdv(N, dx, steps, method) {
  const B = Math.sqrt(39);
  const root = Math.sqrt(3);
  return relativeError(
    example('mkdv-breather'),
    { set: { N: `${N}`, dx: `${dx}` }, steps: `${steps}`, method },
    (m, t) => {
      const x = m * dx - 2;
      const [p, z] = [2 * x - 64 * t + Math.atan((B - 3 * root) / (3 + root * B)), 2 * root * x];
      return (
        (-4 * root * (Math.cosh(z) * Math.sin(p) + root * Math.sinh(z) * Math.cos(p))) /
        (Math.cosh(z) ** 2 + 3 * Math.cos(p) ** 2)
      );
    },
  );
}

function nls(N, steps, method) {
  return relativeError(example('nls-breather'), { set: { N: `${N}` }, steps: `${steps}`, method }, (index, t) => {
    const d = 2 * Math.cosh(7 * t) - Math.SQRT2 * 0.2 * Math.cos((2 * Math.PI * (index % N)) / N - Math.PI);
    const [A, C] = [(3.92 * Math.cosh(7 * t)) / d - 1, (0.56 * Math.sinh(7 * t)) / d];
    return 5 * (index < N ? A * Math.cos(25 * t) - C * Math.sin(25 * t) : A * Math.sin(25 * t) + C * Math.cos(25 * t));
  });
}

test.each([
  ['the small advection', (fitted) => advection(1, 100, 0.1, fitted), 0.0445341121133, 1.370128111e-4, 1e-8],
  ['the small mKdV', (_, method) => mkdv(200, 0.02, 250, method), 0.0346321196, 0.0139632427, 1e-8],
  ['the small NLS', (_, method) => nls(100, 200, method), 0.0833280046, 0.0368096575, 1e-8],
  ['Table 5.1, row 0', (fitted) => advection(1, 2000, 0.1, fitted), 4.449e-2, 3.433e-7, 5e-4],
  ['Table 5.1, row 3', (fitted) => advection(1, 2000, 0.0125, fitted), 6.848e-4, 3.502e-7, 5e-4],
  ['Table 5.2, row 0', (fitted) => advection(2, 2000, 0.005, fitted), 1.137e-2, 7.165e-4, 5e-4],
  ['Table 5.3, row 0', (_, method) => mkdv(2001, 0.002, 63, method), 5.659e-1, 2.476e-1, 5e-4],
  ['Table 5.4, row 0', (_, method) => nls(1000, 50, method), 1.486e-1, 6.716e-2, 5e-4],
  ['Table 5.4, row 1', (_, method) => nls(1000, 100, method), 1.697e-1, 1.849e-2, 5e-4],
])('%s', (_, error, classical, fitted, within) => {
  expectDigits(error(false, 'st2'), classical, within);
  expectDigits(error(true, 'ef-midpoint'), fitted, within);
});

const brief = (text, overrides) => solve(planWith(text, overrides), { skipError: true });

test.each([
  ['advection', { steps: '10' }, 1e-10],
  ['mkdv-breather', { set: { N: '200', dx: '0.02' }, steps: '50' }, 1e-7],
  ['nls-breather', { set: { N: '100' }, steps: '50' }, 1e-8],
])(
  '%s keeps its invariants and its local law to rounding, which a wrong flux does not',
  (name, overrides, rounding) => {
    const { invariants, laws } = brief(example(name), overrides);
    for (const { drift } of invariants) expect(drift).toBeLessThan(1e-11);
    expect(laws[0].residual).toBeLessThan(rounding);
    expect(brief(example(name).replace(/(law: .*)\/dx/, '$1/(1.001 dx)'), overrides).laws[0].residual).toBeGreaterThan(
      1e-3,
    );
  },
);

const soliton = (method) =>
  example('coupled-nls')
    .replace(
      /^q1\(0\)[^]*?\n\n/m,
      'y = x - 30\nq1(0) = sech(y)\nq2(0) = 0 y\nq3(0) = sech(y) cos(y/sqrt(10))\nq4(0) = sech(y) sin(y/sqrt(10))\n',
    )
    .replace('method: et4', `method: ${method}`);

test.each([
  ['et4', [-0.4161093595813, 0.9093074037494]],
  ['mst4', [-0.4161009370973, 0.909309455725]],
])('a spectral soliton by %s', (method, expected) => {
  const set = { N: '300', L: '60', alpha: '0', beta: '0' };
  const { end, invariants, iterations } = brief(soliton(method), { set, time: '4', step: '0.4' });
  expectClose([end.state[150], end.state[450]], expected, 1e-12);
  expectClose([invariants[0].start], [-0.283333333333], 1e-11);
  expect(iterations).toBeLessThan(250);
});

test('three solitons, with the local energy law of a method of degree 2', () => {
  const pairing =
    'turn(z1, z2, z3, z4, g1, g2, g3, g4) = z1 g2 - z2 g1 - z3 g4 + z4 g3\nR(z, g) = -(D(z) D(g) + D(D(z)) g)/2';
  const law = `turns = turn(q1, q2, q3, q4, D(q1'), D(q2'), D(q3'), D(q4')) + turn(D(q1), D(q2), D(q3), D(q4), q1', q2', q3', q4')
    rest = R(q1, q1') + R(q2, q2') + R(q3, q3') + R(q4, q4') - alpha turns/2
    law: ddt(slopes/4 + alpha twist/2 - (a^2 + b^2)/4 - beta a b/2) + rest = 0`;
  const { end, invariants, laws } = brief(`${example('coupled-nls')}\n${pairing}\n${law}`, { time: '2' });
  expectClose([end.state[180], end.state[540]], [-0.6532077303168, 0.8259507054892], 1e-12);
  expectClose(
    invariants.map(({ start }) => start),
    [0.84693820192, 4.366750121007, 4.366750127649],
    1e-12,
  );
  expect(Math.max(invariants[0].drift, laws[0].residual)).toBeLessThan(1e-12);
});

test.each([
  ['et2', [0.7603076078918, -1.1896923413927], [true, false, true]],
  ['st2', [0.7579069580663, -1.189846065012], [false, true, false]],
])('the trapped wave in a plane by %s', (method, expected, isKept) => {
  const { end, invariants, laws } = brief(example('nls-2d'), { time: '1', method });
  const middle = 21 * 42 + 21;
  expectClose([end.state[middle], end.state[42 * 42 + middle]], expected, 1e-12);
  expectClose(
    invariants.map(({ start }) => start),
    [-4.712388980385, 6.28318530718],
    1e-12,
  );
  expect([...invariants.map(({ drift }) => drift), laws[0].residual].map((error) => error < 1e-12)).toEqual(isKept);
});

test('a repulsive wave in a wider trap', () => {
  const text = example('nls-2d')
    .replace(' - 2 exp(-r2[j, l])', '')
    .replace('sqrt(2) exp(-r2[j, l]/2)', 'exp(-r2[j, l]/2)/sqrt(pi)')
    .replaceAll('(V + a)', '(V - 2 a)');
  const { end } = solve(planWith(text, { set: { N: '36', L: '16' }, time: '1' }), { endOnly: true });
  expectClose([end.state[18 * 37], end.state[36 * 36 + 18 * 37]], [0.1119141270992, -0.4814057600765], 1e-12);
});

test('Gauss collocation in space keeps its energy, and follows the soliton', () => {
  const { invariants, error } = solve(planWith(example('gauss-in-space'), { time: '2' }));
  expect(invariants[0].drift).toBeLessThan(1e-13);
  expect(error.end).toBeLessThan(1e-2);
});

test('a stiff spectral equation with a nonlinear flux: the soliton of KdV', () => {
  const wave =
    'x = [40 j/256 - 20 for j in 0..255] | D(f) = diff(f, 40) | u(0) = sech(x/2)^2/2 | exact: u = sech((x - t)/2)^2/2';
  const { error } = solve(planOf(`${wave} | u' = -D(3 u^2) - D(D(D(u))) | time: 1 | method: mst4 | step: 0.05`));
  expect(error.end).toBeLessThan(1e-6);
});

test('a run that is stopped still has its law', () => {
  const { laws, stopped } = solve(
    planOf("u' = -u | u(0) = 1 | time: 3 | stop: u = 0.5 | steps: 10 | law: ddt(u) + u = 0"),
  );
  expect([stopped, laws[0].residual < 1e-14]).toEqual([true, true]);
});

test('a law needs equal steps', () => {
  const { diagnostics } = prepare(source("u' = -u | u(0) = 1 | time: 1 | law: ddt(u) + u = 0"));
  expect(diagnostics.map(({ code }) => code)).toEqual(['law-needs-steps']);
});

test("a system too large for Newton's method says so", () => {
  const text = "u' = -1e6 (u + sum(u)/5000) | u(0) = ones(5000) | time: 1 | method: st2 | steps: 1";
  const { finished, diagnostics } = solve(planOf(text), { endOnly: true });
  expect([finished, diagnostics[0].message]).toEqual([false, expect.stringMatching(/too widely coupled/)]);
});
