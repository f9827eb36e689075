import { describe, expect, it } from 'vitest';
import { solve } from '../../src/solve/solve';
import { TrueFlow } from '../../src/solve/steppers/two-step/increment';
import { distance, kepler, planOf, readTestFile, run, solveSampling } from '../solve/helpers';
import { everyMethod, largestError, problem } from './helpers';

const PROBE = readTestFile('cases/probes/a.osc');
const twoStep = everyMethod.filter(({ procedure }) => procedure?.kind === 'two-step');

it('starts to full precision', () => {
  const { system } = planOf(PROBE);
  const [q, p] = [system.initial.subarray(0, 2), system.initial.subarray(2)];
  const flow = new TrueFlow(system.secondOrder);
  const { position } = flow.over(0.05, 0, q, p, 4096);
  expect(distance(position, [-0.2147782778499582, 0.2147485305138245])).toBeLessThan(3e-16);
  expect(flow.evaluations).toBe(66);
});

it("counts the starter and the velocities apart from the method's own evaluations", () => {
  const plan = planOf(PROBE, { method: 'tshm8' });
  for (const { evaluations, extraEvaluations } of [solve(plan, { endOnly: true }), solve(plan)]) {
    expect(evaluations).toBe(9 * 39 + 1);
    expect(extraEvaluations.starter).toBe(66);
    expect(extraEvaluations.velocity).toBeGreaterThan(0);
  }
});

it("recovers q' by shooting", () => {
  const samples = [];
  solveSampling(planOf(PROBE, { method: 'tshm8' }), 3, ({ state }) => samples.push(state));
  expect(distance(samples[1].subarray(2), [-6.466122190969514, 6.4384493183209])).toBeLessThan(1e-12);
});

it.each([
  [32, 3.2e-8],
  [64, 1.4e-10],
])("shows the method's own energy error at %i steps a period", (steps, error) => {
  const { invariants } = run(
    `${kepler(0.25, '2.5 pi').text} | steps: ${1.25 * steps} | method: eftshm8 | frequency: 1`,
  );
  expect(invariants[0].drift / error).toBeGreaterThan(0.5);
  expect(invariants[0].drift / error).toBeLessThan(2);
});

it('shows it also when too many steps are taken to shoot at each', () => {
  const text = `${kepler(0.25, '400 pi').text} | steps: 12800 | method: eftshm8 | frequency: 1`;
  const energies = [];
  const energy = ([x, y, u, v]) => (u * u + v * v) / 2 - 1 / Math.hypot(x, y);
  const { invariants } = solveSampling(planOf(text), 1281, ({ state }) => energies.push(energy(state)));
  expect(invariants[0].drift / Math.max(...energies.map((value) => Math.abs(value + 0.5)))).toBeCloseTo(1, 1);
});

it('keeps rounding small over a million steps, by the compensated summed form', () => {
  const { text } = kepler(0.25, '4096');
  const [x, y, u, v] = run(`${text} | step: 1/256 | method: tshm8`, { endOnly: true }).end.state;
  expect(Math.abs((u * u + v * v) / 2 - 1 / Math.hypot(x, y) + 0.5)).toBeLessThan(1e-14);
});

describe('at steps beyond the period', () => {
  const forced = `q'' + 100 q = 99 sin(t) | q(0) = 1 | q'(0) = 11 | time: 100 | exact: q = cos(10 t) + sin(10 t) + sin(t)`;
  it.each([
    ['atsh-numerov', 1.21e-6],
    ['atsh5-6-5', 2.1e-9],
    ['atsh5-8-5', 2.18e-7],
    ['atsh4-6-inf', 1.99e-8],
  ])('%s has the error %f', (method, error) => {
    expect(largestError(planOf(forced, { method, steps: '800' })) / error).toBeCloseTo(1, 1);
  });

  it.each(['atsh5-6-5', 'tserkn3s'])("%s recovers q' with weights for its frequency", (method) => {
    const { end } = solve(planOf(forced, { method, step: '0.5' }));
    expect(Math.abs(end.state[1] - (10 * Math.cos(1000) - 10 * Math.sin(1000) + Math.cos(100)))).toBeLessThan(0.02);
  });
});

it.each(twoStep)('$name takes fewer steps than a window has points', (method) => {
  const planFor = problem(`q'' + q = -3 q | q(0) = 1 | q'(0) = 0 | time: 0.03`);
  for (const steps of [1, 2, 3]) {
    const { end } = solve(planFor(method, steps));
    expect(distance(end.state, [Math.cos(0.06), -2 * Math.sin(0.06)])).toBeLessThan(method.order > 2 ? 1e-7 : 1e-4);
  }
});

it('keeps the finite part when the force leaves its domain', () => {
  const { finished, end, diagnostics } = run(
    `q'' = sqrt(1 - t) | q(0) = 0 | q'(0) = 0 | time: 2 | step: 0.03 | method: etshm6`,
  );
  expect([finished, diagnostics[0].code]).toEqual([false, 'not-finite']);
  expect(end.t).toBeGreaterThan(0.95);
  expect(end.state[1]).toBeCloseTo((2 / 3) * (1 - (1 - end.t) ** 1.5), 3);
});

it('says that a force is needed before the start', () => {
  const { finished, diagnostics } = run(
    `q'' = sqrt(t) | q(0) = 0 | q'(0) = 0 | time: 1 | step: 0.1 | method: etshm5-8-5`,
  );
  expect(finished).toBe(false);
  expect(diagnostics[0].message).toContain('before the start');
});

it('starts across a kink of the force', () => {
  const { finished, error } = run(`q'' = -abs(q) | q(0) = 0.001 | q'(0) = -1 | time: 1 | step: 0.01 | method: etshm6`);
  expect(finished).toBe(true);
  expect(error.end).toBeLessThan(1e-4);
});
