import * as vscode from 'vscode';

/** How long typing must pause before the text is checked or solved. */
export const TYPING_PAUSE_MILLISECONDS = 120;

export function isOscilla(document: vscode.TextDocument): boolean {
  return document.languageId === 'oscilla';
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
