import * as vscode from 'vscode';
import type { Range, TextEdit } from '../language/diagnostic';
import type { Position } from '../language/position';

/** How long typing must pause before the text is checked or solved. */
export const TYPING_PAUSE_MILLISECONDS = 120;

/** Any scheme, so untitled and virtual documents too. */
export const OSCILLA = { language: 'oscilla' } as const satisfies vscode.DocumentFilter;

export function isOscilla(document: vscode.TextDocument): boolean {
  return document.languageId === OSCILLA.language;
}

export function isSameUri(a: vscode.Uri, b: vscode.Uri): boolean {
  return a.toString() === b.toString();
}

export function findDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => isSameUri(document.uri, uri));
}

export function fileName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf('/') + 1);
}

export function toEditorRange(document: vscode.TextDocument, { start, end }: Range): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

export function toWorkspaceEdit(document: vscode.TextDocument, edits: readonly TextEdit[]): vscode.WorkspaceEdit {
  const change = new vscode.WorkspaceEdit();
  for (const { range, text } of edits) change.replace(document.uri, toEditorRange(document, range), text);
  return change;
}

/** Where a file is after a rename of it, or of a folder above it. Nothing if it has not moved. */
export function afterRename(uri: vscode.Uri, { files }: vscode.FileRenameEvent): vscode.Uri | undefined {
  const moved = files.find(({ oldUri }) => `${uri.toString()}/`.startsWith(`${oldUri.toString()}/`));
  return moved?.newUri.with({ path: moved.newUri.path + uri.path.slice(moved.oldUri.path.length) });
}

/** Makes the edits that are worked out from a file's text, as one that one undo takes back. */
export async function editFile(
  uri: vscode.Uri,
  editsFor: (text: string) => Promise<readonly TextEdit[]>,
): Promise<void> {
  const document = await vscode.workspace.openTextDocument(uri);
  const { version } = document;
  const edits = await editsFor(document.getText());
  if (document.version !== version || !(await vscode.workspace.applyEdit(toWorkspaceEdit(document, edits)))) {
    throw new Error('The file could not be changed.');
  }
}

/** Puts the cursor at a place of a file, without covering the panel that points to it. */
export async function revealBeside(
  panel: vscode.WebviewPanel,
  uri: vscode.Uri,
  { line, column }: Position,
): Promise<void> {
  const editor = vscode.window.visibleTextEditors.find(({ document }) => isSameUri(document.uri, uri));
  const elsewhere = panel.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Beside : vscode.ViewColumn.One;
  const selection = new vscode.Range(line - 1, column - 1, line - 1, column - 1);
  await vscode.window.showTextDocument(uri, { viewColumn: editor?.viewColumn ?? elsewhere, selection });
}
