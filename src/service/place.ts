import type { Range } from '../language/diagnostic';
import { isSymbol } from '../language/syntax/layout';
import type { Token } from '../language/syntax/lexer';
import { closes, layoutOf, opens, type Phrase } from './phrases';
import { findAt, type Source } from './source';

/** A bracket that is open at the cursor. */
export interface OpenBracket {
  /** What stands before it, if it is a parenthesis. */
  readonly callee?: Token;
  /** The number of commas so far. */
  argumentIndex: number;
  /** The tokens of the present argument that stand before the cursor's word, without those in inner brackets. */
  argument: Token[];
}

/** Where a cursor is in its statement. Its tokens after the cursor are one character out of place. */
export interface Place {
  readonly phrase: Phrase;
  /** The index of the token that is being typed. */
  readonly at: number;
  /** That token in the text. It is empty if nothing is typed yet. */
  readonly word: Range;
  /** The innermost is last. */
  readonly brackets: readonly OpenBracket[];
}

/** Nothing in a comment, a title or a figure. */
export function placeAt({ text, parsed }: Source, offset: number): Place | undefined {
  if (!parsed.complete) return undefined;
  // With a letter typed at the cursor, the rules of the language tell which statement it belongs to, and as what.
  const phrase = findAt(layoutOf(`${text.slice(0, offset)}x${text.slice(offset)}`).phrases, offset);
  const at = phrase?.tokens.findIndex(({ start, end }) => start <= offset && offset < end) ?? -1;
  if (!phrase || at < 0 || ((phrase.setting === 'title' || phrase.setting === 'figure') && at > 0)) return undefined;

  const { tokens } = phrase;
  const brackets: OpenBracket[] = [];
  tokens.slice(0, at).forEach((token, index) => {
    const innermost = brackets.at(-1);
    if (opens(token)) {
      innermost?.argument.push(token);
      brackets.push({ callee: token.text === '(' ? tokens[index - 1] : undefined, argumentIndex: 0, argument: [] });
    } else if (closes(token)) brackets.pop();
    else if (innermost && isSymbol(token, ',')) {
      innermost.argumentIndex++;
      innermost.argument = [];
    } else innermost?.argument.push(token);
  });
  return { phrase, at, word: { start: tokens[at].start, end: tokens[at].end - 1 }, brackets };
}

/** The `k` of `k=...`, if the cursor is in such an argument. */
export function argumentName({ argument }: OpenBracket): string | undefined {
  return isSymbol(argument[1], '=') ? argument[0].text.toLowerCase() : undefined;
}
