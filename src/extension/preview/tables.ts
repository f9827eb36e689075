import * as vscode from 'vscode';
import { diagramCsv } from '../../views/diagram-table';
import { sweepCsv } from '../../views/sweep-results';
import type { Jobs } from '../../worker/main';
import type { TableKind } from '../../worker/page-messages';
import type { WorkerPool } from '../../worker/pool';
import { saveAs } from '../panels/save-as';
import type { RunScheduler } from './run-scheduler';

const ROWS = { usual: 2001, mostOffered: 100_001 };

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
  { viewer, sweeper, diagram, viewSettings: { window } }: RunScheduler,
  solvers: WorkerPool<Jobs>,
): Promise<void> {
  if (kind === 'sweep') {
    return sweeper && saveAs(source, kind, 'csv', () => Buffer.from(`${sweepCsv(sweeper.task, sweeper.points)}\n`));
  }
  if (kind === 'branches') {
    const choices = ['A row for each point of a branch', 'Also the states along each orbit'];
    const hasOrbits = diagram?.branches.some((branch) => branch.kind === 'periodic');
    const choice = hasOrbits ? await vscode.window.showQuickPick(choices, { title: 'Export CSV' }) : choices[0];
    if (!diagram || !choice) return;
    return saveAs(source, kind, 'csv', () => Buffer.from(`${diagramCsv(diagram, 't', choice === choices[1])}\n`));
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
