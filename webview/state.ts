import type { FigureStyle } from '../src/language/figure';
import type { Move } from '../src/views/sliders';
import type { Extent, Tab, ViewSettings } from '../src/views/view-settings';
import type { Summary, ToPage } from '../src/worker/page-messages';

/** The newest message of each type. */
export type Received = { readonly [Type in ToPage['type']]?: Extract<ToPage, { type: Type }> };

/** A point of a diagram. */
export interface Picked {
  readonly branch: number;
  readonly point: number;
}

export interface PageState extends Received {
  /** Of the run that is kept behind the others. */
  readonly pinned: Received;
  readonly viewSettings: ViewSettings;
  readonly moves: readonly Move[];
  /** The moment at which a wave or an orbit is shown, as a share of the time in view. */
  readonly moment?: number;
  readonly picked?: Picked;
}

export const FIRST_STATE: PageState = { pinned: {}, viewSettings: { tab: 'overview' }, moves: [] };

/** What a message changes. */
export function changeFrom(state: PageState, message: ToPage): Partial<PageState> {
  if (message.isPinned) return { pinned: { ...state.pinned, [message.type]: message } };
  if (message.type === 'restore') return { viewSettings: message.viewSettings, moves: message.moves };
  if (message.runNumber < (state[message.type]?.runNumber ?? 0)) return {};
  if (message.type === 'pin') return { pin: message, pinned: {} };
  if (message.type === 'outline') {
    // A figure goes back to the file's style when that changes.
    const [before, now] = [state.outline, message].map((one) => one?.outline.figures ?? {});
    const all = Object.entries(state.viewSettings.figures ?? {});
    const kept = all.filter(([id]) => !state.outline || JSON.stringify(before[id]) === JSON.stringify(now[id]));
    if (kept.length < all.length)
      return { outline: message, viewSettings: { ...state.viewSettings, figures: Object.fromEntries(kept) } };
  }
  if (message.type !== 'summary') return { [message.type]: message };
  // A slider goes back to the file's number when that changes.
  const moves = state.moves.filter((move) =>
    message.summary.sliders.some(({ name, written }) => name === move.name && written === move.written),
  );
  return { summary: message, moves };
}

/** Whether the plots show an older text, and no run is about to replace them. */
export function isStale({ outline, status }: PageState): boolean {
  if (!outline || !status || outline.runNumber === status.runNumber) return false;
  return status.status.kind !== 'running' || status.status.progress !== undefined;
}

/** Nothing while a long run is drawn as it goes. */
export function summaryOf({ outline, summary }: PageState): Summary | undefined {
  return summary?.runNumber === outline?.runNumber ? summary?.summary : undefined;
}

export function styleOf({ viewSettings, outline }: PageState, id: string): FigureStyle {
  return viewSettings.figures?.[id] ?? outline?.outline.figures[id] ?? {};
}

/** The time in view, if that is not all of it: the reader's zoom, or else the limits of the solution's figure. */
export function windowOf(state: PageState): Extent | undefined {
  const [min, max] = styleOf(state, 'solution').x?.limits ?? [];
  return state.viewSettings.window ?? (min === undefined || max === undefined ? undefined : { min, max });
}

export function tabOf({ outline, viewSettings }: PageState): Tab {
  return outline?.outline.tabs.includes(viewSettings.tab) ? viewSettings.tab : 'overview';
}

/** The tab whose own view is in sight, which in the overview is the featured one. */
export function subjectOf(state: PageState): Tab | undefined {
  const tab = tabOf(state);
  return tab === 'overview' ? state.outline?.outline.featured : tab;
}

/** A part of the page. It is rendered again when a part of the state that it reads changes. */
export interface View {
  readonly element: HTMLElement;
  readonly reads: readonly (keyof PageState)[];
  render(state: PageState): void;
}
