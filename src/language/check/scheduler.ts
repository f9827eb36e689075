import { LimitError } from '../../program/limits';
import { listed } from '../../text/words';
import type { Range } from '../diagnostic';
import { ALREADY_REPORTED, Refusal, refuse, type Report } from '../refusal';

/** Gives a value that is worked out at its first use. It throws a silent refusal if that failed. */
export type Lazy<T> = () => T;

interface Job {
  readonly name: string;
  readonly range: Range;
  readonly compute: () => unknown;
  state: 'waiting' | 'running' | 'done' | 'failed';
  result?: unknown;
}

/** Beyond this many nested jobs and formulas, a new job is started from the top, with the call stack empty. */
const POSTPONING_DEPTH = 100;
const POSTPONED = new Error('A job is to be started from the top.');

/** Works out definitions in the order that they need each other, however long the chain, and finds cycles. */
export class Scheduler {
  depth = 0;
  private readonly running: Job[] = [];
  private postponed?: Job;

  constructor(private readonly report: Report) {}

  lazy<T>(name: string, range: Range, compute: () => T): Lazy<T> {
    const job: Job = { name, range, compute, state: 'waiting' };
    return () => {
      if (job.state === 'running') this.refuseCycle(job);
      if (job.state === 'waiting' && this.depth > POSTPONING_DEPTH) {
        this.postponed = job;
        throw POSTPONED;
      }
      if (job.state === 'waiting' && this.running.length === 0) this.drive(job);
      else if (job.state === 'waiting') this.run(job);
      if (job.state === 'failed') throw ALREADY_REPORTED;
      return job.result as T;
    };
  }

  /** Does a job now. It gives nothing if it was refused. */
  attempt<T>(range: Range, compute: () => T): T | undefined {
    return this.report.attempt(this.lazy('', range, compute));
  }

  private drive(first: Job): void {
    const pending = [{ job: first, below: 0 }];
    while (pending.length > 0) {
      const { job, below } = pending.at(-1)!;
      for (const interrupted of this.running.splice(below)) interrupted.state = 'waiting';
      this.depth = 0;
      try {
        this.run(job);
        pending.pop();
      } catch (error) {
        if (error !== POSTPONED) throw error;
        pending.push({ job: this.postponed!, below: this.running.length });
      }
    }
  }

  private run(job: Job): void {
    const depth = this.depth++;
    job.state = 'running';
    this.running.push(job);
    try {
      job.result = job.compute();
      job.state = 'done';
    } catch (error) {
      if (error instanceof LimitError) this.report.abort('limit', job.range, error.message);
      if (!(error instanceof Refusal)) throw error;
      if (error.diagnostic) this.report.add(error.diagnostic);
      job.state = 'failed';
    }
    this.running.pop();
    this.depth = depth;
  }

  private refuseCycle(job: Job): never {
    const members = [...new Set(this.running.slice(this.running.indexOf(job)).map(({ name }) => name))];
    const message = members.length > 1 ? 'are defined by each other' : 'is defined by itself';
    refuse('cycle', job.range, `${listed(members)} ${message}.`);
  }
}
