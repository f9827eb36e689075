import { maxDistance, maxNorm } from '../../numerics/vector';
import { upToStop } from '../../solve/attempt';
import { affordableLooks, Features } from '../../solve/output/features';
import { listedTimes, unevenTimes } from '../../solve/output/sampler';
import { Driver } from '../../solve/driver';
import type { Plan } from '../../solve/plan';
import type { RunOptions, Snapshot } from '../../solve/run';
import { exactError } from '../../solve/stages/observer';
import type { Reference } from './types';

/** The reference and its check. The least counts of steps share no grid, so that the two do not round alike. */
const FINE = { tolerance: 1e-15, leastSteps: 97, isCheck: false };
const CHECK = { tolerance: 1e-13, leastSteps: 61, isCheck: true };

/** A reference that is less accurate than this part of the solution is cut short, to where it is this much better. */
const USABLE = 1e-7;
const MARGIN = 1e-2;
const MOST_CUTS = 8;
/** Of its times, which are the first 15/16 of its length. */
const MOST_KEPT = (2 / Math.PI) * Math.asin(15 / 16);

/** The problem cannot be solved from its start. */
export class NoReference extends Error {}

function sampled(
  driver: Driver,
  times: readonly number[],
  { tolerance, leastSteps, isCheck }: typeof FINE,
): { samples: Snapshot[]; steps: number; evaluations: number } {
  const integrator = driver.auto(tolerance, leastSteps, { isCheck });
  const samples = driver.statesAt(integrator, listedTimes(times), 'checking');
  return { samples, ...integrator.statistics() };
}

/** With the times of the transients and pulses that lie between the regular ones. */
function withFeatures(driver: Driver, regular: readonly number[]): number[] {
  const { start, end } = driver.span;
  const direction = Math.sign(end - start);
  const features = new Features(driver.plan.system);
  const scout = driver.auto(CHECK.tolerance, CHECK.leastSteps, { isCheck: true });
  driver.run(scout, 'checking', [features]);
  scout.release();
  const missed = features.missedBy(regular.map((t) => Math.abs(t - start)));
  const times = new Set([...regular, ...missed.map((elapsed) => start + direction * elapsed)]);
  return [...times].sort((a, b) => direction * (a - b));
}

/**
 * How far `exact:` is from the solution of the equations as written, as that of a PDE is from its grid's. Nothing
 * unless it is beyond rounding, and a finer run finds the same.
 */
function misfitOf(driver: Driver, samples: readonly Snapshot[], scale: number): number | undefined {
  const largest = (states: readonly Snapshot[]): number =>
    Math.max(...states.map((state) => exactError(driver.plan.system, state)));
  const misfit = largest(samples);
  if (!(misfit > MARGIN * USABLE * scale)) return undefined;
  const finer = sampled(
    driver,
    samples.map(({ t }) => t),
    FINE,
  ).samples;
  return Math.abs(largest(finer) / misfit - 1) < MARGIN ? misfit : undefined;
}

export function referenceFor(plan: Plan, endOnly: boolean, onProgress?: RunOptions['onProgress']): Reference {
  const { size, initial, watched } = plan.system;
  const all = new Driver({ ...plan, method: undefined, steps: undefined }, onProgress);
  const whole = upToStop(all) ?? all;
  const { start, end } = whole.span;
  for (let [cuts, until] = [0, end]; cuts <= MOST_CUTS; cuts++) {
    const driver = whole.part({ t: start, state: initial }, until);
    const regular = unevenTimes(driver.span, affordableLooks(plan.system));
    const times = endOnly ? regular : withFeatures(driver, regular);
    const started = performance.now();
    const check = sampled(driver, times, CHECK);
    const seconds = (performance.now() - started) / 1000;
    const { samples } = watched.hasExact ? check : sampled(driver, times, FINE);
    const sizes = samples.map(({ state }) => maxNorm(state, size));
    const scaleUpTo = (count: number): number => Math.max(maxNorm(initial, size), ...sizes.slice(0, count)) || 1;
    const doubts = samples.map(({ state }, at) =>
      check.samples[at] ? maxDistance(state, check.samples[at].state, size) : Infinity,
    );
    const scale = scaleUpTo(times.length);
    const floor = Math.max(4 * Number.EPSILON * scale, ...doubts);
    if (samples.length === times.length && floor <= USABLE * scale) {
      const kept = samples.slice(endOnly ? -1 : 0);
      const positions = watched.hasExact ? undefined : kept.map(({ state }) => state.slice(0, size));
      const { steps, evaluations } = check;
      const misfit = positions ? undefined : misfitOf(driver, kept, scale);
      return {
        kind: positions ? 'computed' : 'exact',
        times: kept.map(({ t }) => t),
        positions,
        floor: misfit ?? floor,
        misfit,
        scale,
        start,
        end,
        steps,
        evaluations,
        seconds,
      };
    }
    const lost = doubts.findIndex((doubt, at) => !(doubt <= MARGIN * USABLE * scaleUpTo(at + 1)));
    // The last times lie close together, and a cut between them would gain nothing.
    const good = new Set(times.slice(0, lost < 0 ? samples.length : lost));
    const known = regular.filter((t) => good.has(t)).length;
    until = regular[Math.max(0, Math.min(known, Math.floor(MOST_KEPT * regular.length)) - 1)];
  }
  throw new NoReference(
    'No accurate solution can be found from the start, so there is nothing to measure errors against.',
  );
}
