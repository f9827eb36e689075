import type { ToPage } from '../src/worker/page-messages';

/** The newest message of each type. */
export type PageState = { readonly [Type in ToPage['type']]?: Extract<ToPage, { type: Type }> };

export function withMessage(state: PageState, message: ToPage): PageState {
  const isOutdated = message.runNumber < (state[message.type]?.runNumber ?? 0);
  return isOutdated ? state : { ...state, [message.type]: message };
}

/** Whether the plots show an older text, and no run is about to replace them. */
export function isStale({ picture, status }: PageState): boolean {
  if (!picture || !status || picture.runNumber === status.runNumber) return false;
  return status.status.kind !== 'running' || status.status.progress !== undefined;
}
