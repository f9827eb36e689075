import { failure, type Range } from '../language/diagnostic';
import type { Plan } from '../solve/plan';
import type { RunOptions } from '../solve/run';
import type { Solution } from './findings';
import { conclude } from './trials';

/** The end of a search that has found nothing. */
export function unsolved(plan: Plan, options: RunOptions, started: number, range: Range, message: string): Solution {
  const remarks = [failure('not-converged', range, message)];
  return { plan, run: conclude(plan, { ...options, skipError: true }, { started, remarks }), findings: {} };
}
