import * as vscode from 'vscode';
import type { Choices, PanelKind, SavedMethodsPanel } from '../../worker/methods-messages';
import { WorkerPool } from '../../worker/pool';
import { contentsOf } from '../data';
import { isOscilla, isSameUri } from '../documents';
import { onDidMoveFiles } from '../panels/moves';
import { ComparePanel, LANES } from './compare-panel';
import { MethodPanel } from './method-panel';
import type { MethodsPanel, MethodsServices } from './panel';
import { pickContestants, pickMethod } from './pickers';

const KINDS: readonly PanelKind[] = ['compare', 'stability', 'analysis'];

/** The commands that compare and analyse methods, and their panels: one of each kind for a file. */
export class MethodsManager implements vscode.Disposable {
  private readonly panels = new Set<MethodsPanel>();
  private readonly services: MethodsServices;
  private readonly listeners = vscode.Disposable.from(
    vscode.commands.registerCommand('oscilla.compareMethods', (target: unknown) => this.compare(target)),
    vscode.commands.registerCommand('oscilla.showStabilityRegion', (target: unknown) =>
      this.study('stability', target),
    ),
    vscode.commands.registerCommand('oscilla.analyzeMethod', (target: unknown) => this.study('analysis', target)),
    ...KINDS.map((kind) =>
      vscode.window.registerWebviewPanelSerializer(`oscilla.${kind}`, {
        deserializeWebviewPanel: async (panel, saved: Partial<SavedMethodsPanel> | undefined) => {
          if (!saved?.choices || (kind === 'compare' && !saved.source)) return void panel.dispose();
          this.adopt(kind, panel).open(saved.source ? vscode.Uri.parse(saved.source) : undefined, saved.choices);
        },
      }),
    ),
    onDidMoveFiles((event) => this.panels.forEach((panel) => panel.followRename(event))),
  );

  constructor(extensionUri: vscode.Uri, script: string, log: vscode.LogOutputChannel) {
    // Beside the lanes of a comparison, one worker is left for a stability region.
    this.services = { extensionUri, log, workers: new WorkerPool(script, { size: LANES + 1 }) };
  }

  /** The panels stay open, for VS Code to restore. */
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
    const isSame = (other: MethodsPanel): boolean =>
      other.kind === kind && (other.uri && uri ? isSameUri(other.uri, uri) : other.uri === uri);
    const existing = [...this.panels].find(isSame);
    existing?.panel.reveal(undefined, true);
    const place = {
      viewColumn: vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active,
      preserveFocus: true,
    };
    (existing ?? this.adopt(kind, vscode.window.createWebviewPanel(`oscilla.${kind}`, 'Oscilla', place))).open(
      uri,
      choices,
    );
  }

  private adopt(kind: PanelKind, webviewPanel: vscode.WebviewPanel): MethodsPanel {
    const panel = new (kind === 'compare' ? ComparePanel : MethodPanel)(kind, webviewPanel, this.services);
    this.panels.add(panel);
    webviewPanel.onDidDispose(() => {
      this.panels.delete(panel);
      if (this.panels.size === 0) this.services.workers.dispose();
    });
    return panel;
  }
}
