import { expect, it } from 'vitest';
import { exponentialMoments } from '../../src/numerics/exponential-moments';
import { distance, run } from './helpers';

const { sin, cos, exp, sqrt, PI } = Math;

const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);

it('follows the faint elements of a field, once they prove to matter', () => {
  // Logistic cells: c = 1/(1 + e^-t/c0).
  const result = run(
    "c[i]' = c[i] (1 - c[i]) for i in 1..20 | c[i](0) = if(i == 1, 0.5, 1e-200) for i in 1..20 | time: 460",
  );
  expect(codes(result)).toEqual([]);
  expect(result.end.state[7]).toBeCloseTo(1 / (1 + exp(-460) / 1e-200), 7);
});

it.each([0.8, 0.9, 0.97, 1, 1.01, 1.2, 1.5])('excuses no error of a diode as rounding, at %f e-9', (part) => {
  const result = run(`1e-4 v' = 1e-14 (exp((5 sin(100 pi t) - v)/0.02585) - 1) - v/1e3
    v(0) = 0 | time: 0.2 | tolerance: ${part}e-9`);
  expect(codes(result)).toEqual([]);
  expect(result.error.max).toBeLessThan(1e-6);
});

it("keeps Fisher's front between 0 and 1, at its own speed", () => {
  const result = run(`u[i]' = 4 (u[i-1] - 2 u[i] + u[i+1]) + u[i] (1 - u[i]) for i in 1..300
    u[0] = 1 | u[301] = 0 | u(0) = 0 | time: 60`);
  expect(codes(result)).toEqual([]);
  expect(result.end.state.every((value) => value >= 0 && value <= 1 + 1e-9)).toBe(true);
  // The least of (1 + 8 (cosh(k) - 1))/k is 4.04, and a pulled front lags by a logarithm.
  const front = result.end.state.findIndex((value) => value < 0.5);
  expect(front).toBeGreaterThan(4.04 * 60 - 20);
  expect(front).toBeLessThan(4.04 * 60);
});

it.each([
  [
    'a small motion far from the origin',
    "x'' + 1e4 (x - 6.4e6) = 1e-2 sin(30 t) | x(0) = 6.4e6 | x'(0) = 0 | time: 10",
  ],
  ['a formula that cancels', "v' = 1 | W' = 9e16 (1/sqrt(1 - (v/3e8)^2) - 1) | v(0) = 0 | W(0) = 0 | time: 100"],
])('warns where rounding has taken the digits of %s', (_, text) => {
  expect(codes(run(text))).toEqual(['tolerance-missed']);
});

it('keeps six digits of a nanosecond pulse after 0.7 s', () => {
  const { end } = run("v' + v = 1e3 exp(-((t - 0.7)/1e-9)^2) | v(0) = 0 | time: 1");
  expect(end.state[0] / (1e-6 * sqrt(PI) * exp(-0.3))).toBeCloseTo(1, 6);
});

const MODE = PI / 2001;
const RATE = (2 - 2 * cos(MODE)) / (4 + 2 * cos(MODE));
const ELEMENTS = `M = tridiag(2000, 1, 4, 1) | K = tridiag(2000, -1, 2, -1) | s[i] = sin(pi i/2001) for i in 1..2000`;

it.each([
  ['heat', `M u' + K u = 0 | u(0) = s | time: ${1 / RATE}`, exp(-1)],
  ['heat, with its sign changed', `-M u' = K u | u(0) = s | time: ${1 / RATE}`, exp(-1)],
  [
    'a damped bar',
    `M u'' + ${2 / sqrt(RATE)} K u' + K u = 0 | u(0) = s | u'(0) = 0 | time: ${1 / sqrt(RATE)}`,
    2 * exp(-1),
  ],
])('solves stiff finite elements with sparse masses: %s', (_, text, factor) => {
  const { method, end } = run(`${ELEMENTS} | ${text} | tolerance: 1e-7`, { endOnly: true });
  expect(method).toMatch(/^radau/);
  expect(
    distance(
      end.state,
      Array.from({ length: 2000 }, (_, i) => factor * sin(MODE * (i + 1))),
    ),
  ).toBeLessThan(1e-6);
});

it('does not take a splitting beyond its stable step', () => {
  const ring = `N = 1024 | dx = 2 pi/N | u[i]'' - (u[i-1] - 2 u[i] + u[i+1])/dx^2 + u[i] = -u[i]^3 for i in 1..N
    u(0) = 0 | u[i]'(0) = 6 cos(6 i dx) for i in 1..N | periodic: u | time: 2`;
  const [{ start, drift }] = run(ring, { plotWidth: 50 }).invariants;
  expect(drift / start).toBeLessThan(1e-9);
});

it.each([2, 3])('exp-gauss with %d stages has twice that order on a soliton', (s) => {
  const soliton = (time) => `0.98 sech(0.7 (x - ${1.96 * time}))^2`;
  const [coarse, fine] = [40, 80].map(
    (steps) =>
      run(`D(f) = diff(f, 60) | x = [60 j/256 - 30 for j in 0..255] | u' = -3 D(u^2) - D(D(D(u))) | u(0) = ${soliton(0)}
        time: 0.5 | exact: u = 0.98 sech(0.7 (x - 1.96 t))^2 | method: exp-gauss(s=${s}) | steps: ${steps / (s - 1)}`)
        .error.end,
  );
  expect(Math.log2(coarse / fine)).toBeGreaterThan(2 * s - 0.7);
});

it.each([
  [1e-3, 0],
  [0, 2 * PI],
  [-30, 5],
  [-1, 200],
])('the first exponential moments at %d + %d i agree with a quadrature', (re, im) => {
  const moments = new Float64Array(8);
  exponentialMoments(re, im, moments);
  // Simpson's rule for exp(w (1 - x)) P_j(x).
  [() => 1, (x) => sqrt(3) * (2 * x - 1), (x) => sqrt(5) * (6 * x * x - 6 * x + 1)].forEach((legendre, j) =>
    [cos, sin].forEach((part, lane) => {
      let sum = 0;
      for (let k = 0, n = 40000; k <= n; k++) {
        const weight = (k % n === 0 ? 1 : k % 2 === 1 ? 4 : 2) / (3 * n);
        sum += weight * exp(re * (1 - k / n)) * part(im * (1 - k / n)) * legendre(k / n);
      }
      expect(moments[2 * j + lane]).toBeCloseTo(sum, 11);
    }),
  );
});
