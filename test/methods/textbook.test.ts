import { expect, it } from 'vitest';
import { amplification } from '../../src/analysis/linear/amplification';
import { leadingTerms } from '../../src/analysis/linear/leading-terms';
import { spectralRadius } from '../../src/analysis/linear/tested';
import { rk } from '../../src/methods/builders';
import { builtIn } from '../../src/methods/catalogue';
import { faultOf } from '../../src/methods/check';
import { run } from '../solve/helpers';

const OSCILLATOR = `q'' + q = 0 | q(0) = 1 | q'(0) = 0 | time: 10 | steps: 20`;
const h = 0.5;

it.each([
  ['euler', (1 + h * h) ** 10 * Math.cos(20 * Math.atan(h))],
  ['implicit-euler', (1 + h * h) ** -10 * Math.cos(20 * Math.atan(h))],
  ['symplectic-euler', Math.cos(41 * Math.asin(h / 2)) / Math.sqrt(1 - (h * h) / 4)],
  ['heun', (1 + h ** 4 / 4) ** 10 * Math.cos(20 * Math.atan2(h, 1 - (h * h) / 2))],
  ['trapezoidal', Math.cos(40 * Math.atan(h / 2))],
  ['newmark', Math.cos(40 * Math.atan(h / 2))],
  ['newmark(beta=0)', Math.cos(40 * Math.asin(h / 2))],
])('%s has its closed form on the oscillator', (method, expected) => {
  expect(run(`${OSCILLATOR} | method: ${method}`).end.state[0]).toBeCloseTo(expected, 12);
});

it.each([0, 0.5, 0.8])('generalised-alpha leaves %f of a very fast mode', (rho) => {
  const method = builtIn('generalised-alpha', { rho });
  expect(spectralRadius(amplification(method, 0)(1e12))).toBeCloseTo(rho, 3);
  const H = 0.02;
  const { trace, determinant } = amplification(method, 0)(H * H);
  const { dispersion, dissipation } = leadingTerms(method, { time: 0, length: 1 });
  const lag = H - Math.acos(trace / (2 * Math.sqrt(determinant)));
  expect(lag / (dispersion.polynomial[0] * H ** 3)).toBeCloseTo(1, 2);
  expect((1 - Math.sqrt(determinant)) / (dissipation.polynomial[0] * H ** 4)).toBeCloseTo(1, 2);
});

it('generalised-alpha damps a stiff mode away and follows the slow one', () => {
  const text = `x'' = -x | y'' = -1e10 y - y' | x(0) = 1 | y(0) = 1 | x'(0) = 0 | y'(0) = 0 | time: 2 | steps: 200`;
  const [x, y] = run(`${text} | method: generalised-alpha(0.5)`, { endOnly: true }).end.state;
  expect([x, y]).toEqual([expect.closeTo(Math.cos(2), 4), expect.closeTo(0, 12)]);
});

it("reuses the last stage of Bogacki and Shampine's method, typed in", () => {
  const mine = 'mine = rk([0, 1/2, 3/4, 1], [[0], [1/2], [0, 3/4], [2/9, 1/3, 4/9]], [2/9, 1/3, 4/9, 0])';
  expect(run(`${OSCILLATOR} | ${mine} | method: mine`).evaluations).toBe(3 * 20 + 1);
});

it.each([
  [{ a: [[], [0.9]] }, /row 2/],
  [{ a: [[], [1, 0, 1]] }, /longer/],
  [{ b: [0.5, 0.4] }, /weights/],
  [{ b: [0.5, NaN] }, /finite/],
])('finds the fault of a tableau with %j', (wrong, fault) => {
  expect(faultOf(rk({ c: [0, 1], a: [[], [1]], b: [0.5, 0.5], ...wrong }))).toMatch(fault);
});
