import type { IterationSizes } from '../stages/iteration-sizes';
import { LEAST_SIZE, Register, ROUNDING, STALLING } from '../stages/workspace';

/** Whether a change, or what is left of the geometric series after it (Hairer and Wanner 1996, IV.8.10), is within a target. */
function isWithin(target: number, change: number, previous: number): boolean {
  return change <= target || (change < previous && change * change <= target * (previous - change));
}

/** Whether a change is lost in the rounding of the state, in the largest mode and in each by its own size. */
export function isLostInState(registers: Float64Array, { change, weighted, force }: IterationSizes): boolean {
  return change <= ROUNDING.stalled * (force + registers[Register.extent]) && weighted <= ROUNDING.stalled;
}

/**
 * Whether an iteration may stop: when it has met its target, or when the largest change is rounding and no small mode
 * still gains digits. After the first pass `previous` holds NaN.
 */
export function hasConverged(registers: Float64Array, now: IterationSizes, previous: IterationSizes): boolean {
  const { change, weighted, force } = now;
  const target = registers[Register.iterationTarget];
  if (target > 0 && isWithin(target, change, previous.change)) return true;
  const weightedTarget = registers[Register.weightedTarget];
  if (weightedTarget > 0 && isWithin(weightedTarget, weighted, previous.weighted)) return true;
  const isRounding =
    change <= ROUNDING.converged * force + LEAST_SIZE ||
    (change >= STALLING * previous.change && change <= ROUNDING.stalled * (force + registers[Register.extent]));
  return isRounding && (weighted <= ROUNDING.converged || weighted >= STALLING * previous.weighted);
}
