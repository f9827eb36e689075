import { describe, expect, it } from 'vitest';
import { complete, signatureHelp } from '../../src/service/service';
import { at } from './helpers';

const items = (marked: string) => complete(...at(marked))?.items ?? [];
const labels = (marked: string) => items(marked).map(({ label }) => label);
const item = (marked: string, label: string) => items(marked).find((found) => found.label === label);

describe('completion', () => {
  it.each([
    ["omega = 2\nq'' + om| q = 0", ['omega', 'q', 'sin', 'pi', 't'], ['time']],
    ["omega = 2\nq'' + omega q = sin(|", ['omega', 'q'], ['time']],
    ["omega = 2 +\nk = (1 +\nq'' = |", ['omega', 'k', 'q'], ['time']],
    ['omega = 2\nti|', ['time', 'title', 'omega'], ['sin']],
    ["x'' = -x k|", ['k', 'kepler'], []],
    ['a = 1 +\n  |', ['sin'], ['time']],
    ['x[i] = | for i in 1..3, j in 1..2', ['i', 'j'], []],
    ['x[i] = i for i in 1..3\ny = |', ['x'], ['i']],
    ['f(u, v) = 2 + |', ['u', 'v'], []],
    ['f(u) = u\ny = |', ['f'], ['u']],
    ['x[i] = 1 |', ['for'], ['not', 'against']],
    ["x' = 1\nplot: x |", ['against'], ['by']],
    ["x' = 1\nstop: x = 0 |", ['rising', 'falling'], ['against']],
    ["a = 1\nu[i]' = 0 for i in 1..3\nperiodic: |", ['u'], ['a', 'sin']],
    ['iteration: |', ['fixed-point', 'blended', 'newton'], ['tfc']],
    ['phi: |', ['taylor', 'scaled'], ['tfc']],
    ['compare: tfc(k=3, r=3),\n  |', ['gauss', 'verlet'], ['k', 'sin']],
    ['method: tfc(|)', ['k', 'r'], ['sin']],
    ['method: tfc(k=3, |', ['r'], ['k']],
    ['method: tfc(|, r=3)', ['k'], ['r']],
    ['compare: tfc(|), tfc(k=2)', ['k'], []],
    ['n = 3\nmethod: tfc(k=|)', ['n'], ['r']],
    ['iteration: newton(|)', ['tolerance', 'max'], []],
    ['constructor = 1\n__proto__ = 2\na = |', ['constructor', '__proto__'], ['toString']],
  ])('in %j offers %j and not %j', (marked, offered, withheld) => {
    expect(labels(marked)).toEqual(expect.arrayContaining(offered));
    expect(labels(marked).filter((label) => withheld.includes(label))).toEqual([]);
  });

  it.each(['# about |', 'a = 1 % si|', 'title: A si|', 'x[i] = 1 for |'])('offers nothing in %j', (marked) => {
    expect(labels(marked)).toEqual([]);
  });

  it('replaces the whole word, with the hyphens of an id and without a number before it', () => {
    expect(complete(...at('iteration: fixed-p|oi'))?.range).toEqual({ start: 11, end: 20 });
    expect(complete(...at('a = 2om|'))?.range).toEqual({ start: 5, end: 7 });
  });

  it('adds a colon or parentheses only if they are not there', () => {
    expect(item('me|', 'method')?.snippet).toBe('method: ');
    expect(item('me|: tfc', 'method')?.snippet).toBeUndefined();
    expect(item('a = si|', 'sin')?.snippet).toBe('sin($1)');
    expect(item('a = si|(2)', 'sin')?.snippet).toBeUndefined();
  });

  it("lets a user's name hide a built-in one", () => {
    expect(items('sin = 1\na = |').filter(({ label }) => label === 'sin')).toMatchObject([{ kind: 'parameter' }]);
  });

  it.each([
    ["q'' + q = -q^3\nq(0) = 1\ntime: 1\nmethod: |", ['verlet', 'tfc', 'gauss'], []],
    ["q'' + q = -q'\nq(0) = 1\ntime: 1\nmethod: ver|", ['gauss'], ['verlet']],
    ["y' = -y\nmethod: |", ['gauss'], ['verlet', 'tfc']],
    ["method: |\nunused = oops\nstep: (\ny' = -y\ny(0) =", ['gauss'], ['verlet', 'tfc']],
  ])('in %j puts %j before %j', (marked, fitting, misfitting) => {
    const all = items(marked);
    const firstMisfit = all.findIndex(({ note }) => note?.includes('does not fit'));
    const [first, last] = [all.slice(0, firstMisfit), all.slice(firstMisfit)];
    expect(first[0].label).toBe('auto');
    expect(first.map(({ label }) => label)).toEqual(expect.arrayContaining(fitting));
    expect(last.map(({ label }) => label)).toEqual(expect.arrayContaining(misfitting));
    expect(last.every(({ note }) => note?.includes('does not fit'))).toBe(true);
  });

  it('says why a method does not fit', () => {
    expect(item("y' = -y\nmethod: |", 'verlet')?.markdown).toContain('needs second-order equations');
  });
});

describe('signature help', () => {
  it.each([
    ['a = atan2(|', 'atan2(y, x)', 'y'],
    ['a = atan2(1, |)', 'atan2(y, x)', 'x'],
    ['a = atan2(max(1, 2), (3 + |', 'atan2(y, x)', 'x'],
    ['a = atan2([1, 2, |', 'atan2(y, x)', 'y'],
    ['a = atan2(1,\n  SIN(|', 'sin(x)', 'x'],
    ['a = max(1, 2, 3, 4, |)', 'max(a, b, ...)', '...'],
    ['a = if(1, |', 'if(condition, a, b)', 'a'],
    ["f(t, q, q') = q\nq'' = f(t, q, |", "f(t, q, q')", "q'"],
    ['sin(u, v) = u\na = sin(1, |)', 'sin(u, v)', 'v'],
    ['iteration: newton(|', 'newton(tolerance=…, max=…)', 'tolerance=…'],
    ['iteration: newton(max=|', 'newton(tolerance=…, max=…)', 'max=…'],
    ['phi: taylor(|)', 'taylor(degree=4)', 'degree=4'],
  ])('in %j shows %s at %s', (marked, label, parameter) => {
    const signature = signatureHelp(...at(marked))!;
    const { start, end } = signature.parameters[signature.active];
    expect([signature.label, signature.label.slice(start, end)]).toEqual([label, parameter]);
  });

  it.each(['a = sin(1)|', 'a = (|', 'sin = 2\na = sin(|', 'a = 1 # sin(|', 'phi(|'])('is silent in %j', (marked) => {
    expect(signatureHelp(...at(marked))).toBeUndefined();
  });
});
