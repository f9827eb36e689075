import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { scaledFunctions, taylorFunctions } from '../../src/numerics/approximate-phi';
import { solve } from '../../src/solve/solve';
import { distance, kepler, planOf, run } from '../solve/helpers';
import { diagnosticsOf, everyMethod, FPU, largestError } from './helpers';

describe('frequency:', () => {
  const used = (text) => run(`${text} | method: mefgauss3v | steps: 2000`, { endOnly: true }).frequency;
  const twoModes = (start) => `q'' + [[13, -12], [-12, 13]] q = 0 | q(0) = ${start} | q'(0) = 0 | time: 1`;

  it.each([
    ['given', `${twoModes('[1, 1]')} | frequency: 2.5`, 2.5],
    ['given as 0', `${twoModes('[1, 1]')} | frequency: 0`, 0],
    ['the slow mode of M, if that has the energy', twoModes('[1, 0.9]'), 1],
    ['the fast mode of M, if that has it', twoModes('[1, 0]'), 5],
    ['that of the stiff springs', `${FPU(50)} | time: 1`, 50],
    ['that of a defective M', `q'' + [[100, 30], [0, 100]] q = 0 | q(0) = [1, 2] | q'(0) = 0 | time: 1`, 10],
    ['that of M after a start from rest', `q'' + 9 q = sin(t) | q(0) = 0 | q'(0) = 0 | time: 1`, 3],
  ])('is %s', (_, text, frequency) => expect(used(text)).toBeCloseTo(frequency, 12));

  it.each([
    ['a pendulum', `q'' = -sin(q) | q(0) = 0 | q'(0) = 1.5 | time: 100`, 0.8219804954566],
    ['an ellipse', kepler(0.25, 60).text, 1],
    ['an ellipse, backwards', kepler(0.25, -60).text, 1],
    ['a fifth of a circle', `x' = -3 y | y' = 3 x | x(0) = 1 | y(0) = 0 | time: 0.4`, 3],
    ['Lotka-Volterra', `p' = 2 - exp(q) | q' = exp(p) - 1 | p(0) = ln(2) | q(0) = ln(2) | time: 100`, 1.3615],
  ])('comes from a trial run for %s', (_, text, frequency) => expect(used(text) / frequency).toBeCloseTo(1, 2));

  it.each([`y' = -y | y(0) = 1 | time: 5`, `y' = 0 y | y(0) = 1 | time: 5`])('is 0 for %s', (text) => {
    expect(used(text)).toBe(0);
  });

  it('is reported by fitted methods only', () => {
    expect(run(`${twoModes('1')} | frequency: 2 | method: rk4 | steps: 10`).frequency).toBeUndefined();
  });
});

describe('tolerance:', () => {
  const duffing = `l = 5 | k = 0.035 | y'' + (l^2 + k^2) y = 2 k^2 y^3 | y(0) = 0 | y'(0) = l | time: 40
    exact: y = sn(l t, (k/l)^2)`;
  const pairs = everyMethod.filter(({ withEstimate }) => withEstimate);

  it.each(pairs.filter(({ order }) => order <= 5))('varies the step of $name through a close encounter', ({ name }) => {
    const { text, at } = kepler(0.9, -7);
    const [loose, tight] = [1e-5, 1e-8].map((tolerance) => {
      const result = run(`${text} | method: ${name} | frequency: 1 | tolerance: ${tolerance}`);
      expect(distance(result.end.state, at(-7))).toBeLessThan(6 * tolerance);
      expect(result.stepRange.max / result.stepRange.min).toBeGreaterThan(10);
      return run(`${text} | method: ${name} | frequency: 1 | tolerance: ${tolerance}`, { endOnly: true }).steps;
    });
    expect(tight / loose).toBeGreaterThan(2);
    expect(tight / loose).toBeLessThan(12);
  });

  it.each(pairs.filter(({ fitted }) => fitted))('keeps $name from its pole where the estimate vanishes', ({ name }) => {
    const { step, end } = run(`q'' + 25 q = 0 | q(0) = 1 | q'(0) = 0 | time: 100 | method: ${name}`, { endOnly: true });
    expect(step).toBeLessThanOrEqual(0.2 + 1e-12);
    expect(end.state[0]).toBeCloseTo(Math.cos(500), 10);
  });

  it.each([
    ['ef43-4s', 1.472e-5, 4],
    ['jmf43-5s', 2.055e-5, 4],
    ['ef43-5s', 1.235e-6, 5],
  ])('is not needed by %s, which at a fixed step evaluates only what it uses', (method, error, stages) => {
    const plan = planOf(duffing, { method, step: '0.1', frequency: '5' });
    expect(solve(plan, { endOnly: true }).evaluations).toBe(400 * stages);
    // The published figure includes the velocity, which is five times the position.
    expect(largestError(plan) / (error / 5)).toBeCloseTo(1, 0.8);
  });

  it.each(['eftshm8', 'tserkn3s', 'fam', 'mds', 'obayomi4', 'gautschi', 'efssdirk3s4'])(
    'finds a step for %s',
    (method) => {
      const { error, stepRange, diagnostics } = solve(planOf(duffing, { method, tolerance: '1e-5', time: '0 .. 10' }));
      expect([stepRange, diagnostics]).toEqual([undefined, []]);
      expect(error.end).toBeLessThan(1e-5);
    },
  );
});

