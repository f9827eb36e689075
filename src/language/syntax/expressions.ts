import { span } from '../diagnostic';
import { refuse } from '../refusal';
import { type Cursor, refuseNumberBeforeElement } from './cursor';
import { HAS_COMMA, HAS_FOR } from './layout';
import { TRANSPOSED } from './letters';
import { numberValue, type Token } from './lexer';
import type { Argument, Clause, Factor, Interval, Name, Node, Power, Unary } from './tree';
import { callOf, isTime } from './walk';

const COMPARISONS = new Set(['==', '!=', '<', '<=', '>', '>=']);
const PRODUCT_OPERATORS = new Set(['*', '/', '.*', './', '·', '×', '@']);

/** Directly within a literal, line ends part the rows, and in MATLAB's form spaces part the elements. */
type Separator = 'none' | 'line' | 'space';

/** A row of a literal, with the spaces in it that may stand for a product. */
interface Row {
  readonly elements: Node[];
  readonly doubts: { readonly last: Token; readonly next: Token }[];
}

/** The names that `|x|` and `||x||` call. */
export const BARS = { '|': '|', '||': 'norm' } as const;

export class ExpressionParser {
  /** Names that end an expression in the present setting. */
  keywords: readonly string[] = [];
  private separator: Separator = 'none';
  /** The bars that are open within the innermost brackets. */
  private bars: string[] = [];
  /** Of the row that is being read. Absent if its doubtful spaces are products. */
  private doubts?: Row['doubts'];
  /** For each literal that had doubts, by its place: the rows in which they are products. */
  private readonly joinedRows = new Map<number, ReadonlySet<number>>();

  constructor(protected readonly cursor: Cursor) {}

  expression(): Node {
    const value = this.logic('or');
    return this.operator === 'if' ? this.conditional(value) : value;
  }

  name(): Name {
    const { cursor } = this;
    return cursor.token.kind === 'name' ? nameOf(cursor.advance()) : cursor.fail('a name');
  }

  interval(): Interval {
    const first = this.sum();
    this.cursor.expect('..');
    const last = this.sum();
    return { first, last, ...span(first, last) };
  }

  /** `a .. b`, or as a paper has it: `[a, b]`, with either end perhaps open. */
  anyInterval(): Interval {
    const { cursor } = this;
    if (!(cursor.is('[') || cursor.is('(')) || !(cursor.bracket() & HAS_COMMA)) return this.interval();
    const opener = cursor.advance();
    const first = this.sum();
    cursor.expect(',');
    const last = this.sum();
    if (!cursor.accept(')')) cursor.expect(']');
    return { first, last, ...cursor.from(opener) };
  }

  clause(): Clause | undefined {
    const { cursor } = this;
    const start = cursor.token;
    if (!cursor.accept('for')) return undefined;
    const loops: Clause['loops'][number][] = [];
    do {
      cursor.descend();
      const variable = this.name();
      cursor.expect('in');
      loops.push({ variable, interval: this.interval() });
    } while ((cursor.is('in', 2) && cursor.accept(',')) || cursor.accept('for'));
    cursor.ascend(loops.length);
    const condition = cursor.accept('if') ? this.expression() : undefined;
    return { loops, condition, ...cursor.from(start) };
  }

  arguments(): { arguments: Argument[]; clause?: Clause } {
    const { cursor } = this;
    return this.enclosed(')', 'none', () => {
      const list = cursor.is(')') ? [] : this.commaSeparated(() => this.argument());
      return { arguments: list, clause: list.length === 1 ? this.clause() : undefined };
    });
  }

  commaSeparated<T>(item: () => T): T[] {
    const items = [item()];
    while (this.cursor.accept(',')) items.push(item());
    return items;
  }

  /** Python's `a if condition else b`. */
  private conditional(value: Node): Node {
    const { cursor, keywords } = this;
    cursor.descend();
    const word = cursor.advance();
    this.keywords = [...keywords, 'else'];
    const condition = this.logic('or');
    this.keywords = keywords;
    if (cursor.token.text !== 'else') {
      refuse('syntax', word, 'A choice is written if(condition, a, b). Only after a for does if stand alone.');
    }
    cursor.advance();
    const other = this.expression();
    cursor.ascend();
    return callOf(
      nameOf({ ...word, start: value.start, end: value.start }),
      [condition, value, other],
      cursor.from(value),
    );
  }

