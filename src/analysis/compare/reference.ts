import { maxDistance, maxNorm } from '../../numerics/vector';
import { upToStop } from '../../solve/attempt';
import { evenTimes } from '../../solve/output/sampler';
import { Driver } from '../../solve/driver';
import type { Plan } from '../../solve/plan';
import type { RunOptions, Snapshot } from '../../solve/run';
import type { Reference } from './types';

/** Errors are taken at this many equally spaced times, so that none is small by luck. */
export const LOOKS = 16;

/** The reference and its check. The least counts of steps share no grid, so that the two do not round alike. */
const FINE = { tolerance: 1e-15, leastSteps: 97, isCheck: false };
const CHECK = { tolerance: 1e-13, leastSteps: 61, isCheck: true };

/** A reference that is less accurate than this part of the solution is cut short, to where it is this much better. */
const USABLE = 1e-7;
const MARGIN = 1e-2;
const MOST_CUTS = 6;

/** The problem cannot be solved from its start. */
export class NoReference extends Error {}

function sampled(
  driver: Driver,
  { tolerance, leastSteps, isCheck }: typeof FINE,
): { samples: Snapshot[]; steps: number; evaluations: number } {
  const integrator = driver.auto(tolerance, leastSteps, { isCheck });
  const samples = driver.statesAt(integrator, evenTimes(driver.span, LOOKS + 1), 'checking');

  return { samples: samples.slice(1), ...integrator.statistics() };
}

export function referenceFor(plan: Plan, endOnly: boolean, onProgress?: RunOptions['onProgress']): Reference {
  const { size, initial, watched } = plan.system;
  const all = new Driver({ ...plan, method: undefined, steps: undefined }, onProgress);
  const whole = upToStop(all) ?? all;
  const { start, end } = whole.span;
  for (let [cuts, until] = [0, end]; cuts <= MOST_CUTS; cuts++) {
    const driver = whole.part({ t: start, state: initial }, until);
    const started = performance.now();
    const check = sampled(driver, CHECK);
    const seconds = (performance.now() - started) / 1000;
    const { samples } = watched.hasExact ? check : sampled(driver, FINE);
    const sizes = samples.map(({ state }) => maxNorm(state, size));
    const scaleUpTo = (count: number): number => Math.max(maxNorm(initial, size), ...sizes.slice(0, count)) || 1;
    const doubts = samples.map(({ state }, at) =>
      check.samples[at] ? maxDistance(state, check.samples[at].state, size) : Infinity,
    );
    const scale = scaleUpTo(LOOKS);
    const floor = Math.max(4 * Number.EPSILON * scale, ...doubts);
    if (samples.length === LOOKS && floor <= USABLE * scale) {
      const kept = samples.slice(endOnly ? -1 : 0);
      const positions = watched.hasExact ? undefined : kept.map(({ state }) => state.slice(0, size));
      const { steps, evaluations } = check;
      return {
        kind: positions ? 'computed' : 'exact',
        times: kept.map(({ t }) => t),
        positions,
        floor,
        scale,
        start,
        end,
        steps,
        evaluations,
        seconds,
      };
    }
    const lost = doubts.findIndex((doubt, at) => !(doubt <= MARGIN * USABLE * scaleUpTo(at + 1)));
    until = start + ((until - start) * Math.max(1, lost < 0 ? samples.length : lost)) / LOOKS;
  }
  throw new NoReference(
    'No accurate solution can be found from the start, so there is nothing to measure errors against.',
  );
}
