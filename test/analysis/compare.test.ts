import { describe, expect, it } from 'vitest';
import { exportTable, tableOf } from '../../src/analysis/compare/table';
import { costAt, verdictOn } from '../../src/analysis/compare/verdict';
import { hasSearch, Source } from '../../src/service/service';
import { solve } from '../../src/solve/solve';
import { compareJobs } from '../../src/worker/compare-jobs';
import { compareMethods } from '../../src/worker/comparing';
import { asTex } from '../../src/text/tex';
import { kepler, planOf, readTestFile, source } from '../solve/helpers';

const workers = {
  submit: async (job, input, { onUpdate } = {}) => compareJobs[job](input, { report: onUpdate, throwIfCancelled() {} }),
};

async function compare(text, methods?, onChange = (_) => {}) {
  return compareMethods(workers, { text: source(text), repeat: 1 }, { methods, lanes: 2, onChange });
}

const OSCILLATOR = `q'' + q = 0 | q(0) = 1 | q'(0) = 0 | time: 0 .. 16 | exact: q = cos(t)`;

it("the errors and the drift are those of Verlet's closed form", async () => {
  const { contestants } = await compare(`${OSCILLATOR} | step: 0.25 | compare: verlet`);
  const [{ trials, equal, measuredOrder }] = contestants;
  // q_n = cos(n theta), and p^2 + (1 - h^2/4) q^2 is kept.
  const errorAt = (h) =>
    Math.max(
      ...Array.from({ length: 16 / h + 1 }, (_, n) => Math.abs(Math.cos(2 * n * Math.asin(h / 2)) - Math.cos(n * h))),
    );
  for (const { step, steps, error, evaluations } of trials.slice(0, 8)) {
    expect([error / errorAt(step), evaluations]).toEqual([expect.closeTo(1, 6), steps + 1]);
  }
  expect(measuredOrder).toBeCloseTo(2, 2);
  expect(equal.step).toMatchObject({
    step: 0.25,
    error: expect.closeTo(errorAt(0.25), 12),
    drift: expect.closeTo(0.25 ** 2 / 8, 4),
  });
});

const readCase = (name) => readTestFile(`cases/methods/${name}.osc`);

it.each([
  ['the exact solution', /^$/, 0.005],
  ['a computed one', /exact.*/, 0.04],
])('no period hides the error against %s', async (_, leftOut, within) => {
  const { contestants } = await compare(readCase('compare-aliasing').replace(leftOut, ''));
  expect(contestants.map(({ measuredOrder }) => measuredOrder)).toEqual([2, 4, 4, 2].map((p) => expect.closeTo(p, 1)));
  [0.159, 1.23e-3, 2.04e-4, 0.315].forEach((error, at) =>
    expect(Math.abs(contestants[at].equal.step.error / error - 1)).toBeLessThan(within),
  );
});

it('steps that all end on turning points do not hide it either', async () => {
  // The true frequency is 1.001, so the phase is 0.1 behind at the end. At a turning point that shows only squared.
  const text = `q'' + q = 0 | q(0) = 1 | q'(0) = 0 | time: 32 pi | exact: q = cos(1.001 t) | step: pi`;
  const { contestants } = await compare(text, ['isv2']);
  expect(contestants[0].equal.step.error).toBeCloseTo(0.1, 2);
});

it('nor does a period hide the error from a run, or from its search for a step', () => {
  const text = readCase('compare-aliasing');
  for (const file of [text, text.replace(/exact.*/, '')]) {
    expect(solve(planOf(file, { method: 'verlet' })).error.max / 0.159).toBeCloseTo(1, 1);
    expect(solve(planOf(file, { method: 'verlet', tolerance: '1e-4' })).error.max).toBeLessThan(1e-4);
  }
});

it('runs end where the equations themselves miss exact:', async () => {
  const { reference, contestants, basis } = await compare(`${OSCILLATOR} + 1e-5`, ['rk4']);
  expect([reference.floor, basis]).toEqual([expect.closeTo(1e-5, 10), expect.stringMatching(/miss by 1e-5/)]);
  expect(contestants[0].trials.filter(({ error }) => error < 3e-5)).toHaveLength(1);
});

it('a method that stops at rounding does not lose to one that goes on', async () => {
  const { verdict } = await compare(readCase('compare-false-winner'));
  expect(verdict).toMatch(/^By evaluations, tshm8 wins for errors from 1e-2 to 1e-1\d\.$/);
});

