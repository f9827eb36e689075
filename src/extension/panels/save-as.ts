import * as vscode from 'vscode';
import { fileName } from '../documents';

/** Asks where to save, offering a name beside the source, and only then makes the contents. */
export async function saveAs(
  source: vscode.Uri,
  name: string,
  format: string,
  contents: () => Uint8Array | Thenable<Uint8Array>,
): Promise<void> {
  const folder = vscode.workspace.fs.isWritableFileSystem(source.scheme)
    ? vscode.Uri.joinPath(source, '..')
    : vscode.workspace.workspaceFolders?.[0]?.uri;
  const offered = `${fileName(source).replace(/\.osc$/, '')}-${name.replace(/[^\p{L}\d]+/gu, '-')}.${format}`;
  const target = await vscode.window.showSaveDialog({
    defaultUri: folder && vscode.Uri.joinPath(folder, offered),
    filters: { [format.toUpperCase()]: [format] },
  });
  if (!target) return;
  // Without the mark, Excel reads UTF-8 in the local code page.
  const mark = Buffer.from(format === 'csv' ? '\uFEFF' : '');
  await vscode.workspace.fs.writeFile(target, Buffer.concat([mark, await contents()]));
  vscode.window.setStatusBarMessage(`Saved ${fileName(target)}`, 5000);
}
