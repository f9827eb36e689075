import * as vscode from 'vscode';
import type { SavedPanel } from '../../worker/page-messages';
import { isOscilla, isSameUri } from '../documents';
import { onDidMoveFiles } from '../panels/moves';
import { Preview, type PreviewServices } from './panel';

const VIEW_TYPE = 'oscilla.preview';

/** Owns the set of panels: one for each file, restored after a reload, and moved with their files. */
export class PreviewManager implements vscode.Disposable {
  private readonly previews = new Set<Preview>();
  private readonly shownBefore = new WeakSet<vscode.TextDocument>();
  private readonly listeners = vscode.Disposable.from(
    vscode.commands.registerCommand('oscilla.openPreviewToSide', (target: unknown) => this.open(target)),
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: async (panel, saved: Partial<SavedPanel> | undefined) => {
        if (typeof saved?.source === 'string') this.adopt(panel, vscode.Uri.parse(saved.source), saved);
        else panel.dispose();
      },
    }),
    onDidMoveFiles((event) => this.previews.forEach((preview) => preview.followRename(event))),
    vscode.window.onDidChangeActiveTextEditor((editor) => this.openAutomatically(editor)),
  );

  constructor(private readonly services: PreviewServices) {
    this.openAutomatically(vscode.window.activeTextEditor);
  }

  /** The panels stay open, for VS Code to restore. */
  dispose(): void {
    this.listeners.dispose();
  }

  open(target: unknown, viewColumn = vscode.ViewColumn.Beside): void {
    const active = vscode.window.activeTextEditor?.document;
    const uri = target instanceof vscode.Uri ? target : active && isOscilla(active) ? active.uri : undefined;
    if (!uri) return void vscode.window.showInformationMessage('Open an .osc file to preview it.');
    const existing = [...this.previews].find((preview) => isSameUri(preview.uri, uri));
    if (existing) return existing.reveal();
    const place = { viewColumn, preserveFocus: true };
    this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, 'Preview', place), uri);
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

  private adopt(panel: vscode.WebviewPanel, uri: vscode.Uri, saved?: Partial<SavedPanel>): void {
    const preview = new Preview(panel, uri, this.services, saved);
    this.previews.add(preview);
    panel.onDidDispose(() => {
      this.previews.delete(preview);
      if (this.previews.size === 0) this.services.solvers.dispose();
    });
  }
}
