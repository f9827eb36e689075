import * as vscode from 'vscode';
import { lendExamples } from './data';
import { GALLERY } from './gallery-contents';
import type { PreviewManager } from './preview/manager';

interface Item extends vscode.QuickPickItem {
  /** Absent from a heading. */
  readonly example?: { readonly name: string; readonly text: string };
}

async function itemsIn(folder: vscode.Uri): Promise<Item[]> {
  const itemOf = async ([name, description]: [string, string]): Promise<Item> => {
    const text = new TextDecoder().decode(
      await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, `${name}.osc`)),
    );
    return { label: /^title: (.*)/m.exec(text)?.[1] ?? name, description, example: { name, text } };
  };
  return Promise.all(
    GALLERY.flatMap(({ heading, examples }) => [
      { label: heading, kind: vscode.QuickPickItemKind.Separator },
      ...Object.entries(examples).map(itemOf),
    ]),
  );
}

/** A link can name its example. Otherwise the user is asked. */
async function newFromExample(folder: vscode.Uri, previews: PreviewManager, name: unknown): Promise<void> {
  const items = await itemsIn(folder);
  const chosen =
    items.find(({ example }) => example && example.name === name) ??
    (await vscode.window.showQuickPick(items, {
      placeHolder: 'Choose an example, or type a topic or an author',
      matchOnDescription: true,
      // The page of the walkthrough takes the focus back when the palette closes.
      ignoreFocusOut: true,
    }));
  if (chosen?.example) await openUntitled(previews, chosen.example.text);
}

async function openUntitled(previews: PreviewManager, content: string): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ language: 'oscilla', content });
  // Always the first two columns, or trying one example after another would split the window ever further.
  await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
  previews.open(document.uri, vscode.ViewColumn.Two);
}

export function registerGallery(context: vscode.ExtensionContext, previews: PreviewManager): vscode.Disposable {
  const folder = vscode.Uri.joinPath(context.extensionUri, 'examples');
  lendExamples(folder);
  return vscode.Disposable.from(
    vscode.commands.registerCommand('oscilla.newFromExample', (name: unknown) =>
      newFromExample(folder, previews, name),
    ),
    vscode.commands.registerCommand('oscilla.newFile', () => openUntitled(previews, '')),
  );
}
