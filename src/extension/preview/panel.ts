import * as vscode from 'vscode';
import type { Diagnostic } from '../../language/diagnostic';
import type { Position } from '../../language/position';
import type { Jobs } from '../../worker/main';
import type { FromPage, PreviewUpdate, Status, ToPage } from '../../worker/page-messages';
import type { WorkerPool } from '../../worker/pool';
import { fileName, isSameUri } from '../documents';
import type { Underlines } from '../underlines';
import { pageHtml, pageOptions } from './html';
import { Source } from './source';

export interface PreviewServices {
  readonly extensionUri: vscode.Uri;
  readonly solvers: WorkerPool<Jobs>;
  readonly underlines: Underlines;
  readonly log: vscode.LogOutputChannel;
}

/** One panel: solves its file whenever that is due, and keeps its page up to date. */
export class Preview {
  private source: Source;
  private readonly latest = new Map<ToPage['type'], ToPage>();
  private pageIsReady = false;
  private runNumber = 0;
  private running?: AbortController;
  /** The text of the newest run, unless that was cut short. */
  private solvedText?: string;
  private foundByRun: readonly Diagnostic[] = [];

  constructor(
    private readonly panel: vscode.WebviewPanel,
    uri: vscode.Uri,
    private readonly services: PreviewServices,
  ) {
    const listeners = [
      panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message)),
      panel.onDidDispose(() => {
        this.running?.abort();
        vscode.Disposable.from(this.source, ...listeners).dispose();
      }),
    ];
    panel.webview.options = pageOptions(services.extensionUri);
    panel.webview.html = pageHtml(panel.webview, services.extensionUri);
    this.source = this.follow(uri);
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
    this.solvedText = undefined;
    this.source = this.follow(uri);
  }

  private follow(uri: vscode.Uri): Source {
    const name = fileName(uri);
    this.panel.title = `Preview ${name}`;
    this.post({ type: 'source', name, saved: { version: 1, source: uri.toString() } });
    const source = new Source(uri, {
      onText: (text) => void this.solve(uri, text),
      onUnreadable: (reason) => {
        this.runNumber++;
        this.stop({ kind: 'broken', message: `${name} cannot be read. ${reason}` });
      },
    });
    void source.read();
    return source;
  }

  private async solve(uri: vscode.Uri, text: string): Promise<void> {
    const { solvers, underlines, log } = this.services;
    // An edit that was undone at once has still cleared the run's underlines.
    if (text === this.solvedText) return underlines.showRun(uri, text, this.foundByRun);
    this.solvedText = text;
    this.foundByRun = [];
    this.running?.abort();
    const { signal } = (this.running = new AbortController());
    this.runNumber++;
    this.post({ type: 'status', status: { kind: 'running' } });
    try {
      const onUpdate = (update: PreviewUpdate): void => this.post(update);
      this.foundByRun = await solvers.submit('preview', { text }, { signal, onUpdate });
      this.running = undefined;
      underlines.showRun(uri, text, this.foundByRun);
    } catch (error) {
      if (signal.aborted) return;
      log.error(`Solving ${uri.toString()} failed.`, error);
      this.stop({ kind: 'broken', message: `The solver stopped unexpectedly. ${String(error)}` });
    }
  }

  private stop(status: Status): void {
    this.running?.abort();
    this.running = this.solvedText = undefined;
    this.post({ type: 'status', status });
  }

  private post(update: PreviewUpdate): void {
    const message = { ...update, runNumber: this.runNumber };
    this.latest.set(message.type, message);
    if (this.pageIsReady) void this.panel.webview.postMessage(message);
  }

  private receive(message: FromPage): void {
    switch (message.type) {
      case 'ready':
        this.pageIsReady = true;
        for (const missed of this.latest.values()) void this.panel.webview.postMessage(missed);
        return;
      case 'cancel':
        if (this.running) this.stop({ kind: 'cancelled' });
        return;
      case 'rerun':
        return void this.source.read();
      case 'reveal':
        return void this.showInEditor(message.position);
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
