import type { Outline } from '../../src/views/outline';
import type { Band, Card, Curve } from '../charts/drawing';
import { formatNumber } from '../format';
import { type PageState, summaryOf } from '../state';

/** Some figures. Besides what they name, all read the outline, the view settings and the pinned run. */
export interface Plots {
  readonly reads: readonly (keyof PageState)[];
  cards(state: PageState, outline: Outline): Card[];
}

/** Stands in until a view's numbers arrive. */
export function awaited(name: string, heading: string): Card[] {
  return [{ name: `${name} awaited`, heading }];
}

export function isBehind({ outline }: PageState, { runNumber }: { runNumber: number }): boolean {
  return runNumber < (outline?.runNumber ?? 0);
}

/** As the pinned run is drawn. */
export function faint<Mark extends Band | Curve>(mark: Mark): Mark {
  return { ...mark, name: undefined, isFaint: true };
}

/** For a view without a time axis to veil. */
export function doubtOf(state: PageState): string | undefined {
  const until = summaryOf(state)?.run.error?.trustedUntil;
  return typeof until === 'number' ? `trusted until t = ${formatNumber(until)}` : undefined;
}

export function joined(...phrases: (string | false | undefined)[]): string {
  return phrases.filter(Boolean).join('; ');
}

/** What `figure:` calls a figure, which has this many of its name before it. */
export function figureId(name: string, before: number): string {
  return before === 0 ? name : `${name} ${before + 1}`;
}
