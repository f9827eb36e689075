import type { System } from '../../compile/system';
import { NO_VECTOR } from '../../numerics/vector';

/**
 * About the shortest time in which a component changes by its own size (after Hairer, Norsett and Wanner 1993, II.4,
 * but with no unit). Too long a guess is soon rejected, and too short a one grows fivefold with each step.
 */
export function firstStep(system: System, time: number, y: Float64Array, sizes: Float64Array): number {
  const { secondOrder, size } = system;
  const rates = new Float64Array(secondOrder ? size : y.length);
  (secondOrder?.acceleration ?? system.firstOrder).evaluate(time, y, secondOrder ? y.subarray(size) : NO_VECTOR, rates);
  let fastest = 0;
  for (let i = 0; i < rates.length; i++) {
    if (sizes[i] === 0) continue;
    const ratio = Math.abs(rates[i]) / sizes[i];
    const rate = secondOrder ? Math.max(Math.sqrt(ratio), Math.abs(y[size + i]) / sizes[i]) : ratio;
    if (rate > fastest && rate < Infinity) fastest = rate;
  }
  return 1 / (2 * fastest);
}
