import path from 'node:path';
import * as vscode from 'vscode';
import { dataNamesIn } from '../language/data/names';
import type { FileContents } from '../language/settings';
import { allowedPath, type DataPlace, readDataFiles } from '../worker/data-files';

const UNSAVED = 'Save this file in the folder of its data first.';

let examples: string | undefined;

/** An example opens as an untitled document, and so finds its data in this folder. */
export function lendExamples(folder: vscode.Uri): void {
  examples = folder.fsPath;
}

/** Where a document's data may lie, or why it can have none. */
function placeOf(uri: vscode.Uri): DataPlace | string {
  if (!vscode.workspace.isTrusted) return 'Data is read only in a trusted workspace.';
  if (uri.scheme === 'untitled' && examples) return { folder: examples };
  if (uri.scheme !== 'file') return UNSAVED;
  return { folder: path.dirname(uri.fsPath), workspace: vscode.workspace.getWorkspaceFolder(uri)?.uri.fsPath };
}

/** A text, with the data that it loads as that is on disk. */
export function withData(uri: vscode.Uri, text: string): FileContents {
  const files = readDataFiles(text, placeOf(uri));
  if (uri.scheme !== 'untitled' || !files || !vscode.workspace.isTrusted) return { text, files };
  return {
    text,
    files: new Map([...files].map(([name, data]) => [name, typeof data === 'string' ? data : { refusal: UNSAVED }])),
  };
}

export function contentsOf(document: vscode.TextDocument | undefined): FileContents {
  return document ? withData(document.uri, document.getText()) : { text: '' };
}

/** Tells when what a text loads may have changed. */
export function watchData(uri: vscode.Uri, text: string, onChange: () => void): vscode.Disposable {
  const [names, place] = [dataNamesIn(text), placeOf(uri)];
  if (names.length === 0) return vscode.Disposable.from();
  if (typeof place === 'string') return vscode.workspace.onDidGrantWorkspaceTrust(onChange);
  const files = new Set(
    names.flatMap((name) => allowedPath(name, place) ?? []).map((file) => vscode.Uri.file(file).fsPath),
  );
  // Whole folders, because a file's name may hold characters that a pattern would interpret.
  const watchers = [...new Set([...files].map((file) => path.dirname(file)))].map((folder) =>
    vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(vscode.Uri.file(folder), '*')),
  );
  const onDisk = ({ fsPath }: vscode.Uri): void => void (files.has(fsPath) && onChange());
  return vscode.Disposable.from(
    ...watchers.flatMap((watcher) => [
      watcher,
      watcher.onDidChange(onDisk),
      watcher.onDidCreate(onDisk),
      watcher.onDidDelete(onDisk),
    ]),
  );
}
