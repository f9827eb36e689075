import * as vscode from 'vscode';
import { findDocument, isSameUri } from '../documents';

const uriOf = (tab: vscode.Tab | undefined): vscode.Uri | undefined =>
  tab?.input instanceof vscode.TabInputText ? tab.input.uri : undefined;

/** Saving may format the text, or change its line endings. */
const withoutSpace = (document: vscode.TextDocument): string => document.getText().replace(/\s/g, '');

/** The document in the front of an editor group of which a saved one is a copy. */
function originalOf(saved: vscode.TextDocument): vscode.Uri | undefined {
  const { activeTabGroup, all } = vscode.window.tabGroups;
  const inFront = [activeTabGroup, ...all].flatMap(({ activeTab }) => uriOf(activeTab) ?? []);
  if (inFront[0] && isSameUri(inFront[0], saved.uri)) return undefined;
  return inFront.find((uri) => {
    const document = findDocument(uri);
    return document && document !== saved && withoutSpace(document) === withoutSpace(saved);
  });
}

/**
 * Tells of a rename, of Save As, and of the first save of an untitled document. VS Code has no event for the last two.
 * It saves a copy of the text under the new name, and then puts the copy's tab in the place of the original's.
 */
export function onDidMoveFiles(listener: (event: vscode.FileRenameEvent) => void): vscode.Disposable {
  let copy: { readonly oldUri: vscode.Uri; readonly newUri: vscode.Uri } | undefined;
  return vscode.Disposable.from(
    vscode.workspace.onDidRenameFiles(listener),
    vscode.workspace.onDidSaveTextDocument((saved) => {
      const oldUri = originalOf(saved);
      if (oldUri) copy = { oldUri, newUri: saved.uri };
    }),
    vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
      const move = copy;
      const shows = (uri: vscode.Uri) => (tab: vscode.Tab) => uriOf(tab)?.toString() === uri.toString();
      const original = move && closed.find(shows(move.oldUri));
      if (!move || !original) return;
      copy = undefined;
      if (original.group.tabs.some(shows(move.newUri))) listener({ files: [move] });
    }),
  );
}
