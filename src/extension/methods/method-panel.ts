import type { FromMethodsPage } from '../../worker/methods-messages';
import { MethodsPanel } from './panel';
import { pickMethod } from './pickers';

/** The stability region of one method or two, or the analysis of one. */
export class MethodPanel extends MethodsPanel {
  protected title(): string {
    const method = this.findings.report?.picture.layers[0].method ?? this.choices.method;
    return `${this.kind === 'analysis' ? 'Analysis' : 'Stability'} of ${method}`;
  }

  protected followsTyping(): boolean {
    return true;
  }

  protected async compute(signal: AbortSignal): Promise<void> {
    const { method = '', followsFile = false, overlay, plane, window } = this.choices;
    const question = {
      ...this.contents,
      method,
      followsFile,
      overlay,
      plane,
      window,
      withAnalysis: this.kind === 'analysis',
    };
    const { report, errors, refusal } = await this.services.workers.submit('methodReport', question, { signal });
    if (!report) return this.show({ status: 'stopped', errors, obstacle: refusal });
    // While the file has errors, its method is the one that it named last.
    this.choices = { ...this.choices, method: report.picture.layers[0].method };
    const [before, now] = [this.findings.report?.analysis, report.analysis];
    const changed = before?.order === now?.order ? this.findings.formerOrder : before?.order;
    const formerOrder = before?.method === now?.method ? changed : undefined;
    this.show({ status: 'done', report, formerOrder, errors, obstacle: undefined });
  }

  protected async handle(message: FromMethodsPage): Promise<void> {
    if (message.type === 'pick') {
      const isOverlay = message.what === 'overlay';
      const picked = await pickMethod(
        this.services.workers,
        isOverlay ? 'Overlay a Method' : 'Choose a Method',
        this.contents,
      );
      if (!picked) return;
      const change = isOverlay ? { overlay: picked.method } : { ...picked, plane: undefined, window: undefined };
      this.choices = { ...this.choices, ...change };
    }
    this.start();
  }
}
