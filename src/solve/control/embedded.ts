import type { Method } from '../../methods/method';
import { remember } from '../../numerics/memo';
import type { Policy } from './adaptive';

const estimating = new WeakMap<Method, Method>();

/** How an embedded pair steers its step. */
export function embeddedPolicy(method: Method, frequency: number, tolerance: number, longestStep: number): Policy {
  return {
    method: remember(estimating, method, () => ({ ...method, tableau: method.withEstimate ?? method.tableau })),
    tolerance,
    // Near the fitted space the estimate vanishes, and an uncapped step would grow straight into a pole.
    longestStep: Math.min(longestStep, 1 / frequency),
    errorOrder: method.order,
    firstStep: 0.1,
    mostSweeps: 1,
    // The estimate is of the lower order and the step advances with the higher, so each may use the whole tolerance.
    leastShare: 1,
    directWeight: () => 1,
    decayWeight: () => 0,
  };
}
