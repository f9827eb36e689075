import type { Cycle } from '../analysis/findings';
import type { SweepTask } from '../views/sweep-results';
import type { SweepInput } from './sweep-job';

/** The numbers below `count`, both ends first and then ever more finely, so that a curve shows its shape early. */
export function coarseToFine(count: number): number[] {
  const order = new Set(count > 0 ? [0, count - 1] : []);
  for (let stride = 2 ** Math.ceil(Math.log2(count)); stride >= 1; stride /= 2) {
    for (let index = 0; index < count; index += stride) order.add(index);
  }
  return [...order];
}

/** Does the work for each index, `lanes` at a time, so that a pool's other jobs never wait behind all of them. */
export async function spread(
  count: number,
  lanes: number,
  work: (index: number) => Promise<void>,
  order = coarseToFine(count),
): Promise<void> {
  const waiting = order.toReversed();
  const lane = async (): Promise<void> => {
    try {
      for (let index = waiting.pop(); index !== undefined; index = waiting.pop()) await work(index);
    } finally {
      waiting.length = 0;
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
}

/** Solves at every value of a sweep: spread over the lanes, or in turn if each solution starts from the last. */
export async function sweepThrough(
  { values, second, source, isPeriodic }: SweepTask,
  lanes: number,
  solve: (input: SweepInput, index: number) => Promise<Cycle | undefined>,
  order?: number[],
): Promise<void> {
  const inputAt = (index: number): SweepInput => ({
    source,
    value: values[index],
    other: second?.values[Math.floor((index * second.values.length) / values.length)],
  });
  if (!isPeriodic || second)
    return spread(values.length, lanes, async (index) => void (await solve(inputAt(index), index)), order);
  let last: Cycle | undefined;
  for (const index of values.keys()) last = (await solve({ ...inputAt(index), last }, index)) ?? last;
}