it('pairs are run over tolerances, with the steps that they take in a run', async () => {
  const text = readCase('pairs-compare-constant-step');
  const { contestants } = await compare(`${text} | tolerance: 1e-4`);
  [613, 510, 1065].forEach((expected, at) => {
    const { method, trials } = contestants[at];
    const { evaluations } = trials.find(({ tolerance }) => tolerance === 1e-4);
    expect(Math.abs(evaluations / expected - 1)).toBeLessThan(0.1);
    for (const options of [{ endOnly: true }, { plotWidth: 100 }])
      expect(solve(planOf(text, { method, tolerance: '1e-4' }), options).evaluations).toBe(evaluations);
  });
  expect(Math.abs(solve(planOf(readCase('pairs-200-step-floor')), { plotWidth: 100 }).steps - 44)).toBeLessThan(5);
});

it('a search is told from an initial value problem', () => {
  const lines = ['time: 1', 'period: 2', 'shoot: a in 1 .. 2 until q = 0', 'follow: a in 1 .. 2'];
  expect(lines.map((line) => hasSearch(new Source(`q'' = -a q\n${line}`)))).toEqual([false, true, true, true]);
  expect(
    ["q'(0) = 1", 'q(1) = 1'].map((line) => hasSearch(new Source(`q'' = -q\nq(0) = 0\n${line}\ntime: 1`))),
  ).toEqual([false, true]);
});

it('Greek names are TeX commands', () => {
  expect(asTex('αβ_Ω2Αϕ')).toBe(String.raw`$\alpha\beta$\_$\Omega$2A$\varphi$`);
});

it('a computed reference is as good as its floor says, and orders are measured against it', async () => {
  const { text, at } = kepler(0.3, 10);
  const { reference } = compareJobs.compareSetup({ text: source(text) }, { throwIfCancelled() {} });
  const errors = reference.times.flatMap((t, look) => at(t).map((x, i) => Math.abs(x - reference.positions[look][i])));
  expect(Math.max(...errors)).toBeLessThan(10 * reference.floor);
  expect(reference.floor).toBeLessThan(1e-12);

  const seen = [];
  const mine = 'mine = rk([0, 1/3, 2/3], [[0], [1/3], [0, 2/3]], [1/4, 0, 3/4])';
  const { contestants } = await compare(
    `${text} | ${mine} | tolerance: 1e-9 | compare: mine, gauss(2), etshm6, mefgauss3v, auto`,
    undefined,
    (c) => seen.push(c),
  );
  expect(contestants.map(({ method, order }) => [method, order])).toEqual([
    ['mine', 3],
    ['gauss(s=2)', 4],
    ['etshm6', 6],
    ['mefgauss3v', 6],
    ['auto', undefined],
  ]);
  for (const { order, measuredOrder } of contestants.slice(0, 4))
    expect(Math.abs(measuredOrder - order)).toBeLessThan(0.4);
  const costs = contestants.map(({ equal }) => equal.cost.evaluations);
  expect(Math.max(...costs) / Math.min(...costs)).toBeLessThan(1.15);
  expect(seen.filter(({ verdict }) => !verdict).length).toBeGreaterThan(20);
});

it('a method that diverges or does not fit stops no other', async () => {
  const text = `q'' + 1e4 q = -q^3 | q(0) = 0.1 | q'(0) = 0 | time: 0 .. 4 | step: 0.05`;
  const comparison = await compare(text, ['verlet', 'filon-linear', 'tfc']);
  const [verlet, filon, tfc] = comparison.contestants;
  expect(verlet.trials.map(({ diverged }) => diverged)).toEqual(verlet.trials.map(({ step }) => step > 0.02));
  expect(filon.refusal).toMatch(/time alone/);
  expect(tableOf(comparison, 'step').rows.map((row) => row[4])).toEqual(['diverged', 'not run', tfc.equal.step.error]);
});

it('errors end where the solution is no longer known, and the comparison says so', () => {
  const lorenz = `x' = 10 (y - x) | y' = x (28 - z) - y | z' = x y - 8 z/3 | x(0) = 1 | y(0) = 1 | z(0) = 20 | time: 0 .. 100`;
  for (const [text, latest] of [
    [lorenz, 30],
    [`y' = y^2 | y(0) = 1 | time: 0 .. 2`, 1],
  ]) {
    const { reference, basis } = compareJobs.compareSetup({ text: source(text) }, { throwIfCancelled() {} });
    expect(reference.times.at(-1)).toBeLessThan(latest);
    expect(basis).toMatch(/up to t = /);
  }
});

