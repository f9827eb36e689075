import { expect, it } from 'vitest';
import { analyzeMethod } from '../../src/analysis/analyze';
import { findMethod, findPhiFunctions } from '../../src/analysis/named-method';
import { glyphsFor, inLines } from '../../src/methods/order/tree';

const analysisOf = (name, options = {}) => analyzeMethod(findMethod(name), { conditions: Infinity, ...options });

it.each([
  ['rk4', [1, 1, 2, 4]],
  ['dop853', [1, 1, 2, 4, 9, 20, 48, 115]],
  ['1smmerkn5s5', [1, 1, 2, 3, 7]],
  ['rkn5-nystrom', [1, 1, 2, 3, 6]],
  ['tfc(k=4, r=4)', [1, 1, 2, 3, 7, 12, 27, 51]],
  ['mefgauss3v', [1, 1, 2, 4, 9, 20]],
  ['mds', []],
])('%s has %j trees, by rising order', (name, counts) => {
  const { conditions } = analysisOf(name);
  expect(conditions.map(({ order }) => order)).toEqual(counts.flatMap((count, at) => Array(count).fill(at + 1)));
  expect(new Set(conditions.map(({ tree }) => tree)).size).toBe(conditions.length);
  for (const { order, tree, residual } of conditions) {
    expect(tree.replace(/[[\],]/g, '')).toHaveLength(order);
    expect(Math.abs(residual)).toBeLessThan(1e-10);
  }
});

it('writes and draws a tree beside its condition', () => {
  const { root, tree } = analysisOf('rk4').conditions.find(({ condition }) => condition === 'b · (c * a c) = 1/8');
  expect([tree, inLines(root, glyphsFor(true))]).toEqual(['•[•,•[•]]', ['•┬•', ' └•─•']]);
  expect(analysisOf('1smmerkn5s5').conditions.flatMap(({ equations }) => equations)).toHaveLength(1 + 2 + 4 + 7 + 14);
});

// Franco 2006, Paris and Randez 2010, and Dormand and Prince 1980.
it.each([
  ['etshm6', 2.51e-3],
  ['new43', 1.87e-4],
  ['dopri5', 3.99e-4],
])('%s has the error constant %f', (name, published) => {
  expect(analysisOf(name).errorConstant / published).toBeCloseTo(1, 2);
});

it('finds the stiff order of ERKN methods, and of no others', () => {
  const names = ['merkn3s3', 'aavf-explicit', 'isv2', 'arkn3s4', 'rk4'];
  expect(names.map((name) => analysisOf(name).stiffOrder)).toEqual([3, 1, 0, undefined, undefined]);
});

it('analyses a method with the phi functions that are asked for', () => {
  const { order, symplectic, dissipation } = analysisOf('1smmerkn5s5', { functionsOf: findPhiFunctions('taylor(2)') });
  expect([order, symplectic]).toEqual([5, false]);
  // With f = 0 the determinant is (1 - V/2 + V^2/24)^2 + V (1 - V/6 + V^2/120)^2 = 1 + V^3/360 + ...
  expect([dissipation.power, dissipation.polynomial[0]]).toEqual([6, expect.closeTo(-1 / 720, 12)]);
});

it("has Van de Vyver's smallest phase constant to more than four digits", () => {
  const [, first, second] = analysisOf('atsh5-8-5').dispersion.polynomial;
  expect([first, second].map((factor) => factor * 101606400)).toEqual([expect.closeTo(-199, 3), expect.closeTo(17, 3)]);
});
