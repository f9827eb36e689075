import { describe, expect, it } from 'vitest';
import { builtIn } from '../../src/methods/catalogue';
import { blendingOf } from '../../src/solve/nonlinear/blended';
import { solve } from '../../src/solve/solve';
import { isImplicit, whyNotBy } from '../../src/solve/tuning';
import { distance, planOf, readTestFile } from '../solve/helpers';
import { diagnosticsOf, everyMethod, fixed, FPU, marked, problem } from './helpers';

const end = (text, overrides?) => solve(planOf(text, overrides), { endOnly: true });

const coupled = (second) => `M = [[13, -12], [-12, 13]] | U = q[1] q[2] (q[1] + q[2])^3 | q'' + M q = -grad(U)
  q(0) = [-1, ${second}] | q'(0) = [-5, 5]`;
const KEPLER = `k = 1e-3 | q'' = -q/norm(q)^3 - (2 k + k^2) q/norm(q)^5 | q(0) = [1, 0] | q'(0) = [0, 1 + k]`;

describe.each([
  [1, coupled(1), '1000 1000 1000 1000, 1000 1000 1000 1000, 3793 4787 5722 6603, 3600 4547 5331 6000'],
  [2, coupled(1.1), '1000 1516 1964 2000, 1000 1667 1978 2283, 3799 4795 5731 6614, 3612 4560 5356 6000'],
  [3, FPU(50), '1164 2000 2036 2992, 1631 2000 2706 3000, 6726 8724 10878 12913, 6353 8529 10789 12821'],
  [5, KEPLER, '1000 2000 2000 2000, 1000 2000 2000 3000, 2000 3000 4000 5000, 2000 3000 4000 5000'],
])('Table %i of Wang, Iserles and Wu', (_, text, printed) => {
  const methods = ['tfc(k=3, r=3)', 'aavf(points=3)', 'lobatto-iiia6', 'hbvm(k=3, s=3)'];
  it.each(methods.map((method, column) => [method, printed.split(', ')[column]]))('%s takes %s', (method, counts) => {
    const count = (tolerance) =>
      end(`${text} | time: 10 | step: 0.01 | iteration: fixed-point(tolerance=${tolerance})`, { method }).iterations;
    [1e-6, 1e-8, 1e-10, 1e-12].forEach((tolerance, column) => {
      // A change within one rounding of the tolerance may count either way, as one does in Table 3.
      expect([-1, 1].map((side) => count(tolerance + side * Number.EPSILON))).toContain(
        Number(counts.split(' ')[column]),
      );
    });
  });
});

describe.each(['fixed-point', 'blended', 'newton'])('%s solves the same equations as the default', (kind) => {
  const planFor = problem(readTestFile('cases/probes/a.osc'));
  const methods = everyMethod.filter((one) => {
    const { method, system } = planFor(one);
    return isImplicit(method, system) && !whyNotBy({ kind }, method);
  });
  it.each(methods)('$name', (method) => {
    const plan = planFor(method, 40);
    const [usual, chosen] = [plan, { ...plan, iteration: { kind } }].map((each) => solve(each, { endOnly: true }));
    expect(chosen).toMatchObject({ finished: true, cappedSteps: 0 });
    expect(chosen.iterations).toBeGreaterThanOrEqual(40);
    expect(distance(chosen.end.state, usual.end.state)).toBeLessThan(1e-11);
  });
});

it.each([
  [3, 2, 6.454972e-2],
  [6, 5, 1.214621e-2],
  [9, 8, 4.743689e-3],
])('has the rho^2 of Wang, Meng and Fang for k = %i, r = %i', (k, r, rho) => {
  expect(blendingOf(builtIn('rkn-fc', { k, r })).rho / rho).toBeCloseTo(1, 6);
});

it("reproduces Wang, Meng and Fang's error on the perturbed Kepler problem with the blended iteration", () => {
  const { state } = end(`${KEPLER} | time: 50 | step: 0.4 | method: rkn-fc(k=4, r=2) | iteration: blended`).end;
  expect(Math.log10(distance(state, [Math.cos(50.05), Math.sin(50.05)]))).toBeCloseTo(-2.1495, 2);
});

