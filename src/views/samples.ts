import { Driver } from '../solve/driver';
import { evenTimes, listedTimes } from '../solve/output/sampler';
import type { Plan } from '../solve/plan';
import { replay } from '../solve/replay';
import type { Run, Snapshot } from '../solve/run';
import { seriesReader } from './series';
import type { Series, ViewOptions } from './types';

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

/** The same samples of some series, column by column. */
export function seriesSamples(
  plan: Plan,
  run: Run,
  series: readonly Series[],
  count: number,
  options: ViewOptions,
): { times: number[]; columns: number[][] } {
  const read = seriesReader(plan.system, series);
  const times: number[] = [];
  const columns = series.map((): number[] => []);
  const take = ({ t, state }: Snapshot): void => {
    times.push(t);
    read(t, state).forEach((value, at) => columns[at].push(value));
  };
  samples(plan, run, count, take, options);
  return { times, columns };
}

/** The states at some times, in the order given. Those that the run did not reach are left out. */
export function samplesAt(plan: Plan, run: Run, times: readonly number[]): Snapshot[] {
  const { driver, span, from, play } = replay(new Driver(plan, undefined), run);
  const reached = times.filter((time) => (time - span.start) * (span.end - time) >= 0);
  const inOrder = [...new Set(reached)].sort((a, b) => (a - b) * Math.sign(span.end - span.start));
  const found = new Map<number, Snapshot>([[from.t, from]]);
  play([driver.sampler(listedTimes(inOrder), ({ t, state }) => found.set(t, { t, state: state.slice() }))]);
  return reached.flatMap((time) => found.get(time) ?? []);
}
