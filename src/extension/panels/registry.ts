import * as vscode from 'vscode';
import { onDidMoveFiles } from './moves';
import type { Panel } from './panel';

export interface PanelType<Own, Saved> {
  readonly viewType: string;
  /** From the state that VS Code has kept of it, or that a command makes up. Nothing if the state is of no use. */
  create(webviewPanel: vscode.WebviewPanel, saved: Partial<Saved>): Own | undefined;
  /** Its workers may then be freed. */
  onLastClosed(): void;
}

/** The panels of one type: one for each file, restored after a reload, and moved with their files. */
export class PanelRegistry<Own extends Panel<never>, Saved> implements vscode.Disposable {
  readonly panels = new Set<Own>();
  private readonly listeners: vscode.Disposable;

  constructor(private readonly type: PanelType<Own, Saved>) {
    this.listeners = vscode.Disposable.from(
      vscode.window.registerWebviewPanelSerializer(type.viewType, {
        deserializeWebviewPanel: async (webviewPanel, saved?: Partial<Saved>) => this.adopt(webviewPanel, saved ?? {}),
      }),
      onDidMoveFiles((event) => this.panels.forEach((panel) => panel.followRename(event))),
    );
  }

  /** The panels stay open, for VS Code to restore. */
  dispose(): void {
    this.listeners.dispose();
  }

  find(uri: vscode.Uri | undefined): Own | undefined {
    return [...this.panels].find((panel) => panel.shows(uri));
  }

  open(saved: Partial<Saved>, viewColumn: vscode.ViewColumn): void {
    const place = { viewColumn, preserveFocus: true };
    this.adopt(vscode.window.createWebviewPanel(this.type.viewType, 'Oscilla', place), saved);
  }

  private adopt(webviewPanel: vscode.WebviewPanel, saved: Partial<Saved>): void {
    const panel = this.type.create(webviewPanel, saved);
    if (!panel) return void webviewPanel.dispose();
    this.panels.add(panel);
    webviewPanel.onDidDispose(() => {
      this.panels.delete(panel);
      if (this.panels.size === 0) this.type.onLastClosed();
    });
  }
}
