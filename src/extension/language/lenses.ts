import * as vscode from 'vscode';
import { OSCILLA, toEditorRange } from '../documents';
import type { Ask } from './ask';

const PREVIEW: vscode.Command = {
  command: 'oscilla.openPreviewToSide',
  title: 'Preview',
  tooltip: 'Solve this problem, and show it beside the text',
};
const COMPARE: vscode.Command = {
  command: 'oscilla.compareMethods',
  title: 'Compare methods',
  tooltip: 'Run several methods on this problem',
};

export function registerLenses(ask: Ask): vscode.Disposable {
  return vscode.languages.registerCodeLensProvider(OSCILLA, {
    async provideCodeLenses(document, token) {
      const equation = await ask('firstEquation', document, token);
      if (!equation) return [];
      const range = toEditorRange(document, { start: equation.start, end: equation.start });
      const actions = (await ask('hasSearch', document, token)) ? [PREVIEW] : [PREVIEW, COMPARE];
      return actions.map((action) => new vscode.CodeLens(range, { ...action, arguments: [document.uri] }));
    },
  });
}
