import { isDeepStrictEqual } from 'node:util';
import type { Diagram } from '../../analysis/follow/types';
import type { Diagnostic } from '../../language/diagnostic';
import type { FileContents } from '../../language/settings';
import type { Move } from '../../views/sliders';
import type { SweepTask } from '../../views/sweep-results';
import type { ViewSettings } from '../../views/view-settings';
import type { Jobs } from '../../worker/main';
import type { Status } from '../../worker/page-messages';
import type { WorkerPool } from '../../worker/pool';
import type { PreviewReport, RunSoFar } from '../../worker/preview-job';
import type { Outbox } from './outbox';
import { PinnedRun } from './pinned-run';
import { Sweeper } from './sweeper';
import { type Channel, Viewer } from './viewer';

export interface RunListener {
  /** What a run of the file as it is written found. */
  onFound(text: string, diagnostics: readonly Diagnostic[]): void;
  onFailure(error: unknown): void;
}

/** A run is done in full once its slider has rested this long, or in place of a draft that is too slow to be of use. */
const MILLISECONDS = { rest: 250, draft: 700 };

/** Decides what the workers do for one preview, as its text, its sliders and its view settings change. */
export class RunScheduler {
  /** Of the run on show. */
  viewer?: Viewer;
  sweeper?: Sweeper;
  diagram?: Diagram;
  readonly pinned: PinnedRun;
  private contents?: FileContents;
  private runNumber = 0;
  private running?: { readonly role: 'full' | 'draft'; readonly controller: AbortController; soFar?: RunSoFar };
  /** Whether the newest run was cut short, so that the same text deserves another. */
  private isCutShort = false;
  private found: readonly Diagnostic[] = [];
  private fullRunDue?: NodeJS.Timeout;

  constructor(
    public viewSettings: ViewSettings,
    public moves: readonly Move[],
    private readonly solvers: WorkerPool<Jobs>,
    private readonly outbox: Outbox,
    private readonly listener: RunListener,
  ) {
    this.pinned = new PinnedRun(outbox, this.channel(0, true), () => this.viewSettings);
  }

  solve(contents: FileContents): void {
    // An edit that was undone at once has still cleared the run's underlines.
    if (isDeepStrictEqual(contents, this.contents) && !this.isCutShort)
      return this.listener.onFound(contents.text, this.found);
    this.contents = contents;
    this.found = [];
    void this.start('full');
  }

  /** A draft under way is left to finish, and the next takes the newest positions. So no worker is ever lost. */
  slide(moves: readonly Move[]): void {
    this.moves = moves;
    this.sweeper?.stop();
    if (this.running?.role !== 'draft') void this.start('draft');
  }

  changeView(viewSettings: ViewSettings): void {
    this.viewSettings = viewSettings;
    this.viewer?.look(viewSettings);
    this.pinned.look();
  }

  pin(isOn: boolean): void {
    const { outbox, viewer } = this;
    if (!isOn || !viewer) return this.pinned.forget();
    this.pinned.keep(viewer.solved, outbox.newest('summary')?.summary);
    const sweep = this.sweeper && outbox.newest('sweep');
    if (sweep) outbox.post([sweep], 0, true);
    const branches = outbox.newest('branches');
    if (branches) outbox.post([branches], 0, true);
  }

  /** The part that was solved takes the place of the run. */
  cancel(): void {
    const soFar = this.running?.soFar;
    if (this.running || this.sweeper) this.halt({ kind: 'cancelled' });
    if (!soFar) return;
    this.viewer = new Viewer(soFar.solved, 'full', this.channel(this.runNumber));
    this.viewer.accept([{ type: 'summary', summary: soFar.summary }]);
    this.viewer.look(this.viewSettings);
  }

  /** The file is gone, so no slider can bring a run either. */
  lose(message: string): void {
    this.contents = undefined;
    this.runNumber++;
    this.halt({ kind: 'broken', message });
  }

  dispose(): void {
    clearTimeout(this.fullRunDue);
    this.running?.controller.abort();
    this.running = undefined;
    for (const work of [this.viewer, this.pinned, this.sweeper]) work?.stop();
  }

  private halt(status: Status): void {
    this.dispose();
    this.isCutShort = true;
    this.outbox.post([{ type: 'status', status }], this.runNumber);
  }

  private channel(runNumber: number, isPinned = false): Channel {
    return {
      solvers: this.solvers,
      post: (updates) => this.outbox.post(updates, runNumber, isPinned),
      fail: (error) => {
        this.listener.onFailure(error);
        this.halt({ kind: 'broken', message: `The solver stopped unexpectedly. ${String(error)}` });
      },
    };
  }

  private async start(role: 'full' | 'draft'): Promise<void> {
    const { contents, moves, viewSettings } = this;
    if (!contents) return;
    this.running?.controller.abort();
    const controller = new AbortController();
    const { signal } = controller;
    const running: RunScheduler['running'] = (this.running = { role, controller });
    this.isCutShort = false;
    const channel = this.channel(++this.runNumber);
    clearTimeout(this.fullRunDue);
    if (role === 'full') channel.post([{ type: 'status', status: { kind: 'running' } }]);
    else this.solveInFullAfter(MILLISECONDS.draft);

    let viewer: Viewer | undefined;
    const onUpdate = ({ updates, solved, isBare, sweep, soFar, diagram }: PreviewReport): void => {
      running.soFar = solved ? undefined : (soFar ?? running.soFar);
      this.diagram = diagram ?? this.diagram;
      if (solved) {
        this.viewer?.stop();
        this.viewer = viewer = new Viewer(solved, 'full', channel);
        if (this.moves === moves && solved.moves.length < moves.length) this.moves = solved.moves;
        if (role === 'full' && !isBare) this.sweep(sweep, channel);
      }
      const isOutdated = this.viewSettings !== viewSettings;
      if (viewer) viewer.accept(isOutdated ? updates.filter((update) => !('key' in update)) : updates);
      else channel.post(updates);
      if (solved && (isBare || isOutdated)) viewer?.look(this.viewSettings);
    };
    try {
      const found = await this.solvers.submit(
        'preview',
        { ...contents, moves, viewSettings, role },
        { signal, onUpdate },
      );
      if (signal.aborted) return;
      this.running = undefined;
      if (role === 'draft' && this.moves !== moves) void this.start('draft');
      else if (role === 'draft') this.solveInFullAfter(MILLISECONDS.rest);
      else if (this.moves.length === 0) this.listener.onFound(contents.text, (this.found = found));
    } catch (error) {
      if (!signal.aborted) channel.fail(error);
    }
  }

  private solveInFullAfter(milliseconds: number): void {
    clearTimeout(this.fullRunDue);
    this.fullRunDue = setTimeout(() => void this.start('full'), milliseconds);
  }

  private sweep(task: SweepTask | undefined, channel: Channel): void {
    if (!this.sweeper?.isCutShort && isDeepStrictEqual(task, this.sweeper?.task)) return;
    this.sweeper?.stop();
    this.sweeper = task && new Sweeper(task, channel);
  }
}
