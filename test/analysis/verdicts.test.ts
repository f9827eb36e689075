import { describe, expect, it } from 'vitest';
import { slopeOf } from '../../src/analysis/compare/ladder';
import { referenceFor } from '../../src/analysis/compare/reference';
import { Runner } from '../../src/analysis/compare/runner';
import { solve } from '../../src/solve/solve';
import { compareJobs } from '../../src/worker/compare-jobs';
import { kepler, planOf, source } from '../solve/helpers';

const context = { report() {}, throwIfCancelled() {} };

function ladderOf(text, method) {
  const arena = { text: source(text), repeat: 1 };
  const { reference } = compareJobs.compareSetup(arena, context);
  return compareJobs.compareLadder({ arena, reference, method }, context);
}

/** The same equal steps, as a comparison and as a run report them. */
function both(text, method, steps) {
  const plan = planOf(text, { method, steps: String(steps) });
  const trial = new Runner(plan, plan.method, referenceFor(plan, false), { repeat: 1 }).withSteps(steps);
  return { trial, run: solve(plan) };
}

/** The largest error at the end of a step of the implicit Euler method on y' = -rate y + g(t). */
function eulerError({ rate, g = (_) => 0, exact, end, steps }) {
  const h = end / steps;
  let [y, largest] = [exact(0), 0];
  for (let n = 1; n <= steps; n++) {
    y = (y + h * g(n * h)) / (1 + h * rate);
    largest = Math.max(largest, Math.abs(y - exact(n * h)));
  }
  return largest;
}

function expectLargest(text, steps, expected) {
  const { trial, run } = both(text, 'implicit-euler', steps);
  for (const error of [trial.error, run.error.max]) expect(Math.abs(error / expected - 1)).toBeLessThan(0.05);
}

describe('the largest error is found without exact:', () => {
  it.each([
    [50, 2048],
    [50, 50000],
    [5000, 1e6],
    [1e4, 4e6],
  ])('in a transient of the rate %d, with %d steps', (rate, steps) => {
    const expected = eulerError({ rate, exact: (t) => Math.exp(-rate * t), end: 100, steps });
    expectLargest(`y' = -${rate} y | y(0) = 1 | time: 0 .. 100`, steps, expected);
  });

  it('when time runs backwards', () => {
    const expected = eulerError({ rate: 5000, exact: (t) => Math.exp(-5000 * t), end: 100, steps: 1e6 });
    expectLargest(`y' = 5000 y | y(0) = 1 | time: 0 .. -100`, 1e6, expected);
  });

  it('in the transient after a late kick', () => {
    const expected = eulerError({ rate: 500, exact: (t) => Math.exp(-500 * t), end: 100, steps: 2e5 });
    expectLargest(`y' = -500 y + dirac(t - 61) | y(0) = 0 | time: 0 .. 100`, 2e5, expected);
  });

  it.each([13.7, 41.3, 70.1, 96.9].flatMap((at) => [0.1, 0.01].map((width) => [width, at])))(
    'in a pulse of the width %d at t = %d',
    (width, at) => {
      const exact = (t) => Math.exp(-(((t - at) / width) ** 2));
      const g = (t) => (200 - (2 * (t - at)) / width ** 2) * exact(t);
      const force = `(200 - 2 (t - ${at})/${width}^2) exp(-((t - ${at})/${width})^2)`;
      const expected = eulerError({ rate: 200, g, exact, end: 100, steps: 2e5 });
      expectLargest(`y' = -200 y + ${force} | y(0) = 0 | time: 0 .. 100`, 2e5, expected);
    },
  );

  it('of a pair in a pulse, as it is with exact:', () => {
    const pulse = 'exp(-((t - 70.1)/0.05)^2)';
    const text = `y' = -800 (t - 70.1) ${pulse} | y(0) = 0 | time: 0 .. 100 | method: dopri5 | tolerance: 1e-4`;
    const [estimated, exact] = [text, `${text} | exact: y = ${pulse}`].map((file) => solve(planOf(file)).error.max);
    expect(estimated / exact).toBeGreaterThan(0.5);
    expect(estimated / exact).toBeLessThan(2);
  });

  it('and a reset that comes a little late is not taken for an error of its whole height', () => {
    // The first reset is at ln 2. Heun's method is off by about h^2 t / 6 = 1e-4 in time and in y.
    const { trial, run } = both(`y' = 2 - y | y(0) = 0 | when: y = 1 then y = 0 | time: 0 .. 3`, 'heun', 200);
    expect(Math.max(trial.error, run.error.max)).toBeLessThan(1e-3);
  });

  it('so the order in a transient is the true one', () => {
    const text = `y' = -50 y | y(0) = 1 | time: 0 .. 100`;
    expect(ladderOf(text, 'implicit-euler').measuredOrder).toBeCloseTo(1, 1);
    expect(ladderOf(text, 'radau').measuredOrder).toBeCloseTo(5, 1);
  });
});

