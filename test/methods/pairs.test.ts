import { describe, expect, it } from 'vitest';
import { rk, rkn } from '../../src/methods/builders';
import { DOP853, DOPRI5, DPRKN12 } from '../../src/methods/families/dormand-prince';
import { gbsPair, stormerPair } from '../../src/methods/families/extrapolation';
import { checkOrder } from '../../src/methods/order/conditions';
import { difference } from '../../src/methods/pairs';

const orderOf = (shape) => checkOrder(shape, false).order;
const rkOrders = ({ c, a, b }, error) => [b, difference(b, error)].map((b) => orderOf(rk({ c, a, b })));
const nystromOrders = ({ c, a, bbar, b, errorBbar, errorB }) => [
  orderOf(rkn({ c, abar: a, bbar, b })),
  orderOf(rkn({ c, abar: a, bbar: difference(bbar, errorBbar), b: difference(b, errorB) })),
];

describe('both formulas of a pair meet the conditions of their orders, and no more', () => {
  it('dopri5', () => expect(rkOrders(DOPRI5, DOPRI5.error)).toEqual([5, 4]));

  it('dop853', () => {
    expect(rkOrders(DOP853, DOP853.error5)).toEqual([8, 5]);
    expect(rkOrders(DOP853, DOP853.error3)).toEqual([8, 3]);
  });

  it('dprkn12', () => expect(nystromOrders(DPRKN12)).toEqual([12, 10]));

  it.each([2, 4, 6, 8, 10, 12])('extrapolation to order %i', (order) => {
    const orders = [order, Math.max(1, order - 2)];
    expect(rkOrders(gbsPair(order), gbsPair(order).error)).toEqual(orders);
    expect(nystromOrders(stormerPair(order))).toEqual(orders);
  });
});

it('has the rows of dprkn12 to the last digits', () => {
  const { c, a, b } = DPRKN12;
  a.forEach((row, i) => expect(row.reduce((sum, entry) => sum + entry, 0)).toBeCloseTo(c[i] ** 2 / 2, 13));
  for (let k = 0; k < 12; k++) {
    expect(b.reduce((sum, weight, i) => sum + weight * c[i] ** k, 0)).toBeCloseTo(1 / (k + 1), 15);
  }
});

it('counts the stages of extrapolation as the textbook does', () => {
  expect([4, 8, 16].map((order) => gbsPair(order).c.length)).toEqual([5, 17, 65]);
  expect([4, 8, 16].map((order) => stormerPair(order).c.length)).toEqual([4, 11, 37]);
});