  /** SymPy's `y.diff(t)` and `.subs(t, 0)`, and NumPy's `A.T`, with the cursor at the dot. */
  private member(owner: Node): Node {
    const { cursor } = this;
    cursor.advance();
    const name = this.name();
    if (name.name !== 'T') {
      const values = this.arguments().arguments.map(({ value }) => value);
      if (name.name === 'diff') return callOf(name, [owner, ...values], cursor.from(owner));
      if (values.length !== 2 || !isTime(values[0])) refuse('syntax', name, 'subs is read only as .subs(t, 0).');
      return {
        ...callOf(owner, [values[1]], cursor.from(owner)),
        parentheses: cursor.from({ ...owner, start: owner.end }),
      };
    }
    const exponent = { ...name, name: TRANSPOSED };
    return { kind: 'power', base: owner, exponent, operator: 'superscript', ...cursor.from(owner) };
  }

  private get isAtMember(): boolean {
    const [dot, name, next] = [0, 1, 2].map((ahead) => this.cursor.peek(ahead));
    const isTight = dot.text === '.' && dot.gap === 'none' && name.gap === 'none';
    return isTight && (name.text === 'T' || (/^(diff|subs)$/.test(name.text) && next.text === '('));
  }

  private argument(): Argument {
    const { cursor } = this;
    if (cursor.token.kind !== 'name' || !cursor.is('=', 1)) return { value: this.expression() };
    const name = this.name();
    cursor.advance();
    return { name, value: this.expression() };
  }

  private enclosed<T>(closer: string, separator: Separator, inside: () => T): T {
    const { separator: outer, keywords, bars, doubts } = this;
    this.cursor.open();
    [this.separator, this.keywords, this.bars] = [separator, [], closer.includes('|') ? [...bars, closer] : []];
    const result = inside();
    [this.separator, this.keywords, this.bars, this.doubts] = [outer, keywords, bars, doubts];
    this.cursor.close(closer);
    return result;
  }

  /** The operator at the cursor, unless it begins the next row of a literal. */
  private get operator(): string {
    const { kind, text, gap } = this.cursor.token;
    return kind !== 'symbol' || (gap === 'line' && this.separator !== 'none') ? '' : text;
  }

  private logic(operator: 'and' | 'or'): Node {
    const operand = (): Node => (operator === 'or' ? this.logic('and') : this.comparison());
    const operands = [operand()];
    while (this.operator === operator && this.cursor.advance()) operands.push(operand());
    return operands.length === 1
      ? operands[0]
      : { kind: 'logic', operator, operands, ...this.cursor.from(operands[0]) };
  }

  private comparison(): Node {
    if (this.cursor.is('not')) return this.unary(() => this.comparison());
    const operands = [this.sum()];
    const operators: string[] = [];
    while (COMPARISONS.has(this.operator)) {
      operators.push(this.cursor.advance().text);
      operands.push(this.sum());
    }
    if (operators.length === 0) return operands[0];
    return { kind: 'comparison', operands, operators, ...this.cursor.from(operands[0]) };
  }

  private sum(): Node {
    const { cursor } = this;
    const terms = [{ negative: false, node: this.product() }];
    while (this.operator === '+' || this.operator === '-') {
      if (this.separator === 'space' && cursor.token.gap !== 'none' && cursor.peek(1).gap === 'none') break;
      terms.push({ negative: cursor.advance().text === '-', node: this.product() });
    }
    return terms.length === 1 ? terms[0].node : { kind: 'sum', terms, ...cursor.from(terms[0].node) };
  }

  private product(): Node {
    const { cursor } = this;
    const factors: Factor[] = [{ node: this.signed() }];
    for (;;) {
      if (PRODUCT_OPERATORS.has(this.operator)) {
        const token = cursor.advance();
        const operator = (token.text === '@' ? { ...token, text: '·' } : token) as Factor['operator'];
        factors.push({ operator, node: this.signed() });
      } else if (this.isAdjacentFactor(factors.at(-1)!.node)) factors.push({ node: this.power() });
      else break;
    }
    return factors.length === 1 ? factors[0].node : { kind: 'product', factors, ...cursor.from(factors[0].node) };
  }

