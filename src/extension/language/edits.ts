import * as vscode from 'vscode';
import { OSCILLA, toEditorRange, toWorkspaceEdit } from '../documents';
import { toEditorDiagnostic, type Underlines } from '../underlines';
import type { Ask } from './ask';

export function registerQuickFixes(underlines: Underlines): vscode.Disposable {
  const provider: vscode.CodeActionProvider = {
    async provideCodeActions(document, selection) {
      const found = await underlines.foundIn(document);
      const selected = found.filter(({ range }) => toEditorRange(document, range).intersection(selection));
      return selected.flatMap((diagnostic) =>
        (diagnostic.fixes ?? []).map(({ title, edits }, _, all) =>
          Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), {
            edit: toWorkspaceEdit(document, edits),
            diagnostics: [toEditorDiagnostic(document, diagnostic)],
            // Of several readings, only the author knows which is meant.
            isPreferred: all.length === 1,
          }),
        ),
      );
    },
  };
  const providedCodeActionKinds = [vscode.CodeActionKind.QuickFix];
  return vscode.languages.registerCodeActionsProvider(OSCILLA, provider, { providedCodeActionKinds });
}

/** VS Code shows the message of what is thrown here. */
export function registerRename(ask: Ask): vscode.Disposable {
  return vscode.languages.registerRenameProvider(OSCILLA, {
    async prepareRename(document, position, token) {
      const found = await ask('prepareRename', document, token, document.offsetAt(position));
      if (found && 'refusal' in found) throw new Error(found.refusal);
      return found && toEditorRange(document, found);
    },
    async provideRenameEdits(document, position, name, token) {
      const found = await ask('rename', document, token, document.offsetAt(position), name.trim());
      if (found && 'refusal' in found) throw new Error(found.refusal);
      return found && toWorkspaceEdit(document, found.edits);
    },
  });
}

export function registerFormatter(ask: Ask): vscode.Disposable {
  return vscode.languages.registerDocumentFormattingEditProvider(OSCILLA, {
    async provideDocumentFormattingEdits(document, { tabSize }, token) {
      const text = document.getText();
      const formatted = await ask('format', document, token, tabSize);
      if (formatted === undefined || formatted === text) return [];
      // VS Code cuts this down to what differs, so the cursor stays where it is.
      return [vscode.TextEdit.replace(toEditorRange(document, { start: 0, end: text.length }), formatted)];
    },
  });
}
