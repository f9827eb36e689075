import { expect, test } from 'vitest';
import { cardsOf, numberIn } from '../webview/cards';
import { shown } from '../worker/previewing';

/** What the line under the solution says, as text by name. */
function measured(text, viewSettings) {
  const [line] = cardsOf(text, viewSettings).find(({ name }) => name === 'solution').remarks;
  const phrases = /^\w( \(.*\))?: /.test(line) ? line.split(': ')[1].split(', ') : [];
  return Object.fromEntries(phrases.map((phrase) => /^(.*)\s(\S+)$/.exec(phrase.replaceAll('\u00a0', ' ')).slice(1)));
}

/** The last digit that is shown is off by at most one. Zeros at the end are not shown, so this is lenient with them. */
function expectTrue(shownText, truth, least, scale = Math.abs(truth)) {
  const value = numberIn(shownText);
  const digits = shownText
    .replace(/^10[⁻¹²³⁴-⁹].*/, '1')
    .split('×')[0]
    .replace(/^[−0.]*/, '')
    .replace('.', '').length;
  const unit = value === 0 ? Infinity : 10 ** (Math.floor(Math.log10(Math.abs(value))) - digits + 1);
  expect(Math.abs(value - truth), `${shownText} for ${truth}`).toBeLessThanOrEqual(
    Math.min(unit, scale * 10 ** (1 - least)),
  );
}

const agm = (a, b) => (Math.abs(a - b) < 1e-15 ? a : agm((a + b) / 2, Math.sqrt(a * b)));

test.each([0.3, 1.7, 3])('the pendulum from the angle %d has the period of the elliptic integral', (angle) => {
  const period = (2 * Math.PI) / agm(1, Math.cos(angle / 2));
  const text = `q'' + sin(q) = 0\nq(0) = ${angle}\nq'(0) = 0\ntime: 60\n`;
  for (const [how, digits] of [
    ['', 6],
    ['method: rk4\nstep: 0.05', 3],
    ['method: verlet\nstep: 0.01', 2],
    ['tolerance: 1e-5', 3],
  ]) {
    const found = measured(text + how);
    expectTrue(found.period, period, digits);
    expectTrue(found.frequency, 1 / period, digits);
    expectTrue(found.amplitude, angle, digits);
    expect([found.mean, found['decay rate']]).toEqual(['0', undefined]);
  }
});

test.each([1e-9, 1, 1e7])('a sinusoid about a level, at a frequency of %d', (w) => {
  const found = measured(`w = ${w}\nq'' + w^2 (q - 2) = 0\nq(0) = 5\nq'(0) = 0\ntime: 23/w`);
  for (const [name, truth] of Object.entries({ ω: w, amplitude: 3, mean: 2, RMS: Math.sqrt(4 + 9 / 2) }))
    expectTrue(found[name], truth, 6);
});

test.each([0.01, 0.1, 0.4, -0.05])('damping by %d gives a rate and a period, and no amplitude', (rate) => {
  const found = measured(`q'' + ${2 * rate} q' + q = 1\nq(0) = 3\nq'(0) = 0\ntime: 40`);
  expectTrue(found[rate > 0 ? 'decay rate' : 'growth rate'], Math.abs(rate), 4);
  expectTrue(found.period, (2 * Math.PI) / Math.sqrt(1 - rate ** 2), 4);
  expect(found.amplitude).toBeUndefined();
});

test('relaxation has a rate but no period, and a limit cycle is measured after its transient', () => {
  const found = measured("y' = 3 - 0.7 y\ny(0) = 0\ntime: 5");
  expectTrue(found['decay rate'], 0.7, 6);
  expect(Object.keys(found)).toEqual(['decay rate', 'mean', 'RMS']);
  // Van der Pol's cycle at mu = 1.
  const cycle = measured("x'' - (1 - x^2) x' + x = 0\nx(0) = 0.1\nx'(0) = 0\ntime: 100");
  expectTrue(cycle.period, 6.6632868593, 5);
  expectTrue(cycle.amplitude, 2.0086198609, 5);
});

