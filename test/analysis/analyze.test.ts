import { describe, expect, it } from 'vitest';
import { analyzeMethod } from '../../src/analysis/analyze';
import { geometryOf } from '../../src/analysis/geometry';
import { findMethod, ownMethodsIn } from '../../src/analysis/named-method';
import { buildMethod } from '../../src/methods/catalogue';
import { checkOrder, hasOrderConditions } from '../../src/methods/order/conditions';
import { everyMethod } from '../methods/helpers';

function analysisOf(name, text = '') {
  const { ownMethods, errors } = ownMethodsIn(text);
  expect(errors).toEqual([]);
  return analyzeMethod(findMethod(name, ownMethods));
}

const own = (definition) => analysisOf('mine', `mine = ${definition}`);

it.each(everyMethod.filter(hasOrderConditions))('the conditions give $name the order it claims', (method) => {
  expect(checkOrder(method, false).order).toBe(method.order);
});

it.each(everyMethod.filter(({ procedure, force }) => procedure?.kind !== 'two-step' && force !== 'time-only'))(
  '$name is found symmetric and symplectic as it claims',
  (method) => {
    const { symmetric, symplectic } = geometryOf(method);
    expect([symmetric.holds, symplectic.holds]).toEqual(
      ['symmetric', 'symplectic'].map((name) => method.properties.includes(name)),
    );
  },
);

it('a high order does not pass for a property, and is not claimed beyond what is checked', () => {
  expect(analysisOf('tfc(k=16)')).toMatchObject({
    order: 12,
    orderFrom: 'at-least',
    symmetric: true,
    symplectic: false,
  });
  expect(analysisOf('radau(16)')).toMatchObject({ symmetric: false, symplectic: false });
});

it.each([
  ['eftshm8', 8],
  ['mefgauss3v', 6],
  ['fam', 4],
  ['cids', 1],
])('the order of %s is measured', (name, order) =>
  expect(analysisOf(name)).toMatchObject({ order, orderFrom: 'measured' }),
);

it('nothing is read from the record', () => {
  const { record } = findMethod('rk4');
  const boasting = {
    ...record,
    build: () => ({ ...buildMethod(record), order: 6, properties: ['symplectic', 'symmetric'] }),
  };
  const analysis = analyzeMethod({ record: boasting, given: {}, isOwn: false });
  expect(analysis).toMatchObject({ order: 4, claimedOrder: 6, symmetric: false, symplectic: false });
});

describe('the ERKN tableaux of Wu, Liu and Shi, chapter 11', () => {
  it.each([
    ['isv2', 2, 4],
    ['deuflhard', 2, 4],
    ['aavf-explicit', 2, 3],
    ['merkn3s3', 4, 4],
    ['1smmerkn5s5', 5, 26],
    ['2smmerkn5s5', 5, 26],
    ['tfc(k=2)', 4, 12],
    ['tfc(k=3)', 6, 49],
    ['tfc(k=4)', 8, 210],
  ])('%s has order %d, and fails %d conditions of the next', (name, order, failureCount) => {
    expect(analysisOf(name)).toMatchObject({ order, failureCount });
  });

  const c = 'c = [0, 1/5, 2/3, 1]';
  const abar = (row = (_) => '1') =>
    `abar = [[0], ${[['1/50'], ['-1/27', '7/27'], ['3/10', '-2/35', '9/35']]
      .map((entries, i) => `[${entries.map((entry) => `(${entry})*${row(['1/5', '2/3', '1'][i])}`).join(', ')}]`)
      .join(', ')}]`;
  const constants = 'bbar = [14, 100, 54, 0]/336, b = [14, 125, 162, 35]/336';
  const interpolatory = (k) =>
    `[[1, -15/2, 28, -45], [0, 125/14, -625/14, 1125/14], [0, -27/14, 324/14, -810/14], [0, 1/2, -13/2, 45/2]] [phi(${k} + j, V) for j in 0..3]`;
  const weights = `bbar = ${interpolatory(2)}, b = ${interpolatory(1)}`;

  it("Nystrom's constants have order 5 as an RKN method, and 2 as an ERKN method", () => {
    expect(own(`rkn(${c}, ${abar()}, ${constants})`).order).toBe(5);
    const { order, failures } = own(`erkn(${c}, ${abar()}, ${constants})`);
    expect([order, failures]).toEqual([
      2,
      [{ condition: 'b⁽¹⁾ · e = -1/6', expected: -1 / 6, actual: 0, residual: 1 / 6 }],
    ]);
  });

  it('interpolatory weights raise that to 4, and rows that follow the flow to 5', () => {
    const { order, failures } = own(`erkn(${c}, ${abar()}, ${weights})`);
    expect([order, failures.map(({ condition, actual }) => [condition, actual])]).toEqual([
      4,
      [['b · abar⁽¹⁾ e = -1/120', 0]],
    ]);
    expect(own(`erkn(${c}, ${abar((node) => `2*phi(2, (${node})^2 V)`)}, ${weights})`)).toMatchObject({
      order: 5,
      failureCount: 16,
    });
    expect(own(`arkn(${c}, ${abar()}, ${weights})`).order).toBe(5);
  });
});

