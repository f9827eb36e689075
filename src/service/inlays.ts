import type { Source } from './source';

/** Text that an editor shows within a line, though the file does not hold it. */
export interface Inlay {
  readonly offset: number;
  readonly text: string;
}

const MOST_INLAYS = 1000;

/** The parentheses that were understood, as in (g/L) sin θ. */
export function inlays(source: Source): Inlay[] {
  const ranges = source.names().resolved?.implied.slice(0, MOST_INLAYS) ?? [];
  const distinct = new Map(ranges.map((range) => [`${range.start} ${range.end}`, range]));
  return [...distinct.values()].flatMap(({ start, end }) => [
    { offset: start, text: '(' },
    { offset: end, text: ')' },
  ]);
}
