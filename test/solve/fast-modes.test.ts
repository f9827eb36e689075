import { describe, expect, it } from 'vitest';
import { jacobi } from '../../src/numerics/special';
import { solve } from '../../src/solve/solve';
import { spectrum } from '../../src/views/spectrum';
import { timeWindow } from '../../src/views/window';
import { distance, planOf, run, solveSampling } from './helpers';

/** Each has a closed form for any frequency w. */
const PROBLEMS = {
  cubic: (w) => ({
    text: `q'' + (${w}^2 + 4) q = 8 q^3 | q(0) = 0 | q'(0) = ${w}`,
    at: (t) => [jacobi(w * t, 4 / w ** 2).sn],
  }),
  damped: (w) => ({
    text: `q'' + (${w}^2 + 1/16) q = -q'/2 | q(0) = 1 | q'(0) = -1/4 | z'' = q^2 | z(0) = 1`,
    at: (t) => [Math.exp(-t / 4) * Math.cos(w * t)],
  }),
  'driving a free mass': (w) => ({
    text: `x'' + ${w}^2 x = 0 | y'' = x^2 + x | x(0) = 0 | x'(0) = ${w} | y(0) = 0 | y'(0) = 0`,
    at: (t) => [
      Math.sin(w * t),
      t ** 2 / 4 - (1 - Math.cos(2 * w * t)) / (8 * w ** 2) + (w * t - Math.sin(w * t)) / w ** 2,
    ],
  }),
  'driving an unstable mode': (w) => {
    const ripple = 1 / (8 * w ** 2 + 2);
    return {
      text: `x'' + ${w}^2 x = 0 | y'' - y = x^2 | x(0) = 1 | x'(0) = 0 | y(0) = 0 | y'(0) = 0`,
      at: (t) => [Math.cos(w * t), (1 / 2 + ripple) * Math.cosh(t) - 1 / 2 - ripple * Math.cos(2 * w * t)],
    };
  },
  'in resonance with its second harmonic': (w) => ({
    text: `x'' + ${w}^2 x = 0 | y'' + 4*${w}^2 y = ${w} x^2/10 | x(0) = 1 | x'(0) = 0 | y(0) = 0 | y'(0) = 0`,
    at: (t) => [Math.cos(w * t), (1 - Math.cos(2 * w * t)) / (80 * w) + (t * Math.sin(2 * w * t)) / 80],
  }),
};

describe.each(Object.entries(PROBLEMS))('a fast mode, %s', (_, problem) => {
  it.each([3, -3])('is followed over many periods in a step, and between steps, up to t = %d', (end) => {
    const { text, at } = problem(2e6);
    const errors = [];
    const plan = planOf(`${text} | time: 0 .. ${end} | tolerance: 1e-8`);
    const result = solveSampling(plan, 48, ({ t, state }) => errors.push(distance(state, at(t))));
    expect(result.modulation.frequency).toBeCloseTo(2e6, 3);
    // A fiftieth of the periods.
    expect(result.steps).toBeLessThan(20_000);
    expect(errors).toHaveLength(48);
    expect(Math.max(...errors, distance(result.end.state, at(end)))).toBeLessThan(1e-8);
    expect(result.error.end).toBeLessThan(1e-8);
  });

  it('costs hardly more at a hundred times the frequency', () => {
    const [slower, faster] = [1e6, 1e8].map(
      (w) => run(`${problem(w).text} | time: 3 | tolerance: 1e-6`, { endOnly: true }).evaluations,
    );
    expect(faster).toBeLessThan(5 * slower);
  });
});

it('finds a frequency that the nonlinearity shifts, on a lattice whose modes are all fast', () => {
  // A standing wave of one amplitude everywhere is the cubic oscillator.
  const w = 2e6;
  const { end, modulation } = run(
    `u[i]'' + (${w}^2 + 4) u[i] - (u[i-1] - 2 u[i] + u[i+1]) = 8 u[i]^3 for i in 1..12 | periodic: u
    u(0) = 0 | u'(0) = ${w} | time: 3 | tolerance: 1e-8`,
  );
  expect(modulation).toBeDefined();
  expect(distance(end.state, new Array(12).fill(PROBLEMS.cubic(w).at(3)[0]))).toBeLessThan(1e-8);
});

it('resolves every period of two frequencies that are not in step', () => {
  const [w, v] = [3e4, 3e4 * Math.SQRT2];
  const { end, modulation } = run(
    `x'' + ${w}^2 x = 0 | y'' + ${v}^2 y = 0 | z'' = x y | x(0) = 1 | y(0) = 1 | z(0) = 0 | time: 2`,
  );
  const z = [w + v, w - v].reduce((sum, rate) => sum + (1 - Math.cos(2 * rate)) / (2 * rate ** 2), 0);
  expect(modulation).toBeUndefined();
  expect(distance(end.state, [Math.cos(2 * w), Math.cos(2 * v), z])).toBeLessThan(1e-9);
});

it('lands on each jump of the forcing, and spans periods between them', () => {
  const w = 1e6;
  const { end, steps } = run(`x'' + ${w}^2 x = 0 | y'' = if(mod(t, 2) < 1, x^2, 0) | x(0) = 1 | y(0) = 0 | time: 8`);
  // The integral of (8 - t) cos(w t)^2.
  const integral = (t) =>
    4 * t - t ** 2 / 4 + ((8 - t) * Math.sin(2 * w * t)) / (4 * w) - Math.cos(2 * w * t) / (8 * w ** 2);
  const y = [0, 2, 4, 6].reduce((sum, from) => sum + integral(from + 1) - integral(from), 0);
  expect(distance(end.state, [Math.cos(8 * w), y])).toBeLessThan(1e-9 * y);
  expect(steps).toBeLessThan(50_000);
});

it.each([100, 130, 1000])(
  'shows a full band of width %d, and single periods in a zoom and in the spectrum',
  (plotWidth) => {
    const w = 2e6;
    const { text, at } = PROBLEMS.cubic(w);
    const plan = planOf(`${text} | time: 3`);
    const result = solve(plan, { plotWidth });
    expect(result.modulation).toBeDefined();
    expect(Math.min(...result.plot.solution[0].max.slice(2))).toBeGreaterThan(0.9);
    const [{ t, min, max }] = timeWindow(plan, result, [0], 400, { window: { start: 2, end: 2 + 20 / w } }).solution;
    expect(t.length).toBeGreaterThan(90);
    t.forEach((time, slice) => expect(Math.abs((min[slice] + max[slice]) / 2 - at(time)[0])).toBeLessThan(0.01));
    const { frequencies, amplitudes } = spectrum(plan, result, [0]);
    expect(frequencies[amplitudes[0].indexOf(Math.max(...amplitudes[0]))] / w).toBeCloseTo(1, 2);
  },
);

it('finds every crossing of a section', () => {
  const { crossings } = run(`${PROBLEMS.damped(5e5).text} | time: 0.1 | section: q = 0 rising | tolerance: 1e-6`);
  expect(crossings).toHaveLength(Math.floor(5e4 / (2 * Math.PI) + 1 / 4));
});
