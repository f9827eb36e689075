import * as vscode from 'vscode';
import type { Move } from '../../views/sliders';
import { sweepCsv } from '../../views/sweep-results';
import type { Jobs } from '../../worker/main';
import type { TableKind } from '../../worker/page-messages';
import type { WorkerPool } from '../../worker/pool';
import { fileName, toWorkspaceEdit } from '../documents';
import type { Conductor } from './conductor';

const ROWS = { usual: 2001, mostOffered: 100_001 };

/** Asks where to save, offering a name beside the source, and only then makes the contents. */
export async function saveAs(
  source: vscode.Uri,
  name: string,
  format: string,
  contents: () => Uint8Array | Thenable<Uint8Array>,
): Promise<void> {
  const folder = vscode.workspace.fs.isWritableFileSystem(source.scheme)
    ? vscode.Uri.joinPath(source, '..')
    : vscode.workspace.workspaceFolders?.[0].uri;
  const offered = `${fileName(source).replace(/\.osc$/, '')}-${name.replace(/[^\p{L}\d]+/gu, '-')}.${format}`;
  const target = await vscode.window.showSaveDialog({
    defaultUri: folder && vscode.Uri.joinPath(folder, offered),
    filters: { [format.toUpperCase()]: [format] },
  });
  if (!target) return;
  await vscode.workspace.fs.writeFile(target, await contents());
  vscode.window.setStatusBarMessage(`Saved ${fileName(target)}`, 5000);
}

async function askForRows(offered: number): Promise<number | undefined> {
  const isCount = (text: string): boolean => Number.isSafeInteger(Number(text)) && Number(text) >= 2;
  const answer = await vscode.window.showInputBox({
    title: 'Export CSV',
    prompt: 'The number of equally spaced times, both ends included.',
    value: String(offered),
    validateInput: (text) => (isCount(text) ? undefined : 'Give a whole number of at least 2.'),
  });
  return answer === undefined ? undefined : Number(answer);
}

export async function saveTable(
  source: vscode.Uri,
  kind: TableKind,
  { viewer, sweeper, wishes: { window } }: Conductor,
  solvers: WorkerPool<Jobs>,
): Promise<void> {
  if (kind === 'sweep') {
    return sweeper && saveAs(source, kind, 'csv', () => Buffer.from(`${sweepCsv(sweeper.task, sweeper.points)}\n`));
  }
  if (!viewer) return;
  const { steps, tolerance } = viewer.solved.run;
  const hasRowForEachStep = tolerance === undefined && !window && steps < ROWS.mostOffered;
  const count = kind === 'samples' ? await askForRows(hasRowForEachStep ? Math.max(2, steps + 1) : ROWS.usual) : 0;
  if (count === undefined) return;
  const options = { location: vscode.ProgressLocation.Notification, title: 'Exporting CSV', cancellable: true };
  await saveAs(source, kind, 'csv', () =>
    vscode.window.withProgress(options, (_progress, token) => {
      const controller = new AbortController();
      token.onCancellationRequested(() => controller.abort(new vscode.CancellationError()));
      return solvers.submit('table', { ...viewer.solved, count, window }, { signal: controller.signal });
    }),
  );
}

/** Puts the sliders' values into the file, as one edit that one undo takes back. */
export async function writeSliders(
  source: vscode.Uri,
  moves: readonly Move[],
  solvers: WorkerPool<Jobs>,
): Promise<void> {
  const document = await vscode.workspace.openTextDocument(source);
  const { version } = document;
  const edits = await solvers.submit('sliderEdits', { text: document.getText(), moves });
  if (edits.length === 0) throw new Error('The file has errors, or no longer has these numbers.');
  if (document.version !== version || !(await vscode.workspace.applyEdit(toWorkspaceEdit(document, edits)))) {
    throw new Error('The file could not be changed.');
  }
}
