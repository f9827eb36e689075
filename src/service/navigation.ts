import type { Range } from '../language/diagnostic';
import type { NameSymbol } from '../language/syntax/tree';
import { isLabel, localNames } from './phrases';
import { findAt, globalsOf, type Source } from './source';

/** A place where a name of the file stands. It may be half of a joined name. */
export interface Mention extends Range {
  readonly symbol: NameSymbol;
}

/** In the order of the text. */
export function mentionsIn(source: Source): Mention[] {
  const { symbols, error } = source.names();
  const byStart = new Map<number, Mention>();
  const add = (symbol: NameSymbol, { start, end }: Range): unknown => byStart.set(start, { symbol, start, end });
  for (const symbol of symbols) {
    if (!symbol.isImplied) for (const range of [symbol.range, ...symbol.references]) add(symbol, range);
  }

  // Resolving gives up on a statement at its error. The names that it did not reach are known by their spelling.
  const globals = new Map(globalsOf(source).map((symbol) => [symbol.name, symbol]));
  for (const phrase of error ? source.layout().phrases : []) {
    const locals = localNames(phrase);
    phrase.tokens.forEach((token, at) => {
      const symbol = token.kind === 'name' && !locals.has(token.text) && globals.get(token.text);
      if (symbol && !byStart.has(token.start) && !isLabel(phrase, at)) add(symbol, token);
    });
  }
  return [...byStart.values()].sort((a, b) => a.start - b.start);
}

export interface Occurrences {
  /** The one at the cursor. */
  readonly here: Range;
  /** For an unknown, this is in its first equation. */
  readonly definition: Range;
  /** With the other two, in the order of the text. */
  readonly all: readonly Range[];
}

export function findOccurrences(source: Source, offset: number): Occurrences | undefined {
  const mentions = mentionsIn(source);
  const here = findAt(mentions, offset);
  if (!here) return undefined;
  const rangeOf = ({ start, end }: Range): Range => ({ start, end });
  const all = mentions.filter(({ symbol }) => symbol === here.symbol).map(rangeOf);
  return { here: rangeOf(here), definition: rangeOf(here.symbol.range), all };
}
