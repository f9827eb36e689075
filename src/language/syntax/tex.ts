// Turns the tokens of TeX into those of the plain notation. Each keeps its place in the text, so one parser reads both.

import { LIMITS } from '../../program/limits';
import type { Range } from '../diagnostic';
import { isSymbol, spelling } from './layout';
import { plainName, type Token } from './lexer';
import {
  ACCENTS,
  CONNECTIVES,
  DOTS,
  FONTS,
  FRACTIONS,
  LABELS,
  LAYOUT,
  MATRIX,
  RESPELLED,
  SIGNS,
  SIZES,
  SPACES,
  WIDE_SPACES,
  WITH_COLUMNS,
} from './tex-words';

const GAPS: readonly Token['gap'][] = ['none', 'space', 'line'];
const OPENING = new Set(['(', '[', '{', '\\{']);
const CLOSING = new Set([')', ']', '}', '\\}']);
const RELATIONS = new Set(['=', '==', 'in', '<', '<=', '\\in', '\\le', '\\leq']);
const ENDS_A_TERM = new Set(['+', '-', '=', ',', ';', '.', '&', '\\\\', '$', 'for', '\\quad', '\\qquad', '\\right']);
/** No line that is looked along has more tokens. */
const LOOKAHEAD = 400;

export function isTex({ kind, text }: Token): boolean {
  return kind === 'command' || (kind === 'symbol' && (text === '{' || text === '}'));
}

/** Some tokens of the input, from one up to another. */
type Stretch = readonly [number, number];

class Translator {
  readonly out: Token[] = [];
  private at = 0;
  private gap: Token['gap'] = 'line';
  private depth = 0;
  /** Whether the innermost braces are only layout. */
  private isPlain = false;
  private readonly environments: string[] = [];
  /** For each `{` that is closed, its `}`. */
  private readonly closers = new Map<number, number>();

  constructor(private readonly tokens: Token[]) {
    const open: number[] = [];
    tokens.forEach((token, at) => {
      if (isSymbol(token, '{')) open.push(at);
      if (isSymbol(token, '}') && open.length > 0) this.closers.set(open.pop()!, at);
    });
  }

  run([from, to]: Stretch): void {
    const resume = this.at;
    this.depth++;
    const over = this.depth > 1 && this.depth <= LIMITS.nesting ? this.findDirectly([from, to], '\\over') : undefined;
    if (over === undefined) for (this.at = from; this.at < to;) this.step(this.tokens[this.at++], to);
    else this.quotient(this.tokens[from].start, this.part([from, over]), this.part([over + 1, to]));
    this.depth--;
    this.at = Math.max(resume, to);
  }

  /** The place of a token that no further brackets hold. */
  private findDirectly([from, to]: Stretch, wanted: string): number | undefined {
    for (let at = from, depth = 0; at < to; at = (this.closers.get(at) ?? at) + 1) {
      const { text } = this.tokens[at];
      if (depth <= 0 && text === wanted) return at;
      if (!this.closers.has(at)) depth += Number(OPENING.has(text)) - Number(CLOSING.has(text));
    }
    return undefined;
  }

  private get isInMatrix(): boolean {
    return MATRIX.test(this.environments.at(-1) ?? '');
  }

  private widen(gap: Token['gap']): void {
    const wanted = gap === 'line' && (this.depth > 1 || this.isInMatrix) && !this.isPlain ? 'space' : gap;
    if (GAPS.indexOf(wanted) > GAPS.indexOf(this.gap)) this.gap = wanted;
  }

  private emit(kind: Token['kind'], text: string, { start, end }: Range, isBrace?: true): void {
    this.out.push({ kind, text, gap: this.gap, start, end, ...(isBrace && { isBrace }) });
    this.gap = 'none';
  }

  private sign(text: string, at: number, isBrace?: true): void {
    this.emit('symbol', text, { start: at, end: at }, isBrace);
  }

  /** Up to the last token that was read. */
  private from({ start }: Range): Range {
    return { start, end: this.tokens[this.at - 1].end };
  }