test.each([
  ['two tones', "q' = cos(t) + cos(sqrt(2) t)\nq(0) = 0\ntime: 100"],
  ['a chirp', "q' = 2 t cos(t^2)\nq(0) = 0\ntime: 10"],
  ['logistic growth', "y' = y - y^2\ny(0) = 0.01\ntime: 10"],
])('%s: only a mean and an RMS', (_, text) => expect(Object.keys(measured(text))).toEqual(['mean', 'RMS']));

test('nothing is measured where chaos has taken the digits, and the time in view is what counts', () => {
  expect(
    measured(
      "x' = 10 (y - x)\ny' = x (28 - z) - y\nz' = x y - 8 z/3\nx(0) = y(0) = z(0) = 1\ntime: 60\ntolerance: 1e-3",
    ),
  ).toEqual({});
  const found = measured("y' = 1\ny(0) = 0\ntime: 10", { window: { min: 2, max: 4 } });
  expectTrue(found.mean, 3, 6);
  expectTrue(found.RMS, Math.sqrt(28 / 3), 6);
});

test('peaks and crossings are found between the steps', () => {
  const [{ landmarks }] = shown("q'' + q = 0\nq(0) = 0\nq'(0) = 1\ntime: 10").measures.series;
  const near = (...values) => values.map((value) => expect.closeTo(value, 6));
  expect([...landmarks.peak.t]).toEqual(near(Math.PI / 2, (5 * Math.PI) / 2));
  expect([...landmarks.trough.y]).toEqual(near(-1));
  expect([...landmarks.zero.t]).toEqual(near(Math.PI, 2 * Math.PI, 3 * Math.PI));
});

const tones = (a, b, size) => `q' = ${a} cos(${a} t) + ${size * b} cos(${b} t + 1)\nq(0) = 0\ntime: 100`;
const peaksOf = (text) => shown(text, { viewSettings: { tab: 'spectrum' } }).spectrum.peaks[0];

test('a spectral peak lies within its error, wherever it falls between the bins and whatever stands beside it', () => {
  for (let trial = 0; trial < 40; trial++) {
    const truths = [0.7 + trial * 0.0731, 4.1 + trial * 0.0117];
    const peaks = peaksOf(tones(...truths, 10 ** (-(trial % 6) / 2)));
    expect(peaks.length).toBe(2);
    expect(Math.min(...peaks.map(({ error }) => error))).toBeLessThan(3e-4);
    peaks
      .sort((a, b) => a.value - b.value)
      .forEach(({ value, error }, at) => expect(Math.abs(value - truths[at])).toBeLessThan(error));
  }
});

test('two lines that share a lobe do not pass for one sharp line', () => {
  for (const gap of [0.03, 0.05, 0.08, 0.12, 0.16, 0.2])
    for (const { value, error } of peaksOf(tones(3, 3 + gap, 1)))
      expect(Math.min(Math.abs(value - 3), Math.abs(value - 3 - gap)), `gap ${gap}`).toBeLessThan(2 * error);
});

test('a peak is labelled in rad/s or in Hz', () => {
  const labelOf = (more) =>
    cardsOf(`q'' + 49 q = 0\nq(0) = 1\nq'(0) = 0\ntime: 100\n${more}`, { tab: 'spectrum' })[0].drawing.marks.at(-1)
      .texts[0];
  expectTrue(labelOf(''), 7, 4);
  expectTrue(labelOf('figure: spectrum, Hz'), 7 / (2 * Math.PI), 4);
});

test('long steps add no peaks of their own', () => {
  const peaks = peaksOf("q'' + 2500 q = 0\nq(0) = 1\nq'(0) = 0\ntime: 200\nmethod: eftshm8\nfrequency: 50\nstep: 0.02");
  expect(peaks.map(({ value }) => value)).toEqual([expect.closeTo(50, 3)]);
});
