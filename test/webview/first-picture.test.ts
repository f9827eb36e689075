import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { previewJobs } from '../../src/worker/preview-job';
import { shown, spring } from '../worker/previewing';
import { cardsOf } from './cards';

const example = (name) => readFileSync(`examples/${name}.osc`, 'utf8');
const namesOf = (text) => cardsOf(text).map(({ name, leads }) => (leads ? `${name}!` : name));

test.each([
  ['sine-gordon', ['profile!', 'waves', 'energy']],
  ['string', ['profile!', 'waves', 'solution', 'exact']],
  ['kepler', ['phase!', 'solution', 'energy']],
  ['lorenz', ['phase!', 'solution']],
  ['pendulum', ['solution', 'energy', 'phase']],
  ['fpu', ['solution', 'energy', 'stability']],
  ['mathieu-chart', ['sweep awaited!']],
])('the overview of %s', (name, expected) => expect(namesOf(example(name))).toEqual(expected));

test('the stability region is in the overview only with a method, and then opens on the modes', () => {
  expect(namesOf("y' = -y\ny(0) = 1\ntime: 1")).toEqual(['solution', 'phase']);
  // The modes are at V = (h omega)^2 = 0 and 1.
  const { x } = cardsOf(example('fpu')).at(-1).drawing;
  expect([x.min, x.max]).toEqual([0, 2]);
});

test('an orbit fills its frame', () => {
  const { x, equalAxes } = cardsOf(example('lotka-volterra'))[0].drawing;
  expect([equalAxes, x.min > -1, x.max < 6.5]).toEqual([undefined, true, true]);
});

test.each([
  ['x[i] = i/10 - 1 for i in 0..21', 'x', -0.9, 1],
  ['dx = 0.5', 'i · dx', 0.5, 10],
  ['k[i] = i/10 for i in 1..20', 'i', 1, 20],
])('a wave is drawn over the coordinate of "%s"', (line, title, first, last) => {
  const text = `${line}\nu[i]'' = u[i-1] - 2 u[i] + u[i+1] for i in 1..20\nperiodic: u\nu[i](0) = sin(i) for i in 1..20\nu'(0) = 0\ntime: 1`;
  const { x, marks } = cardsOf(text)[0].drawing;
  expect([x.title, marks[0].x[0], marks[0].x.at(-1)]).toEqual([title, expect.closeTo(first), expect.closeTo(last)]);
});

test.each([
  ["2 q'' + 0.4 q' + 8 q = 0", ''],
  ["2 q'' + 8 q = cos(3 t) - abs(q') q'", ''],
  ["2 q'' + (8 + cos(t)) q = 0", ''],
  ["2 q'' + 0.4 q' + 8 q = 0", "energy: q'^2 + 4 q^2"],
  ["2 q'' + 8 q = 0", "when: q = 0 falling then q' = -q'/2"],
])('%s %s shows its energy, and as its error the balance', (equation, more) => {
  const text = `${equation}\nq(0) = 1\nq'(0) = 0\ntime: 10\n${more}`;
  expect(cardsOf(text, { tab: 'errors' }).map(({ heading }) => heading)).toEqual([
    'Energy',
    'Error of the energy balance',
  ]);
  const { energy, balance, solved } = shown(text);
  const [q, v] = solved.run.end.state;
  expect(energy.trace.max[0]).toBe(4);
  expect(energy.trace.min.at(-1)).toBeLessThanOrEqual((v * v + 4 * q * q) * (1 + 1e-9));
  expect(energy.trace.max.at(-1)).toBeGreaterThanOrEqual((v * v + 4 * q * q) * (1 - 1e-9));
  expect(balance.relative).toBeLessThan(1e-8);
});

test("the balance is the method's error: it falls with the method's order", () => {
  const at = (steps) =>
    shown(`q'' + q'/5 + q = cos(t)\nq(0) = 1\nq'(0) = 0\ntime: 10\nmethod: rk4\nsteps: ${steps}`).balance.relative;
  expect(Math.log2(at(100) / at(200))).toBeCloseTo(4, 0);
});

test('a declared energy that is conserved has an error, and a body that sticks has no balance', () => {
  expect(cardsOf(example('double-pendulum')).at(-1).heading).toBe('Energy error');
  const { trace, whyNot } = shown(example('stick-slip')).balance;
  expect([trace, whyNot]).toEqual([undefined, expect.stringContaining('not known')]);
});

test.each([
  ["y' = y^2\ny(0) = 1\ntime: 2", 1],
  ["y' = 1 + y^2\ny(0) = 0\ntime: 2", 1],
  ["y'' = -100 y\ny(0) = 1\ny'(0) = 0\ntime: 30\nmethod: verlet\nstep: 0.21", 1],
])('a blow-up leaves the solution in sight: %s', (text, size) => {
  const { y } = cardsOf(text)[0].drawing;
  expect(y.max - y.min).toBeGreaterThan(size);
  expect(y.max - y.min).toBeLessThan(40 * size);
});

test('the part of a long run that is solved can be drawn and exported', () => {
  const text = "q'' + q = 0\nq(0) = 1\nq'(0) = 0\ntime: 1e7\nmethod: gauss(s=4)\nsteps: 1e9";
  const question = { text, moves: [], role: 'full', viewSettings: { tab: 'phase' } };
  let kept;
  const cancel = () => {
    if (kept) throw new Error('Cancelled');
  };
  const report = ({ soFar }) => (kept ??= soFar);
  expect(() => previewJobs.preview(question, { report, throwIfCancelled: cancel })).toThrow('Cancelled');
  const context = { report: (answer) => (kept[answer.type] = answer), throwIfCancelled() {} };
  previewJobs.look({ ...question, ...kept.solved }, context);
  expect(kept.solved.run.plot.solution[0].t.length).toBeGreaterThan(200);
  const [{ x, y }] = kept.phase.planes[0].curves;
  expect(Math.hypot(x[5], y[5])).toBeCloseTo(1, 6);
  const [t, q] = String(previewJobs.table({ ...kept.solved, count: 2 }, context))
    .trim()
    .split('\n')[2]
    .split(',')
    .map(Number);
  expect([t, q]).toEqual([kept.summary.endTime, expect.closeTo(Math.cos(t), 6)]);
}, 60_000);

test('only what the open tab draws is sent', () => {
  expect(Object.keys(shown(spring(), { viewSettings: { tab: 'spectrum' } })).sort()).toEqual([
    'outline',
    'solved',
    'spectrum',
    'status',
    'summary',
  ]);
  expect(shown(spring(), { viewSettings: { tab: 'errors' } }).whole.plot.solution).toEqual([]);
});