  private step(token: Token, limit: number): void {
    const { kind, text } = token;
    this.widen(token.gap);
    // The parser refuses what is nested too deep, and what is left of TeX.
    if (this.depth > LIMITS.nesting) this.emit(kind, text, token);
    else if (this.isAtPoint(token)) this.atPoint(token);
    else if (kind === 'command') this.command(token, limit);
    else if (kind === 'name') this.name(text, token);
    else if (isSymbol(token, '{') && this.closers.has(this.at - 1)) this.braces(token);
    else if (!isSymbol(token, '^') || !this.raisedSign(token)) this.emit(kind, text, token);
  }

  /** What is in the braces at the cursor, or else one character. A longer token leaves its rest behind. */
  private argument(): (() => void) & { readonly tokens: readonly Token[] } {
    const { tokens, at } = this;
    const closer = this.closers.get(at);
    const token = tokens.at(at);
    const isLong = token && (token.kind === 'name' || token.kind === 'number') && /^[\w.]{2,}$/.test(token.text);
    if (isLong) {
      const first = { ...token, text: token.text[0], end: token.start + 1 };
      const text = token.text.slice(1);
      tokens[at] = {
        kind: /^\d+$/.test(text) ? 'number' : token.kind,
        text,
        end: token.end,
        start: first.end,
        gap: 'none',
      };
      return Object.assign(() => this.emit(first.kind, first.text, first), { tokens: [first] });
    }
    const last = token && FONTS.has(token.text) ? (this.closers.get(at + 1) ?? at + 1) : at;
    const [from, to] = closer ? [at + 1, closer] : [at, Math.min(last + 1, tokens.length)];
    this.at = closer ? closer + 1 : to;
    return Object.assign(this.part([from, to]), { tokens: tokens.slice(from, Math.min(to, from + LOOKAHEAD)) });
  }

  /** Translates a part of a formula, when called. */
  private part([from, to]: Stretch): () => void {
    return () => {
      const { isPlain, tokens } = this;
      this.isPlain = false;
      if (from < to) tokens[from] = { ...tokens[from], gap: 'none' };
      this.run([from, to]);
      this.isPlain = isPlain;
    };
  }

  private enclose(
    start: number,
    inside: () => void,
    [opener, closer] = '()' as Iterable<string>,
    isBrace?: true,
  ): void {
    this.sign(opener, start, isBrace);
    inside();
    this.gap = 'none';
    this.sign(closer, Math.max(this.tokens[this.at - 1].end, this.out.at(-1)!.end));
  }

  private group(start: number, inside: () => void): void {
    this.enclose(start, inside, '()', true);
  }

  /** Whether the braces that have just opened are only layout. The = below a sum states nothing. */
  private holdsStatements(closer: number): boolean {
    for (let at = this.at; at < Math.min(closer, this.at + LOOKAHEAD); at++) {
      const { text } = this.tokens[at];
      if (text === '=' || text === '==') return true;
      if (text === '\\displaystyle' && this.gap === 'line') return true;
      if (text.endsWith('_')) at = this.closers.get(at + 1) ?? at;
    }
    return false;
  }

  /** In Python's `{x(0): 1}`, each colon is an equals sign. */
  private readAsDictionary(closer: number): void {
    if (!isSymbol(this.out.at(-1), '=')) return;
    for (let at = this.findDirectly([this.at, closer], ':'); at; at = this.findDirectly([at, closer], ':')) {
      this.tokens[at] = { ...this.tokens[at], text: '=' };
    }
  }

  /** Mathematica gives a name to a list of statements: `eqns = {...}`. */
  private dropLabel(): void {
    const [before, name, equals] = [-3, -2, -1].map((at) => this.out.at(at));
    if (!isSymbol(equals, '=') || name?.kind !== 'name' || (name.gap !== 'line' && !isSymbol(before, ';'))) return;
    this.out.length -= 2;
    this.gap = name.gap;
  }

