import { expect, it } from 'vitest';
import { distance, kepler, planOf, run, solveSampling } from './helpers';

const FAST = "q'' + (20 pi)^2 q = 0 | q(0) = 1 | q'(0) = 0 | time: 100";

it.each([
  '',
  'method: isv2 | step: 0.1',
  'method: isv2 | steps: 7',
  'method: tfc | step: 0.05',
  'method: verlet | step: 0.001',
])('draws a fast oscillation as a band: %s', (settings) => {
  const [trace] = run(`${FAST} | ${settings}`, { plotWidth: 400 }).plot.solution;
  // The initial value is a point of its own.
  const [t, min, max] = [trace.t, trace.min, trace.max].map((values) => values.subarray(1));
  expect(t.length).toBe(400);
  expect(Math.max(...min)).toBeLessThan(-0.85);
  expect(Math.min(...max)).toBeGreaterThan(0.85);
  expect(Math.max(...max)).toBeLessThan(1.001);
});

it('draws the true curve between long steps', () => {
  const { text, at } = kepler(0.5, 12);
  const [{ t, min, max }] = run(`${text} | method: rkn-fc(k=12) | steps: 24`, { plotWidth: 4000 }).plot.solution;
  expect(t.length).toBeGreaterThan(500);
  expect(
    distance(
      min.map((low, i) => (low + max[i]) / 2),
      t.map((time) => at(time)[0]),
    ),
  ).toBeLessThan(1e-5);
});

function samplesOf(text, count) {
  const samples = [];
  const result = solveSampling(planOf(text), count, (sample) => samples.push(sample));
  expect(samples.length).toBe(count);
  expect(samples.at(-1)).toEqual(result.end);
  return samples;
}

it.each(['', 'method: gauss(s=4) | step: 0.1', 'method: rk4 | step: 0.003'])(
  "samples with the method's accuracy: %s",
  (settings) => {
    const { text, at } = kepler(0.5, 12);
    for (const { t, state } of samplesOf(`${text} | ${settings}`, 158))
      expect(distance(state, at(t))).toBeLessThan(1e-8);
  },
);

it('samples backwards, and with an M that has no eigenvectors', () => {
  // The second component drives the first in resonance.
  const text = "q'' + [[4, 4], [0, 4]] q = 0 | q(0) = [0, 1] | q'(0) = 0 | time: 0 .. -30 | method: isv2 | steps: 4";
  for (const { t, state } of samplesOf(text, 50)) {
    expect(distance(state, [-t * Math.sin(2 * t), Math.cos(2 * t)])).toBeLessThan(1e-11);
  }
});

it('reports the largest change of the energy over all steps', () => {
  // Verlet keeps p^2 + (1 - h^2/4) q^2, so the energy dips by h^2/8 where q passes zero.
  const [energy] = run("q'' + q = 0 | q(0) = 1 | q'(0) = 0 | time: 1000 | method: verlet | step: 0.1").invariants;
  expect(energy).toMatchObject({ name: 'energy', start: 0.5 });
  expect(energy.drift).toBeCloseTo(0.01 / 8, 8);
});

it.each([0.05, 0.9])('lets rounding wander but not drift over 1e7 steps of %s', (step) => {
  const { steps, invariants } = run(
    `q'' + 3 q = 0 | q(0) = 1 | q'(0) = 0 | time: 1e7*${step} | method: isv2 | step: ${step}`,
  );
  expect(steps).toBe(1e7);
  // A random walk of 1e7 roundings reaches about 3000 of them; a drift would reach millions.
  expect(invariants[0].drift).toBeLessThan(2e4 * Number.EPSILON);
});
