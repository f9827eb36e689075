import { rkn, rkTableau } from './builders';
import { functionsOf } from '../numerics/functions-of-v';
import type { Scheme } from './method';
import type { Tableau } from './tableau';

type Weights = readonly number[];

/** An explicit Runge-Kutta pair. `error` is b less the weights of the lower order. */
export interface RkPair {
  readonly c: Weights;
  readonly a: readonly Weights[];
  readonly b: Weights;
  readonly error: Weights;
}

/** An explicit Nystrom pair. `a` and `bbar` weigh h^2 f in the positions, and `b` weighs h f in the velocity. */
export interface NystromPair {
  readonly c: Weights;
  readonly a: readonly Weights[];
  readonly bbar: Weights;
  readonly b: Weights;
  readonly errorBbar: Weights;
  readonly errorB: Weights;
}

type Orders = Required<Pick<Scheme, 'order' | 'estimateOrder'>>;

export function difference(high: Weights, low: Weights): number[] {
  return high.map((weight, i) => weight - (low[i] ?? 0));
}

export function rkPair({ c, a, b, error }: RkPair, orders: Orders): Scheme {
  // At a constant step, stages after the last weight would serve nothing.
  const used = b.findLastIndex((weight) => weight !== 0) + 1;
  const plain = rkTableau({ c: c.slice(0, used), a, b: b.slice(0, used) });
  const estimating: Tableau = {
    ...rkTableau({ c, a, b }),
    estimate: { tail: [{ state: [], force: error }] },
  };
  return { ...orders, form: 'first-order', properties: [], tableau: () => plain, withEstimate: () => estimating };
}

export function nystromPair({ c, a, bbar, b, errorBbar, errorB }: NystromPair, orders: Orders): Scheme {
  const shape = rkn({ c, abar: a, bbar, b });
  const plain = shape.tableau({ of: functionsOf(0), v: 0, withVelocity: false });
  const estimating = { ...plain, estimate: { tail: [errorBbar, errorB].map((force) => ({ state: [], force })) } };
  return { ...orders, ...shape, properties: [], tableau: () => plain, withEstimate: () => estimating };
}
