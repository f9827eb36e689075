import type { System } from '../compile/system';
import type { Method } from '../methods/method';

export const DEFAULT_TOLERANCE = 1e-9;

/** A system, with the settings of its run checked and resolved. */
export interface Plan {
  readonly system: System;
  /** Absent for `auto`. */
  readonly method?: Method;
  /** The number of equal steps, if the file fixes it. */
  readonly steps?: number;
  readonly tolerance: number;
}
