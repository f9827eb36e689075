import { availableParallelism } from 'node:os';
import * as vscode from 'vscode';
import { exportTable, tableOf } from '../../analysis/compare/table';
import type { Comparison } from '../../analysis/compare/types';
import { compareMethods } from '../../worker/comparing';
import type { FromMethodsPage } from '../../worker/methods-messages';
import { fileName, toWorkspaceEdit } from '../documents';
import { MethodsPanel } from './panel';
import { pickContestants } from './pickers';

/** Half the cores, so that the runs hardly disturb each other's times. */
export const LANES = Math.max(1, Math.floor(availableParallelism() / 2));
const EXTENSIONS = { csv: 'csv', markdown: 'md', latex: 'tex' };

export class ComparePanel extends MethodsPanel {
  protected title(): string {
    return `Compare ${fileName(this.uri!)}`;
  }

  protected followsTyping(): boolean {
    return false;
  }

  protected async compute(signal: AbortSignal): Promise<void> {
    const outcome = await compareMethods(
      this.services.workers,
      { text: this.text },
      { methods: this.choices.methods, lanes: LANES, signal, onChange: (comparison) => this.present(comparison) },
    );
    if ('errors' in outcome) return this.show({ status: 'stopped', errors: outcome.errors, obstacle: undefined });
    this.present(outcome);
    this.show({ status: 'done' });
  }

  protected async handle(message: FromMethodsPage): Promise<void> {
    const { comparison, table } = this.findings;
    if (message.type === 'use') return this.use(message.method);
    if (message.type === 'choose') {
      if (comparison) this.show({ table: tableOf(comparison, this.choices.table ?? 'step', this.choices.sorting) });
    } else if (message.type === 'saveTable' && table) {
      await this.save('comparison', EXTENSIONS[message.format], Buffer.from(`${exportTable(table, message.format)}\n`));
    } else if (message.type === 'pick') {
      const picked = await pickContestants(this.services.workers, this.text, this.choices.methods);
      if (!picked) return;
      this.choices = { ...this.choices, ...picked };
      this.start();
    }
  }

  private present(comparison: Comparison): void {
    const table = tableOf(comparison, this.choices.table ?? 'step', this.choices.sorting);
    this.show({ comparison, table, errors: [], obstacle: undefined });
  }

  /** One edit, which one undo takes back. */
  private async use(method: string): Promise<void> {
    const document = await vscode.workspace.openTextDocument(this.uri!);
    const { version } = document;
    const edit = await this.services.workers.submit('methodEdit', { text: document.getText(), method });
    if (document.version !== version || !(await vscode.workspace.applyEdit(toWorkspaceEdit(document, [edit])))) {
      throw new Error('The file could not be changed.');
    }
    vscode.window.setStatusBarMessage(`${fileName(document.uri)} now uses ${method}`, 5000);
  }
}
