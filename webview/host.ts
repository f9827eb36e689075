import type { FromAnyPage, FromPreview, SavedPanel } from '../src/worker/page-messages';

declare function acquireVsCodeApi(): {
  postMessage(message: FromAnyPage | FromPreview): void;
  setState(state: SavedPanel): void;
};

export const host = acquireVsCodeApi();
