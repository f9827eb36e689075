import type * as vscode from 'vscode';
import type { Feature } from '../../worker/language-jobs';
import type { Jobs } from '../../worker/main';
import type { InputOf } from '../../worker/messages';
import type { WorkerPool } from '../../worker/pool';
import { contentsOf } from '../data';

/** The features that evaluate the file. */
const NEED_DATA = new Set<Feature>(['hover', 'complete']);

/** Asks the language service about a document. A cancelled request has no answer. */
export type Ask = <Name extends Feature>(
  feature: Name,
  document: vscode.TextDocument,
  token: vscode.CancellationToken,
  ...rest: InputOf<Jobs[Name]>['rest']
) => Promise<ReturnType<Jobs[Name]> | undefined>;

export function asking(checker: WorkerPool<Jobs>): Ask {
  return async (feature, document, token, ...rest) => {
    const controller = new AbortController();
    const listener = token.onCancellationRequested(() => controller.abort());
    const question = {
      ...(NEED_DATA.has(feature) ? contentsOf(document) : { text: document.getText() }),
      rest,
    } as InputOf<Jobs[typeof feature]>;
    try {
      return await checker.submit(feature, question, { signal: controller.signal });
    } catch (error) {
      if (controller.signal.aborted) return undefined;
      throw error;
    } finally {
      listener.dispose();
    }
  };
}
