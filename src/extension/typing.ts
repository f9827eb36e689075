import * as vscode from 'vscode';
import { isOscilla } from './documents';

/** Who has paused this long is waiting for an answer, and no longer looking for a key. */
const REST_MILLISECONDS = 5000;

/** Knows the line that is being typed: from an edit within it until the cursor leaves it, a save, or a long pause. */
export class Typing implements vscode.Disposable {
  private place?: { readonly document: vscode.TextDocument; readonly line: number };
  private rest?: NodeJS.Timeout;
  private readonly changes = new vscode.EventEmitter<vscode.TextDocument>();
  /** Fires when typing in a document begins or ends. */
  readonly onDidChange = this.changes.event;
  private readonly listeners = vscode.Disposable.from(
    this.changes,
    vscode.workspace.onDidChangeTextDocument((event) => this.follow(event)),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections: [{ active }] }) => {
      if (textEditor.document === this.place?.document && active.line !== this.place.line) this.moveTo(undefined);
    }),
    vscode.window.onDidChangeActiveTextEditor(() => this.moveTo(undefined)),
    vscode.workspace.onWillSaveTextDocument(({ document, reason }) => {
      if (document === this.place?.document && reason === vscode.TextDocumentSaveReason.Manual) this.moveTo(undefined);
    }),
  );

  /** Counted from 0. */
  lineIn(document: vscode.TextDocument): number | undefined {
    return document === this.place?.document ? this.place.line : undefined;
  }

  dispose(): void {
    clearTimeout(this.rest);
    this.listeners.dispose();
  }

  private follow({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const editor = vscode.window.activeTextEditor;
    if (contentChanges.length === 0 || editor?.document !== document || !isOscilla(document)) return;
    const { line } = editor.selection.active;
    const isWithinLine = contentChanges.every(
      ({ range, text }) => range.isSingleLine && range.start.line === line && !text.includes('\n'),
    );
    this.moveTo(isWithinLine && reason === undefined ? { document, line } : undefined);
  }

  private moveTo(place: Typing['place']): void {
    clearTimeout(this.rest);
    if (place) this.rest = setTimeout(() => this.moveTo(undefined), REST_MILLISECONDS);
    const old = this.place;
    if (old?.document === place?.document && old?.line === place?.line) return;
    this.place = place;
    for (const document of new Set([old?.document, place?.document])) if (document) this.changes.fire(document);
  }
}
