import type { Contestant, Reference } from './types';

type Known = Omit<Reference, 'positions'>;

/** A common step is chosen at which the errors are below this part of the solution. */
const ACCURATE = 1e-2;
/** So that the energy has a curve, however accurate the methods are. */
const LEAST_STEPS = 16;
/** If the reference is cut short: the most common steps within one of its own. */
const MOST_STEPS_IN_ONE = 16;

/** The whole time over that which the ladders cover. */
function stretchOf({ start, end, times }: Known): number {
  return (end - start) / (times[times.length - 1] - start);
}

/** The count of steps over the whole time at which every method that gets accurate at all is so. */
export function commonSteps(contestants: readonly Contestant[], reference: Known): number {
  const ladders = contestants
    .filter(({ order, trials }) => order !== undefined && trials.length > 0)
    .map(({ trials }) => trials);
  const needed = ladders.flatMap(
    (trials) => trials[trials.findLastIndex(({ error }) => !(error! <= ACCURATE * reference.scale)) + 1]?.steps ?? [],
  );
  const finest = ladders.map((trials) => trials[trials.length - 1].steps);
  const steps = needed.length > 0 ? Math.max(LEAST_STEPS, ...needed) : Math.max(reference.steps, ...finest);
  const stretch = stretchOf(reference);
  // Where errors grow exponentially no step keeps them small, and the energy is what is left to compare.
  return Math.ceil(stretch === 1 ? steps : stretch * Math.min(steps, MOST_STEPS_IN_ONE * reference.steps));
}

/** The evaluations of the dearest method at the common step, so that no method gets a longer step than that. */
export function commonCost(contestants: readonly Contestant[]): number {
  const runs = contestants.flatMap(({ equal }) => equal.step ?? []);
  return Math.max(...runs.map(({ diverged, evaluations, steps }) => (diverged ? steps : evaluations)));
}
