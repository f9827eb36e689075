import { expect, it } from 'vitest';
import { solve } from '../../src/solve/solve';
import { distance, planOf, run } from '../solve/helpers';
import { FPU } from './helpers';

// Check values for what the reference rows leave out: long steps, and methods that cannot run on the probes.

it.each([
  ['tfc(k=3, r=3)', 1.042108627037705, -0.02757692848353071],
  ['tfc(k=8, r=8)', 1.0420576370518007, -0.027557931151520304],
])('%s takes steps of 5 radians', (method, q1, q4) => {
  const { state } = run(`${FPU(50)} | time: 10 | step: 0.1 | method: ${method}`, { endOnly: true }).end;
  expect(distance([state[0], state[3]], [q1, q4])).toBeLessThan(1e-12);
});

it.each([
  ['nodes=[0, 1/3, 1]', 5.59e-5],
  ['nodes=[0, 1/2, 1]', 1.183e-5],
  ['nodes=[0, 1/2, 1], counts=[2, 1, 2]', 3.412e-9],
])('filon-linear(%s) has the error %f', (parameters, error) => {
  const result = run(`q'' + 100 q = 99 sin(t) | q(0) = 1 | q'(0) = 11 | time: 10 | step: 0.2
    exact: q = cos(10 t) + sin(10 t) + sin(t) | method: filon-linear(${parameters})`);
  expect(result.error.end / error).toBeCloseTo(1, 3);
});

it('obayomi-alt follows the logistic curve from t = 0.5', () => {
  const { end } = run(
    `y' = y - y^2 | y(0.5) = 1/(1 + exp(-0.5)) | time: 0.5 .. 1 | step: 0.01 | method: obayomi-alt(6.39)`,
  );
  expect(end.state[0]).toBeCloseTo(0.7313999381383967, 13);
});

it.each([
  ['fam(sweeps=2)', 4 * 100],
  ['verlet', 101],
  ['hairer-lubich', 101],
  ['aavf-explicit', 101],
  ['rkn4-dep', 301],
  ['1smmerkn5s5', 500],
  ['nor43', 400],
  ['obayomi-std', 300],
  ['obayomi4', 400],
  ['tserkn3s', 199],
  ['eftshm8', 7 * 99 + 1],
])('%s takes %i evaluations for 100 steps', (method, evaluations) => {
  const plan = planOf(`${FPU(50)} | time: 1 | steps: 100`, { method });
  expect(solve(plan, { endOnly: true }).evaluations).toBe(evaluations);
});

it.each(['mds', 'cids'])('%s keeps the energy through turning points, and far from the origin', (method) => {
  const whirling = `q'' = -sin(q) | q(0) = 1e4 | q'(0) = 3 | time: 100 | step: 0.1`;
  const offset = `q'' = -grad(U) | U = 1e5 + q^4 | q(0) = 1 | q'(0) = 0 | time: 100 | step: 0.1`;
  for (const [text, bound] of [
    [`${FPU(100)} | time: 10 | step: 0.01`, 1e-12],
    [whirling, 1e-9],
    [offset, 1e-8],
  ]) {
    const { finished, invariants } = solve(planOf(text, { method }));
    expect(finished).toBe(true);
    expect(invariants[0].drift).toBeLessThan(bound);
  }
});
