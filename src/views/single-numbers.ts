import type { Plan } from '../solve/plan';
import type { Run } from '../solve/run';
import { solve } from '../solve/solve';
import { reduceRun } from './extremes';
import type { Estimate, ViewOptions } from './types';

export interface SingleNumber extends Estimate {
  readonly name: string;
}

/** Below this the steps of a run aim at their own rounding, so the second run is a coarser one. */
const TIGHTEST = 1e-13;

function otherPlan(plan: Plan, { error, diagnostics }: Run): Plan {
  if (plan.steps !== undefined) {
    // Half the step may pass over the same transient, so `auto` checks wherever it could check the run itself.
    const isDear = error?.kind !== 'estimate' || diagnostics.some(({ code }) => code === 'unchecked');
    return isDear ? { ...plan, steps: 2 * plan.steps } : { system: plan.system, tolerance: plan.tolerance };
  }
  return { ...plan, tolerance: plan.tolerance / 100 >= TIGHTEST ? plan.tolerance / 100 : 10 * plan.tolerance };
}

/**
 * What `plot:` asks of a finished run. Each error is twice the change in a better run, which is exact for a method of
 * order 1 at half its step, and on the safe side for any other.
 */
export function singleNumbers(plan: Plan, run: Run, options: ViewOptions = {}): SingleNumber[] {
  const { numbers } = plan.system;
  if (!numbers || !run.finished) return [];
  const valuesOf = (solved: Plan, result: Run): Float64Array =>
    numbers.resultsFrom(reduceRun(solved, result, numbers, { ...options, isCheck: result !== run }));
  const other = otherPlan(plan, run);
  const check = solve(other, { skipError: true, onProgress: options.onProgress });
  const [values, others] = [valuesOf(plan, run), check.finished ? valuesOf(other, check) : []];
  return numbers.results.map((name, at) => ({
    name,
    value: values[at],
    // Two runs may share their rounding, and agree by chance beyond their tolerance.
    error: Math.max(2 * Math.abs(values[at] - others[at]), plan.tolerance * Math.abs(values[at])),
  }));
}