describe('a method of your own', () => {
  const RK4 = 'rk([0, 1/2, 1/2, 1], [[0], [1/2], [0, 1/2], [0, 0, 1]], [1, 2, 2, 1]/6)';

  it.each([
    [RK4, 4, false, false],
    [RK4.replace('[0, 0, 1]', '[0, 1, 0]'), 3, false, false],
    // Only a force that depends on the time shows a wrong node.
    [RK4.replace('1/2, 1/2', '1/2, 1/3'), 1, false, false],
    [RK4.replace('/6', '/6.000001'), 0, false, false],
    ['rk([1/2], [[1/2]], [1])', 2, true, true],
    ['rk([0, 1], [[0], [1/2, 1/2]], [1/2, 1/2])', 2, true, false],
    ['splitting([0], [1])', 1, false, true],
    ['erkn([1/2], [[0]], [sin(sqrt(V)/2)/sqrt(V)], [cos(sqrt(V)/2)])', 2, true, true],
    ['erkn([1/2], [[0]], [phi(2, V)], [phi(1, V)])', 2, true, false],
    ['hybrid([-1, 0], [[0], [0]], [0, 1])', 2, true, true],
    ['hybrid([-1, 0, 1], [[0], [0], [0, 1]], [1, 10, 1]/12)', 4, false, false],
    ['hybrid([-1, 0, 1], [[0], [0], [1/12, 10/12, 1/12]], [1, 10, 1]/12)', 4, true, false],
  ])('%s has order %d; symmetric: %s; symplectic: %s', (definition, order, symmetric, symplectic) => {
    expect(own(definition)).toMatchObject({ order, symmetric, symplectic, claimedOrder: undefined });
  });

  it('names the condition that a mistyped coefficient breaks', () => {
    const [first] = own(RK4.replace('[0, 0, 1]', '[0, 1, 0]')).failures;
    expect(first).toEqual({ condition: 'b · a a c = 1/24', expected: 1 / 24, actual: 0, residual: -1 / 24 });
  });

  it("has an order of its own when f depends on q'", () => {
    const analysis = own('rkn([1/2], [[0]], [1/2], [1], a = [[0]])');
    expect([analysis.order, analysis.withVelocity.order]).toEqual([2, 1]);
    expect(analysis.withVelocity.failures[0].condition).toBe('b · a e = 1/2');
  });
});

it.each([
  ['c=[1/2], a=[[1/2]], b=[1], gamma=[1.1]', 0],
  // The mean of f(0.9 y) and f(1.1 y) is not f(y).
  ['c=[0, 0], a=[[0], [0]], b=[1/2, 1/2], gamma=[0.9, 1.1]', 0],
  // The wrong slope enters the second stage times h.
  ['c=[0, 1/2], a=[[0], [1/2]], b=[0, 1], gamma=[1.1, 1]', 1],
  ['c=[0, 1/2, 1], a=[[0], [1/2], [1]], b=[0, 1, 0], gamma=[1, 1, 7]', 2],
  ['c=[1/2], a=[[1/2]], b=[1], gamma=[1 + V]', 2],
])('a stage that does not begin at y lowers the order where it is used: rk(%s)', (coefficients, order) => {
  expect(own(`rk(${coefficients})`).order).toBe(order);
});

it.each([0, 0.4, 0.4999, 0.499999, 0.499999999])('the real interval of the theta method ends for %d', (theta) => {
  // R(x) = (1 + (1 - theta) x) / (1 - theta x) is -1 there.
  const { realLimit } = own(`rk(c=[${theta}], a=[[${theta}]], b=[1])`);
  expect(realLimit / (-2 / (1 - 2 * theta))).toBeCloseTo(1, 6);
});

it('that of an A-stable method has no end, also where its matrix is singular', () => {
  const lobatto = 'rk(c=[0, 1/2, 1], a=[[0], [5/24, 1/3, -1/24], [1/6, 2/3, 1/6]], b=[1/6, 2/3, 1/6])';
  const named = ['trapezoidal', 'implicit-euler', 'gauss(s=8)', 'radau(16)'].map((name) => analysisOf(name));
  for (const { realLimit } of [own(lobatto), own('rk(c=[1/2], a=[[1/2]], b=[1])'), ...named])
    expect(realLimit).toBe(-Infinity);
});

it('a long interval of periodicity ends too', () => {
  // Newmark's method is periodic up to H = 1 / sqrt(1/4 - beta).
  const beta = '0.2499999';
  const { intervals } = own(
    `rkn(c=[0, 1], abar=[[0], [1/2 - ${beta}, ${beta}]], bbar=[1/2 - ${beta}, ${beta}], b=[1/2, 1/2])`,
  );
  expect(intervals).toHaveLength(1);
  expect(intervals[0].to * Math.sqrt(1e-7)).toBeCloseTo(1, 2);
});

it('a method that amplifies at every step says so in plain words', () => {
  expect(analysisOf('euler').facts).toContainEqual({ label: 'Stable for', text: 'no H > 0' });
});
