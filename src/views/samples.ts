import { evenTimes } from '../solve/follow/sampler';
import type { Plan } from '../solve/plan';
import type { Run, Snapshot } from '../solve/run';
import { replayFor } from './replaying';
import type { ViewOptions } from './types';

/**
 * `count` states at equally spaced times, both ends included, with the accuracy of the run's method. A run that failed
 * has them up to its last good step.
 */
export function samples(
  plan: Plan,
  run: Run,
  count: number,
  receive: (sample: Snapshot) => void,
  options: ViewOptions = {},
): void {
  const { marches, span, from, play } = replayFor(plan, run, options);
  if (span.start === span.end) receive(from);
  play([marches.sampler(evenTimes(span, count), receive)]);
}
