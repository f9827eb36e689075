import * as vscode from 'vscode';
import type { Choices, PanelKind, SavedMethodsPanel } from '../../worker/methods-messages';
import { WorkerPool } from '../../worker/pool';
import { contentsOf } from '../data';
import { isOscilla } from '../documents';
import { PanelRegistry } from '../panels/registry';
import { ComparePanel, LANES } from './compare-panel';
import { MethodPanel } from './method-panel';
import type { MethodsPanel, MethodsServices } from './panel';
import { pickContestants, pickMethod } from './pickers';

type Registry = PanelRegistry<MethodsPanel, SavedMethodsPanel>;

/** The commands that compare and analyse methods. */
export class MethodsManager implements vscode.Disposable {
  private readonly registries: Record<PanelKind, Registry> = {
    compare: this.registryOf('compare'),
    stability: this.registryOf('stability'),
    analysis: this.registryOf('analysis'),
  };
  private readonly services: MethodsServices;
  private readonly listeners = vscode.Disposable.from(
    vscode.commands.registerCommand('oscilla.compareMethods', (target: unknown) => this.compare(target)),
    vscode.commands.registerCommand('oscilla.showStabilityRegion', (target: unknown) =>
      this.study('stability', target),
    ),
    vscode.commands.registerCommand('oscilla.analyzeMethod', (target: unknown) => this.study('analysis', target)),
    ...Object.values(this.registries),
  );

  constructor(extensionUri: vscode.Uri, script: string, log: vscode.LogOutputChannel) {
    // Beside the lanes of a comparison, one worker is left for a stability region.
    this.services = { extensionUri, log, workers: new WorkerPool(script, { size: LANES + 1 }) };
  }

  dispose(): void {
    this.listeners.dispose();
    this.services.workers.dispose();
  }

  /** The file that was named, or is being edited, or is in sight beside a panel that has the focus. */
  private async documentFor(target: unknown): Promise<vscode.TextDocument | undefined> {
    if (target instanceof vscode.Uri) return vscode.workspace.openTextDocument(target);
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    return (activeTextEditor ? [activeTextEditor] : visibleTextEditors).map(({ document }) => document).find(isOscilla);
  }

  private async compare(target: unknown): Promise<void> {
    const document = await this.documentFor(target);
    if (!document) return void vscode.window.showInformationMessage('Open an .osc file to compare methods on it.');
    const choices = await pickContestants(this.services.workers, contentsOf(document));
    if (choices) this.show('compare', document.uri, choices);
  }

  private async study(kind: PanelKind, target: unknown): Promise<void> {
    const document = await this.documentFor(target);
    const editor = vscode.window.activeTextEditor;
    const offset = editor && editor.document === document ? document.offsetAt(editor.selection.active) : undefined;
    const title = kind === 'analysis' ? 'Analyze Method' : 'Show Stability Region';
    const choices = await pickMethod(this.services.workers, title, contentsOf(document), offset);
    if (choices) this.show(kind, document?.uri, choices);
  }

  private show(kind: PanelKind, uri: vscode.Uri | undefined, choices: Choices): void {
    const existing = this.registries[kind].find(uri);
    const column = vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
    if (!existing) return this.registries[kind].open({ source: uri?.toString(), choices }, column);
    existing.reveal();
    existing.open(uri, choices);
  }

  private registryOf(kind: PanelKind): Registry {
    return new PanelRegistry({
      viewType: `oscilla.${kind}`,
      create: (webviewPanel, { source, choices }) => {
        if (!choices || (kind === 'compare' && !source)) return undefined;
        const panel = new (kind === 'compare' ? ComparePanel : MethodPanel)(kind, webviewPanel, this.services);
        panel.open(source ? vscode.Uri.parse(source) : undefined, choices);
        return panel;
      },
      onLastClosed: () => {
        if (Object.values(this.registries).every(({ panels }) => panels.size === 0)) this.services.workers.dispose();
      },
    });
  }
}
