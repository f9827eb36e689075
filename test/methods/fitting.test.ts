import { describe, expect, it } from 'vitest';
import { analyzeMethod } from '../../src/analysis/analyze';
import { findMethod, ownMethodsIn } from '../../src/analysis/named-method';
import { solve } from '../../src/solve/solve';
import { distance, planOf, readTestFile, run, source } from '../solve/helpers';
import { diagnosticsOf, everyMethod } from './helpers';

const readCase = (name) => readTestFile(`cases/methods/${name}.osc`);
const codesOf = (diagnostics) => diagnostics.map(({ code }) => code);
const fitted = everyMethod.filter(({ fitted }) => fitted);

describe('exponent:', () => {
  const growing = `y'' = 4 y | y(0) = 2 | y'(0) = 0 | time: 2 | exponent: -2`;

  it.each(fitted.filter(({ onlyFrequency }) => !onlyFrequency))(
    'makes $name exact for both exponentials',
    ({ name }) => {
      const { end, exponent, frequency } = run(`${growing} | step: 0.25 | method: ${name}`, { endOnly: true });
      expect(distance(end.state, [2 * Math.cosh(4), 4 * Math.sinh(4)])).toBeLessThan(1e-11);
      expect([exponent, frequency]).toEqual([2, undefined]);
    },
  );

  it('follows a decay to rounding, and meets no pole of the circular functions', () => {
    expect(solve(planOf(readCase('real-exponent-fitting'))).end.state[0]).toBeCloseTo(Math.exp(-4), 15);
    expect(diagnosticsOf(`${growing} | steps: 1 | method: mefgauss3f`)).toEqual([]);
  });

  it.each([
    ['method: atsh5-6-5', 'method-does-not-fit'],
    ['frequency: 1', 'conflicting-settings'],
  ])('with %s is refused', (line, code) => expect(codesOf(diagnosticsOf(`${growing} | ${line}`))).toEqual([code]));
});

describe('a frequency that varies', () => {
  it("gives a separate implementation's end on the first problem of Calvo and others", () => {
    const { end, refitted } = solve(planOf(readCase('calvo-state-frequency')), { endOnly: true });
    expect(distance(end.state.subarray(0, 2), [0.56069737162, 0.82733587513])).toBeLessThan(1e-10);
    expect(refitted).toBe(true);
  });

  it('is that of the start of each step', () => {
    // The fitted midpoint rule turns by 2 atan(tan(w h/2)/w) on q'' = -q.
    const angle = [1, 1.5, 2, 2.5].reduce((sum, w) => sum + 2 * Math.atan(Math.tan(w / 4) / w), 0);
    const { end } = run(
      `q'' = -q | q(0) = 1 | q'(0) = 0 | time: 2 | steps: 4 | method: ef-midpoint | frequency: 1 + t`,
    );
    expect(end.state[0]).toBeCloseTo(Math.cos(angle), 13);
  });

  it.each(fitted)('serves $name', ({ name, withEstimate }) => {
    // The formula is 2 all along the solution, and nowhere else.
    const text = `q'' = -4 q | q(0) = 1 | q'(0) = 0 | time: 5 | frequency: 2 + (q - cos(2 t))/10 | method: ${name}`;
    expect(run(withEstimate ? text : `${text} | step: 0.25`).end.state[0]).toBeCloseTo(Math.cos(10), 11);
  });

  it.each([
    ['1 + t', /t = 5.5: the frequency has risen to 6.5, .* pole/],
    ['sqrt(1.2 - t)', /t = 1.5: this is not a finite number/],
  ])('%s ends the run where it must', (formula, message) => {
    const text = `q'' = -q | q(0) = 1 | q'(0) = 0 | time: 10 | step: 0.5 | method: ef-midpoint | frequency: ${formula}`;
    expect(run(text).diagnostics).toMatchObject([{ code: 'cannot-fit', message: expect.stringMatching(message) }]);
  });

  it.each([
    ["method: eftshm8 | frequency: 1 + q'^2", 'method-does-not-fit'],
    ['method: ef-midpoint | frequency: 1/t', 'not-finite'],
  ])('%s is refused', (lines, code) => {
    expect(codesOf(diagnosticsOf(`q'' = -q | q(0) = 1 | q'(0) = 0 | time: 1 | ${lines}`))).toEqual([code]);
  });
});

describe('a fitted tableau of your own', () => {
  const text = readTestFile('../examples/own-fitted.osc');
  const analysisOf = (file, name) => analyzeMethod(findMethod(name, ownMethodsIn(source(file)).ownMethods));

  it.each([{}, { frequency: '0' }, { exponent: '1' }])("steps as Calvo's method does, with %j", (fit) => {
    const [mine, theirs] = ['calvo', 'mefgauss3f'].map((method) =>
      solve(planOf(text, { ...fit, method }), { endOnly: true }),
    );
    expect(distance(mine.end.state, theirs.end.state)).toBeLessThan(1e-10);
  });

  it('has its order from the series of its coefficients', () => {
    expect(analysisOf(text, 'calvo')).toMatchObject({
      order: 6,
      orderFrom: 'conditions',
      symmetric: true,
      symplectic: true,
    });
    expect(analysisOf(text, 'calvo').dispersion.formula).toBe('(3 r - 7 r^2 + 6 r^3) H^7/201600');
    const kutta = (gamma, node = '1/2') =>
      `mine = rk([0, ${node}, 1/2, 1], [[0], [1/2], [0, 1/2], [0, 0, 1]], [1/6, 1/3, 1/3, 1/6], gamma = [1, ${gamma}, 1, 1])`;
    const orders = [kutta('1'), kutta('1 + V'), kutta('1', '1/2 + V'), kutta('1 + V^2')];
    expect(orders.map((file) => analysisOf(file, 'mine').order)).toEqual([4, 2, 3, 4]);
  });
});

it('an overflow is a blow-up, and phi: taylor its likely cause; a root out of its domain is none', () => {
  expect(solve(planOf(readCase('phi-taylor-wrong-message'))).diagnostics).toMatchObject([
    { code: 'blow-up', message: expect.stringMatching(/likely cause is phi: taylor/) },
  ]);
  expect(codesOf(run(`y' = 1 + sqrt(9 - t) | y(0) = 1e-3 | time: 10 | step: 0.1 | method: rk4`).diagnostics)).toEqual([
    'not-finite',
  ]);
});
