import type { System } from '../../compile/system';
import { narrowBand } from '../../numerics/banded-lu';
import { NO_VECTOR } from '../../numerics/vector';
import { LimitError } from '../../program/limits';
import type { AdaptiveIntegrator } from './adaptive';

const TRIAL_ATTEMPTS = 60;

/** The multiplications, for each unknown, of a step whose fixed-point iteration barely converges. */
const STRAINED_STEP = 1300;

/** Systems up to this size take such steps in a kernel, at a fraction of that cost. */
const IN_A_KERNEL = { size: 32, speed: 4 };

/** How many strained steps one step of Radau's method costs. Its factorisation grows with the square of the band. */
export function newtonCost({ firstOrder, initial }: System, time: number, state: Float64Array, stages: number): number {
  try {
    const { halfWidth } = narrowBand([firstOrder.jacobian(time, state, NO_VECTOR).byPosition]);
    const cost = 3 + (2 * stages ** 3 * (halfWidth + 1) ** 2) / STRAINED_STEP;
    return initial.length <= IN_A_KERNEL.size ? IN_A_KERNEL.speed * cost : cost;
  } catch (error) {
    if (error instanceof LimitError) return Infinity;
    throw error;
  }
}

/** Whether a trial is worth its cost, given how many steps the present method still has to take. */
export function isWorthATrial(stepsLeft: number, cost: number): boolean {
  return stepsLeft > TRIAL_ATTEMPTS * cost;
}

/** Whether the stiff method soon covers more than this much time for each attempt. */
export function keepsPace(trial: AdaptiveIntegrator, pace: number): boolean {
  const { time } = trial;
  while (!trial.failure && trial.attempts < TRIAL_ATTEMPTS) {
    trial.nextStep();
    if (!trial.failure) trial.advance(1);
    if (trial.finished || Math.abs(trial.time - time) > pace * trial.attempts) return true;
  }
  return false;
}
