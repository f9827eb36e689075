import { expect, test } from 'vitest';
import { functionsOf } from '../../src/numerics/functions-of-v';
import { expectDiagnostic, systemOf } from './helpers';

const weightOf = (formula, more = '') =>
  systemOf(`${more}\nmine = rk([0], [[0]], [${formula}])`).settings.ownMethods[0].b![0];

test('coefficients go by name or in order, and rows may stop short', () => {
  const expected = { name: 'Heun_2', builder: 'rk', c: [0, 1], b: [0.5, 0.5] };
  const [named] = systemOf('Heun_2 = RK(b = [1/2, 1/2],\n c = [0, 1], a = [[0], [1]])').settings.ownMethods;
  expect(named).toMatchObject({ ...expected, a: [[0], [1]] });
  const [ordered] = systemOf('A = [0 0; 1 0]\nHeun_2 = rk([0 1], A, ones(2)/2)').settings.ownMethods;
  expect(ordered).toMatchObject({ ...expected, a: [0, 1].map((entry) => [entry, 0]) });
});

test("V is h^2 M within a method, whatever it is outside, and a file's own rk stays a function", () => {
  expect(weightOf('w(V) + V', 'V = 7\nw(x) = V x')(functionsOf(2))).toBe(16);
  expect(systemOf('rk(a) = 2 a\ny = rk(3)').settings.ownMethods).toEqual([]);
});

test.each([
  ['sin(sqrt(V))/sqrt(V)', [0, 1], [9, Math.sin(3) / 3], [-25, Math.sinh(5) / 5]],
  ['(1 - phi(0, V))/V', [0, 1 / 2], [1e-9, 1 / 2 - 1e-9 / 24], [49, (1 - Math.cos(7)) / 49]],
  ['tan(sqrt(V)/2)/sqrt(V)', [0, 1 / 2], [1, Math.tan(1 / 2)], [25, Math.tan(5 / 2) / 5]],
  ['exp(-V)/(1 + V/12) + phi(3, -V)', [0, 7 / 6], [36, Math.exp(-36) / 4 + (Math.sinh(6) - 6) / 216]],
  ['atan(V) + asinh(V) + tanh(V) + log(1 + V)', [3, Math.atan(3) + Math.asinh(3) + Math.tanh(3) + Math.log(4)]],
])('%s has its limit at 0, and its value on either side', (formula, ...points) => {
  for (const [V, value] of points) expect(weightOf(formula)(functionsOf(V)) / value).toBeCloseTo(1, 13);
});

test.each([
  ['m = «rk»(c = [0], b = [1])', 'wrong-arguments'],
  ['m = rk(c = [0], a = [[0]], «bb» = [1])', 'wrong-arguments'],
  ['m = rk([0], [[0]], [1], «c» = [1])', 'wrong-arguments'],
  ['m = rk([0, 1], «[[1]]», [1, 0])', 'shape-mismatch'],
  ['m = rk([0], [«[0, 1]»], [1])', 'shape-mismatch'],
  ['m = rk([0], [[0]], «[1, 0]»)', 'shape-mismatch'],
  ['m = rk([«V»], [[0]], [1])', 'bad-coefficient'],
  ['m = rk([0], [[0]], [«1/V»])', 'bad-coefficient'],
  ['m = rk([0], [[0]], [«sin(sqrt(V))»])', 'bad-coefficient'],
  ['m = rk([0], [[0]], [«abs(V)»])', 'bad-coefficient'],
  ['m = rk([0], [[0]], [«phi(1/2, V)»])', 'bad-coefficient'],
  ['m = hybrid(«[0, 1]», [[0], [0]], [0, 1])', 'bad-coefficient'],
  ['m = hybrid([-1, 0], [[0], [«1»]], [0, 1])', 'bad-coefficient'],
  ['m = rk([0], [[0]], [«1/0»])', 'not-finite'],
  ['m = rk([0], [[0]], [«V*t»])', 'not-constant'],
  ['m = rk([0, 1], [[0], «[(1/2) phi(1, V)]»], [0, 1])', 'ambiguous-literal'],
  ['m = rk([0], [[0]], [«zz»])', 'not-constant'],
  ['w = phi(0, «V»)\nm = rk([0], [[0]], [w])', 'undefined-name'],
  ['m = rk([0], [[0]], [1])\ny = 2 «m»', 'misplaced-method'],
  ['y = 2 «rk»([0], [[0]], [1])', 'misplaced-method'],
  ['method: «rk»([0], [[0]], [1])', 'misplaced-method'],
  ['«auto» = rk([0], [[0]], [1])', 'bad-statement'],
  ['m = rk([0], [[0]], [1])\n«M» = rk([0], [[0]], [1])', 'duplicate-definition'],
])('refuses %s', (marked, code) => void expectDiagnostic(marked, code));
