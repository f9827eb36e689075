import { type Range, span, type TextEdit } from '../language/diagnostic';
import { applyEdits, replace } from '../language/edits';
import { undotted } from '../language/notation/dots';
import { positionsIn } from '../language/position';
import { plainName, scan } from '../language/syntax/lexer';
import type { NameSymbol } from '../language/syntax/tree';
import { shortened } from '../text/words';
import { meaningOf } from './meaning';
import { type Mention, mentionsIn } from './navigation';
import { findAt, Source, touches } from './source';

export interface Refused {
  /** Why, in words for the user. */
  readonly refusal: string;
}

const ENDS_IN_A_WORD = /[\p{L}\p{M}\p{Nd}_₀-₉]$/u;
const BEGINS_WITH_A_LETTER = /^[\p{L}_]/u;

/** The arguments q and q' of one function are renamed together. */
function isRenamedWith(source: Source, symbol: NameSymbol): (mention: Mention) => boolean {
  const statement = symbol.kind === 'argument' ? findAt(source.statements, symbol.range.start) : undefined;
  const stem = ({ name }: NameSymbol): string => name.replaceAll("'", '');
  return ({ symbol: other, start }) =>
    other === symbol ||
    (statement !== undefined && other.kind === 'argument' && stem(other) === stem(symbol) && touches(statement, start));
}

/** Where a name touches another factor, as in `Mq` and `2q`, the separator goes between them. */
function editsFor(
  text: string,
  places: readonly Mention[],
  name: string,
  separator: string,
  keepsDifferentials: boolean,
): TextEdit[] {
  return places.map(({ start, end, symbol }, at) => {
    const isDotted = undotted(symbol.name) !== undefined;
    const before = ENDS_IN_A_WORD.test(text.slice(Math.max(0, start - 2), start));
    const after = places[at + 1]?.start !== end && BEGINS_WITH_A_LETTER.test(text.slice(end, end + 2));
    const written = text.slice(start, end);
    // A dot is part of the name that it stands on. In dx/dt, and after a command of TeX, the spaces are given.
    const dots = /\\(d+)ot/.exec(written)?.[1].length ?? (isDotted ? 0 : undotted(plainName(written))?.order) ?? 0;
    const word = text.slice(Math.max(0, start - 20), start);
    const lead = /\\[A-Za-z]+$/.test(word)
      ? ' '
      : before && !(keepsDifferentials && /[d∂D]\d?$/.test(word))
        ? separator
        : '';
    const isSuffixed = keepsDifferentials && /^_?(d\p{L}|d*ot)/u.test(text.slice(end, end + 6));
    return replace({ start, end }, `${lead}${name}${"'".repeat(dots)}${after && !isSuffixed ? separator : ''}`);
  });
}

function whyNoName(name: string): string | undefined {
  const [token] = scan(name, 0, name.length).tokens;
  if (token?.kind === 'name' && token.end - token.start === name.length) return undefined;
  if (token?.text === name && /^[a-z]+$/.test(name)) return `${name} is a reserved word.`;
  return 'A name begins with a letter, and has only letters, digits and _.';
}

function renamable(source: Source, offset: number): Mention | Refused {
  const mention = findAt(mentionsIn(source), offset);
  if (!mention) return { refusal: 'Only a name that this file defines can be renamed.' };
  const { error } = source.names();
  if (!error) return mention;
  const { line } = positionsIn(source.text)(error.range.start);
  return { refusal: `Mend the error on line ${line} first, since it may hide a use of this name.` };
}

/** The name that `rename` would change, so that a refusal comes before a new one is typed. */
export function prepareRename(source: Source, offset: number): Range | Refused {
  const found = renamable(source, offset);
  return 'refusal' in found ? found : span(found, found);
}

/** Renames the name at the cursor, if the file then means what it meant before. */
export function rename(source: Source, offset: number, name: string): { readonly edits: TextEdit[] } | Refused {
  const found = renamable(source, offset);
  if ('refusal' in found) return found;
  const { text } = source;
  const { symbol } = found;
  const refusal = whyNoName(name);
  if (refusal) return { refusal };

  const places = mentionsIn(source).filter(isRenamedWith(source, symbol));
  const meaning = meaningOf(source);
  // Single letters read well joined. A space would part the elements of [Mq 0], where only * will do.
  for (const separator of [...([...name].length === 1 ? [''] : []), ' ', '*']) {
    for (const keepsDifferentials of [true, false]) {
      const edits = editsFor(text, places, name, separator, keepsDifferentials);
      if (meaningOf(new Source(applyEdits(text, edits))) === meaning) return { edits };
    }
  }
  const [from, to] = [symbol.name, name].map(shortened);
  if (source.symbolNamed(name)) return { refusal: `${to} is already a name in this file.` };
  return { refusal: `With ${to} in place of ${from}, the file would mean something else.` };
}
