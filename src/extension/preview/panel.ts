import * as vscode from 'vscode';
import type { FileContents } from '../../language/settings';
import type { Jobs } from '../../worker/main';
import type { FromPreview, SavedPanel } from '../../worker/page-messages';
import type { WorkerPool } from '../../worker/pool';
import { withData } from '../data';
import { editFile, fileName } from '../documents';
import { Panel } from '../panels/panel';
import type { Typing } from '../typing';
import type { Underlines } from '../underlines';
import { Outbox } from './outbox';
import { RunScheduler } from './run-scheduler';
import { saveTable } from './tables';

export interface PreviewServices {
  readonly extensionUri: vscode.Uri;
  readonly solvers: WorkerPool<Jobs>;
  readonly underlines: Underlines;
  readonly typing: Typing;
  readonly log: vscode.LogOutputChannel;
}

/** Joins a file, its page and its runs. */
export class Preview extends Panel<FromPreview> {
  private readonly outbox = new Outbox((messages) => this.post(messages));
  private readonly scheduler: RunScheduler;
  private readonly typing: vscode.Disposable;

  constructor(
    webviewPanel: vscode.WebviewPanel,
    uri: vscode.Uri,
    private readonly services: PreviewServices,
    { tab = 'overview', wishes: viewSettings, moves = [], pinned }: Partial<SavedPanel>,
  ) {
    super(webviewPanel, services.extensionUri, 'webview');
    this.scheduler = new RunScheduler({ ...viewSettings, tab }, moves, services.solvers, this.outbox, {
      onFound: (text, diagnostics) => services.underlines.showRun(this.uri!, text, diagnostics),
      onFailure: (error) => services.log.error(`Solving ${this.uri!.toString()} failed.`, error),
    });
    this.typing = services.typing.onDidChange((document) => {
      const line = services.typing.lineIn(document);
      if (this.shows(document.uri))
        this.outbox.post([{ type: 'typing', line: line === undefined ? line : line + 1 }], 0);
    });
    this.follow(uri);
    if (pinned) void this.scheduler.pinned.restore({ ...withData(uri, pinned.text), moves: pinned.moves });
  }

  override reveal(): void {
    super.reveal();
    void this.reread();
  }

  protected override follow(uri: vscode.Uri): void {
    const name = fileName(uri);
    this.webviewPanel.title = `Preview ${name}`;
    this.outbox.post([{ type: 'source', name, saved: { version: 1, source: uri.toString() } }], 0);
    super.follow(uri);
  }

  protected onContents(contents: FileContents): void {
    this.scheduler.solve(contents);
  }

  protected onUnreadable(message: string): void {
    this.scheduler.lose(message);
  }

  protected onReady(): void {
    this.outbox.welcome({ type: 'restore', viewSettings: this.scheduler.viewSettings, moves: this.scheduler.moves });
  }

  protected cancel(): void {
    this.scheduler.cancel();
  }

  protected dispose(): void {
    this.scheduler.dispose();
    this.typing.dispose();
  }

  protected async receive(message: FromPreview): Promise<void> {
    const [{ scheduler }, uri] = [this, this.uri!];
    const { solvers } = this.services;
    switch (message.type) {
      case 'changeView':
        return scheduler.changeView(message.viewSettings);
      case 'slide':
        return scheduler.slide(message.moves);
      case 'pin':
        return scheduler.pin(message.isOn);
      case 'write':
        await editFile(uri, (text) => solvers.submit('sliderEdits', { ...withData(uri, text), moves: message.moves }));
        return this.reread();
      case 'writeFigure':
        await editFile(uri, (text) => solvers.submit('figureEdits', { text, id: message.id, style: message.style }));
        return this.reread();
      case 'startFrom':
        await editFile(uri, (text) =>
          solvers.submit('startFrom', { ...withData(uri, text), ...message, moves: scheduler.moves }),
        );
        return this.reread();
      case 'saveTable':
        return saveTable(uri, message.table, scheduler, solvers);
    }
  }
}
