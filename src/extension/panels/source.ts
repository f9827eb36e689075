import * as vscode from 'vscode';
import type { FileContents } from '../../language/settings';
import { LIMITS } from '../../program/limits';
import { watchData, withData } from '../data';
import { findDocument, isSameUri, TYPING_PAUSE_MILLISECONDS } from '../documents';

export interface SourceListener {
  /** The text may be the same as last time: one save is seen both in the editor and on disk. */
  onContents(contents: FileContents): void;
  onUnreadable(reason: string): void;
}

/** Follows one file, in the editor and on disk, and says when its preview is due. */
export class Source implements vscode.Disposable {
  private readonly listeners: vscode.Disposable[];
  private data?: vscode.Disposable;
  private typingPause?: NodeJS.Timeout;
  /** Rises with every text, so that a slow read from disk cannot overtake a newer one. */
  private turn = 0;

  constructor(
    readonly uri: vscode.Uri,
    private readonly listener: SourceListener,
  ) {
    const onSave = (document: vscode.TextDocument): void => {
      if (isSameUri(document.uri, uri)) this.deliver(document);
    };
    this.listeners = [
      // Solving need not wait for the disk. Formatting may still change the text before it is saved.
      vscode.workspace.onWillSaveTextDocument(({ document }) => onSave(document)),
      vscode.workspace.onDidSaveTextDocument(onSave),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (isSameUri(document.uri, uri) && contentChanges.length > 0) this.deliverAfterPause(document);
      }),
    ];
    if (vscode.workspace.fs.isWritableFileSystem(uri.scheme) === undefined) return;
    // The whole folder, because a file's name may hold characters that a pattern would interpret.
    const folder = new vscode.RelativePattern(vscode.Uri.joinPath(uri, '..'), '*');
    const watcher = vscode.workspace.createFileSystemWatcher(folder);
    const onDisk = (changed: vscode.Uri): void => {
      if (isSameUri(changed, uri) && !this.showsUnsavedText()) void this.readFromDisk();
    };
    this.listeners.push(watcher, watcher.onDidChange(onDisk), watcher.onDidCreate(onDisk), watcher.onDidDelete(onDisk));
  }

  /** Delivers the present text, saved or not. */
  async read(): Promise<void> {
    const document = findDocument(this.uri);
    if (document) return this.deliver(document);
    await this.deliverWhenRead(async () => (await vscode.workspace.openTextDocument(this.uri)).getText());
  }

  dispose(): void {
    this.turn++;
    clearTimeout(this.typingPause);
    for (const listener of [...this.listeners, this.data]) listener?.dispose();
  }

  private hand(text: string): void {
    this.data?.dispose();
    const again = (): void => this.listener.onContents(withData(this.uri, text));
    this.data = watchData(this.uri, text, again);
    again();
  }

  private followsTyping(): boolean {
    const update = vscode.workspace.getConfiguration('oscilla.preview', this.uri).get<string>('update');
    return update !== 'onSave' || this.uri.scheme === 'untitled';
  }

  private showsUnsavedText(): boolean {
    return this.followsTyping() && findDocument(this.uri)?.isDirty === true;
  }

  private deliver(document: vscode.TextDocument): void {
    this.turn++;
    clearTimeout(this.typingPause);
    this.hand(document.getText());
  }

  private deliverAfterPause(document: vscode.TextDocument): void {
    clearTimeout(this.typingPause);
    this.typingPause = setTimeout(() => {
      // A change that leaves the document clean is a reload or a revert, which counts as a save.
      if (this.followsTyping() || !document.isDirty) this.deliver(document);
    }, TYPING_PAUSE_MILLISECONDS);
  }

  /** VS Code does not reload a document that no editor shows, so the document cannot be asked. */
  private readFromDisk(): Promise<void> {
    return this.deliverWhenRead(async () => {
      const { size } = await vscode.workspace.fs.stat(this.uri);
      if (size > LIMITS.characters) throw new Error(`It is larger than ${LIMITS.characters / 2 ** 20} MB.`);
      const bytes = await vscode.workspace.fs.readFile(this.uri);
      const encoding = findDocument(this.uri)?.encoding;
      return encoding
        ? vscode.workspace.decode(bytes, { encoding })
        : vscode.workspace.decode(bytes, { uri: this.uri });
    });
  }

  private async deliverWhenRead(read: () => Promise<string>): Promise<void> {
    const turn = ++this.turn;
    try {
      const text = await read();
      if (turn === this.turn) this.hand(text);
    } catch (error) {
      if (turn !== this.turn) return;
      const isGone = error instanceof vscode.FileSystemError && error.code === 'FileNotFound';
      this.listener.onUnreadable(isGone ? 'It has been deleted or moved.' : (error as Error).message);
    }
  }
}
