import type { System } from '../../../compile/system';

/** Below this, values are not followed: their errors would underflow. */
export const TINY = 1e-280;

/** A value within this factor of its peak is measured against that, so that passing through 0 costs nothing. */
export const REACH = 10;

/** Components that are measured against one size, or each against its own. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly isShared: boolean;
}

export function stretchesOf({ fields, initial }: System): Stretch[] {
  const stretches: Stretch[] = [];
  let next = 0;
  for (const { from, to } of [...fields.toSorted((a, b) => a.from - b.from), { from: initial.length, to: 0 }]) {
    if (next < from) stretches.push({ from: next, to: from, isShared: false });
    if (from < to) stretches.push({ from, to, isShared: true });
    next = to;
  }
  return stretches;
}

/** The error ratio that steps aim at. At order 8 this is a safety factor of 0.75. */
export const AIM = 0.1;

/** The most that a step changes at once (Hairer, Norsett and Wanner 1993, II.4.13), and the least after a rejection. */
export const MOST_FACTOR = 5;
export const LEAST_RETREAT = 0.85;
