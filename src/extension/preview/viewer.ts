import type { ViewSettings } from '../../views/view-settings';
import type { Jobs } from '../../worker/main';
import type { PreviewUpdate } from '../../worker/page-messages';
import type { WorkerPool } from '../../worker/pool';
import type { Solved } from '../../worker/preview-job';

/** Where some work is done, and where its results and its failure go. */
export interface Channel {
  readonly solvers: WorkerPool<Jobs>;
  post(updates: readonly PreviewUpdate[]): void;
  fail(error: unknown): void;
}

/** Has one finished run drawn in whichever ways the reader asks for, each only once. */
export class Viewer {
  private readonly keys = new Map<string, string>();
  private looking?: AbortController;

  constructor(
    readonly solved: Solved,
    private readonly role: 'full' | 'pinned',
    private readonly channel: Channel,
  ) {}

  /** Passes on what has been drawn of this run. */
  accept(updates: readonly PreviewUpdate[]): void {
    for (const update of updates) if ('key' in update) this.keys.set(update.type, update.key);
    this.channel.post(updates);
  }

  look(viewSettings: ViewSettings): void {
    this.stop();
    const { signal } = (this.looking = new AbortController());
    const question = { ...this.solved, viewSettings, role: this.role, known: [...this.keys.values()] };
    this.channel.solvers
      .submit('look', question, { signal, onUpdate: (answer) => this.accept([answer]) })
      .catch((error: unknown) => signal.aborted || this.channel.fail(error));
  }

  stop(): void {
    this.looking?.abort();
  }
}
