import type { Readings } from '../compile/system';
import { NO_VECTOR } from '../numerics/vector';
import { Driver } from '../solve/driver';
import type { Listener } from '../solve/integrator/integrate';
import { Extremes } from '../solve/output/extremes';
import type { Plan } from '../solve/plan';
import { replay } from '../solve/replay';
import type { Run, Snapshot } from '../solve/run';
import { meansOver } from './means';
import type { ReadingOptions } from './types';

/**
 * The numbers that a sweep keeps of a run. Extremes are those of the solution's curve; but with a step given in the
 * file they are taken over the steps, so that the error of an invariant is the method's own. A check always takes
 * the curve, so that what lies between the steps counts as an error.
 */
export function reduceRun(plan: Plan, run: Run, sweep: Readings, options: ReadingOptions = {}): number[] {
  const { system } = plan;
  const { reductions } = sweep;
  if (reductions.length === 0) return [];
  const code = sweep.reduced();
  const valuesAt = ({ t, state }: Snapshot): Float64Array => {
    const values = new Float64Array(code.outputs);
    code.evaluate(t, state, code.usesVelocity ? state.subarray(system.size) : NO_VECTOR, values);
    return values;
  };
  const last = valuesAt(run.end);
  if (reductions.some((kind) => kind === 'mean' || kind === 'rms')) {
    const powers = reductions.map((kind) => (kind === 'rms' ? 2 : 1));
    const chosen = reductions.flatMap((kind, i) => (kind === 'mean' || kind === 'rms' ? i : []));
    const raised = (sample: Snapshot): Float64Array => valuesAt(sample).map((value, i) => value ** powers[i]);
    const means = meansOver(plan, run, { formulas: sweep.frozen(), chosen, isCheck: options.isCheck }, raised, options);
    reductions.forEach(
      (kind, i) => (last[i] = kind === 'mean' ? means[i] : kind === 'rms' ? Math.sqrt(means[i]) : last[i]),
    );
  }
  if (!reductions.some((kind) => kind === 'max' || kind === 'min')) return [...last];

  const signs = reductions.map((kind) => (kind === 'max' ? 1 : kind === 'min' ? -1 : 0));
  const best = signs.map(() => -Infinity);
  const take = (values: Float64Array): void =>
    signs.forEach((sign, i) => (best[i] = sign * values[i] > best[i] ? sign * values[i] : best[i]));
  const driver = new Driver(plan, options.onProgress);
  const isOnPath = plan.steps === undefined || Boolean(options.isCheck);
  driver.needsPath ||= isOnPath;
  const { from, span, play } = replay(driver, run);
  [from, run.end].map(valuesAt).forEach(take);
  const atSteps: Listener = {
    allow: () => 1,
    look: (integrator) => take(valuesAt({ t: integrator.time, state: integrator.state() })),
  };
  play([isOnPath ? new Extremes(sweep.frozen(), system, span, signs, best, options.isCheck) : atSteps]);
  return signs.map((sign, i) => (sign === 0 ? last[i] : sign * best[i]));
}
