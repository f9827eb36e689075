import { expect, test } from 'vitest';
import { prepare } from '../../src/solve/prepare';
import { sweepRunner } from '../../src/views/sweep';
import { expectClose } from '../language/helpers';
import { source } from '../solve/helpers';
import { codesOf, solutionOf } from './helpers';

const duffing = ([c, k, A, w], [a, b]) =>
  `q'' + ${c} q' + q + ${k} q^3 = ${A} cos(${w} t) | q(0) = ${a} | q'(0) = ${b * w} | period: 2 pi/${w}`;
const pair = (real, imaginary) => [real, imaginary, real, -imaginary];
const hard = [0.1, 0.25, 0.5, 1.4];

test.each([
  [[0.1, 0, 1, 2], [0, 0], [-3 / 9.04, 0.4 / 9.04], pair(-0.8546294, 0.00335824), 'stable'],
  [[0, 1, 0.002, 1.01], [0.2, 0], [0.20042672806967, 0], pair(0.99673774, 0.08070863), 'neutral'],
  [hard, [-0.5, 0], [-0.5407400729496, 0.1183505983291], pair(0.01518324, 0.79885162), 'stable'],
  [hard, [-1.6, 1.1], [-1.6403019468271, 1.6795690875169], [1.75436888, 0, 0.36388837, 0], 'unstable'],
  [hard, [1.8, 1.6], [1.7328100517279, 2.4784554829542], pair(0.53644966, 0.59212853), 'stable'],
])('Duffing %j from %j', (parameters, guess, start, multipliers, stability) => {
  const { plan, run, findings } = solutionOf(duffing(parameters, guess));
  expect([run.finished, codesOf(run), findings.orbit.stability]).toEqual([true, [], stability]);
  expectClose(plan.system.initial, start, 1e-12);
  expectClose(run.end.state, start, 1e-8);
  expectClose(findings.orbit.multipliers.flat(), multipliers, 1e-8);
});

test('the harmonics of the usual Duffing test problem', () => {
  const [{ amplitudes }] = solutionOf(duffing([0, 1, 0.002, 1.01], [0.2, 0])).findings.orbit.harmonics;
  expectClose(amplitudes.slice(0, 8), [0, 0.20017947753662, 0, 2.4694614326e-4, 0, 3.0401499e-7, 0, 3.74349e-10]);
});

test('a sharp forcing gets more nodes', () => {
  // y = exp(20 cos t - 20)
  const { run, findings } = solutionOf("y' + y = (1 - 20 sin(t)) exp(20 cos(t) - 20) | y(0) = 0 | period: 2 pi");
  expect(findings.orbit.nodes).toBe(128);
  expectClose([run.end.state[0], findings.orbit.amplitude], [1, 0.5], 1e-8);
});

test('a square wave is solved between its jumps', () => {
  const { plan, findings } = solutionOf("y' + y = if(mod(t, 2) < 1, 1, -1) | y(0) = 0 | period: 2");
  expectClose([plan.system.initial[0], findings.orbit.multipliers[0][0]], [-Math.tanh(0.5), Math.exp(-2)], 1e-10);
  expectClose([findings.orbit.harmonics[0].amplitudes[1]], [4 / Math.PI / Math.hypot(1, Math.PI)], 1e-5);
});

test('a spring with a kink has multipliers whose product follows from the damping', () => {
  const { run, findings } = solutionOf("q'' + 0.3 q' + q + max(q, 0) = cos(2 t) | q(0) = 0 | q'(0) = 0 | period: pi");
  const [a, b] = findings.orbit.multipliers.map((z) => Math.hypot(...z));
  expect([run.finished, findings.orbit.gap < 1e-7]).toEqual([true, true]);
  expect(a * b).toBeCloseTo(Math.exp(-0.3 * Math.PI), 5);
});

test('the rest of a pumped swing is unstable', () => {
  const { findings } = solutionOf("q'' + (1 + 0.02 cos(2 t)) q = 0 | q(0) = 0.1 | q'(0) = 0 | period: pi");
  expect([findings.orbit.stability, findings.orbit.amplitude < 1e-30]).toEqual(['unstable', true]);
  expect(findings.orbit.multipliers[0][0]).toBeCloseTo(-Math.exp(0.005 * Math.PI), 5);
});

test('an orbit that no run can follow is found, and the run is called open', () => {
  const { plan, run, findings } = solutionOf("q'' - 49 q = cos(t) | q(0) = 0 | q'(0) = 0 | period: 2 pi");
  expectClose(plan.system.initial, [-1 / 50, 0]);
  expect(codesOf(run)[0]).toBe('orbit-not-closed');
  expectClose(findings.orbit.logMultipliers, [14 * Math.PI, -14 * Math.PI], 1e-7);
});

test('a chain has its banded Jacobian used', () => {
  const chain = `u[i]'' + 0.5 u[i]' - (u[i-1] - 2 u[i] + u[i+1]) = sin(pi i/21) cos(t) for i in 1..20 | u[0] = 0 | u[21] = 0`;
  const { findings } = solutionOf(`${chain} | u(0) = 0 | u'(0) = 0 | period: 2 pi`);
  const gain = 1 / Math.hypot(4 * Math.sin(Math.PI / 42) ** 2 - 1, 0.5);
  expectClose(
    [findings.orbit.amplitude, findings.orbit.multipliers.length],
    [gain * Math.sin((10 * Math.PI) / 21), 40],
  );
});

test.each([
  ["q'' + q = cos(t) | q(0) = 0 | q'(0) = 0 | period: 2 pi"],
  ["y' = 1 + y^2 + cos(t) | y(0) = 0 | period: 2 pi"],
  ["y' = 1 + cos(t) | y(0) = 0 | period: 2 pi"],
])('%s has no periodic solution, and says so', (text) => {
  const { run, findings } = solutionOf(text);
  expect([run.finished, run.diagnostics[0].code, findings.orbit]).toEqual([false, 'not-converged', undefined]);
});

test.each([
  ['not-forced', "q'' + q = 0 | q(0) = 1 | q'(0) = 0 | period: 2 pi"],
  ['not-periodic', "q'' + q' + q = cos(t) | q(0) = 1 | q'(0) = 0 | period: 6.28"],
  ['not-periodic', "q'' + q' + cos(t) q = 0 | q(0) = 0 | q'(0) = 0 | period: 5"],
  ['limit', "y' = cos(t) - y | y(0) = zeros(401) | period: 2 pi"],
])('%s is refused before any work', (code, text) => expect(codesOf(prepare(source(text)))).toEqual([code]));

test.each([
  ['upper', 1, [0.7, 0], 1.7328100517279, 'stable'],
  ['lower', 2, [0, 0], -0.5407400729496, 'stable'],
  ['middle', 1.44, [-1.7, 1.9], -1.6403019468271, 'unstable'],
])('a sweep stays on the %s branch', (_, from, [q, v], start, stability) => {
  const text = `q'' + 0.1 q' + q + 0.25 q^3 = 0.5 cos(w t) | q(0) = ${q} | q'(0) = ${v} | period: 2 pi/w`;
  const runAt = sweepRunner(source(`${text} | sweep: w in ${from} .. 1.4 by 0.04 | plot: last(q)`));
  const count = Math.round(Math.abs(1.4 - from) / 0.04);
  let found;
  for (let at = 0; at <= count; at++)
    found = runAt(from + ((1.4 - from) * at) / count, { last: found?.solution.cycle });
  expect(found.point.stability).toBe(stability);
  expectClose([found.point.results[0]], [start], 1e-8);
});
