import { parentPort, workerData } from 'node:worker_threads';
import type { FromWorker, JobContext, JobTable, ToWorker, WorkerData } from './messages';

/** Makes this thread a worker of a `WorkerPool`. */
export function serve(jobs: JobTable): void {
  const port = parentPort;
  if (!port) throw new Error('This file runs only as a worker thread.');
  const { cancelFlag } = workerData as WorkerData;
  const post = (message: FromWorker): void => port.postMessage(message);
  const context: JobContext<unknown> = {
    script: __filename,
    report: (update) => post({ type: 'update', update }),
    throwIfCancelled() {
      if (Atomics.load(cancelFlag, 0) !== 0) throw new Error('Cancelled.');
    },
  };
  port.on('message', ({ job, input }: ToWorker) => {
    try {
      post({ type: 'done', output: jobs[job](input as never, context) });
    } catch (error) {
      post({ type: 'failed', error });
    }
  });
  post({ type: 'ready' });
}
