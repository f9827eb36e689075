import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import type { FileContents } from '../../language/settings';
import type { Jobs } from '../../worker/main';
import type { Choices, Findings, FromMethodsPage, MethodsPage, PanelKind } from '../../worker/methods-messages';
import type { WorkerPool } from '../../worker/pool';
import { afterRename, fileName, findDocument, revealBeside } from '../documents';
import { loadPage } from '../panels/page';
import { saveAs } from '../panels/save-as';
import { Source } from '../panels/source';

export interface MethodsServices {
  readonly extensionUri: vscode.Uri;
  readonly workers: WorkerPool<Jobs>;
  readonly log: vscode.LogOutputChannel;
}

/** Results that arrive within this time are sent together. */
const POST_MILLISECONDS = 80;

/** What the panels of methods share: a page, a file to follow if there is one, and one piece of work at a time. */
export abstract class MethodsPanel {
  uri?: vscode.Uri;
  protected choices: Choices = {};
  protected contents: FileContents = { text: '' };
  protected findings: Findings = { status: 'running' };
  private source?: Source;
  private work?: AbortController;
  private posting?: NodeJS.Timeout;
  private isOpen = true;
  /** Whether the next text is wanted even if it is unsaved, or the same. */
  private isAsked = false;

  constructor(
    readonly kind: PanelKind,
    readonly panel: vscode.WebviewPanel,
    protected readonly services: MethodsServices,
  ) {
    const { webview } = panel;
    const listener = webview.onDidReceiveMessage((message: FromMethodsPage) =>
      this.receive(message).catch((error: Error) => vscode.window.showErrorMessage(error.message)),
    );
    panel.onDidDispose(() => {
      this.isOpen = false;
      this.work?.abort();
      this.source?.dispose();
      listener.dispose();
    });
    loadPage(webview, services.extensionUri, 'methods');
  }

  /** Turns to a file, or to none, with these choices. */
  open(uri: vscode.Uri | undefined, choices: Choices): void {
    this.source?.dispose();
    [this.uri, this.choices, this.contents] = [uri, choices, { text: '' }];
    this.findings = { status: 'running' };
    this.source =
      uri &&
      new Source(uri, {
        onContents: (contents) => this.take(uri, contents),
        onUnreadable: (reason) => {
          this.contents = { text: '' };
          this.stop(`${fileName(uri)} cannot be read. ${reason}`);
        },
      });
    this.reread();
  }

  followRename(event: vscode.FileRenameEvent): void {
    const moved = this.uri && afterRename(this.uri, event);
    if (moved) this.open(moved, this.choices);
  }

  protected abstract title(): string;
  /** Whether a text is worked on while it is being typed. */
  protected abstract followsTyping(): boolean;
  protected abstract compute(signal: AbortSignal): Promise<void>;
  protected abstract handle(message: FromMethodsPage): Promise<void>;

  protected start(): void {
    this.work?.abort();
    const { signal } = (this.work = new AbortController());
    this.show({ status: 'running' });
    this.compute(signal).catch((error: unknown) => {
      if (signal.aborted) return;
      this.services.log.error(`${this.title()} failed.`, error);
      this.stop(`Oscilla failed, which is its own fault: ${String(error)}`);
    });
  }

  protected show(change: Partial<Findings> = {}): void {
    this.findings = { ...this.findings, ...change };
    this.posting ??= setTimeout(() => this.post(), this.findings.status === 'running' ? POST_MILLISECONDS : 0);
  }

  protected save(name: string, format: string, bytes: Uint8Array): Promise<void> {
    return saveAs(this.uri ?? vscode.Uri.parse('untitled:oscilla'), name, format, () => bytes);
  }

  private stop(obstacle: string): void {
    this.work?.abort();
    this.show({ status: 'stopped', obstacle, errors: [] });
  }

  private reread(): void {
    this.isAsked = true;
    this.show();
    if (this.source) void this.source.read();
    else this.start();
  }

  private take(uri: vscode.Uri, contents: FileContents): void {
    const isDraft = !this.followsTyping() && uri.scheme !== 'untitled' && findDocument(uri)?.isDirty;
    if (!this.isAsked && (isDraft || isDeepStrictEqual(contents, this.contents))) return;
    [this.contents, this.isAsked] = [contents, false];
    this.start();
  }

  private post(): void {
    this.posting = undefined;
    if (!this.isOpen) return;
    const { kind, uri, choices, panel } = this;
    panel.title = this.title();
    const saved = { version: 1, source: uri?.toString(), choices } as const;
    void panel.webview.postMessage({
      ...this.findings,
      kind,
      fileName: uri && fileName(uri),
      saved,
    } satisfies MethodsPage);
  }

  private async receive(message: FromMethodsPage): Promise<void> {
    switch (message.type) {
      case 'ready':
        return this.show();
      case 'cancel':
        return this.stop('This was cancelled.');
      case 'rerun':
        return this.reread();
      case 'reveal':
        return this.uri && revealBeside(this.panel, this.uri, message.position);
      case 'saveImage':
        return this.save(message.name, message.format, message.bytes);
      case 'choose':
        this.choices = {
          ...this.choices,
          ...Object.fromEntries(message.cleared.map((name) => [name, undefined])),
          ...message.choices,
        };
        return this.handle(message);
      default:
        return this.handle(message);
    }
  }
}
