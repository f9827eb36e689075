import * as vscode from 'vscode';
import type { Completion, CompletionKind } from '../../service/service';
import { OSCILLA, toEditorRange } from '../documents';
import type { Ask } from './ask';

const Kind = vscode.CompletionItemKind;

const KINDS: Record<CompletionKind, vscode.CompletionItemKind> = {
  parameter: Kind.Constant,
  definition: Kind.Variable,
  function: Kind.Function,
  unknown: Kind.Field,
  index: Kind.Variable,
  argument: Kind.Variable,
  constant: Kind.Constant,
  keyword: Kind.Keyword,
  setting: Kind.Property,
  method: Kind.Method,
  option: Kind.Property,
  value: Kind.EnumMember,
};

const NEXT: Record<NonNullable<Completion['next']>, vscode.Command> = {
  completions: { title: 'Suggest', command: 'editor.action.triggerSuggest' },
  signature: { title: 'Show the parameters', command: 'editor.action.triggerParameterHints' },
};

function markdown(text: string | undefined): vscode.MarkdownString | undefined {
  return text ? new vscode.MarkdownString(text) : undefined;
}

function toItem(completion: Completion, rank: number): vscode.CompletionItem {
  const { label, kind, note, snippet, next } = completion;
  return Object.assign(new vscode.CompletionItem({ label, description: note }, KINDS[kind]), {
    documentation: markdown(completion.markdown),
    insertText: snippet && new vscode.SnippetString(snippet),
    command: next && NEXT[next],
    sortText: String(rank).padStart(7, '0'),
  });
}

export function registerCompletion(ask: Ask): vscode.Disposable {
  const provider: vscode.CompletionItemProvider = {
    async provideCompletionItems(document, position, token, { triggerKind }) {
      const offset = document.offsetAt(position);
      const found = await ask('complete', document, token, offset);
      if (!found || (triggerKind === vscode.CompletionTriggerKind.TriggerCharacter && !found.isMenu)) return undefined;
      // The user may have typed on, so the word is placed by the position that was asked about.
      const [start, end] = [found.range.start, found.range.end].map((at) => position.translate(0, at - offset));
      const range = { inserting: new vscode.Range(start, position), replacing: new vscode.Range(start, end) };
      return found.items.map((completion, rank) => Object.assign(toItem(completion, rank), { range }));
    },
  };
  return vscode.languages.registerCompletionItemProvider(OSCILLA, provider, ' ', '(', '=');
}

export function registerSignatureHelp(ask: Ask): vscode.Disposable {
  const provider: vscode.SignatureHelpProvider = {
    async provideSignatureHelp(document, position, token) {
      const found = await ask('signatureHelp', document, token, document.offsetAt(position));
      if (!found) return undefined;
      const signature = new vscode.SignatureInformation(found.label, markdown(found.markdown));
      signature.parameters = found.parameters.map(
        (parameter) => new vscode.ParameterInformation([parameter.start, parameter.end], markdown(parameter.markdown)),
      );
      return { signatures: [signature], activeSignature: 0, activeParameter: found.active };
    },
  };
  return vscode.languages.registerSignatureHelpProvider(OSCILLA, provider, '(', ',');
}

export function registerHover(ask: Ask): vscode.Disposable {
  return vscode.languages.registerHoverProvider(OSCILLA, {
    async provideHover(document, position, token) {
      const found = await ask('hover', document, token, document.offsetAt(position));
      const contents = found?.sections.map((section) => new vscode.MarkdownString(section));
      return found && contents && new vscode.Hover(contents, toEditorRange(document, found.range));
    },
  });
}

export function registerInlays(ask: Ask): vscode.Disposable {
  return vscode.languages.registerInlayHintsProvider(OSCILLA, {
    async provideInlayHints(document, _range, token) {
      const found = await ask('inlays', document, token);
      const tooltip = 'This is how the formula is read.';
      return found?.map(({ offset, text }) =>
        Object.assign(new vscode.InlayHint(document.positionAt(offset), text), { tooltip }),
      );
    },
  });
}
