import type { Method } from '../../../methods/method';
import { remember } from '../../../numerics/memo';
import type { TableauScheme } from './tableau';

const schemes = new WeakMap<Method, TableauScheme>();

/** A pair that the file names. The step advances with the higher order, so each may use the whole tolerance. */
export function embeddedScheme(method: Method): TableauScheme {
  return remember(schemes, method, () => ({
    method: { ...method, tableau: method.withEstimate ?? method.tableau },
    errorOrder: (method.estimateOrder ?? method.order - 1) + 1,
    leastShare: 1,
    output: 'hermite',
    directWeight: () => 1,
    decayWeight: () => 0,
  }));
}
