import * as vscode from 'vscode';
import type { SavedPanel } from '../../worker/page-messages';
import { isOscilla } from '../documents';
import { PanelRegistry } from '../panels/registry';
import { Preview, type PreviewServices } from './panel';

const VIEW_TYPE = 'oscilla.preview';

/** The command that opens a preview, and the setting that does so unasked. */
export class PreviewManager implements vscode.Disposable {
  private readonly shownBefore = new WeakSet<vscode.TextDocument>();
  private readonly previews = new PanelRegistry<Preview, SavedPanel>({
    viewType: VIEW_TYPE,
    create: (panel, saved) =>
      typeof saved.source === 'string'
        ? new Preview(panel, vscode.Uri.parse(saved.source), this.services, saved)
        : undefined,
    onLastClosed: () => this.services.solvers.dispose(),
  });
  private readonly listeners = vscode.Disposable.from(
    this.previews,
    vscode.commands.registerCommand('oscilla.openPreviewToSide', (target: unknown) => this.open(target)),
    vscode.window.onDidChangeActiveTextEditor((editor) => this.openAutomatically(editor)),
  );

  constructor(private readonly services: PreviewServices) {
    this.openAutomatically(vscode.window.activeTextEditor);
  }

  dispose(): void {
    this.listeners.dispose();
  }

  open(target: unknown, viewColumn = vscode.ViewColumn.Beside): void {
    const active = vscode.window.activeTextEditor?.document;
    const uri = target instanceof vscode.Uri ? target : active && isOscilla(active) ? active.uri : undefined;
    if (!uri) return void vscode.window.showInformationMessage('Open an .osc file to preview it.');
    const existing = this.previews.find(uri);
    if (existing) existing.reveal();
    else this.previews.open({ source: uri.toString() }, viewColumn);
  }

  /** Only once for a document, so that a preview which the user closes stays closed. */
  private openAutomatically(editor: vscode.TextEditor | undefined): void {
    if (!editor || !isOscilla(editor.document) || this.shownBefore.has(editor.document)) return;
    const { uri } = editor.document;
    this.shownBefore.add(editor.document);
    // Tabs are asked, since a restored panel has its tab before it is handed back to us.
    const hasPreview = vscode.window.tabGroups.all
      .flatMap(({ tabs }) => tabs)
      .some(({ input }) => input instanceof vscode.TabInputWebview && input.viewType.endsWith(VIEW_TYPE));
    if (!hasPreview && vscode.workspace.getConfiguration('oscilla.preview', uri).get('openAutomatically'))
      this.open(uri);
  }
}
