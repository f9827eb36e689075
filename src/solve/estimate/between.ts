import { maxDistance } from '../../numerics/vector';
import type { Driver } from '../driver';
import type { Integrator } from '../integrator/integrator';
import type { Features } from '../output/features';
import { listedTimes } from '../output/sampler';
import type { Checkpoint } from '../run';
import type { Effort } from './effort';
import { LEAST_STEPS } from './second-run';

/** The run to repeat: by its equal step, or by the tolerance of its pair. */
interface Repeated {
  readonly integrator: Integrator;
  readonly step?: number;
  readonly tolerance?: number;
}

/** It runs no further than the last time. */
function statesOf(driver: Driver, integrator: Integrator, times: readonly number[]): Float64Array[] {
  const states: Float64Array[] = [];
  const sampler = driver.sampler(listedTimes(times), ({ state }) => states.push(state));
  driver.run(integrator, 'checking', [sampler], () => states.length < times.length);
  integrator.release();
  return states;
}

/**
 * The largest error of a position in the transients and pulses that lie between a run's checkpoints. Only the check
 * has shown where those are, so both are repeated as far as the last.
 */
export function errorBetween(
  driver: Driver,
  { integrator: { method }, step, tolerance }: Repeated,
  check: Effort & { readonly features: Features; readonly checkpoints: readonly Checkpoint[] },
): number {
  const { plan, span, duration } = driver;
  const regular = check.checkpoints.map(({ elapsed }) => elapsed);
  const direction = Math.sign(span.end - span.start);
  const times = check.features.missedBy(regular, step).map((elapsed) => span.start + direction * elapsed);
  if (times.length === 0) return 0;
  const again = step ? driver.constant(method, Math.round(duration / step)) : driver.embedded(plan.method!, tolerance!);
  const own = statesOf(driver, again, times);
  const options = { isCheck: true, isGuarded: true, allowance: check.allowance };
  const known = statesOf(driver, driver.auto(check.tolerance, LEAST_STEPS, options), times).slice(0, own.length);
  return Math.max(0, ...known.map((state, at) => maxDistance(state, own[at], plan.system.size) || 0));
}
