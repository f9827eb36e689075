import * as vscode from 'vscode';
import type { Jobs } from '../../worker/main';
import type { WorkerPool } from '../../worker/pool';
import type { Underlines } from '../underlines';

export function registerLanguageFeatures(_checker: WorkerPool<Jobs>, _underlines: Underlines): vscode.Disposable {
  return vscode.Disposable.from();
}
