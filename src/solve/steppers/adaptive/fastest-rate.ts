import { fastest } from '../../../compile/functions';
import type { Field } from '../../../compile/system';
import { maxNorm, NO_VECTOR, scattered } from '../../../numerics/vector';

const POWER_ITERATIONS = 6;
/** As a part of each size. */
const NUDGE = 1e-7;

/** The largest eigenvalue of the Jacobian of y' in magnitude, by the power method on differences (Shampine 1991). */
export function fastestRate(field: Field, time: number, y: Float64Array, sizes: Float64Array): number {
  const evaluate = fastest(field);
  const [here, there, moved] = [y.slice(), y.slice(), y.slice()];
  evaluate(time, y, NO_VECTOR, here);
  const direction = y.map((_, i) => scattered(i) - 0.5);
  let [before, growth] = [0, 0];
  for (let round = 0; round < POWER_ITERATIONS; round++) {
    const nudge = NUDGE / maxNorm(direction);
    for (let i = 0; i < y.length; i++) moved[i] = y[i] + nudge * direction[i] * sizes[i];
    evaluate(time, moved, NO_VECTOR, there);
    for (let i = 0; i < y.length; i++) direction[i] = (there[i] - here[i]) / sizes[i] || 0;
    [before, growth] = [growth, maxNorm(direction) / NUDGE];
  }
  // For an oscillator, positions and velocities take turns.
  return Math.sqrt(before * growth);
}
