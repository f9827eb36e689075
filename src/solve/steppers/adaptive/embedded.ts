import type { Method } from '../../../methods/method';
import { remember } from '../../../numerics/memo';
import { AIM } from './sizes';
import type { TableauScheme } from './tableau';

const schemes = new WeakMap<Method, TableauScheme>();

/** The errors of a named pair's steps add up, so each aims at this part of the tolerance. */
const PAIR_AIM = 0.003;

/** A pair that the file names. The step advances with the higher order, so its share does not shrink with its length. */
export function embeddedScheme(method: Method): TableauScheme {
  return remember(schemes, method, () => ({
    method: { ...method, tableau: method.withEstimate ?? method.tableau },
    errorOrder: (method.estimateOrder ?? method.order - 1) + 1,
    leastShare: PAIR_AIM / AIM,
    output: 'hermite',
    directWeight: () => 1,
    decayWeight: () => 0,
  }));
}
