import * as vscode from 'vscode';
import type { Range } from '../../language/diagnostic';
import type { OutlineKind } from '../../service/service';
import { OSCILLA, toEditorRange } from '../documents';
import type { Ask } from './ask';

const KINDS: Record<OutlineKind, vscode.SymbolKind> = {
  parameter: vscode.SymbolKind.Constant,
  definition: vscode.SymbolKind.Variable,
  function: vscode.SymbolKind.Function,
  equation: vscode.SymbolKind.Operator,
  initial: vscode.SymbolKind.Field,
  setting: vscode.SymbolKind.Property,
};

function locationOf(document: vscode.TextDocument, range: Range): vscode.Location {
  return new vscode.Location(document.uri, toEditorRange(document, range));
}

export function registerNavigation(ask: Ask): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.languages.registerDefinitionProvider(OSCILLA, {
      async provideDefinition(document, position, token) {
        const found = await ask('findOccurrences', document, token, document.offsetAt(position));
        if (!found) return undefined;
        const [originSelectionRange, targetRange] = [found.here, found.definition].map((range) =>
          toEditorRange(document, range),
        );
        return [{ originSelectionRange, targetUri: document.uri, targetRange }];
      },
    }),
    vscode.languages.registerReferenceProvider(OSCILLA, {
      async provideReferences(document, position, { includeDeclaration }, token) {
        const found = await ask('findOccurrences', document, token, document.offsetAt(position));
        const wanted = found?.all.filter(({ start }) => includeDeclaration || start !== found.definition.start);
        return wanted?.map((range) => locationOf(document, range));
      },
    }),
    vscode.languages.registerDocumentHighlightProvider(OSCILLA, {
      async provideDocumentHighlights(document, position, token) {
        const found = await ask('findOccurrences', document, token, document.offsetAt(position));
        const { Read, Write } = vscode.DocumentHighlightKind;
        return found?.all.map((range) => ({
          range: toEditorRange(document, range),
          kind: range.start === found.definition.start ? Write : Read,
        }));
      },
    }),
  );
}

export function registerOutline(ask: Ask): vscode.Disposable {
  return vscode.languages.registerDocumentSymbolProvider(OSCILLA, {
    async provideDocumentSymbols(document, token) {
      const entries = await ask('outline', document, token);
      return entries?.map(({ name, detail, kind, range, nameRange }) => {
        const [whole, head] = [range, nameRange].map((part) => toEditorRange(document, part));
        return new vscode.DocumentSymbol(name, detail, KINDS[kind], whole, head);
      });
    },
  });
}
