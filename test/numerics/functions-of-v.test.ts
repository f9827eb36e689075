/* eslint-disable no-loss-of-precision -- reference values keep the digits they were computed with */
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { combine, entryOf } from '../../src/numerics/coefficient';
import { functionsOf } from '../../src/numerics/functions-of-v';
import { gaussRule, radauRule, restriction } from '../../src/numerics/legendre';

const asScalar = (V) => functionsOf(V);
const asMatrix = (V) => functionsOf(new Matrix([[V]]));
const distance = (coefficient, expected, row = 0, column = 0) => Math.abs(entryOf(coefficient, row, column) - expected);

// Computed in extended precision: V, then phi_0 .. phi_5.
// prettier-ignore
const PHI = [
  [1e-4, 0.9999500004166653, 0.9999833334166665, 0.4999958333472222, 0.16666583333531745, 0.04166652777802579, 0.008333313492091049],
  [2.25, 0.0707372016677029, 0.6649966577360363, 0.4130056881476876, 0.14889037433953942, 0.038664138601027735, 0.007900574367612106],
  [400, 0.40808206181339196, 0.045647262536381385, 0.00147979484546652, 0.0023858818436590466, 0.0012463005128863338, 0.00041070196205751907],
];

// V, j, then the moments of position, of velocity, and of position at c = 0.3.
const MOMENTS = [
  [-50, 0, 11.75405459175175, 83.25501832608962, 0.7180019962867287],
  [-50, 3, -5.210740597548038, -36.78296556679976, -0.5268133770462929],
  [-50, 12, 7.358756175481885e-6, 5.212272713765436e-5, -6.180522540925919e-3],
  [0, 1, -0.2886751345948129, 0, -0.6928203230275509],
  [1e-6, 2, -1.863389870333757e-8, -3.72677943010253e-8, 0.5478366488190162],
  [7, 3, 4.904768434775262e-3, -5.126571378432961e-2, -0.229236678827115],
  [7, 12, 6.443539387890166e-12, 4.315330146701409e-12, -6.421895703774947e-3],
  [1e4, 12, -2.570894488685824e-4, 9.455272902100808e-2, -4.992142029236547e-3],
  [1e8, 12, 9.735767393302878e-8, -1.524156658143437e-4, 5.991517063112192e-7],
];

describe.each([
  ['a scalar', asScalar],
  ['a matrix', asMatrix],
])('functions of %s', (_, of) => {
  it.each(PHI)('phi at V = %d', (V, ...values) => {
    values.forEach((value, k) => expect(distance(of(V).phi(k), value)).toBeLessThan(1e-14));
  });

  it.each(MOMENTS)('moments at V = %d, j = %d', (V, j, position, velocity, onPart) => {
    const bound = 1e-14 * (V < 0 ? Math.cosh(Math.sqrt(-V)) : 1);
    const whole = of(V).moments(13, 1);
    expect(distance(whole.position[j], position)).toBeLessThan(bound);
    expect(distance(whole.velocity[j], velocity)).toBeLessThan(bound);
    expect(distance(combine(restriction(13, 0.3)[j], of(V).moments(13, 0.3).position), onPart)).toBeLessThan(bound);
  });
});

it('gives the same moments in closed form as by doubling, on both sides of each branch', () => {
  for (const count of [1, 2, 8, 32]) {
    for (const V of [-900, -3, 1e-300, 0.3, 3.9, 4.1, Math.PI ** 2, 4 * Math.PI ** 2, 255, 257, 4000, 4200]) {
      const [closed, doubled] = [asScalar(V).moments(count, 1), asMatrix(V).moments(count, 1)];
      const bound = 1e-13 * (V < 0 ? Math.cosh(Math.sqrt(-V)) : 1);
      for (let j = 0; j < count; j++) {
        expect(distance(doubled.position[j], closed.position[j])).toBeLessThan(bound);
        expect(distance(doubled.velocity[j], closed.velocity[j])).toBeLessThan(bound);
      }
    }
  }
});

it('handles a defective matrix', () => {
  const V = Matrix.from1DArray(2, 2, [9, 1, 0, 9]);
  const { position, velocity } = functionsOf(V).moments(3, 1);
  expect(distance(position[2], -0.094682774484075)).toBeLessThan(1e-14);
  expect(distance(position[2], -0.004064767351974, 0, 1)).toBeLessThan(1e-14);
  expect(distance(velocity[2], 0.021805905463813, 0, 1)).toBeLessThan(1e-14);
});

it('stays stable on a full matrix with eigenvalues 1 and 1e8', () => {
  const V = Matrix.from1DArray(2, 2, [50000000.5, 49999999.5, 49999999.5, 50000000.5]);
  expect(distance(functionsOf(V).phi(0), (Math.cos(1) + Math.cos(1e4)) / 2)).toBeLessThan(1e-8);
});

it.each([
  ['Gauss', gaussRule, 1],
  ['Radau', radauRule, 2],
])('%s rules are exact to their degree', (_, rule, lost) => {
  for (let n = 1; n <= 32; n++) {
    const { nodes, weights } = rule(n);
    for (let degree = 0; degree <= 2 * n - lost; degree++) {
      const sum = nodes.reduce((total, x, i) => total + weights[i] * x ** degree, 0);
      expect(Math.abs(sum - 1 / (degree + 1))).toBeLessThan(1e-13);
    }
  }
});
