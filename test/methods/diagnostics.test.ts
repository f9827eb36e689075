import { describe, expect, it } from 'vitest';
import { buildMethod, findRecord } from '../../src/methods/catalogue';
import { functionsOf } from '../../src/numerics/functions-of-v';
import { planOf, run } from '../solve/helpers';
import { diagnosticsOf, everyMethod, fixed, marked } from './helpers';

const START = `q(0) = 1 | q'(0) = 0 | time: 0 .. 1`;
const DUFFING = `q'' + 4 q = -q^3 | ${START}`;

describe('a misspelling', () => {
  it.each([
    ['verlett', 'verlet', 'unknown-method'],
    ['hairer-lubisch', 'hairer-lubich', 'unknown-method'],
    ['atuo', 'auto', 'unknown-method'],
    ['aavf(point=4)', 'aavf(points=4)', 'method-parameter'],
    ['crk(3, nodes=lobato)', 'crk(3, nodes=lobatto)', 'method-parameter'],
  ])('%s is fixed to %s', (wrong, right, code) => {
    const text = `${DUFFING} | method: ${wrong}`;
    const [diagnostic, ...others] = diagnosticsOf(text);
    expect([diagnostic.code, others]).toEqual([code, []]);
    expect(diagnostic.message).toContain('Did you mean');
    expect(fixed(text, diagnostic).split('method: ')[1]).toBe(right);
  });

  it('in an override edits nothing in the file', () => {
    const [diagnostic] = diagnosticsOf(`${DUFFING} | method: tfc(k=3)`, { method: 'verlett' });
    expect(diagnostic.message).toContain('Did you mean verlet?');
    expect(diagnostic.fixes).toEqual([]);
  });
});

describe('parameters', () => {
  it.each([
    ['TFC(R=4)', 'tfc(k=4, r=4)'],
    ['hbvm(6)', 'hbvm(k=6, s=3)'],
    ['crk(s=3)', 'crk(s=3, q=9, nodes=gauss)'],
    ['efssdirk1s2', 'ef-midpoint'],
    ['efvyver', 'ef-gauss4'],
    ['fam', 'fam'],
  ])('%s is %s', (method, name) => expect(planOf(DUFFING, { method }).method.name).toBe(name));

  it.each([
    'tfc(k=2, r=3)',
    'tfc(r=1)',
    'gauss(s=2.5)',
    'gauss(s=2, s=3)',
    'gauss(2, 3)',
    'rk4(1)',
    'gauss(s=[1, 2])',
    'hbvm(k=2, s=3)',
    'crk(s=1, nodes=lobatto)',
    'crk(nodes=3)',
    'erkn3s3(c2=1)',
    'erkn3s3(c2=2/3)',
    'filon-linear(nodes=[0, 0.5])',
    'filon-linear(nodes=[0, 1], counts=[1, 1, 1])',
    'filon-linear(counts=[4, 4, 4])',
    'filon-linear(counts=2)',
  ])('%s is refused', (method) => {
    expect(diagnosticsOf(DUFFING, { method })).toMatchObject([{ severity: 'error', code: 'method-parameter' }]);
  });
});

describe('a method that does not fit', () => {
  it.each([
    [`q'' + q = -0.1 q' | ${START}`, 'arkn3s4', "q'", 'arkn4s4'],
    [`q'' + q = -0.1 q' | ${START}`, 'tshm8', "q'", 'tfcv'],
    [`y' = -y | y(0) = 1 | time: 1`, 'aavf2', "y' = -y", 'avf1'],
    [`q'' + q = cos(t) | ${START}`, 'mds', "q'' + q = cos(t)", 'aavf'],
    [DUFFING, 'filon-linear', 'q', 'fam'],
  ])('%s: %s is refused at %s, naming %s', (text, method, place, other) => {
    const [diagnostic] = diagnosticsOf(text, { method });
    expect(diagnostic).toMatchObject({ severity: 'error', code: 'method-does-not-fit' });
    expect(marked(text, diagnostic)).toBe(place);
    const named = diagnostic.message.split('These fit: ')[1].slice(0, -1).split(', ');
    expect(named).toContain(other);
    for (const id of named) planOf(text, { method: id });
  });

  it('says when the velocity lowers its order', () => {
    const diagnostics = diagnosticsOf(`q'' + q = -0.1 q' | ${START} | method: fam(sweeps=2)`);
    expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'lower-order' }]);
  });
});

