import type { Token } from './lexer';

/** What stands directly within a pair of brackets, as bits. */
export const HAS_COMMA = 1;
export const HAS_FOR = 2;
export const UNCLOSED = 4;

const OPENERS = new Map(Object.entries({ ')': '(', ']': '[' }));
const CONTINUING = new Set('+ - * / ^ .* ./ .^ · × @ , = == != < <= > >= .. and or not for in if'.split(' '));

export function isSymbol(token: Token | undefined, text: string): boolean {
  return token?.text === text && token.kind === 'symbol';
}

/** The tokens, each with a space after it, for a pattern to match whatever the blanks in the text. */
export function spelling(tokens: readonly Token[]): string {
  return tokens.map(({ text }) => `${text} `).join('');
}

/** The bits above for each token that opens a bracket. */
export function describeBrackets(tokens: readonly Token[]): Uint8Array {
  const facts = new Uint8Array(tokens.length);
  const open: number[] = [];
  tokens.forEach(({ kind, text }, at) => {
    if (kind !== 'symbol') return;
    if (text === '(' || text === '[') {
      open.push(at);
      facts[at] = UNCLOSED;
    } else if (text === ':' && tokens[at - 1]?.gap === 'line') open.length = 0;
    else if (open.length === 0) return;
    else if (text === ',') facts[open.at(-1)!] |= HAS_COMMA;
    else if (text === 'for') facts[open.at(-1)!] |= HAS_FOR;
    else if (OPENERS.has(text)) facts[open.pop()!] &= ~UNCLOSED;
  });
  return facts;
}

/** Whether the line that begins at a token has an `=` or a `:` of its own, outside any brackets. */
function beginsStatement(tokens: readonly Token[], first: number): boolean {
  let depth = 0;
  for (let at = first; at < tokens.length && (at === first || tokens[at].gap !== 'line'); at++) {
    const { kind, text } = tokens[at];
    if (kind !== 'symbol') continue;
    if (depth <= 0 && (text === '=' || text === ':')) return true;
    depth += text === '(' || text === '[' ? 1 : OPENERS.has(text) ? -1 : 0;
  }
  return false;
}

/**
 * The token after the end of the statement that begins at `first`. A bracket that is never closed, or an operator
 * with nothing after it, takes in no later statement, so that one slip gives one error.
 */
export function endOfStatement(tokens: readonly Token[], brackets: Uint8Array, first: number): number {
  let depth = 0;
  let isUnclosed = false;
  let isComplete = false;
  let hasNamedArguments = false;
  const isReset = tokens[first].text.toLowerCase() === 'when' && isSymbol(tokens[first + 1], ':');
  for (let at = first; at < tokens.length; at++) {
    const { kind, text, gap } = tokens[at];
    if (gap === 'line' && at > first) {
      const last = tokens[at - 1];
      const continues = depth > 0 || isUnclosed || (last.kind === 'symbol' && CONTINUING.has(last.text));
      const mayHoldEquals = !isComplete || (depth > 0 && hasNamedArguments && (last.text === ',' || last.text === '('));
      const awaitsAssignment = isReset && (last.text === ',' || last.text === 'then') && !isSymbol(tokens[at + 1], ':');
      if (!awaitsAssignment && (!continues || (!mayHoldEquals && beginsStatement(tokens, at)))) return at;
    }
    if (kind !== 'symbol') continue;
    if (text === '=' || text === ':') isComplete = true;
    else if (brackets[at] & UNCLOSED) isUnclosed = isComplete = true;
    else if (OPENERS.has(text)) depth = Math.max(0, depth - 1);
    else if (text === '(' || text === '[') {
      if (depth++ === 0) hasNamedArguments = text === '(';
    }
  }
  return tokens.length;
}
