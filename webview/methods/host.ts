import type { Choices, FromMethodsPage, MethodsPage, SavedMethodsPanel } from '../../src/worker/methods-messages';
import type { FromAnyPage } from '../../src/worker/page-messages';
import type { ExportedImage } from '../charts/export';

declare function acquireVsCodeApi(): {
  postMessage(message: FromAnyPage | FromMethodsPage): void;
  setState(state: SavedMethodsPanel): void;
};

export const host = acquireVsCodeApi();

export function choose(choices: Choices): void {
  // A choice that is taken back is `undefined`, which a message would lose.
  const cleared = Object.keys(choices).filter((name) => choices[name as keyof Choices] === undefined);
  host.postMessage({ type: 'choose', choices, cleared });
}

export function saveImage(image: ExportedImage): void {
  host.postMessage({ type: 'saveImage', ...image });
}

/** The body of one kind of panel. */
export interface Content {
  readonly actions: readonly HTMLElement[];
  readonly elements: readonly HTMLElement[];
  /** Gives the title. */
  render(page: MethodsPage): string;
  repaint(): void;
}