it.each([
  [50, 0.1, 2976],
  [50, 0.05, 4983],
  [50, 0.025, 8009],
  [100, 0.1, 5948],
  [100, 0.05, 9973],
  [100, 0.025, 16034],
])('blended iterates up to %i with the step %f as a separate implementation does', (time, step, count) => {
  const text = readTestFile('cases/methods/blended-tolerance-ignored.osc');
  const { iterations } = end(text, { time: String(time), step: String(step) });
  expect(iterations / count).toBeCloseTo(1, 2);
});

it('blended with many inner corrections solves a linear problem in one iteration, and checks it in a second', () => {
  const text = `q'' + [[900, 40], [10, 400]] q = 0 | q(0) = [1, 0] | q'(0) = 0 | time: 1 | steps: 10 | method: rkn-fc(k=4, r=2)`;
  const [plain, inner] = [1, 40].map((count) => end(text, { iteration: `blended(tolerance=1e-10, inner=${count})` }));
  expect([plain.iterations > 100, inner.iterations]).toEqual([true, 20]);
  expect(distance(plain.end.state, inner.end.state)).toBeLessThan(1e-10);
});

it('blended ends a stall at rounding', () => {
  const text = `${KEPLER} | time: 10 | steps: 25 | method: rkn-fc(k=4, r=2) | iteration: blended(tolerance=1e-300)`;
  const { finished, iterations } = end(text);
  expect([finished, iterations < 25 * 20]).toEqual([true, true]);
});

describe('at a step where fixed-point iteration diverges', () => {
  const stiff = `${FPU(50)} | time: 1 | step: 0.1`;
  it.each(['rkn-fc(k=4, r=2)', 'gauss(s=2)', 'avf2', 'mds0', 'cids0'])(
    '%s says so, or converges otherwise',
    (method) => {
      const failed = end(stiff, { method, iteration: 'fixed-point' });
      expect(failed).toMatchObject({ finished: false, diagnostics: [{ code: 'not-converged' }] });
      const usual = end(stiff, { method });
      for (const iteration of method.includes('(') ? ['newton', 'blended'] : ['newton']) {
        const other = end(stiff, { method, iteration });
        expect([usual.finished, other.finished]).toEqual([true, true]);
        expect(distance(other.end.state, usual.end.state)).toBeLessThan(1e-10);
      }
    },
  );
});

it.each(['fixed-point', 'blended', 'newton'])('reports the steps in which %s reaches its cap', (kind) => {
  const text = `${coupled(1.1)} | time: 1 | steps: 10 | method: gauss | iteration: ${kind}(max=1)`;
  const run = end(text);
  expect(run).toMatchObject({ finished: true, iterations: 10, cappedSteps: 10 });
  expect(run.diagnostics).toMatchObject([{ severity: 'warning', code: 'iteration-capped' }]);
  expect(marked(text, run.diagnostics[0])).toBe(`${kind}(max=1)`);
});

it("shows the book's contrast under a cap of 10: the adapted scheme keeps the energy, the classical one blows up", () => {
  const text = `${FPU(200)} | time: 5 | step: 0.01 | iteration: fixed-point(tolerance=1e-15, max=10)`;
  expect(solve(planOf(text, { method: 'mds' })).invariants[0].drift).toBeLessThan(1e-11);
  expect(solve(planOf(text, { method: 'mds0' })).finished).toBe(false);
});

describe('the setting', () => {
  const file = (lines) => `${coupled(1.1)} | time: 1 | ${lines}`;
  it.each([
    ['method: tfc | iteration: blended', 'error', 'iteration-does-not-fit'],
    ['method: fam | iteration: newton', 'error', 'iteration-does-not-fit'],
    ['method: gauss | iteration: newton(max=0)', 'error', 'bad-setting'],
    ['method: gauss | iteration: newton(tolerance=-1)', 'error', 'bad-setting'],
    ['method: rk4 | iteration: newton', 'warning', 'unused-setting'],
    ['iteration: newton', 'warning', 'unused-setting'],
  ])('%s is met with the %s %s', (lines, severity, code) => {
    expect(diagnosticsOf(file(lines))).toMatchObject([{ severity, code }]);
  });

  it('has a fix for a misspelt kind', () => {
    const text = file('method: gauss | iteration: fixedpoint');
    expect(fixed(text, diagnosticsOf(text)[0])).toMatch(/iteration: fixed-point$/);
  });
});
