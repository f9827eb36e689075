import { span } from '../diagnostic';
import { refuse } from '../refusal';
import { type Cursor, refuseNumberBeforeElement } from './cursor';
import { HAS_COMMA, HAS_FOR } from './layout';
import { numberValue, type Token } from './lexer';
import type { Argument, Clause, Factor, Interval, Name, Node, Power, Unary } from './tree';

const COMPARISONS = new Set(['==', '!=', '<', '<=', '>', '>=']);
const PRODUCT_OPERATORS = new Set(['*', '/', '.*', './', '·', '×']);

/** Directly within a literal, line ends part the rows, and in MATLAB's form spaces part the elements. */
type Separator = 'none' | 'line' | 'space';

export class ExpressionParser {
  /** Names that end an expression in the present setting. */
  keywords: readonly string[] = [];
  private separator: Separator = 'none';

  constructor(protected readonly cursor: Cursor) {}

  expression(): Node {
    return this.logic('or');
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
    } while (cursor.accept(',') || cursor.accept('for'));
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

  private argument(): Argument {
    const { cursor } = this;
    if (cursor.token.kind !== 'name' || !cursor.is('=', 1)) return { value: this.expression() };
    const name = this.name();
    cursor.advance();
    return { name, value: this.expression() };
  }

  private enclosed<T>(closer: string, separator: Separator, inside: () => T): T {
    const { separator: outer, keywords } = this;
    this.cursor.open();
    [this.separator, this.keywords] = [separator, []];
    const result = inside();
    [this.separator, this.keywords] = [outer, keywords];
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
        factors.push({ operator: cursor.advance() as Factor['operator'], node: this.signed() });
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
    if (!(isName || isNumber || isConditional || isLiteral || cursor.is('(') || cursor.is('√'))) return false;
    if (token.gap === 'line' && separator !== 'none') return false;
    if (token.gap === 'space' && separator === 'space') {
      if (!isNumber) refuseNumberBeforeElement(previous, last, token);
      return false;
    }
    cursor.refuseSeparatorInNumber();
    if (isNumber && last.kind === 'number' && token.gap === 'none') cursor.fail('an operator');
    return true;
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
    const base = this.postfix();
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
      } else if (this.operator === '(' && mayBeCalled && (isTight || this.separator !== 'space')) {
        const inside = this.arguments();
        node = { kind: 'application', callee: node, ...inside, parentheses: cursor.from(token), ...cursor.from(node) };
      } else {
        cursor.ascend(levels);
        return node;
      }
      cursor.descend();
    }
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
    const rows = this.enclosed(']', spaced ? 'space' : 'line', () => this.rows());
    return { kind: 'list', rows, spaced, ...cursor.from(token) };
  }

  private rows(): Node[][] {
    const { cursor } = this;
    const rows: Node[][] = [[]];
    for (;;) {
      rows.at(-1)!.push(this.expression());
      const isComma = cursor.accept(',');
      const endsRow = cursor.accept(';') || (!isComma && cursor.token.gap === 'line');
      if (cursor.is(']')) return rows;
      if (endsRow) rows.push([]);
      else if (!isComma && (this.separator !== 'space' || cursor.token.gap === 'none')) cursor.fail('a comma or ]');
    }
  }
}

function nameOf({ text, start, end }: Token): Name {
  return { kind: 'name', name: text, primes: 0, start, end };
}
