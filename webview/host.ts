import type { FromPage, SavedPanel } from '../src/worker/page-messages';

declare function acquireVsCodeApi(): {
  postMessage(message: FromPage): void;
  setState(state: SavedPanel): void;
};

export const host = acquireVsCodeApi();
