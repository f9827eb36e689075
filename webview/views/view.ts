import type { PageState } from '../state';

/** A part of the page. It is rendered again when the theme changes, or a message of a type that it reads arrives. */
export interface View {
  readonly element: HTMLElement;
  readonly reads: readonly (keyof PageState)[];
  render(state: PageState): void;
}
