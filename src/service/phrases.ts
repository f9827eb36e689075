import { type Range, span } from '../language/diagnostic';
import { describeBrackets, endOfStatement, isSymbol } from '../language/syntax/layout';
import { scan, type Token } from '../language/syntax/lexer';

/** A statement as its tokens. Unlike a tree, these are there while it is half typed. */
export interface Phrase extends Range {
  readonly tokens: readonly Token[];
  /** The name of the setting that it is, in lower case. */
  readonly setting?: string;
}

export interface Layout {
  readonly phrases: readonly Phrase[];
  readonly comments: readonly Range[];
}

export function layoutOf(text: string): Layout {
  const { tokens: all, comments } = scan(text, 0, text.length);
  const brackets = describeBrackets(all);
  const phrases: Phrase[] = [];
  for (let first = 0; first < all.length; first += phrases.at(-1)!.tokens.length) {
    const tokens = all.slice(first, endOfStatement(all, brackets, first));
    const setting = tokens[0].kind === 'name' && isSymbol(tokens[1], ':') ? tokens[0].text.toLowerCase() : undefined;
    phrases.push({ tokens, setting, ...span(tokens[0], tokens.at(-1)!) });
  }
  return { phrases, comments };
}

export function opens(token: Token | undefined): boolean {
  return isSymbol(token, '(') || isSymbol(token, '[');
}

export function closes(token: Token | undefined): boolean {
  return isSymbol(token, ')') || isSymbol(token, ']');
}

export function endsValue(token: Token | undefined): boolean {
  return token !== undefined && (token.kind !== 'symbol' || closes(token));
}

/** The indices that a statement's `for`s introduce, and the arguments of the function that it defines. */
export function localNames({ tokens, setting }: Phrase): Set<string> {
  const isFunction = !setting && isSymbol(tokens[1], '(');
  const endOfHead = isFunction ? tokens.findIndex(closes) : -1;
  const hasHead = isSymbol(tokens[endOfHead + 1], '=');
  const isIntroduced = ({ kind }: Token, at: number): boolean =>
    kind === 'name' && ((hasHead && at > 0 && at < endOfHead) || isIndex(tokens, at));
  return new Set(tokens.filter(isIntroduced).map(({ text }) => text));
}

function isIndex(tokens: readonly Token[], at: number): boolean {
  return isSymbol(tokens[at - 1], 'for') || (isSymbol(tokens[at - 1], ',') && isSymbol(tokens[at + 1], 'in'));
}

/** Whether a name is that of a setting or of a method's parameter, and so none of the file's. */
export function isLabel({ tokens, setting }: Phrase, at: number): boolean {
  if (at === 0) return setting !== undefined;
  if (setting === 'when') return false;
  return isSymbol(tokens[at + 1], '=') && (isSymbol(tokens[at - 1], '(') || isSymbol(tokens[at - 1], ','));
}
