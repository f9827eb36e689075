import type { ViewSettings } from '../../views/view-settings';
import type { Summary } from '../../worker/page-messages';
import type { PreviewReport, Solved } from '../../worker/preview-job';
import type { Input } from '../../worker/subjects';
import type { Outbox } from './outbox';
import { Sweeper } from './sweeper';
import { type Channel, Viewer } from './viewer';

/** The run that is kept behind later ones. */
export class PinnedRun {
  private viewer?: Viewer;
  private sweeper?: Sweeper;
  private restoring?: AbortController;

  constructor(
    private readonly outbox: Outbox,
    private readonly channel: Channel,
    private readonly viewSettings: () => ViewSettings,
  ) {}

  keep(solved: Solved, summary: Summary | undefined): void {
    this.stop();
    this.viewer = new Viewer(solved, 'pinned', this.channel);
    this.outbox.post([{ type: 'pin', summary, saved: { text: solved.text, moves: solved.moves } }], 0);
    this.look();
  }

  /** After a reload only the text and the sliders are left, so it is solved again. */
  async restore(input: Input): Promise<void> {
    const { signal } = (this.restoring = new AbortController());
    const onUpdate = ({ solved, updates, sweep }: PreviewReport): void => {
      if (!solved) return;
      this.keep(solved, updates.find((update) => update.type === 'summary')?.summary);
      this.channel.post(updates.filter(({ type }) => type === 'branches'));
      this.sweeper = sweep && new Sweeper(sweep, this.channel);
    };
    await this.channel.solvers
      .submit('preview', { ...input, viewSettings: this.viewSettings(), role: 'pinned' }, { signal, onUpdate })
      .catch((error: unknown) => signal.aborted || this.channel.fail(error));
  }

  look(): void {
    this.viewer?.look(this.viewSettings());
  }

  forget(): void {
    this.stop();
    this.viewer = undefined;
    this.outbox.post([{ type: 'pin' }], 0);
  }

  stop(): void {
    this.restoring?.abort();
    this.viewer?.stop();
    this.sweeper?.stop();
  }
}
