// Names that stand side by side without a space.

import { LETTERS } from '../syntax/letters';

const LONGEST_JOINED_NAME = 64;

export type IsPart = (part: string, isLast: boolean, isFirst: boolean) => boolean;

/** Every place at which a name falls into two known ones. */
export function splitsOf(name: string, isKnown: IsPart): number[] {
  const splits: number[] = [];
  for (let at = 1; at < name.length && name.length <= LONGEST_JOINED_NAME; at++) {
    if (isKnown(name.slice(0, at), false, true) && isKnown(name.slice(at), true, false)) splits.push(at);
  }
  return splits;
}

/**
 * Up to two of the ways in which a name falls into known ones. A name that repeats a part, as `mass` would, or that
 * spells a letter, as `tau` does, is more likely one that was not defined.
 */
export function readingsOf(name: string, isKnown: IsPart): string[][] {
  if (name.length > LONGEST_JOINED_NAME || LETTERS.has(name)) return [];
  const from: string[][][] = [];
  from[name.length] = [[]];
  for (let start = name.length - 1; start >= 0; start--) {
    from[start] = [];
    for (let end = name.length; end > start && from[start].length < 2; end--) {
      const part = name.slice(start, end);
      if (from[end].length === 0 || !isKnown(part, end === name.length, start === 0)) continue;
      for (const rest of from[end]) if (!rest.includes(part)) from[start].push([part, ...rest]);
    }
  }
  return from[0].slice(0, 2);
}