  private isAdjacentFactor(previous: Node): boolean {
    const { cursor, separator } = this;
    const { token, last } = cursor;
    const isConditional = cursor.is('if') && cursor.is('(', 1) && (cursor.bracket(1) & HAS_COMMA) !== 0;
    const isLiteral = cursor.is('[') && (last.kind === 'number' || token.gap !== 'none');
    const isName = token.kind === 'name' && !this.keywords.includes(token.text);
    const isNumber = token.kind === 'number';
    const isOpener = cursor.is('(') || cursor.is('√') || (this.bars.length === 0 && this.opensBars());
    if (!(isName || isNumber || isConditional || isLiteral || isOpener)) return false;
    if (token.gap === 'line' && separator !== 'none') return false;
    if (token.gap === 'space' && separator === 'space') {
      const number = previous.kind === 'unary' ? previous.operand : previous;
      const isCall = isName && cursor.is('(', 1) && cursor.peek(1).gap === 'none';
      // Nobody writes a factor 0.
      if (isNumber || (number.kind === 'number' ? number.value === 0 : !isCall)) return false;
      this.doubts?.push({ last, next: token });
      return !this.doubts;
    }
    cursor.refuseSeparatorInNumber();
    if (isNumber && last.kind === 'number' && token.gap === 'none') cursor.fail('an operator');
    return true;
  }

  /** Between spaces, a bar is another language's `or`. */
  private opensBars(): boolean {
    const { cursor } = this;
    const { gap, start, end } = cursor.token;
    const isTex = end - start > 2;
    return (cursor.is('|') || cursor.is('||')) && (isTex || gap === 'none' || cursor.peek(1).gap === 'none');
  }

  private signed(): Node {
    return this.cursor.is('-') || this.cursor.is('+') ? this.unary(() => this.signed()) : this.power();
  }

  private unary(parseOperand: () => Node): Unary {
    const { cursor } = this;
    cursor.descend();
    const token = cursor.advance();
    const operand = parseOperand();
    cursor.ascend();
    return { kind: 'unary', operator: token.text as Unary['operator'], operand, ...cursor.from(token) };
  }

  private power(): Node {
    const { cursor } = this;
    if (cursor.is('√')) return this.unary(() => this.power());
    const base = this.inDegrees(this.postfix());
    const { token } = cursor;
    let exponent: Node;
    if (token.kind === 'superscript') {
      exponent = { kind: 'number', value: numberValue(cursor.advance().text), ...cursor.from(token) };
      return { kind: 'power', base, exponent, operator: 'superscript', ...cursor.from(base) };
    }
    if (this.operator !== '^' && this.operator !== '.^') return base;
    cursor.descend();
    cursor.advance();
    exponent = this.signed();
    cursor.ascend();
    return { kind: 'power', base, exponent, operator: token.text as Power['operator'], ...cursor.from(base) };
  }

  private inDegrees(angle: Node): Node {
    const { cursor } = this;
    if (!cursor.accept('°')) return angle;
    if (/^[CFK]$/.test(cursor.token.text) && cursor.token.gap === 'none') {
      refuse('syntax', span(cursor.last, cursor.token), '° is for angles. Write a temperature as a plain number.');
    }
    const [range, factor] = [cursor.from(angle), Math.PI / 180];
    if (angle.kind === 'number')
      return { ...angle, value: angle.value * factor, unit: { from: angle.end, factor }, ...range };
    const degree: Node = { kind: 'number', value: factor, ...span(cursor.last, cursor.last) };
    const factors = [{ node: angle }, { operator: { text: '*', ...span(degree, degree) } as const, node: degree }];
    return { kind: 'group', inner: { kind: 'product', factors, ...range }, ...range };
  }

  private postfix(): Node {
    const { cursor } = this;
    let node = this.primary();
    if (node.kind === 'number') return node;
    for (let levels = 0; ; levels++) {
      const { token } = cursor;
      const isTight = token.gap === 'none';
      const mayBeCalled = node.kind === 'name' || (isTight && (node.kind === 'prime' || node.kind === 'index'));
      if (token.kind === 'prime' && isTight) {
        node = { kind: 'prime', operand: node, count: cursor.advance().text.length, ...cursor.from(node) };
      } else if (cursor.is('[') && isTight) {
        const indices = this.enclosed(']', 'none', () => this.commaSeparated(() => this.expression()));
        node = { kind: 'index', array: node, indices, ...cursor.from(node) };
      } else if (this.operator === '(' && !token.isBrace && mayBeCalled && (isTight || this.separator !== 'space')) {
        const inside = this.arguments();
        node = { kind: 'application', callee: node, ...inside, parentheses: cursor.from(token), ...cursor.from(node) };
      } else if (this.isAtMember) node = this.member(node);
      else {
        cursor.ascend(levels);
        return node;
      }
      cursor.descend();
    }
  }

