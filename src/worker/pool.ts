import { Worker } from 'node:worker_threads';
import type { FromWorker, InputOf, JobTable, ToWorker, UpdateOf, WorkerData } from './messages';

export interface PoolOptions {
  /** The most workers there may be. They start only when a job finds none free. */
  readonly size: number;
  /** How long a cancelled job has to stop by itself, which keeps its worker warm, before the worker is replaced. */
  readonly graceMilliseconds?: number;
}

export interface SubmitOptions<Update> {
  /** Aborting rejects the promise at once, and no update follows. */
  readonly signal?: AbortSignal;
  readonly onUpdate?: (update: Update) => void;
}

interface Task {
  readonly message: ToWorker;
  readonly update: (update: unknown) => void;
  readonly resolve: (output: unknown) => void;
  readonly reject: (error: unknown) => void;
}

interface Member {
  readonly thread: Worker;
  readonly cancelFlag: Int32Array;
  state: 'starting' | 'idle' | 'busy' | 'stopping';
  task?: Task;
  deadline?: NodeJS.Timeout;
}

/** Runs the jobs of a script that calls `serve`, in the order given, on as few threads as keep none waiting. */
export class WorkerPool<Jobs extends JobTable> {
  private readonly members = new Set<Member>();
  private queue: Task[] = [];

  constructor(
    private readonly script: string,
    private readonly options: PoolOptions,
  ) {}

  submit<Name extends keyof Jobs & string>(
    job: Name,
    input: InputOf<Jobs[Name]>,
    { signal, onUpdate }: SubmitOptions<UpdateOf<Jobs[Name]>> = {},
  ): Promise<ReturnType<Jobs[Name]>> {
    let abort: () => void;
    return new Promise<ReturnType<Jobs[Name]>>((resolve, reject) => {
      signal?.throwIfAborted();
      const task: Task = {
        message: { job, input },
        update: (update) => onUpdate?.(update as UpdateOf<Jobs[Name]>),
        resolve: (output) => resolve(output as ReturnType<Jobs[Name]>),
        reject,
      };
      abort = () => this.cancel(task, signal?.reason);
      signal?.addEventListener('abort', abort);
      this.queue.push(task);
      this.dispatch();
    }).finally(() => signal?.removeEventListener('abort', abort));
  }

  /** Ends all jobs and workers. A later job starts a new worker. */
  dispose(): void {
    const error = new Error('The workers were stopped.');
    for (const task of this.queue.splice(0)) task.reject(error);
    for (const member of this.members) this.retire(member, error);
  }

  private dispatch(): void {
    let soonFree = 0;
    for (const member of this.members) {
      if (member.state === 'starting' || member.state === 'stopping') soonFree++;
      if (member.state !== 'idle' || this.queue.length === 0) continue;
      [member.task] = this.queue.splice(0, 1);
      member.state = 'busy';
      Atomics.store(member.cancelFlag, 0, 0);
      member.thread.postMessage(member.task.message);
    }
    for (; soonFree < this.queue.length && this.members.size < this.options.size; soonFree++) this.startWorker();
  }

  private startWorker(): void {
    const workerData: WorkerData = { cancelFlag: new Int32Array(new SharedArrayBuffer(4)) };
    const thread = new Worker(this.script, { workerData });
    const member: Member = { thread, cancelFlag: workerData.cancelFlag, state: 'starting' };
    this.members.add(member);
    thread.on('message', (message: FromWorker) => this.receive(member, message));
    thread.on('error', (error) => this.retire(member, error));
    thread.on('exit', (code) => this.retire(member, new Error(`The worker ended with code ${code}.`)));
  }

  private receive(member: Member, message: FromWorker): void {
    if (message.type === 'update') return member.task?.update(message.update);
    if (message.type === 'done') member.task?.resolve(message.output);
    if (message.type === 'failed') member.task?.reject(message.error);
    clearTimeout(member.deadline);
    member.task = undefined;
    member.state = 'idle';
    this.dispatch();
  }

  private cancel(task: Task, reason: unknown): void {
    task.reject(reason);
    this.queue = this.queue.filter((other) => other !== task);
    const member = [...this.members].find((candidate) => candidate.task === task);
    if (!member) return;
    member.task = undefined;
    member.state = 'stopping';
    Atomics.store(member.cancelFlag, 0, 1);
    member.deadline = setTimeout(() => this.retire(member, reason), this.options.graceMilliseconds ?? 400);
  }

  private retire(member: Member, error: unknown): void {
    if (!this.members.delete(member)) return;
    clearTimeout(member.deadline);
    // A worker that cannot even start takes a waiting job with it, or it would be replaced for ever.
    (member.state === 'starting' ? this.queue.shift() : member.task)?.reject(error);
    member.task = undefined;
    void member.thread.terminate();
    this.dispatch();
  }
}
