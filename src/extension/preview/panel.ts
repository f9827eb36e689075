import * as vscode from 'vscode';
import type { Position } from '../../language/position';
import type { Tab } from '../../views/wishes';
import type { Jobs } from '../../worker/main';
import type { FromPage } from '../../worker/page-messages';
import type { WorkerPool } from '../../worker/pool';
import { fileName, isSameUri } from '../documents';
import type { Underlines } from '../underlines';
import { Conductor } from './conductor';
import { pageHtml, pageOptions } from './html';
import { Outbox } from './outbox';
import { saveAs, saveTable, writeSliders } from './saving';
import { Source } from './source';

export interface PreviewServices {
  readonly extensionUri: vscode.Uri;
  readonly solvers: WorkerPool<Jobs>;
  readonly underlines: Underlines;
  readonly log: vscode.LogOutputChannel;
}

/** One panel: joins its file, its page and its runs. */
export class Preview {
  private source: Source;
  private readonly outbox: Outbox;
  private readonly conductor: Conductor;

  constructor(
    private readonly panel: vscode.WebviewPanel,
    uri: vscode.Uri,
    private readonly services: PreviewServices,
    tab: Tab = 'overview',
  ) {
    const { webview } = panel;
    let isOpen = true;
    this.outbox = new Outbox((messages) => void (isOpen && webview.postMessage(messages)));
    this.conductor = new Conductor({ tab }, services.solvers, this.outbox, {
      onFound: (text, diagnostics) => services.underlines.showRun(this.uri, text, diagnostics),
      onFailure: (error) => services.log.error(`Solving ${this.uri.toString()} failed.`, error),
    });
    const listeners = [
      webview.onDidReceiveMessage((message: FromPage) =>
        this.receive(message).catch((error: Error) => {
          if (!(error instanceof vscode.CancellationError)) void vscode.window.showErrorMessage(error.message);
        }),
      ),
      panel.onDidDispose(() => {
        isOpen = false;
        vscode.Disposable.from(this.conductor, this.source, ...listeners).dispose();
      }),
    ];
    webview.options = pageOptions(services.extensionUri);
    webview.html = pageHtml(webview, services.extensionUri, 'webview');
    this.source = this.follow(uri);
    void this.source.read();
  }

  get uri(): vscode.Uri {
    return this.source.uri;
  }

  reveal(): void {
    this.panel.reveal(undefined, true);
    void this.source.read();
  }

  moveTo(uri: vscode.Uri): void {
    this.source.dispose();
    this.source = this.follow(uri);
    void this.source.read();
  }

  private follow(uri: vscode.Uri): Source {
    const name = fileName(uri);
    this.panel.title = `Preview ${name}`;
    this.outbox.post([{ type: 'source', name, saved: { version: 1, source: uri.toString() } }], 0);
    return new Source(uri, {
      onText: (text) => this.conductor.solve(text),
      onUnreadable: (reason) => this.conductor.lose(`${name} cannot be read. ${reason}`),
    });
  }

  private async receive(message: FromPage): Promise<void> {
    const { conductor, uri } = this;
    const { solvers } = this.services;
    switch (message.type) {
      case 'ready':
        return this.outbox.welcome({ type: 'restore', wishes: conductor.wishes, moves: conductor.moves });
      case 'cancel':
        return conductor.cancel();
      case 'rerun':
        return this.source.read();
      case 'reveal':
        return this.showInEditor(message.position);
      case 'wish':
        return conductor.wish(message.wishes);
      case 'slide':
        return conductor.slide(message.moves);
      case 'pin':
        return conductor.pin(message.isOn);
      case 'write':
        await writeSliders(uri, message.moves, solvers);
        return this.source.read();
      case 'saveTable':
        return saveTable(uri, message.table, conductor, solvers);
      case 'saveImage':
        return saveAs(uri, message.name, message.format, () => message.bytes);
    }
  }

  private async showInEditor({ line, column }: Position): Promise<void> {
    const editor = vscode.window.visibleTextEditors.find(({ document }) => isSameUri(document.uri, this.uri));
    const elsewhere =
      this.panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Beside : vscode.ViewColumn.One;
    const selection = new vscode.Range(line - 1, column - 1, line - 1, column - 1);
    await vscode.window.showTextDocument(this.uri, { viewColumn: editor?.viewColumn ?? elsewhere, selection });
  }
}
