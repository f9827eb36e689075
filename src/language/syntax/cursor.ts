import { LIMITS } from '../../program/limits';
import { shortened } from '../../text/words';
import { type Range, span } from '../diagnostic';
import { insert, replace, rewriteAs } from '../edits';
import { refuse } from '../refusal';
import { isSymbol, UNCLOSED } from './layout';
import type { Token } from './lexer';

export const END_OF_STATEMENT = 'the end of the statement';

const ADVICE = new Map(
  Object.entries({
    '&': 'Write and.',
    '||': 'Write or.',
    '|': 'Write or, or close the bars of |x|.',
    '~=': 'Write !=.',
    '~': 'Write not.',
    '!': 'Write not, or != for "is not equal to".',
    '{': 'It is never closed.',
    '...': 'A range has two dots, and three continue a line only at its end.',
    '…': 'A range is written a .. b.',
    '\\sum': 'A sum needs both of its ends: \\sum_{j=1}^{N}.',
  }),
);

/** Steps through the tokens of one statement, and words the errors. */
export class Cursor {
  private at: number;
  private depth = 0;
  private readonly end: Token;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly brackets: Uint8Array,
    private readonly first: number,
    private readonly limit: number,
  ) {
    this.at = first;
    const { end } = tokens[limit - 1];
    this.end = { kind: 'end', text: '', gap: 'line', start: end, end };
  }

  get token(): Token {
    return this.peek(0);
  }

  get last(): Token {
    return this.peek(-1);
  }

  /** Whether no bracket or sign is open. */
  get isOutermost(): boolean {
    return this.depth === 0;
  }

  peek(ahead: number): Token {
    return this.at + ahead < this.limit ? (this.tokens[this.at + ahead] ?? this.end) : this.end;
  }

  /** What is known of the bracket that opens some tokens ahead. */
  bracket(ahead = 0): number {
    return this.brackets[this.at + ahead];
  }

  /** The place of the cursor, to which it can be set back. */
  get place(): number {
    return this.at;
  }

  set place(at: number) {
    this.at = at;
  }

  /** Whether the tokens so far hold these, one after another. */
  hasPassed(...texts: string[]): boolean {
    for (let at = this.first; at < this.at; at++) {
      if (texts.every((text, next) => this.tokens[at + next]?.text === text)) return true;
    }
    return false;
  }

  advance(): Token {
    this.at++;
    return this.last;
  }

  is(symbol: string, ahead = 0): boolean {
    return isSymbol(this.peek(ahead), symbol);
  }

  accept(symbol: string): boolean {
    return this.is(symbol) && Boolean(this.advance());
  }

  expect(symbol: string): Token {
    return this.is(symbol) ? this.advance() : this.fail(symbol);
  }

  /** The range from a start to the last token taken. */
  from({ start }: Range): Range {
    return { start, end: this.last.end };
  }

  open(): Token {
    if (this.bracket() & UNCLOSED) refuse('unclosed-bracket', this.token, `This ${this.token.text} is never closed.`);
    this.descend();
    return this.advance();
  }

  close(symbol: string): void {
    this.expect(symbol);
    this.ascend();
  }

  descend(): void {
    if (++this.depth > LIMITS.nesting) refuse('limit', this.token, `This is nested more than ${LIMITS.nesting} deep.`);
  }

  ascend(levels = 1): void {
    this.depth -= levels;
  }

  fail(expected: string): never {
    const { token, last } = this;
    this.refuseSeparatorInNumber();
    if (token.kind === 'invalid' || ADVICE.has(token.text)) {
      const code = `U+${token.text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
      const shown = /^[\p{C}\p{M}\p{Z}]/u.test(token.text) ? `The character ${code}` : shortened(token.text);
      refuse('unexpected-character', token, `${shown} has no meaning here. ${ADVICE.get(token.text) ?? ''}`.trim());
    }
    if (token.kind === 'end') refuse('syntax', last, `Expected ${expected} after ${shortened(last.text)}.`);
    if (token.kind === 'prime') refuse('misplaced-prime', token, 'A prime must follow its unknown without a space.');
    if (this.is('=') && expected === 'in') refuse('syntax', token, 'Write for i in a..b.', [rewriteAs(token, 'in')]);
    if (this.is(',') && this.is('in', 2) && expected === END_OF_STATEMENT) {
      refuse('syntax', token, 'A statement is repeated by for i in a..b.', [rewriteAs(token, ' for')]);
    }
    if (this.is('=') && this.depth > 0) {
      refuse('syntax', token, 'A comparison is written ==.', [{ title: 'Write ==', edits: [insert(token.end, '=')] }]);
    }
    if (this.is(':') && expected === '..') {
      refuse('syntax', token, 'A range is written a .. b.', [rewriteAs(token, '..')]);
    }
    refuse('syntax', token, `Expected ${expected}, but found ${shortened(token.text)}.`);
  }

  /** Refuses `0,5`, `1,000`, `1 000`, `1'000` and `1_00` when the cursor is just after the first digits. */
  refuseSeparatorInNumber(): void {
    const { last: first, token } = this;
    if (first.kind !== 'number') return;
    const mark = token.kind === 'number' ? (token.gap === 'space' ? ' ' : '') : token.text[0];
    const isMarked = (mark === ',' || mark === "'") && token.gap === 'none' && this.peek(1).gap === 'none';
    const second = isMarked ? this.peek(1) : token;
    if (isMarked ? second.kind !== 'number' : mark !== ' ' && !(/^_\d/.test(token.text) && token.gap === 'none')) {
      return;
    }
    const digits = second.text.replaceAll('_', '');
    const range = span(first, second);
    const [joined, decimal] = [first.text + digits, `${first.text}.${digits}`].map((text) => rewriteAs(range, text));
    if (mark === '_' || (/^[1-9]\d{0,2}$/.test(first.text) && /^\d{3}(?!\d)/.test(digits))) {
      const fixes = mark === ',' && /^\d+$/.test(digits) ? [joined, decimal] : [joined];
      const message = `A number has no thousands separator${mark === ',' ? ' and no decimal comma' : ''}.`;
      refuse('thousands-separator', range, message, fixes);
    }
    if (mark !== ',') return;
    const fixes = /^\d+$/.test(first.text) && !digits.includes('.') ? [decimal] : [];
    refuse('decimal-comma', range, 'A number has a decimal point, not a decimal comma.', fixes);
  }
}

/** In `[2 a]`, the space may part two elements or two factors. */
export function refuseNumberBeforeElement(last: Token, next: Token): never {
  const [a, b] = [last.text, next.text === '(' ? '(...)' : next.text].map(shortened);
  refuse('ambiguous-literal', span(last, next), `This can be the two elements ${a}, ${b} or the product ${a}*${b}.`, [
    { title: 'Write two elements', edits: [insert(last.start, '('), insert(last.end, ')')] },
    { title: 'Write a product', edits: [replace({ start: last.end, end: next.start }, '*')] },
  ]);
}
