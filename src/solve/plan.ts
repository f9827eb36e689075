import type { System } from '../compile/system';
import type { Method } from '../methods/method';
import type { Tuning } from './tuning';

export const DEFAULT_TOLERANCE = 1e-9;

/** A step divides the time if it does so to this relative accuracy. */
export const DIVIDES = 1e-12;

/** The least count of equal steps that are not longer than this. */
export function stepsIn(duration: number, step: number): number {
  return Math.max(1, Math.ceil((duration / step) * (1 - DIVIDES)));
}

/** A system, with the settings of its run checked and resolved. A frequency may still want a trial run. */
export interface Plan extends Tuning {
  readonly system: System;
  /** Absent for `auto`. */
  readonly method?: Method;
  /** The number of equal steps, if the file fixes it. */
  readonly steps?: number;
  readonly tolerance: number;
}