describe('steps that an event splits', () => {
  it.each([
    ['rk4', 4],
    ['heun', 2],
    ['euler', 1],
  ])('cost %s its stages in each part', (method, stages) => {
    const { trial, run } = both(`y' = -y + dirac(t - 0.3) + dirac(t - 0.6) | y(0) = 1 | time: 0 .. 1`, method, 4);
    expect([trial.evaluations, run.evaluations]).toEqual([6 * stages, 6 * stages]);
  });

  it('count where every step has a bounce', () => {
    const ball = `y'' = -9.81 - 0.1 y' | y(0) = 1 | y'(0) = 0 | when: y = 0 falling then y' = -0.9 y' | time: 0 .. 3`;
    const { trial, run } = both(ball, 'rk4', 4);
    // A bounce takes the step that finds it, one to it, and one on from it.
    expect(run.events).toHaveLength(4);
    expect(run.evaluations).toBeGreaterThanOrEqual(4 * 3 * 4);
    expect(trial.evaluations).toBe(run.evaluations);
    expect(both(ball, 'gauss', 4).run.iterations).toBeGreaterThanOrEqual(4 * 3);
  });
});

describe("Newton's method ends on the Prothero-Robinson problem", () => {
  const text = `y' = -1e4 (y - cos(t)) - sin(t) | y(0) = 1 | time: 0 .. 10`;
  it.each(
    [1024, 8192, 10000, 16384].flatMap((steps) => [
      ['trapezoidal', 1 / 2, steps],
      ['implicit-euler', 1, steps],
    ]),
  )('for %s, with theta = %d and %d steps', (method, theta, steps) => {
    const h = 10 / steps;
    const g = (t) => 1e4 * Math.cos(t) - Math.sin(t);
    let [y, largest] = [1, 0];
    for (let n = 1; n <= steps; n++) {
      y = (y + h * (1 - theta) * (g((n - 1) * h) - 1e4 * y) + h * theta * g(n * h)) / (1 + 1e4 * h * theta);
      largest = Math.max(largest, Math.abs(y - Math.cos(n * h)));
    }
    const { trial, run } = both(`${text} | exact: y = cos(t)`, method, steps);
    expect(run.end.state[0]).toBeCloseTo(y, 13);
    expect(trial.error / largest).toBeCloseTo(1, 2);
  });

  it('but not where the stage equation has no root', () => {
    expect(solve(planOf(`y' = y^2 | y(0) = 1 | time: 0 .. 1 | method: implicit-euler | steps: 2`)).finished).toBe(
      false,
    );
  });
});

describe('an order is shown only if the runs support it', () => {
  const slope = (...runs) =>
    slopeOf(
      runs.map(([step, error]) => ({ step, error, steps: 1 })),
      { floor: 1e-15, scale: 1 },
    );

  it('which takes three on a line, with steps that differ', () => {
    expect(slope([0.4, 64e-4], [0.2, 8e-4], [0.1, 1e-4])).toBeCloseTo(3, 12);
    expect(slope([0.2, 8e-4], [0.1, 1e-4])).toBeUndefined();
    expect(slope([0.4, 256e-4], [0.2, 4e-4], [0.1, 1e-4])).toBeUndefined();
    expect(slope([0.102, 1e-2], [0.101, 1e-3], [0.1, 1e-4])).toBeUndefined();
  });

  it('as those of a pair do not where stability sets its steps, or its errors scatter', () => {
    expect(ladderOf(`y' = -50 y | y(0) = 1 | time: 0 .. 100`, 'dopri5').measuredOrder).toBeUndefined();
    const { text } = kepler(0.9, 20);
    expect(ladderOf(text, 'dprkn12').measuredOrder).toBeUndefined();
    expect(ladderOf(text, 'dopri5').measuredOrder).toBeCloseTo(5, 0);
  });
});
