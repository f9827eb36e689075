// Turns the idioms of prose, chemistry and programs into tokens of the plain notation. Each keeps its place in the text.

import { span } from '../diagnostic';
import { describeBrackets, endOfStatement, isSymbol, spelling } from './layout';
import type { Token } from './lexer';

const CONNECTIVES = new Set(['where', 'with', 'given', 'let']);
/** No idiom has more tokens. */
const LOOKAHEAD = 40;

function sign(text: string, at: number): Token {
  return { kind: 'symbol', text, gap: 'none', start: at, end: at };
}

/** The tokens from one on, as far as they are in its line. */
function ahead(tokens: readonly Token[], first: number): Token[] {
  const some = tokens.slice(first, first + LOOKAHEAD);
  const end = some.findIndex(({ gap }, at) => at > 0 && gap === 'line');
  return end < 0 ? some : some.slice(0, end);
}

/** What stands in the place of some tokens from here on, and for how many. */
type Idiom = (at: number) => readonly [readonly Token[], number] | undefined;

function rewritten(tokens: Token[], idiom: Idiom): Token[] {
  const out: Token[] = [];
  for (let at = 0; at < tokens.length;) {
    const found = idiom(at);
    if (found) out.push(...found[0]);
    else out.push(tokens[at]);
    at += found?.[1] ?? 1;
  }
  return out;
}

/** `where k = 2` begins a statement, unless the word is a name of the file. */
function withoutConnectives(tokens: Token[]): Token[] {
  const places = tokens.flatMap(({ kind, text }, at) => (kind === 'name' && CONNECTIVES.has(text) ? at : []));
  const leads = (at: number): boolean =>
    tokens[at + 1]?.kind === 'name' && ahead(tokens, at).some((token) => isSymbol(token, '='));
  const names = new Set(places.flatMap((at) => (leads(at) ? [] : tokens[at].text)));
  const connectives = new Set(places.filter((at) => !names.has(tokens[at].text)));
  if (connectives.size === 0) return tokens;
  return tokens.map((token, at) => (connectives.has(at) ? { ...token, kind: 'symbol', text: ';' } : token));
}

/** `f = @(t, y) ...`, `f = lambda t, y: ...` and `f[t_, y_] := ...` are all `f(t, y) = ...`. */
function functionHead(tokens: readonly Token[], at: number): ReturnType<Idiom> {
  const [name, second, third] = [tokens[at], tokens[at + 1], tokens[at + 2]];
  const isAnonymous = isSymbol(second, '=') && (third?.text === '@' || third?.text === 'lambda');
  if (name.kind !== 'name' || !(isAnonymous || (isSymbol(second, '[') && third?.text.endsWith('_')))) return undefined;
  const line = ahead(tokens, at);
  const [head] =
    /^\S+ (?:= @ \( \S+ (?:, \S+ )*\) |= lambda \p{L}\S* (?:, \S+ )*: |\[ \S+_ (?:, \S+_ )*\] = )/u.exec(
      spelling(line),
    ) ?? [];
  if (!head) return undefined;
  const count = head.split(' ').length - 1;
  const last = line[count - 1];
  // With a plain =, the last form is an element whose index ends in an underscore.
  if (!isAnonymous && last.end - last.start === 1) return undefined;
  const list = isAnonymous
    ? line.slice(third.text === '@' ? 4 : 3, count - 1)
    : line
        .slice(2, count - 2)
        .map((token) =>
          token.kind === 'name' ? { ...token, text: token.text.slice(0, -1), end: token.end - 1 } : token,
        );
  const end = isAnonymous ? last.end : line[count - 2].end;
  return [[name, sign('(', name.end), ...list, sign(')', end), sign('=', last.end)], count];
}

/** Whether some statement begins `d[A]/dt =`. */
function hasRateLaw(tokens: readonly Token[]): boolean {
  if (!tokens.some(({ text }, at) => text === 'd' && isSymbol(tokens[at + 1], '['))) return false;
  const brackets = describeBrackets(tokens);
  for (let first = 0; first < tokens.length; first = endOfStatement(tokens, brackets, first)) {
    const words = spelling(ahead(tokens, first)).replace(/[()] /g, '');
    if (/^(- )?d \[ \p{L}\S* \] \/ d ?t = /u.test(words)) return true;
  }
  return false;
}

/** In a file of rate laws, `[A]` is the name A, and `[A]_0` is A_0. */
function concentration(tokens: readonly Token[], at: number): ReturnType<Idiom> {
  const [opener, name, closer, next] = tokens.slice(at, at + 4);
  if (!isSymbol(opener, '[') || name?.kind !== 'name' || !isSymbol(closer, ']')) return undefined;
  const hasSubscript = next?.kind === 'name' && next.gap === 'none' && next.text.startsWith('_');
  const text = name.text + (hasSubscript ? next.text : '');
  return [[{ ...name, text, gap: opener.gap, ...span(opener, hasSubscript ? next : closer) }], hasSubscript ? 4 : 3];
}

/** The `for` of `for 0 <= t <= 5` repeats nothing, and the dot of `A . x[t]` is Mathematica's product. */
function respelledSign(tokens: readonly Token[], at: number): ReturnType<Idiom> {
  const [token, next, after] = [tokens[at], tokens[at + 1], tokens[at + 2]];
  const isRange = isSymbol(token, 'for') && next?.kind === 'number' && after?.text.startsWith('<');
  const isBeforeValue = next?.gap === token.gap && (next.kind === 'name' || isSymbol(next, '['));
  const isDot = token.text === '.' && isBeforeValue && (token.gap === 'space' || isSymbol(after, '['));
  return isRange || isDot ? [[{ ...token, kind: 'symbol', text: isRange ? ';' : '·' }], 1] : undefined;
}

/** `e⁻²ᵗ` is `e^(-2t)`. */
function raisedLetters(token: Token): ReturnType<Idiom> {
  const [, minus, digits, letters] = (token.kind === 'superscript' && /^(−?)(\d*)(\p{L}+)$/u.exec(token.text)) || [];
  if (!letters) return undefined;
  const { start, end } = token;
  const middle = end - letters.length;
  const exponent: Token[] = [
    ...(minus ? [sign('-', start)] : []),
    ...(digits ? [{ ...token, kind: 'number', text: digits, gap: 'none', end: middle } as const] : []),
    { kind: 'name', text: letters, gap: 'none', start: middle, end },
  ];
  return [[sign('^', start), sign('(', start), ...exponent, sign(')', end)], 1];
}

export function withoutIdioms(written: Token[]): Token[] {
  const tokens = withoutConnectives(written);
  const isChemistry = hasRateLaw(tokens);
  return rewritten(
    tokens,
    (at) =>
      functionHead(tokens, at) ??
      respelledSign(tokens, at) ??
      raisedLetters(tokens[at]) ??
      (isChemistry ? concentration(tokens, at) : undefined),
  );
}