  private braces(opener: Token): void {
    const closer = this.closers.get(this.at - 1)!;
    this.readAsDictionary(closer);
    if (this.holdsStatements(closer)) {
      const { isPlain } = this;
      this.dropLabel();
      this.isPlain = true;
      this.run([this.at, closer]);
      this.isPlain = isPlain;
      return void this.at++;
    }
    const [first, gap] = [this.out.length, this.gap];
    const isExponent = isSymbol(this.out.at(-1), '^');
    const isList = !isExponent && this.findDirectly([this.at, closer], ',') !== undefined;
    this.at--;
    if (isList) return this.enclose(opener.start, this.argument(), '[]');
    this.group(opener.start, this.argument());
    const made = this.out.slice(first + 1, -1);
    const isName = made[0]?.kind === 'name' && made.slice(1).every(({ kind }) => kind === 'prime');
    if (isExponent || (made.length > 0 && !isName)) return;
    // Braces round one name change nothing, and empty ones are a space.
    this.out.length = first;
    this.gap = gap;
    for (const token of made) this.emit(token.kind, token.text, this.from(opener));
  }

  /** A name with any subscript. One word or number becomes part of the name, and anything else is an index. */
  private name(text: string, range: Range): void {
    const next = this.tokens.at(this.at);
    // After a command a space means nothing, and encyclopedias write `\omega _{0}`.
    const isCommand = /^[\\}]/.test(this.tokens[this.at - 1].text);
    if (
      next?.kind === 'name' &&
      next.text.startsWith('_') &&
      (next.gap === 'none' || (isCommand && next.gap === 'space'))
    ) {
      this.at++;
      return this.name(text + next.text, this.from(range));
    }
    const isOpen = text.endsWith('_') && next?.gap === 'none' && (next.kind === 'command' || this.closers.has(this.at));
    if (!isOpen) return this.emit('name', text, range);
    const first = this.out.length;
    this.emit('name', text.slice(0, -1) || text, { start: range.start, end: Math.max(range.start + 1, range.end - 1) });
    this.enclose(range.end - 1, this.argument(), '[]');
    const written = this.out.slice(first + 2, -1);
    const below = spelling(written) === '1 / 2 ' ? [{ kind: 'name', text: 'half' }] : written;
    if (!below.every(({ kind, text: word }) => kind === 'name' || /^\d+$/.test(word))) return;
    if (below.length === 2 && below[0].kind === 'number') return;
    const [{ gap }] = this.out.splice(first);
    this.gap = gap;
    this.emit('name', text + below.map((token) => token.text).join(''), this.from(range));
  }

  private isAtPoint({ text }: Token): boolean {
    if (text !== '|' && !SIZES.has(text)) return false;
    return /^(\| )?_ \{ \S+ = /.test(spelling(this.tokens.slice(this.at, this.at + 5)));
  }

  /** `|_{t=0}` is `(0)`. */
  private atPoint({ start, text }: Token): void {
    const opener = this.at + (text === '|' ? 1 : 2);
    const closer = this.closers.get(opener) ?? opener + 3;
    this.at = Math.min(closer + 1, this.tokens.length);
    this.enclose(start, this.part([opener + 3, Math.min(closer, this.tokens.length)]));
  }

  /** `^\prime`, `^\circ`, and the order in `y^{(4)}`. */
  private raisedSign(caret: Token): boolean {
    const closer = this.closers.get(this.at);
    const raised = closer ? this.tokens.slice(this.at + 1, Math.min(closer, this.at + 9)) : [this.tokens[this.at]];
    const isAll = (text: string): boolean => raised.length > 0 && raised.every((token) => token?.text === text);
    const order = Number(/^\(([1-9]\d?)\)$/.exec(raised.map((token) => token?.text).join(''))?.[1] ?? 0);
    if (!isAll('\\prime') && !isAll('\\circ') && !order) return false;
    this.argument();
    if (isAll('\\circ')) this.emit('symbol', '°', this.from(caret));
    else this.emit('prime', "'".repeat(order || raised.length), this.from(caret));
    return true;
  }

  /** The tokens from the cursor to the end of its line. */
  private restOfLine(): Token[] {
    const ahead = this.tokens.slice(this.at, this.at + LOOKAHEAD);
    const end = ahead.findIndex(({ gap, text }, at) => text === '\\\\' || (at > 0 && gap === 'line'));
    return end < 0 ? ahead : ahead.slice(0, end);
  }

  private command(token: Token, limit: number): void {
    const { text } = token;
    if (SPACES.has(text)) this.widen('space');
    else if (WIDE_SPACES.has(text)) this.wideSpace(token);
    else if (LABELS.has(text)) this.argument();
    else if (SIZES.has(text)) this.sized(token);
    else if (SIGNS.has(text)) this.emit('symbol', SIGNS.get(text)!, token);
    else if (FONTS.has(text) || DOTS.has(text) || ACCENTS.has(text)) this.decorated(token);
    else if (FRACTIONS.has(text)) this.fraction(token);
    else if (text === '\\sqrt') this.root(token);
    else if (text === '\\sum' || text === '\\prod') this.bigOperator(token, limit);
    else if (text === '&' || text === '\\\\' || /^\\(begin|end)\{/.test(text)) this.structure(token);
    else if (/^\\[A-Za-z]+$/.test(text) && !LAYOUT.has(text)) this.name(RESPELLED.get(text) ?? text.slice(1), token);
    else if (!LAYOUT.has(text)) this.emit('invalid', text, token);
  }

  /** It parts two statements, if what follows is one. */
  private wideSpace(token: Token): void {
    const rest = this.restOfLine();
    const isNumber = rest.length === 3 && isSymbol(rest[0], '(') && rest[1].kind === 'number';
    const isStatement = rest.some(({ text }) => RELATIONS.has(text)) && !rest.some(({ text }) => text === 'for');
    const last = this.out.at(-1);
    const isAfterValue = last && (last.kind !== 'symbol' || CLOSING.has(last.text)) && this.gap !== 'line';
    if (isAfterValue && (isNumber || isStatement) && !this.isInMatrix) this.emit('symbol', ';', token);
    this.widen('space');
  }

  private sized(size: Token): void {
    const bracket = this.tokens.at(this.at++);
    if (!bracket || bracket.text === '.') return;
    // A brace before a system of equations is never closed.
    if (bracket.text === '\\{' && this.tokens.at(this.at)?.text.startsWith('\\begin')) return;
    const text = SIGNS.get(bracket.text) ?? bracket.text;
    const isSquare = text === '[' || text === ']';
    const isInterval = isSquare && this.out.slice(-1).some((last) => isSymbol(last, 'in'));
    const plain = isSquare && !isInterval ? (text === '[' ? '(' : ')') : text;
    this.emit('symbol', plain, this.from(size), isSquare && !isInterval ? true : undefined);
  }

  private decorated(command: Token): void {
    const [first, gap] = [this.out.length, this.gap];
    const argument = this.argument();
    if (argument.tokens.length === 1 && CONNECTIVES.has(argument.tokens[0].text)) {
      return this.emit('symbol', ';', this.from(command));
    }
    const dots = DOTS.get(command.text);
    argument();
    const made = this.out.splice(first);
    this.gap = gap;
    const isName = made.length === 1 && made[0].kind === 'name';
    const copy = (): void => {
      for (const [at, token] of made.entries()) this.out.push(at === 0 ? { ...token, gap: this.gap } : token);
      if (made.length > 0) this.gap = 'none';
    };
    if (isName) this.name(plainName(made[0].text + (ACCENTS.get(command.text) ?? '')), this.from(command));
    else if (ACCENTS.has(command.text)) this.emit('invalid', command.text, command);
    else if (dots) this.group(command.start, copy);
    else copy();
    if (dots) this.emit('prime', dots, this.from(command));
  }

  private fraction({ start }: Token): void {
    const next = (): void => this.argument()();
    this.group(start, () => this.quotient(this.tokens.at(this.at)?.start ?? start, next, next));
  }

  private quotient(start: number, above: () => void, below: () => void): void {
    this.group(start, above);
    const middle = this.out.at(-1)!.end;
    this.sign('/', middle);
    this.group(middle, below);
  }

  private root(command: Token): void {
    const [opener, degree, closer] = this.tokens.slice(this.at, this.at + 3);
    const hasDegree = isSymbol(opener, '[') && isSymbol(closer, ']') && degree.kind !== 'symbol';
    if (hasDegree) this.at += 3;
    if (!hasDegree || degree.text === '3') {
      this.emit('name', hasDegree ? 'cbrt' : 'sqrt', command);
      return this.enclose(command.end, this.argument());
    }
    this.group(command.start, () => {
      this.group(closer.end, this.argument());
      const { end } = this.out.at(-1)!;
      this.sign('^', end);
      this.group(end, () => {
        this.emit('number', '1', { start: end, end });
        this.sign('/', end);
        this.emit(degree.kind, degree.text, degree);
      });
    });
  }

  /** `\sum_{j=a}^{b} term` is sum(term for j in a..b). The term ends where a product does. */
  private bigOperator(command: Token, limit: number): void {
    const { tokens } = this;
    this.emit('name', command.text.slice(1), command);
    if (tokens.at(this.at)?.text === '\\limits') this.at++;
    const closer = tokens.at(this.at)?.text === '_' && this.closers.get(this.at + 1);
    if (!closer || !isSymbol(tokens[this.at + 3], '=') || !isSymbol(tokens[closer + 1], '^')) {
      return this.emit('invalid', command.text, command);
    }
    const index = this.at + 2;
    const comma = tokens.slice(index, closer).findIndex((token) => isSymbol(token, ','));
    this.at = closer + 2;
    const last = this.argument();
    let end = this.at;
    for (let depth = 0; end < limit; end++) {
      const { text, gap } = tokens[end];
      const isOver = ENDS_A_TERM.has(text) || CLOSING.has(text) || gap === 'line' || text.startsWith('\\end');
      if (depth === 0 && end > this.at && isOver) break;
      depth += Number(OPENING.has(text)) - Number(CLOSING.has(text));
    }
    this.enclose(command.end, () => {
      this.run([this.at, end]);
      const place = this.out.at(-1)!.end;
      this.gap = 'none';
      this.sign('for', place);
      this.run([index, index + 1]);
      this.sign('in', place);
      this.run([index + 2, comma < 0 ? closer : index + comma]);
      this.sign('..', place);
      this.group(place, last);
      if (comma < 0) return;
      this.sign('if', place);
      this.run([index + comma + 1, closer]);
    });
  }

  /** Environments, and the signs that part their rows and columns. */
  private structure(token: Token): void {
    const { text } = token;
    if (text.startsWith('\\begin')) {
      if (MATRIX.test(text)) this.widen('space');
      if (MATRIX.test(text)) this.emit('symbol', '[', token);
      if (WITH_COLUMNS.test(text)) this.argument();
      this.environments.push(text);
    } else if (this.isInMatrix) {
      // With a comma in every row, no space parts two elements.
      if (!isSymbol(this.out.at(-1), ';')) this.sign(',', token.start);
      if (text !== '&') this.emit('symbol', text === '\\\\' ? ';' : ']', token);
    } else if (text === '\\\\') this.lineBreak();
    else if (text === '&') {
      const isBeside = [this.out.at(-1), this.tokens.at(this.at)].some((other) => isSymbol(other, '='));
      if (this.environments.length > 0 || isBeside || this.gap === 'line') this.widen('space');
      else this.emit('invalid', text, token);
    }
    if (text.startsWith('\\end')) this.environments.pop();
  }

  /** A row that begins with an operator, and states nothing, goes on with the last. */
  private lineBreak(): void {
    const [opener, , , closer] = this.tokens.slice(this.at, this.at + 4);
    if (isSymbol(opener, '[') && opener.gap === 'none' && isSymbol(closer, ']')) this.at += 4;
    const row = this.restOfLine();
    const first = row.findIndex(({ kind }) => kind !== 'command');
    const goesOn = /^[-+]$/.test(row[first]?.text) && !row.some(({ text }) => text === '=');
    if (goesOn) this.tokens[this.at] = { ...this.tokens[this.at], gap: 'space' };
    this.gap = goesOn ? 'space' : 'line';
  }
}

export function withoutTex(tokens: Token[]): Token[] {
  if (!tokens.some(isTex)) return tokens;
  const translator = new Translator([...tokens]);
  translator.run([0, tokens.length]);
  return translator.out;
}