  /** `(x, y) = (1, 2)`. But `(0,5)` more likely has a decimal comma. */
  private get isAtTuple(): boolean {
    const { cursor } = this;
    const beginsSide = cursor.token.gap === 'line' || /^[=,;]$/.test(cursor.last.text);
    const isDecimal =
      cursor.is(',', 2) && cursor.peek(3).kind === 'number' && cursor.peek(3).gap === 'none' && cursor.is(')', 4);
    return (
      cursor.is('(') &&
      (cursor.bracket() & HAS_COMMA) !== 0 &&
      beginsSide &&
      !isDecimal &&
      !cursor.token.isBrace &&
      cursor.isOutermost
    );
  }

  private primary(): Node {
    const { cursor } = this;
    const { token } = cursor;
    if (token.kind === 'number') {
      const value = numberValue(cursor.advance().text);
      if (!Number.isFinite(value)) {
        refuse('not-finite', token, 'This number is too large; the largest is about 1.8e308.');
      }
      return { kind: 'number', value, start: token.start, end: token.end };
    }
    if (token.kind === 'name' || (cursor.is('if') && cursor.is('(', 1))) return nameOf(cursor.advance());
    if (token.kind === 'quoted') return { kind: 'quoted', text: cursor.advance().text, ...cursor.from(token) };
    if (cursor.is('|') || cursor.is('||')) {
      const value = this.enclosed(token.text, 'none', () => this.sum());
      const callee = nameOf({ ...token, text: BARS[token.text as keyof typeof BARS] });
      return callOf(callee, [value], cursor.from(token));
    }
    if (this.isAtTuple) {
      const row = this.enclosed(')', 'none', () => this.commaSeparated(() => this.expression()));
      return { kind: 'list', rows: [row], spaced: false, ...cursor.from(token) };
    }
    if (cursor.is('(')) {
      return { kind: 'group', inner: this.enclosed(')', 'none', () => this.expression()), ...cursor.from(token) };
    }
    if (!cursor.is('[')) cursor.fail('a value');
    if (cursor.bracket() & HAS_FOR) {
      const inside = this.enclosed(']', 'none', () => ({
        element: this.expression(),
        clause: this.clause() ?? cursor.fail('for'),
      }));
      return { kind: 'comprehension', ...inside, ...cursor.from(token) };
    }
    const spaced = !(cursor.bracket() & HAS_COMMA);
    const rows = this.enclosed(']', spaced ? 'space' : 'line', () => this.literal());
    return { kind: 'list', rows, spaced, ...cursor.from(token) };
  }

  /** A number before a name multiplies it where the other rows leave no room for both. */
  private literal(): Node[][] {
    const { place } = this.cursor;
    const rows = this.rows(this.joinedRows.get(place));
    const width = rows.find(({ doubts }) => doubts.length === 0)?.elements.length;
    const joined = new Set<number>();
    rows.forEach(({ elements, doubts }, row) => {
      if (elements.length === width) return;
      const afterNumber = doubts.find(({ last }) => last.kind === 'number');
      if (doubts.length > 0 && elements.length - doubts.length === width) joined.add(row);
      else if (afterNumber) refuseNumberBeforeElement(afterNumber.last, afterNumber.next);
    });
    if (joined.size === 0 || this.joinedRows.has(place)) return rows.map(({ elements }) => elements);
    this.joinedRows.set(place, joined);
    this.cursor.place = place;
    return this.literal();
  }

  private rows(joined?: ReadonlySet<number>): Row[] {
    const { cursor } = this;
    const rows: Row[] = [{ elements: [], doubts: [] }];
    for (;;) {
      this.doubts = joined?.has(rows.length - 1) ? undefined : rows.at(-1)!.doubts;
      rows.at(-1)!.elements.push(this.expression());
      const isComma = cursor.accept(',');
      const endsRow = cursor.accept(';') || (!isComma && cursor.token.gap === 'line');
      if (cursor.is(']')) return rows;
      if (endsRow) rows.push({ elements: [], doubts: [] });
      else if (!isComma && (this.separator !== 'space' || cursor.token.gap === 'none')) cursor.fail('a comma or ]');
    }
  }
}

function nameOf({ text, start, end }: Token): Name {
  return { kind: 'name', name: text, primes: 0, start, end };
}
