import * as vscode from 'vscode';
import type { FileContents } from '../../language/settings';
import type { FromAnyPage } from '../../worker/page-messages';
import { afterRename, fileName, isSameUri, revealBeside } from '../documents';
import { loadPage } from './page';
import { saveAs } from './save-as';
import { Source } from './source';

/** What every panel has: a page, perhaps a file that it follows, and the requests that all pages make. */
export abstract class Panel<Message extends { readonly type: string }> {
  private source?: Source;
  private isOpen = true;

  constructor(
    readonly webviewPanel: vscode.WebviewPanel,
    extensionUri: vscode.Uri,
    bundle: 'webview' | 'methods',
  ) {
    const listener = webviewPanel.webview.onDidReceiveMessage((message: Message | FromAnyPage) =>
      this.dispatch(message).catch((error: Error) => {
        if (!(error instanceof vscode.CancellationError)) void vscode.window.showErrorMessage(error.message);
      }),
    );
    webviewPanel.onDidDispose(() => {
      this.isOpen = false;
      this.source?.dispose();
      listener.dispose();
      this.dispose();
    });
    loadPage(webviewPanel.webview, extensionUri, bundle);
  }

  get uri(): vscode.Uri | undefined {
    return this.source?.uri;
  }

  shows(uri: vscode.Uri | undefined): boolean {
    return this.uri && uri ? isSameUri(this.uri, uri) : this.uri === uri;
  }

  reveal(): void {
    this.webviewPanel.reveal(undefined, true);
  }

  followRename(event: vscode.FileRenameEvent): void {
    const moved = this.uri && afterRename(this.uri, event);
    if (moved) this.follow(moved);
  }

  /** Turns to a file, or to none. */
  protected follow(uri: vscode.Uri | undefined): void {
    this.source?.dispose();
    this.source =
      uri &&
      new Source(uri, {
        onContents: (contents) => this.onContents(contents),
        onUnreadable: (reason) => this.onUnreadable(`${fileName(uri)} cannot be read. ${reason}`),
      });
    void this.reread();
  }

  protected async reread(): Promise<void> {
    await this.source?.read();
  }

  protected post(message: unknown, title?: string): void {
    if (!this.isOpen) return;
    if (title) this.webviewPanel.title = title;
    void this.webviewPanel.webview.postMessage(message);
  }

  protected save(name: string, format: string, bytes: Uint8Array): Promise<void> {
    return saveAs(this.uri ?? vscode.Uri.parse('untitled:oscilla'), name, format, () => bytes);
  }

  protected abstract onContents(contents: FileContents): void;
  protected abstract onUnreadable(message: string): void;
  /** A page has loaded, and knows nothing. VS Code discards a hidden one. */
  protected abstract onReady(): void;
  protected abstract cancel(): void;
  protected abstract receive(message: Message): Promise<void>;
  protected abstract dispose(): void;

  private async dispatch(received: Message | FromAnyPage): Promise<void> {
    const message = received as FromAnyPage;
    switch (message.type) {
      case 'ready':
        return this.onReady();
      case 'cancel':
        return this.cancel();
      case 'rerun':
        return this.reread();
      case 'reveal':
        return this.uri && revealBeside(this.webviewPanel, this.uri, message.position);
      case 'saveImage':
        return this.save(message.name, message.format, message.bytes);
      default:
        return this.receive(received as Message);
    }
  }
}
