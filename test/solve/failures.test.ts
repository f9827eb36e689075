import { expect, it } from 'vitest';
import { prepare } from '../../src/solve/prepare';
import { readTestFile, run, source } from './helpers';

const POLE = "q'' = 2 q^3 | q(0) = 1 | q'(0) = 1 | time: 2";

it.each([
  ['a pole at t = 1', POLE, 'blow-up', 1, 1e-6],
  ['a pole, with a constant step', `${POLE} | method: verlet | step: 0.001`, 'blow-up', 1, 0.02],
  // The midpoint rule's stage equation Y = y + h Y^2 / 2 has no real root once 2 h y > 1.
  [
    'a pole, with an implicit method',
    "y' = y^2 | y(0) = 1 | time: 2 | method: gauss(s=1) | step: 0.01",
    'not-converged',
    1,
    0.03,
  ],
  ['overflow', "q'' = q | q(0) = 1 | q'(0) = 1 | time: 1000", 'blow-up', Math.log(Number.MAX_VALUE), 8],
  ['a collision', "q'' = -1/q^2 | q(0) = 1 | q'(0) = 0 | time: 2", 'step-collapsed', Math.PI / Math.sqrt(8), 1e-6],
  ['the end of a domain', readTestFile('cases/leaves-the-domain.osc'), 'not-finite', 1.49367, 0.01],
  [
    'a force that ends',
    "q'' = sqrt(1 - t) | q(0) = 0 | q'(0) = 0 | time: 2 | method: rk4 | step: 0.01",
    'not-finite',
    1,
    0.011,
  ],
])('stops at %s, names the time and keeps the finite part', (_, text, code, time, within) => {
  const { finished, end, diagnostics, plot } = run(text, { plotWidth: 100 });
  expect(finished).toBe(false);
  expect(diagnostics).toMatchObject([{ severity: 'error', code, message: expect.stringContaining('stopped at t = ') }]);
  expect(Math.abs(end.t - time)).toBeLessThan(within);
  expect([...end.state, ...plot.solution[0].max].every(Number.isFinite)).toBe(true);
  expect(plot.solution[0].t.length).toBeGreaterThan(10);
});

it('blames the step when a classical method is unstable', () => {
  const [{ code, message }] = run(
    "q'' + 1e4 q = 0 | q(0) = 1 | q'(0) = 0 | time: 100 | method: verlet | step: 0.1",
  ).diagnostics;
  expect(code).toBe('blow-up');
  expect(message).toContain('too long for verlet');
});

it('warns when a constant step jumps over a singularity', () => {
  const { finished, diagnostics } = run("q'' = -1/q^2 | q(0) = 1 | q'(0) = 0 | time: 2 | method: verlet | step: 0.01");
  expect(finished).toBe(true);
  expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'unverified' }]);
});

it('takes a NaN in a trial step as the call for a shorter one', () => {
  // The solution exp(-t) stays in the domain, but a long step leaves it.
  const { finished, end } = run("y' = -exp(log(y)) | y(0) = 1 | time: 100", { endOnly: true });
  expect(finished).toBe(true);
  expect(Math.abs(end.state[0])).toBeLessThan(1e-9);
});

it("turns to Newton's method where fixed-point iteration diverges", () => {
  // One step of the midpoint rule turns by 2 atan(h omega / 2).
  const { end } = run("q'' + 1e4 q = 0 | q(0) = 1 | q'(0) = 0 | time: 1 | method: gauss(s=1) | step: 0.1");
  expect(end.state[0]).toBeCloseTo(Math.cos(20 * Math.atan(5)), 12);
});

it.each([
  "q'' = 2 - 1e4 (q - t^2) (1 + t) | q(0) = 0 | q'(0) = 0",
  "q'' + [[1, -1], [-1, 1]] q = 2 - 1e4 (q - t^2) (1 + t) | q(0) = [0, 0] | q'(0) = 0",
])("turns to Newton's method for an adapted method too: %s", (text) => {
  // q = t^2 is a collocation polynomial, however stiff the force that holds it there.
  expect(run(`${text} | time: 1 | method: tfc | step: 0.25`, { endOnly: true }).end.state[0]).toBeCloseTo(1, 11);
});

it('refuses steps too short for the time range', () => {
  const { diagnostics } = prepare(source("q'' + q = 0 | q(0) = 1 | q'(0) = 0 | time: 1 | step: 1e-30"));
  expect(diagnostics).toMatchObject([{ severity: 'error', code: 'step-too-short' }]);
});

it('ends a run when its progress callback throws', () => {
  const onProgress = () => {
    throw new Error('cancelled');
  };
  expect(() =>
    run("q'' + q = 0 | q(0) = 1 | q'(0) = 0 | time: 1e6 | method: isv2 | steps: 1e13", { onProgress }),
  ).toThrow('cancelled');
});
