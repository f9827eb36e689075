export interface JobContext<Update> {
  /** The file that this worker runs. */
  readonly script?: string;
  report(update: Update): void;
  /** A job is synchronous, so it learns of a cancellation only by asking. */
  throwIfCancelled(): void;
}

/** The functions that a worker offers, by name. Inputs, updates and outputs are plain data. */
export type JobTable = Readonly<Record<string, (input: never, context: JobContext<unknown>) => unknown>>;

export type InputOf<Job extends JobTable[string]> = Parameters<Job>[0];
export type UpdateOf<Job> = Job extends (input: never, context: JobContext<infer Update>) => unknown ? Update : never;

export interface WorkerData {
  /** One shared number, not zero while the pool wants the present job to stop. */
  readonly cancelFlag: Int32Array;
}

/** A worker has one job at a time, so its messages need not say which they belong to. */
export interface ToWorker {
  readonly job: string;
  readonly input: unknown;
}

export type FromWorker =
  | { readonly type: 'ready' }
  | { readonly type: 'update'; readonly update: unknown }
  | { readonly type: 'done'; readonly output: unknown }
  | { readonly type: 'failed'; readonly error: unknown };
