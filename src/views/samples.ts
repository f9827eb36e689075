import { evenTimes } from '../solve/output/sampler';
import { Driver } from '../solve/driver';
import type { Plan } from '../solve/plan';
import { replay } from '../solve/replay';
import type { Run, Snapshot } from '../solve/run';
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
  { window, onProgress }: ViewOptions = {},
): void {
  const { driver, span, from, play } = replay(new Driver(plan, onProgress), run, window);
  if (span.start === span.end) receive(from);
  play([driver.sampler(evenTimes(span, count), receive)]);
}