describe('phi:', () => {
  /** Problem 1 of Shi, Wu and Liu. f vanishes on its solution, so all error comes from the phi functions. */
  const string = `a[i] = 4 (i/20) (1 - i/20) for i in 1..19
    q[i]'' - 400 a[i] (q[i-1] - 2 q[i] + q[i+1]) + 92 q[i] = q[i]^5 - a[i]^2 q[i]^3 + (a[i]^5/4) sin(20 t)^2 cos(10 t) for i in 1..19
    q[0] = 0 | q[20] = 0 | q(0) = a | q'(0) = 0 | time: 100 | exact: q = a cos(10 t) | method: isv2`;
  const errorWith = (phi, step) => largestError(planOf(string, { phi, step }));

  it('fails and works where Shi, Wu and Liu say', () => {
    expect(errorWith('taylor(degree=4)', '1/8')).toBe(Infinity);
    expect(errorWith('taylor(degree=6)', '1/4')).toBe(Infinity);
    expect(errorWith('taylor(degree=6)', '1/8')).toBeLessThan(1e-6);
    expect(errorWith('taylor(degree=4)', '1/16')).toBeLessThan(1e-5);
    expect(errorWith('scaled', '1/4')).toBeLessThan(1e-10);
  });

  it('steps with the truncated series', () => {
    const { end } = run(`q'' + 4 q = 0 | q(0) = 1 | q'(0) = 0 | time: 1 | steps: 1 | method: arkn3s4 | phi: taylor(2)`);
    expect(distance(end.state, [1 - 4 / 2 + 16 / 24, -4 * (1 - 4 / 6 + 16 / 120)])).toBeLessThan(1e-15);
  });

  it.each([0, 1e-9, 0.2, 1.7, 30, -30, 1e4])('scales and doubles V = %f', (V) => {
    const x = Math.sqrt(Math.abs(V));
    const [cosine, sine] = V < 0 ? [Math.cosh(x), Math.sinh(x)] : [Math.cos(x), Math.sin(x)];
    const of = scaledFunctions(V);
    const ours = [of.phi(0), x * of.phi(1), 1 - V * of.phi(2)];
    expect(distance(ours, [cosine, sine, cosine])).toBeLessThan(2e-13);
  });

  it('serves a defective matrix', () => {
    const V = new Matrix([
      [9, 1],
      [0, 9],
    ]);
    for (const of of [scaledFunctions(V), taylorFunctions(20)(V)]) {
      expect(distance(of.phi(0).to1DArray(), [Math.cos(3), -Math.sin(3) / 6, 0, Math.cos(3)])).toBeLessThan(1e-14);
    }
  });

  it.each([
    ['method: isv2 | phi: pade', 'bad-setting'],
    ['method: isv2 | phi: scaled(3)', 'bad-setting'],
    ['method: verlet | phi: scaled', 'unused-setting'],
    ['method: tfc | phi: taylor(degree=2)', 'lower-order'],
  ])('%s is met with %s', (lines, code) => {
    expect(diagnosticsOf(`${FPU(50)} | time: 1 | ${lines}`)).toMatchObject([{ code }]);
  });
});
