import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { Diagnostic, Severity } from '../language/diagnostic';
import type { Jobs } from '../worker/main';
import type { WorkerPool } from '../worker/pool';
import { findDocument, isOscilla, TYPING_PAUSE_MILLISECONDS } from './documents';

const SEVERITIES: Record<Severity, vscode.DiagnosticSeverity> = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
  hint: vscode.DiagnosticSeverity.Hint,
};

function toEditor(diagnostics: readonly Diagnostic[], document: vscode.TextDocument): vscode.Diagnostic[] {
  return diagnostics.map(({ severity, code, message, range }) => {
    const place = new vscode.Range(document.positionAt(range.start), document.positionAt(range.end));
    return Object.assign(new vscode.Diagnostic(place, message, SEVERITIES[severity]), { code, source: 'oscilla' });
  });
}

/** Underlines what checking finds in every open file, and what a run finds until the next edit. */
export class Underlines implements vscode.Disposable {
  private readonly fromChecks = vscode.languages.createDiagnosticCollection('oscilla');
  private readonly fromRuns = vscode.languages.createDiagnosticCollection('oscilla-run');
  private readonly pending = new Map<vscode.TextDocument, AbortController>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument((document) => this.check(document, 0)),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) void this.check(document, TYPING_PAUSE_MILLISECONDS);
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      this.forget(document);
      this.fromChecks.delete(document.uri);
    }),
  );

  constructor(
    private readonly checker: WorkerPool<Jobs>,
    private readonly log: vscode.LogOutputChannel,
  ) {
    for (const document of vscode.workspace.textDocuments) void this.check(document, 0);
  }

  /** Does nothing if the document no longer holds the text that ran. */
  showRun(uri: vscode.Uri, text: string, diagnostics: readonly Diagnostic[]): void {
    const document = findDocument(uri);
    if (document?.getText() === text) this.fromRuns.set(uri, toEditor(diagnostics, document));
  }

  dispose(): void {
    for (const check of this.pending.values()) check.abort();
    vscode.Disposable.from(this.listeners, this.fromChecks, this.fromRuns).dispose();
  }

  private forget(document: vscode.TextDocument): void {
    this.pending.get(document)?.abort();
    this.pending.delete(document);
    this.fromRuns.delete(document.uri);
  }

  private async check(document: vscode.TextDocument, delay: number): Promise<void> {
    if (!isOscilla(document)) return;
    this.forget(document);
    const controller = new AbortController();
    const { signal } = controller;
    this.pending.set(document, controller);
    try {
      await pause(delay, undefined, { signal });
      const diagnostics = await this.checker.submit('check', { text: document.getText() }, { signal });
      this.fromChecks.set(document.uri, toEditor(diagnostics, document));
    } catch (error) {
      if (signal.aborted) return;
      this.log.error(`Checking ${document.uri.toString()} failed.`, error);
      const message = `Oscilla could not check this file. ${String(error)}`;
      const failure: Diagnostic = { severity: 'error', code: 'internal', message, range: { start: 0, end: 0 } };
      this.fromChecks.set(document.uri, toEditor([failure], document));
    }
  }
}