it('only methods that fit are offered, with those of the file chosen', () => {
  const offer = (text) => compareJobs.compareOffer({ text: source(text) });
  const chosen = (text) => offer(text).flatMap(({ name, isChosen }) => (isChosen ? name : []));
  expect(chosen(`${OSCILLATOR} | method: isv2 | compare: tfc(k=4), isv2, auto`)).toEqual([
    'isv2',
    'tfc(k=4, r=4)',
    'auto',
  ]);
  const damped = `q'' + q' + q = 0 | q(0) = 1 | q'(0) = 0 | time: 1`;
  expect(chosen(damped)).toContain('arkn4s4');
  expect(offer(damped).map(({ name }) => name)).not.toContain('verlet');
});

it.each([
  ['time: 1 # end\nx = 1', 'time: 1 # end\nmethod: isv2\nx = 1'],
  ['method: tfc(k=3) # why\ntime: 1', 'method: isv2 # why\ntime: 1'],
])('a method is written into %j', (text, expected) => {
  const { range, text: written } = compareJobs.methodEdit({ text, method: 'isv2' });
  expect(text.slice(0, range.start) + written + text.slice(range.end)).toBe(expected);
});

describe('with made-up runs', () => {
  const runs = (constant, order) =>
    [10, 100, 1e3, 1e4, 1e5].map((n) => ({
      step: 1 / n,
      error: constant / n ** order,
      evaluations: n,
      iterations: 0,
      seconds: n / 1e6,
    }));
  const contestant = (method, order, trials) => ({
    method,
    order,
    measuredOrder: order,
    trials,
    equal: { step: trials[1] },
  });
  const comparison = {
    reference: { scale: 1, floor: 1e-10 },
    whyNoEnergy: 'None.',
    contestants: [
      contestant('my_low', 2, runs(1, 2)),
      contestant('tfc(k=2, r=2)', 4, runs(3e5, 4)),
      contestant(
        'bad',
        1,
        [0, 0].map(() => ({ step: 0.01, diverged: true })),
      ),
    ],
  };

  it('the verdict changes where the lines cross', () => {
    expect(costAt(runs(1, 2), 1e-5)).toBeCloseTo(Math.sqrt(1e5), 9);
    expect(verdictOn(comparison)).toBe(
      'By evaluations, my_low wins for errors from 1e-2 to 1e-5, and tfc(k=2, r=2) from 1e-6 to 1e-10; bad diverged at every step that was tried.',
    );
  });

  it('an error that a method was not run to is a loss only if it has already cost more', () => {
    const verdict = (...contestants) => verdictOn({ reference: { scale: 1, floor: 1e-10 }, contestants });
    const [slow, fast] = [runs(1, 2), runs(1, 4)];
    expect(verdict(contestant('slow', 2, slow), contestant('fast', 4, fast.slice(0, 2)))).toBe(
      'By evaluations, slow wins at an error of 1e-2, and fast from 1e-3 to 1e-8.',
    );
    expect(verdict(contestant('slow', 2, slow.slice(0, 3)), contestant('fast', 4, fast))).toMatch(/ to 1e-10\.$/);
  });

  it('the table sorts, and exports', () => {
    const table = tableOf(comparison, 'step', { column: 'error', descending: true });
    const lines = (format) => exportTable(table, format).split('\n');
    expect(lines('csv')).toEqual([
      'method,order,measured,step,error,evaluations,iterations,seconds',
      '"tfc(k=2, r=2)",4,4,0.01,0.003,100,0,0.0001',
      'my_low,2,2,0.01,0.0001,100,0,0.0001',
      'bad,1,1,0.01,diverged,,,',
    ]);
    expect(lines('markdown')[3]).toBe('| `my_low` | 2 | 2.00 | 1.00e-2 | 1.00e-4 | 100 | 0 | 1.00e-4 |');
    expect(lines('latex')[5]).toBe(
      String.raw`  \texttt{my\_low} & 2 & 2.00 & $1.00 \times 10^{-2}$ & $1.00 \times 10^{-4}$ & 100 & 0 & $1.00 \times 10^{-4}$ \\`,
    );
  });
});
