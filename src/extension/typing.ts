import * as vscode from 'vscode';

/** Knows the line that is being typed: from an edit within it until the cursor leaves it or the file is saved. */
export class Typing implements vscode.Disposable {
  private place?: { readonly document: vscode.TextDocument; readonly line: number };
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
    this.listeners.dispose();
  }

  private follow({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const editor = vscode.window.activeTextEditor;
    if (contentChanges.length === 0 || editor?.document !== document || document.languageId !== 'oscilla') return;
    const { line } = editor.selection.active;
    const isWithinLine = contentChanges.every(
      ({ range, text }) => range.isSingleLine && range.start.line === line && !text.includes('\n'),
    );
    this.moveTo(isWithinLine && reason === undefined ? { document, line } : undefined);
  }

  private moveTo(place: Typing['place']): void {
    const old = this.place;
    if (old?.document === place?.document && old?.line === place?.line) return;
    this.place = place;
    for (const document of new Set([old?.document, place?.document])) if (document) this.changes.fire(document);
  }
}
