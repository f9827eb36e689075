import { availableParallelism } from 'node:os';
import * as vscode from 'vscode';
import { exportTable, type ResultTable, tableOf } from '../../analysis/compare/table';
import type { Comparison } from '../../analysis/compare/types';
import { compareMethods } from '../../worker/comparing';
import type { FromMethodsPage } from '../../worker/methods-messages';
import { editFile, fileName } from '../documents';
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
      { text: this.contents.text, overrides: { files: this.contents.files } },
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
      if (comparison) this.show({ table: this.tableOf(comparison) });
    } else if (message.type === 'saveTable' && table) {
      await this.save('comparison', EXTENSIONS[message.format], Buffer.from(`${exportTable(table, message.format)}\n`));
    } else if (message.type === 'pick') {
      const picked = await pickContestants(this.services.workers, this.contents, this.choices.methods);
      if (!picked) return;
      this.choices = { ...this.choices, ...picked };
      this.start();
    }
  }

  private tableOf(comparison: Comparison): ResultTable {
    return tableOf(comparison, this.choices.table ?? 'step', this.choices.sorting);
  }

  private present(comparison: Comparison): void {
    this.show({ comparison, table: this.tableOf(comparison), errors: [], obstacle: undefined });
  }

  private async use(method: string): Promise<void> {
    await editFile(this.uri!, async (text) => [await this.services.workers.submit('methodEdit', { text, method })]);
    vscode.window.setStatusBarMessage(`${fileName(this.uri!)} now uses ${method}`, 5000);
  }
}
