import type { VectorFunction } from '../../../compile/system';

/** What the parts of a step take, from profiles of the fifteen problems in bench/. Only their ratios matter. */
export const NANOSECONDS = {
  /** The integrator's own work in a step, and for each component. */
  step: 100,
  component: 4,
  /** A call of a force, and one of its operations. */
  call: 10,
  operation: 0.1,
  /** Long formulas are loops, which take two elements at a time and whose indices are free. */
  inALoop: 0.04,
  /** A multiplication and an addition, in generated vector code and in a plain loop. */
  vectorTerm: 0.17,
  plainTerm: 1,
  /** One coefficient of an adapted method, for one eigenvalue. */
  coefficient: 100,
} as const;

const SHORT = 1000;

export function evaluationCost({ work }: VectorFunction): number {
  return NANOSECONDS.call + NANOSECONDS.operation * Math.min(work, SHORT) + NANOSECONDS.inALoop * work;
}
