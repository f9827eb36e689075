import type { Factor, MethodCall, Name } from '../language/syntax/tree';
import { mentionsIn } from './navigation';
import type { Source } from './source';

/** Parts of a resolved tree that say only where and how something is written. */
const SPELLING = new Set(['start', 'end', 'written', 'isSpelledOut', 'unit', 'implied']);

/**
 * What a text means, whatever its names and spaces: its resolved tree, with a number for each name of the file.
 * Nothing if a name has no meaning.
 */
export function meaningOf(source: Source): string | undefined {
  const { resolved, symbols, error } = source.names();
  if (!resolved || error) return undefined;
  const numbers = new Map<unknown, string>(symbols.map((symbol, index) => [symbol, `${symbol.kind} ${index}`]));
  const symbolAt = new Map(mentionsIn(source).map(({ start, symbol }) => [start, symbol]));
  return JSON.stringify({ ...resolved, text: undefined }, (key, value: unknown) => {
    if (SPELLING.has(key)) return undefined;
    if (key === 'follows') return value !== undefined;
    if (typeof value !== 'object' || value === null) return value;
    if (key === 'operator' && (value as Factor['operator'])?.text === '*') return undefined;
    // A method of the file's own is named by an id, which counts as that name does.
    const called = 'idRange' in value && symbolAt.get((value as MethodCall).idRange.start);
    if (called) return { ...value, id: numbers.get(called) };
    if (value instanceof Map) return [...value];
    if (!('kind' in value) || value.kind !== 'name') return numbers.get(value) ?? value;
    const { name, primes, start, symbol = symbolAt.get(start) } = value as Name;
    return [numbers.get(symbol) ?? name, primes];
  });
}
