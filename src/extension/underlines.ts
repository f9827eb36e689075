import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import { type Diagnostic, failure, NOWHERE, type Severity } from '../language/diagnostic';
import type { Jobs } from '../worker/main';
import type { WorkerPool } from '../worker/pool';
import { contentsOf, watchData } from './data';
import { findDocument, isOscilla, toEditorRange, TYPING_PAUSE_MILLISECONDS } from './documents';
import type { Typing } from './typing';

const SEVERITIES: Record<Severity, vscode.DiagnosticSeverity> = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
  hint: vscode.DiagnosticSeverity.Hint,
};

export function toEditorDiagnostic(document: vscode.TextDocument, diagnostic: Diagnostic): vscode.Diagnostic {
  const { severity, code, message, range } = diagnostic;
  const shown = new vscode.Diagnostic(toEditorRange(document, range), message, SEVERITIES[severity]);
  return Object.assign(shown, { code, source: 'oscilla' });
}

function show(
  collection: vscode.DiagnosticCollection,
  document: vscode.TextDocument,
  diagnostics: readonly Diagnostic[],
): void {
  collection.set(
    document.uri,
    diagnostics.map((diagnostic) => toEditorDiagnostic(document, diagnostic)),
  );
}

/** What is found in one version of a document. */
interface Findings {
  readonly controller: AbortController;
  readonly byCheck: Promise<readonly Diagnostic[]>;
  byRun: readonly Diagnostic[];
}

/** Underlines what checking finds in every open file, and what a run finds until the next edit. */
export class Underlines implements vscode.Disposable {
  private readonly fromChecks = vscode.languages.createDiagnosticCollection('oscilla');
  private readonly fromRuns = vscode.languages.createDiagnosticCollection('oscilla-run');
  private readonly findings = new Map<vscode.TextDocument, Findings>();
  /** What was last underlined. */
  private readonly shown = new WeakMap<vscode.TextDocument, readonly Diagnostic[]>();
  private readonly typingListener: vscode.Disposable;
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument((document) => this.check(document, 0)),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) this.check(document, TYPING_PAUSE_MILLISECONDS);
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      this.forget(document);
      this.fromChecks.delete(document.uri);
    }),
  );

  constructor(
    private readonly checker: WorkerPool<Jobs>,
    private readonly typing: Typing,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.typingListener = typing.onDidChange((document) => void this.showChecked(document));
    for (const document of vscode.workspace.textDocuments) this.check(document, 0);
  }

  /** Does nothing if the document no longer holds the text that ran. */
  showRun(uri: vscode.Uri, text: string, diagnostics: readonly Diagnostic[]): void {
    const document = findDocument(uri);
    if (document?.getText() !== text) return;
    show(this.fromRuns, document, diagnostics);
    const findings = this.findings.get(document);
    if (findings) findings.byRun = diagnostics;
  }

  /** Waits for the check of the present text. Gives nothing if an edit comes first, so no range is out of date. */
  async foundIn(document: vscode.TextDocument): Promise<readonly Diagnostic[]> {
    const findings = this.findings.get(document);
    const byCheck = (await findings?.byCheck) ?? [];
    return findings && !findings.controller.signal.aborted ? [...byCheck, ...findings.byRun] : [];
  }

  dispose(): void {
    for (const { controller } of this.findings.values()) controller.abort();
    vscode.Disposable.from(this.listeners, this.typingListener, this.fromChecks, this.fromRuns).dispose();
  }

  private forget(document: vscode.TextDocument): void {
    this.findings.get(document)?.controller.abort();
    this.findings.delete(document);
    this.fromRuns.delete(document.uri);
  }

  private check(document: vscode.TextDocument, delay: number): void {
    if (!isOscilla(document)) return;
    this.forget(document);
    const controller = new AbortController();
    const data = watchData(document.uri, document.getText(), () => this.check(document, TYPING_PAUSE_MILLISECONDS));
    controller.signal.addEventListener('abort', () => data.dispose());
    const byCheck = this.diagnose(document, delay, controller.signal);
    this.findings.set(document, { controller, byCheck, byRun: [] });
    void this.showChecked(document);
  }

  /** While a line is typed, what is mended goes at once, and nothing new comes: a half-written line breaks others too. */
  private async showChecked(document: vscode.TextDocument): Promise<void> {
    const findings = this.findings.get(document);
    const found = await findings?.byCheck;
    if (!found || findings?.controller.signal.aborted) return;
    const line = this.typing.lineIn(document);
    const isOld = ({ message, range }: Diagnostic): boolean =>
      document.positionAt(range.start).line !== line &&
      (this.shown.get(document) ?? []).some((old) => old.message === message);
    const due = line === undefined ? found : found.filter(isOld);
    this.shown.set(document, due);
    show(this.fromChecks, document, due);
  }

  private async diagnose(
    document: vscode.TextDocument,
    delay: number,
    signal: AbortSignal,
  ): Promise<readonly Diagnostic[]> {
    try {
      await pause(delay, undefined, { signal });
      return await this.checker.submit('check', contentsOf(document), { signal });
    } catch (error) {
      if (signal.aborted) return [];
      this.log.error(`Checking ${document.uri.toString()} failed.`, error);
      const message = `Oscilla could not check this file. ${String(error)}`;
      return [failure('internal', NOWHERE, message)];
    }
  }
}
