import * as vscode from 'vscode';
import type { Jobs } from '../../worker/main';
import type { FromPage, SavedPanel } from '../../worker/page-messages';
import type { WorkerPool } from '../../worker/pool';
import { withData } from '../data';
import { afterRename, editFile, fileName, isSameUri, revealBeside } from '../documents';
import { loadPage } from '../panels/page';
import { saveAs } from '../panels/save-as';
import { Source } from '../panels/source';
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

/** One panel: joins its file, its page and its runs. */
export class Preview {
  private source: Source;
  private readonly outbox: Outbox;
  private readonly scheduler: RunScheduler;

  constructor(
    private readonly panel: vscode.WebviewPanel,
    uri: vscode.Uri,
    private readonly services: PreviewServices,
    { tab = 'overview', wishes, moves = [], pinned }: Partial<SavedPanel> = {},
  ) {
    const { webview } = panel;
    let isOpen = true;
    this.outbox = new Outbox((messages) => void (isOpen && webview.postMessage(messages)));
    this.scheduler = new RunScheduler({ ...wishes, tab }, moves, services.solvers, this.outbox, {
      onFound: (text, diagnostics) => services.underlines.showRun(this.uri, text, diagnostics),
      onFailure: (error) => services.log.error(`Solving ${this.uri.toString()} failed.`, error),
    });
    const listeners = [
      webview.onDidReceiveMessage((message: FromPage) =>
        this.receive(message).catch((error: Error) => {
          if (!(error instanceof vscode.CancellationError)) void vscode.window.showErrorMessage(error.message);
        }),
      ),
      services.typing.onDidChange((document) => {
        const line = services.typing.lineIn(document);
        if (isSameUri(document.uri, this.uri))
          this.outbox.post([{ type: 'typing', line: line === undefined ? line : line + 1 }], 0);
      }),
      panel.onDidDispose(() => {
        isOpen = false;
        vscode.Disposable.from(this.scheduler, this.source, ...listeners).dispose();
      }),
    ];
    loadPage(webview, services.extensionUri, 'webview');
    this.source = this.follow(uri);
    void this.source.read();
    if (pinned) void this.scheduler.pinned.restore({ ...withData(uri, pinned.text), moves: pinned.moves });
  }

  get uri(): vscode.Uri {
    return this.source.uri;
  }

  reveal(): void {
    this.panel.reveal(undefined, true);
    void this.source.read();
  }

  followRename(event: vscode.FileRenameEvent): void {
    const uri = afterRename(this.uri, event);
    if (!uri) return;
    this.source.dispose();
    this.source = this.follow(uri);
    void this.source.read();
  }

  private follow(uri: vscode.Uri): Source {
    const name = fileName(uri);
    this.panel.title = `Preview ${name}`;
    this.outbox.post([{ type: 'source', name, saved: { version: 1, source: uri.toString() } }], 0);
    return new Source(uri, {
      onContents: (contents) => this.scheduler.solve(contents),
      onUnreadable: (reason) => this.scheduler.lose(`${name} cannot be read. ${reason}`),
    });
  }

  private async receive(message: FromPage): Promise<void> {
    const { scheduler, uri } = this;
    const { solvers } = this.services;
    switch (message.type) {
      case 'ready':
        return this.outbox.welcome({ type: 'restore', wishes: scheduler.wishes, moves: scheduler.moves });
      case 'cancel':
        return scheduler.cancel();
      case 'rerun':
        return this.source.read();
      case 'reveal':
        return revealBeside(this.panel, uri, message.position);
      case 'wish':
        return scheduler.wish(message.wishes);
      case 'slide':
        return scheduler.slide(message.moves);
      case 'pin':
        return scheduler.pin(message.isOn);
      case 'write':
        await editFile(uri, (text) => solvers.submit('sliderEdits', { ...withData(uri, text), moves: message.moves }));
        return this.source.read();
      case 'writeFigure':
        await editFile(uri, (text) => solvers.submit('figureEdits', { text, id: message.id, style: message.style }));
        return this.source.read();
      case 'startFrom':
        await editFile(uri, (text) =>
          solvers.submit('startFrom', { ...withData(uri, text), ...message, moves: scheduler.moves }),
        );
        return this.source.read();
      case 'saveTable':
        return saveTable(uri, message.table, scheduler, solvers);
      case 'saveImage':
        return saveAs(uri, message.name, message.format, () => message.bytes);
    }
  }
}
