import { describe, expect, it } from 'vitest';
import { misfit } from '../../src/methods/fit';
import { solve } from '../../src/solve/solve';
import { distance, solveSampling } from '../solve/helpers';
import { everyMethod, problem } from './helpers';

const STEPS = 24;

/** The methods that fit a problem. */
const fitting = (planFor) => everyMethod.filter((method) => !misfit(planFor(method).method, planFor(method).system));

/**
 * q = w u, where w is an eigenvector of M with the eigenvalue 9 and entries 1 and -1. So every method must give what it
 * gives for the one equation of u, whatever else M holds and whichever basis it gets.
 */
const along = (matrix, w, force) => `${matrix} | w = ${w} | q'' + M q = ${force} | frequency: 3
  q(0.2) = 0.8 w | q'(0.2) = w | time: 0.2 .. 1.4`;

const alternating = (n) => `[(-1)^(i + 1) for i in 1..${n}]`;
const banded = (n, entries) => `M = [[${entries} for j in 1..${n}] for i in 1..${n}]`;

const MATRICES = [
  ['symmetric and singular', 'M = [[4.5, -4.5], [-4.5, 4.5]]', '[1, -1]'],
  ['symmetric and indefinite', 'M = [[4, 5], [5, 4]]', '[1, 1]'],
  ['unsymmetric, with complex eigenvalues', 'M = [[5, 4, 0], [0, 5, 4], [4, 0, 5]]', '[1, 1, 1]'],
  [
    'a large circulant',
    banded(30, 'if(i == j, 5, if(mod(i - j, 30) == 1 or mod(j - i, 30) == 1, -2, 0))'),
    alternating(30),
  ],
  ['large and unsymmetric', banded(30, 'if(i == j, 9 - i/10, if(mod(j - i, 30) == 1, -i/10, 0))'), alternating(30)],
];

describe.each(MATRICES)('with an M that is %s', (_, matrix, w) => {
  const pairs = ['-q .* q .* q', 'w cos(2 t)'].map((force) =>
    [along(matrix, w, force), along('M = 9', '1', force)].map(problem),
  );
  const cases = pairs.flatMap(([many, one], index) =>
    fitting(many)
      .filter(({ force }) => (force === 'time-only') === (index === 1))
      .map((method) => ({ name: method.name, plans: [many, one].map((planFor) => planFor(method, STEPS)) })),
  );
  it.each(cases)('$name', ({ plans }) => {
    const [many, [u, velocity]] = plans.map((plan) => solve(plan, { endOnly: true }).end.state);
    const w = plans[0].system.initial.subarray(many.length / 2);
    expect(distance(many, [...w.map((sign) => sign * u), ...w.map((sign) => sign * velocity)])).toBeLessThan(1e-11);
  });
});

describe.each([
  ['forwards', 0.2, 1.4],
  ['backwards', 1.4, 0.2],
])('plots and samples, %s', (_, start, end) => {
  const at = (t) => [Math.sin(2 * t) + 0.1, 2 * Math.cos(2 * t)];
  const [forced, unforced] = ['9 q = 0.9 + 5 sin(2 t)', 'q = 0.4 - 3 q'].map((rest) =>
    problem(`q'' + ${rest} | time: ${start} .. ${end} | exact: q = sin(2 t) + 0.1
      q(${start}) = ${at(start)[0]} | q'(${start}) = ${at(start)[1]}`),
  );

  it.each(everyMethod)('$name', (method) => {
    const samples = [];
    const receive = ({ t, state }) => samples.push(distance(state, at(t)));
    const plan = (method.force === 'gradient' ? unforced : forced)(method, STEPS);
    const atSteps = [];
    solveSampling(plan, STEPS + 1, ({ t, state }) => atSteps.push(distance(state, at(t))));
    const { plot, end: last, error } = solveSampling(plan, 38, receive, { plotWidth: 100 });

    // Between the steps a method is as accurate as at them.
    const bound = 2 * Math.max(...atSteps) + 1e-12;
    expect(bound).toBeLessThan(method.order > 1 ? 0.1 : 1);
    expect(samples).toHaveLength(38);
    expect(Math.max(...samples)).toBeLessThan(bound);
    expect(error.end).toBeCloseTo(Math.abs(last.state[0] - at(end)[0]), 10);
    const { t, min, max } = plot.solution[0];
    expect(t.length).toBeGreaterThan(STEPS - 1);
    // A slice is 0.012 long, and q' is at most 2.
    t.forEach((time, i) => expect(Math.abs((min[i] + max[i]) / 2 - at(time)[0])).toBeLessThan(bound + 0.012));
  });
});
