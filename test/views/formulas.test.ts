import { expect, test } from 'vitest';
import { cardsOf } from '../webview/cards';
import { shown } from '../worker/previewing';

const { abs, cos, exp, PI, sin, sqrt } = Math;
const COSINE = "x'' + x = 0\nx(0) = 1\nx'(0) = 0\n";
const DECAY = "x' = -x/100\nx(0) = 1\ntime: 100\n";
const RK4 = 'method: rk4\nstep: 0.05\n';

const MEANS = [
  [`${COSINE}time: 10\n`, 'mean(abs(x))', (6 - sin(10)) / 10],
  [`${COSINE}time: 10\n`, 'mean(if(t > 7, x^2, 0))', (3 / 2 + (sin(20) - sin(14)) / 4) / 10],
  [`${COSINE}time: 10\n`, 'mean(sign(x))', (3 * PI - 10) / 10],
  [`${COSINE}time: 10\n`, 'rms(mod(t, 3))', sqrt((27 + 1 / 3) / 10)],
  [DECAY, 'mean(x cos(50 t))', (exp(-1) * (50 * sin(5000) - cos(5000) / 100) + 0.01) / (2500 + 1e-4) / 100],
  ["x' = 1\nx(0) = 0\ntime: 100\n", 'mean(exp(-100 (x - 37.3)^2))', sqrt(PI) / 1000],
];

test.each(MEANS)('in %j, %s is right though the steps do not follow the formula', (problem, formula, truth) => {
  const [{ value, error }] = shown(`${problem}plot: ${formula}`).numbers.numbers;
  expect(abs(value - truth)).toBeLessThan(1e-9);
  expect(abs(value - truth)).toBeLessThanOrEqual(10 * error);
});

test.each([...MEANS, [`${COSINE}time: 1 .. 10\n`.replaceAll('(0)', '(1)'), 'min(x)', -1]])(
  'with equal steps, in %j, %s lies within its error',
  (problem, formula, truth) => {
    const [{ value, error }] = shown(`${problem}${RK4}plot: ${formula}`).numbers.numbers;
    expect(abs(value - truth)).toBeLessThanOrEqual(error);
    expect(error).toBeLessThan(1e-3);
  },
);

test('a formula with a pole has no largest value, but one with a sharp peak has', () => {
  const values = shown(`${COSINE}time: 10\nplot: max(1/x), min(1/x), min(1/x^2), max(1/(x^2 + 1e-8))`).numbers.numbers;
  expect(values.map(({ value }) => value)).toEqual([Infinity, -Infinity, expect.closeTo(1, 8), expect.closeTo(1e8, 0)]);
});

test.each([
  ['abs(x)', PI, 1 / 2],
  ['sign(x)', 2 * PI, 1],
  ['x^20', PI, 1 / 2],
  ['max(x, 0)', 2 * PI, 1 / 2],
  ['min(x, 0.5)', 2 * PI, 3 / 4],
  ['heaviside(x)', 2 * PI, 1 / 2],
  ['mod(t, 3)', 3, 3 / 2],
  ['sin(40 t)', PI / 20, 1],
])('%s has its own period and amplitude', (formula, period, amplitude) => {
  for (const how of ['', RK4]) {
    const [found] = shown(`${COSINE}time: 100\n${how}plot: ${formula}`).measures.series;
    expect([found.period.value, found.amplitude.value]).toEqual([
      expect.closeTo(period, 4),
      expect.closeTo(amplitude, 4),
    ]);
  }
});

test.each(['', RK4])('a formula faster than the steps has its peak in the right place: %j', (how) => {
  const { peaks } = shown(`${DECAY}${how}plot: x sin(200 t)`, { viewSettings: { tab: 'spectrum' } }).spectrum;
  expect(peaks[0].map(({ value }) => value)).toEqual([expect.closeTo(200, 3)]);
});

test('a pulse far narrower than a step is drawn, and nothing where a formula has no value', () => {
  const text = `${COSINE}time: 10\nplot: exp(-1e10 (t - 3.3)^2), sqrt(x)`;
  const [pulse, root] = shown(text).whole.plot.solution;
  expect(Math.max(...pulse.max)).toBeCloseTo(1, 2);
  const where = (holds) => [...root.max].filter((_, at) => holds(cos(root.t[at])));
  expect(new Set(where((x) => x < -0.02))).toEqual(new Set([NaN]));
  expect(where((x) => x > 0.02).every(Number.isFinite)).toBe(true);
});

