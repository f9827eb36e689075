import { threadId } from 'node:worker_threads';
import type { JobContext } from '../../src/worker/messages';
import { serve } from '../../src/worker/serve';

const jobs = {
  identify: () => threadId,
  count(last: number, { report }: JobContext<number>) {
    for (let number = 1; number <= last; number++) report(number);
    return Float64Array.of(last);
  },
  loop(asks: boolean, { report, throwIfCancelled }: JobContext<number>) {
    report(threadId);
    for (;;) if (asks) throwIfCancelled();
  },
  fail() {
    throw new RangeError('on purpose');
  },
  die: () => process.exit(3),
};

export type Jobs = typeof jobs;

serve(jobs);
