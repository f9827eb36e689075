import { Marches } from '../solve/marches';
import type { Plan } from '../solve/plan';
import { replaySamples } from '../solve/replay';
import type { Run, Snapshot } from '../solve/run';
import type { ViewOptions } from './types';

/** `count` states at equally spaced times, both ends included, with the accuracy of the run's method. */
export function samples(
  plan: Plan,
  run: Run,
  count: number,
  receive: (sample: Snapshot) => void,
  { window, onProgress }: ViewOptions = {},
): void {
  replaySamples(new Marches(plan, onProgress), run, count, receive, window);
}
