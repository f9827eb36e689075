import * as vscode from 'vscode';
import type { Range, TextEdit } from '../language/diagnostic';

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
