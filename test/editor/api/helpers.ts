import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';

export async function until(what, condition) {
  const deadline = Date.now() + 90_000;
  while (!condition()) {
    assert.ok(Date.now() < deadline, `Waited in vain for ${what}.`);
    await pause(25);
  }
}

export async function showFile(name, text) {
  const uri = vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
  writeFileSync(uri.fsPath, text);
  return (await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.One, preview: false })).document;
}

export async function setText(document, text) {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, new vscode.Range(0, 0, document.lineCount, 0), text);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

export const errorsIn = ({ uri }) =>
  vscode.languages.getDiagnostics(uri).filter(({ severity }) => severity === vscode.DiagnosticSeverity.Error);

export const untilErrors = (document) => until('an error', () => errorsIn(document).length > 0);
export const untilNoErrors = (document) => until('the errors to go', () => errorsIn(document).length === 0);

export const allTabs = () => vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs);

export async function closeEverything() {
  for (const document of vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await vscode.commands.executeCommand('workbench.action.closeAllEditors');
  await until('the tabs to close', () => allTabs().length === 0);
}
