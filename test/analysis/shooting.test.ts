import { expect, test } from 'vitest';
import { sweepRunner } from '../../src/views/sweep';
import { source } from '../solve/helpers';
import { codesOf, solutionOf } from './helpers';

const well = (W, end, range) =>
  `psi'' + 2 E psi = 2 (${W}) psi | psi(-${end}) = 0 | psi'(-${end}) = 1 | time: -${end} .. ${end} | shoot: E in ${range} until psi = 0`;
const string = (range) => `y'' + k^2 y = 0 | y(0) = 0 | y'(0) = 1 | time: 1 | shoot: k in ${range} until y = 0`;

test.each([
  ['t^2/2', 8, '5 .. 6', 5.5, 1e-11],
  // Walls at 8 would raise this one.
  ['t^2/2', 11, '20 .. 21', 20.5, 1e-9],
  ['(t^2 + t^4 + t^6)/2', 5, '53 .. 56', 54.2225, 5e-5],
  ['(t^2 + t^4 + t^6)/2', 5, '143 .. 147', 145.0317, 5e-5],
])('the well %s within %i has an eigenvalue in %s', (W, end, range, expected, within) => {
  const { run, findings } = solutionOf(well(W, end, range));
  expect(run.finished).toBe(true);
  expect(Math.abs(findings.shot.value - expected)).toBeLessThan(within);
});

test('the error of the value is that of the method', () => {
  const { value, error } = solutionOf(`${well('t^2/2', 8, '5 .. 6')} | method: rk4 | step: 0.02`).findings.shot;
  expect(error / Math.abs(value - 5.5)).toBeCloseTo(1, 1);
});

test('a tail that the last digits decide is marked', () => {
  const { run } = solutionOf(well('(t^2 + t^4 + t^6)/2', 5, '53 .. 56'));
  expect(codesOf(run)).toEqual(['untrusted']);
  expect(run.error.trustedUntil).toBeGreaterThan(2.5);
});

test.each([
  ['an initial value', "y'' = 1.5 y^2 | y(0) = 4 | y'(0) = s | time: 1 | shoot: s in -10 .. -5 until y = 1", -8],
  ['the end time', "y' = -y | y(0) = 1 | time: T | shoot: T in 0.1 .. 3 until y = 1/2", Math.LN2],
  ['a power', "y' = y^p | y(0) = 1 | time: 2 | shoot: p in 0.1 .. 0.8 until y = 4", 0.5],
  ['a formula', "a = 3/2 | y' = a | y(0) = 0 | time: 2 | shoot: a in 0 .. 8 until y = 2", 1],
  [
    'a throw',
    "x' = v | y'' = -1 | x(0) = 0 | y(0) = 0 | y'(0) = v | time: 9 | stop: y = 0 | shoot: v in 1 .. 3 until x = 6",
    Math.sqrt(3),
  ],
])('shooting varies %s', (_, text, expected) => {
  const { run, findings } = solutionOf(text);
  expect([run.finished, codesOf(run)]).toEqual([true, []]);
  expect(findings.shot.value).toBeCloseTo(expected, 7);
});

test.each([
  ['no-sign-change', string('1 .. 2'), /no sign change.*another range/],
  ['no-root', "y' = if(a < 1.3, -1, 1) | y(0) = 0 | time: 1 | shoot: a in 1 .. 2 until y = 0", /a = 1.3.*jump/],
  ['no-root', "y' = 1/(a - 1.3) | y(0) = 0 | time: 1 | shoot: a in 1 .. 2 until y = 0", /pole/],
  ['trial-failed', "y' = a y^2 | y(0) = 1 | time: 1 | shoot: a in 1.5 .. 3 until y = 2", /a = 1.5 failed/],
])('%s is an error', (code, text, message) => {
  const { run } = solutionOf(text);
  expect([run.finished, run.diagnostics[0].code]).toEqual([false, code]);
  expect(run.diagnostics[0].message).toMatch(message);
});

test('a root is found beside trials that blow up', () => {
  const { findings } = solutionOf("y' = a y^2 | y(0) = 1 | time: 1 | shoot: a in 0 .. 3 until y = 2");
  expect(findings.shot.value).toBeCloseTo(1 / 2, 9);
});

test.each(['2 .. 10', '1 .. 9', '1 .. 300'])('of several roots in %s the lowest is taken, with a warning', (range) => {
  const { run, findings } = solutionOf(string(range));
  expect(findings.shot.others[0]).toBeCloseTo(2 * Math.PI, 7);
  expect(codesOf(run)).toEqual(['several-roots']);
  expect(findings.shot.value).toBeCloseTo(Math.PI, 9);
});

// The double wells by diagonalisation in a basis of sines; the others are closed forms.
test.each([
  ["y'' + (E - (t^2-4)^2) y = 0 | y(-5) = 0 | y'(-5) = 1 | time: -5 .. 5 | shoot: E in 0 .. 20", [3.863669, 3.865186]],
  [
    "y'' + (E + 40 cos(2 t) - 400 sin(2 t)^2) y = 0 | y(-pi/2) = 0 | y'(-pi/2) = 1 | time: -pi/2 .. pi/2 | shoot: E in 100 .. 250",
    [151.462778, 151.463224],
  ],
  ["y'' + k^2 y = 0 | y(0) = 0 | y'(0) = 1 | time: pi | shoot: k in 0.5 .. 64.5", [1, 2, 3]],
  ["y'' + E y = 0 | y(0) = 0 | y'(0) = 1 | time: pi | shoot: E in 0 .. 1e6", [1, 4, 9, 16, 25, 36, 49, 64, 81, 100]],
  [
    "y'' + (E + 30/cosh(t)^2) y = 0 | y(-15) = 0 | y'(-15) = 1 | time: -15 .. 15 | shoot: E in -300 .. -0.1",
    [-25, -16],
  ],
])('no eigenvalue hides between the trials of %s', (text, wanted) => {
  const { value, others } = solutionOf(`${text} until y = 0`).findings.shot;
  wanted.forEach((root, at) => expect(Math.abs([value, ...others][at] - root)).toBeLessThan(1e-6));
});

test.each(["y'(1) + 2 y(1) = 3 e", 'y(1)^3 + y(1) = e^3 + e', 'y(1) - y(0) = e - 1', '2 y(1) = 2 e'])(
  'a two-point problem takes the condition %s',
  (condition) =>
    expect(solutionOf(`y'' = y | y'(0) = y(0) | ${condition} | time: 1`).findings.start[0]).toBeCloseTo(1, 9),
);

test('a sweep shoots at each value', () => {
  const runAt = sweepRunner(
    source(
      "y'' + k^2 y = 0 | y(0) = 0 | y'(0) = 1 | time: L | shoot: k in 2 .. 3.5 until y = 0 | sweep: L in 1 .. 1.5 by 0.5 | plot: k",
    ),
  );
  for (const L of [1, 1.5]) expect(runAt(L).point.results[0]).toBeCloseTo(Math.PI / L, 9);
});