test.each(['0.01 .. 10000 log', 'log'])('a logarithmic time axis, %s, has every decade right', (axis) => {
  const [{ drawing }] = cardsOf(`x' = -x\ny' = -y/1000\nx(0) = 1\ny(0) = 1\ntime: 10000\nfigure: solution, x ${axis}`);
  const { x: times, top, bottom } = drawing.marks.find(({ name }) => name === 'x');
  expect(times[0]).toBeLessThan(0.5);
  expect(times.at(-1)).toBeCloseTo(10000, -2);
  times.forEach((t, at) => {
    expect(Math.max(abs(top[at] - exp(-t)), abs(bottom[at] - exp(-t)))).toBeLessThan(0.01);
    if (at > 1) expect(t / times[at - 1]).toBeLessThan(1.1);
  });
});

test('a curve with poles gets no mean and no RMS', () =>
  expect(cardsOf(`${COSINE}time: 30\nplot: tan(t)`)[0].remarks.join('').trim()).toBe(''));

const numbersOf = (text) => shown(text).numbers.numbers;

test.each(['max(abs(x - cos(t)))', 'max(x - cos(t))', "max(abs(x^2 + x'^2 - 1))"])(
  '%s is tiny, and no pole',
  (formula) => expect(abs(numbersOf(`${COSINE}time: 10\nplot: ${formula}`)[0].value)).toBeLessThan(1e-10),
);

test.each([1e3, 1e6])('the size of a difference that decays at the rate %d into noise', (rate) => {
  const problem = `y' = -${rate} (y - cos(t)) - sin(t)\ny(0) = 2\ntime: 10\n`;
  const values = numbersOf(`${problem}plot: mean(abs(y - cos(t))), max(abs(y - cos(t)))`).map(({ value }) => value);
  expect(values).toEqual([expect.closeTo(0.1 / rate, 9), expect.closeTo(1, 9)]);
});

test.each(['max(1/x^2)', 'max(1/(1 - x))', 'min(log(x^2))', 'mean(1/t)', 'rms(1/sqrt(abs(x)))'])(
  '%s has no value, and claims no digit',
  (formula) => {
    const [{ value, error }] = numbersOf(`${COSINE}time: 10\nplot: ${formula}`);
    expect(error < abs(value) / 10).toBe(false);
  },
);

test.each([
  ['mean(t^(-0.9))', 10 ** 0.1],
  ['mean(1/sqrt(t))', 2 / sqrt(10)],
  ['mean(log(t))', Math.LN10 - 1],
])('the improper integral %s lies within its error', (formula, truth) => {
  const [{ value, error }] = numbersOf(`${COSINE}time: 10\nplot: ${formula}`);
  expect(abs(value - truth)).toBeLessThanOrEqual(error);
});

test('a transient that equal steps pass over is in the errors', () => {
  const chain = "a' = -1e5 a\nb' = 1e5 a - 1e4 b\na(0) = 1\nb(0) = 0\ntime: 10\nmethod: radau\nsteps: 20\n";
  const [peak, mean] = numbersOf(`${chain}plot: max(b), mean(a)`);
  expect(abs(peak.value - 0.1 ** (1 / 9))).toBeLessThanOrEqual(peak.error);
  expect(abs(mean.value - 1e-6)).toBeLessThanOrEqual(mean.error);
});

test.each([
  ["last(x'')", 10, ['held-derivative']],
  ["x''", 10, ['held-derivative']],
  ["x''", 4, []],
  ["x'", 10, []],
])('plot: %s of a block that sticks at t = 5, up to %d, has the warnings %j', (plot, end, codes) => {
  const { summary } = shown(`x'' = 0.3 - 0.5 sign(x')\nx(0) = 0\nx'(0) = 1\ntime: ${end}\nplot: ${plot}`).summary;
  expect(summary.diagnostics.map(({ code }) => code)).toEqual(codes);
});

test('a run backwards to t = 0 has its decades too', () => {
  const [{ t, min, max }] = shown("x' = 1\nx(100) = 100\ntime: 100 .. 0\nfigure: solution, x log").whole.plot.solution;
  expect(t.at(-1)).toBeLessThan(0.2);
  t.forEach((time, at) => expect(max[at] - min[at]).toBeLessThanOrEqual(time / 20));
});

test('an extreme at the edge of the domain of a formula is its limit there', () => {
  const values = numbersOf(`${COSINE}time: 10\nplot: max(sin(t)/t), min(t log(t)), min(sqrt(x)), max((1 - x)/t^2)`);
  [1, -1 / Math.E, 0, 1 / 2].forEach((truth, at) =>
    expect(abs(values[at].value - truth)).toBeLessThanOrEqual(values[at].error),
  );
  expect(values[0].error).toBeLessThan(1e-8);
});
