import * as vscode from 'vscode';
import type { Jobs } from '../../worker/main';
import type { WorkerPool } from '../../worker/pool';
import type { Underlines } from '../underlines';
import { asking } from './ask';
import { registerFormatter, registerQuickFixes, registerRename } from './edits';
import { registerCompletion, registerHover, registerInlays, registerSignatureHelp } from './hints';
import { registerLenses } from './lenses';
import { registerNavigation, registerOutline } from './navigation';

/** The providers only translate. The answers come from a worker, so no file holds up the extension host. */
export function registerLanguageFeatures(checker: WorkerPool<Jobs>, underlines: Underlines): vscode.Disposable {
  const ask = asking(checker);
  const features = [
    registerCompletion,
    registerSignatureHelp,
    registerHover,
    registerInlays,
    registerNavigation,
    registerOutline,
    registerRename,
    registerFormatter,
    registerLenses,
  ];
  return vscode.Disposable.from(registerQuickFixes(underlines), ...features.map((register) => register(ask)));
}
