import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import type { FileContents } from '../../language/settings';
import type { Jobs } from '../../worker/main';
import type { Choices, Findings, FromMethodsPage, MethodsPage, PanelKind } from '../../worker/methods-messages';
import type { WorkerPool } from '../../worker/pool';
import { fileName, findDocument } from '../documents';
import { Panel } from '../panels/panel';

export interface MethodsServices {
  readonly extensionUri: vscode.Uri;
  readonly workers: WorkerPool<Jobs>;
  readonly log: vscode.LogOutputChannel;
}

/** Results that arrive within this time are sent together. */
const POST_MILLISECONDS = 80;

/** A panel of methods does one piece of work at a time, and posts all that it has to show. */
export abstract class MethodsPanel extends Panel<FromMethodsPage> {
  protected choices: Choices = {};
  protected contents: FileContents = { text: '' };
  protected findings: Findings = { status: 'running' };
  private work?: AbortController;
  private posting?: NodeJS.Timeout;
  /** Whether the next text is wanted even if it is unsaved, or the same. */
  private isAsked = false;

  constructor(
    readonly kind: PanelKind,
    webviewPanel: vscode.WebviewPanel,
    protected readonly services: MethodsServices,
  ) {
    super(webviewPanel, services.extensionUri, 'methods');
  }

  /** Turns to a file, or to none, with these choices. */
  open(uri: vscode.Uri | undefined, choices: Choices): void {
    [this.choices, this.contents, this.findings] = [choices, { text: '' }, { status: 'running' }];
    this.follow(uri);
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
    this.posting ??= setTimeout(() => this.postAll(), this.findings.status === 'running' ? POST_MILLISECONDS : 0);
  }

  protected override async reread(): Promise<void> {
    this.isAsked = true;
    this.show();
    if (this.uri) await super.reread();
    else this.start();
  }

  protected onContents(contents: FileContents): void {
    const isDraft = !this.followsTyping() && this.uri!.scheme !== 'untitled' && findDocument(this.uri!)?.isDirty;
    if (!this.isAsked && (isDraft || isDeepStrictEqual(contents, this.contents))) return;
    [this.contents, this.isAsked] = [contents, false];
    this.start();
  }

  protected onUnreadable(message: string): void {
    this.contents = { text: '' };
    this.stop(message);
  }

  protected onReady(): void {
    this.show();
  }

  protected cancel(): void {
    this.stop('This was cancelled.');
  }

  protected dispose(): void {
    this.work?.abort();
  }

  protected receive(message: FromMethodsPage): Promise<void> {
    if (message.type === 'choose') {
      const cleared = Object.fromEntries(message.cleared.map((name) => [name, undefined]));
      this.choices = { ...this.choices, ...cleared, ...message.choices };
    }
    return this.handle(message);
  }

  private stop(obstacle: string): void {
    this.work?.abort();
    this.show({ status: 'stopped', obstacle, errors: [] });
  }

  private postAll(): void {
    this.posting = undefined;
    const { kind, uri, choices } = this;
    const saved = { version: 1, source: uri?.toString(), choices } as const;
    this.post({ ...this.findings, kind, fileName: uri && fileName(uri), saved } satisfies MethodsPage, this.title());
  }
}
