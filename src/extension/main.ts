import { availableParallelism } from 'node:os';
import * as vscode from 'vscode';
import type { Jobs } from '../worker/main';
import { WorkerPool } from '../worker/pool';
import { registerGallery } from './gallery';
import { registerLanguageFeatures } from './language/features';
import { MethodsManager } from './methods/manager';
import { PreviewManager } from './preview/manager';
import { Typing } from './typing';
import { Underlines } from './underlines';

export function activate(context: vscode.ExtensionContext): void {
  const script = context.asAbsolutePath('dist/worker.js');
  // Questions about the text have a worker of their own, so that no run keeps them waiting.
  const checker = new WorkerPool<Jobs>(script, { size: 1 });
  // Even on few cores, one file's long run must not hold up another's preview.
  const solvers = new WorkerPool<Jobs>(script, { size: Math.max(4, availableParallelism()) });
  const log = vscode.window.createOutputChannel('Oscilla', { log: true });
  const typing = new Typing();
  const underlines = new Underlines(checker, typing, log);
  const previews = new PreviewManager({ extensionUri: context.extensionUri, solvers, underlines, typing, log });
  context.subscriptions.push(
    previews,
    new MethodsManager(context.extensionUri, script, log),
    registerGallery(context, previews),
    underlines,
    typing,
    registerLanguageFeatures(checker, underlines),
    checker,
    solvers,
    log,
  );
}