describe('a step near a pole or a resonance', () => {
  const turning = (angle) => `q'' + (10 (${angle}))^2 q = -q^3 | q(0) = 0.1 | q'(0) = 0 | time: 10`;

  it.each([
    ['gautschi', 'pi', 'error', 'on-pole'],
    ['hochbruck-lubich', '3 pi + 0.1', 'warning', 'near-pole'],
    ['isv2', '2 pi', 'warning', 'near-resonance'],
    ['garcia-archilla', '2.024 pi', 'warning', 'near-resonance'],
    ['tserkn3s', '3.1', 'warning', 'near-pole'],
    ['mefgauss3f', '2', 'warning', 'near-pole'],
    ['ef-midpoint', 'pi', 'error', 'on-pole'],
    ['ef-midpoint', '5', 'warning', 'near-pole'],
    ['atsh5-6-5', '5.6', 'warning', 'near-pole'],
  ])('%s at %s gets the %s %s, with a step that gets none', (method, angle, severity, code) => {
    for (const setting of ['step: 0.1', 'steps: 100']) {
      const text = `${turning(angle)} | method: ${method} | ${setting}`;
      const [diagnostic] = diagnosticsOf(text);
      expect(diagnostic).toMatchObject({ severity, code });
      expect(diagnosticsOf(fixed(text, diagnostic)).filter((found) => found.severity !== 'info')).toEqual([]);
    }
  });

  it.each([
    ['hairer-lubich', 'pi'],
    ['garcia-archilla', 'pi'],
    ['isv2', '1.5 pi'],
    ['tfc', '2 pi'],
    ['mefgauss3v', 'pi'],
    ['atsh5-6-5', '5'],
  ])('%s at %s gets none', (method, angle) => {
    expect(diagnosticsOf(`${turning(angle)} | method: ${method} | step: 0.1`)).toEqual([]);
  });

  it('is found by the run when the frequency comes from a trial', () => {
    const { diagnostics } = run(
      `x' = -3 y | y' = 3 x | x(0) = 1 | y(0) = 0 | time: 13 | step: 0.65 | method: mefgauss3f`,
    );
    expect(diagnostics).toMatchObject([{ code: 'near-pole' }]);
  });

  it('is not the one found for a tolerance', () => {
    const { step } = run(`q'' + q = 0 | q(0) = 1 | q'(0) = 0 | time: 16 pi | method: isv2`);
    expect(Math.abs(step - Math.PI)).toBeGreaterThan(0.15);
  });

  const withPoles = [...everyMethod, buildMethod(findRecord('erkn3s3'), { c2: 0.8 })].filter(
    ({ hazards, name }) => hazards?.some(({ kind }) => kind === 'pole') && !/^(tserkn|gautschi-two|atsh)/.test(name),
  );
  it.each(withPoles)('$name has its first pole where it says', (method) => {
    const size = (v) => {
      const of = functionsOf(method.fitted ? 0 : v * v);
      const { stages, change } = (method.withEstimate ?? method.tableau)({ of, v, withVelocity: false });
      const rows = [...stages.map(({ position }) => position), ...change];
      return Math.max(...rows.flatMap(({ state, force }) => [...state, ...force].map(Math.abs)));
    };
    const { at } = method.hazards[0];
    expect(size(at)).toBeGreaterThan(1e3);
    for (let part = 0; part < 0.9; part += 0.001) expect(size(part * at)).toBeLessThan(100);
  });
});

describe("a pole in the time of Obayomi's methods", () => {
  const logistic = `y' = y - y^2 | y(0) = 0.5`;
  it.each([
    ['obayomi-alt', 'time: 1', ['on-pole']],
    ['obayomi-std', 'time: pi | steps: 200', ['on-pole']],
    ['obayomi-std', 'time: -pi | steps: 200', ['on-pole']],
    ['obayomi-std', 'time: 2 | steps: 200', ['near-pole']],
    ['obayomi-std', 'time: 1.5 | steps: 200', []],
    ['obayomi4', 'time: pi | steps: 200', []],
  ])('%s with %s gives %j', (method, lines, codes) => {
    expect(diagnosticsOf(`${logistic} | ${lines}`, { method }).map(({ code }) => code)).toEqual(codes);
  });
});
