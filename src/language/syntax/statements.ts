import { counted, shortened } from '../../text/words';
import { type Range, span } from '../diagnostic';
import { insert, replace, rewriteAs } from '../edits';
import { targetOf } from '../names/target';
import { refuse } from '../refusal';
import { closest } from '../spelling';
import { LABELLED, SETTINGS } from '../vocabulary';
import { END_OF_STATEMENT } from './cursor';
import { ExpressionParser } from './expressions';
import { HAS_COMMA } from './layout';
import { LETTERS } from './letters';
import type { Comparison, Interval, MethodCall, Name, Node, Relation, Setting, SettingValue } from './tree';
import { equalitiesIn, isEquality, plainNumber, relationOf } from './walk';

/** What programs call the range of the independent variable. */
export const SPAN = /^[tx]_?span$/i;

const SETTING_NAMES = SETTINGS.map(({ name }) => name);

/** `time: 0 - 10` would run backwards to -10. */
function refuseDashAsInterval(node: Node): void {
  const [first, second, ...others] = node.kind === 'sum' ? node.terms : [];
  if (!second?.negative || others.length > 0 || plainNumber(first.node) === undefined) return;
  const fix = rewriteAs({ start: first.node.end, end: second.node.start }, ' .. ');
  refuse('syntax', node, 'An interval is written a .. b. For a difference, write time: 0 .. a - b.', [fix]);
}

/** `v > 30` holds for a while, and an event is the instant at which it begins to. */
function refuseInequalityAsEvent({
  operands: [left, right, third],
  operators: [operator],
  ...range
}: Comparison): never {
  const direction = operator.startsWith('>') ? ' rising' : operator.startsWith('<') ? ' falling' : '';
  const edits = [replace({ start: left.end, end: right.start }, ' = '), insert(right.end, direction)];
  const fixes = third || operator === '!=' ? [] : [{ title: `Write =${direction && ` ...${direction}`}`, edits }];
  refuse('syntax', range, 'An event is a crossing: a = b, and then rising or falling if only one counts.', fixes);
}

/** Several things on the left, with a value for each, or with one vector. */
function paired(lefts: readonly Node[], given: readonly Node[], range: Range): Relation[] {
  const [first, second] = given;
  const elementOf = (_: Node, at: number): Node => {
    const place = span(first, first);
    const array: Node = first.kind === 'name' ? first : { kind: 'group', inner: first, ...place };
    return {
      kind: 'index',
      array,
      indices: [{ kind: 'number', value: at + 1, start: first.end, end: first.end }],
      ...place,
    };
  };
  const isVector = !second && plainNumber(first) === undefined;
  const rights = !isVector ? given : first.kind === 'list' ? first.rows.flat() : lefts.map(elementOf);
  if (rights.length === lefts.length) return lefts.map((left, at) => relationOf(left, rights[at]));
  refuse('syntax', range, `This names ${lefts.length} things, but gives ${counted(rights.length, 'value')}.`);
}

/** `0 <= t <= 20` and `t in 0 .. 20` are the setting `time:`. */
export function rangeOf(name: Name, { first, last }: Pick<Interval, 'first' | 'last'>, range: Range): Setting {
  const value = { form: 'interval', first, last, variable: SPAN.test(name.name) ? undefined : name } as const;
  return {
    kind: 'setting',
    name: 'time',
    nameRange: span(name, name),
    value,
    valueRange: span(first, last),
    ...range,
  };
}

/** Mathematica's `{t, 0, 10}`. */
function listedRange(node: Node): Setting[] | undefined {
  const [variable, first, last, more] = node.kind === 'list' ? node.rows.flat() : [];
  return variable?.kind === 'name' && last && !more
    ? [rangeOf(variable, { first, last }, span(node, node))]
    : undefined;
}

export class StatementParser extends ExpressionParser {
  /** Those of one line. */
  statements(): (Relation | Setting)[] {
    const { cursor } = this;
    const found: (Relation | Setting)[] = [];
    do {
      this.keywords = [];
      const isSetting = cursor.token.kind === 'name' && cursor.is(':', 1);
      for (const statement of isSetting ? [this.setting()] : this.unnamed()) found.push(statement);
    } while (this.hasAnother());
    return found;
  }

  private hasAnother(): boolean {
    const { cursor } = this;
    if (cursor.is(',')) {
      cursor.refuseSeparatorInNumber();
      if (cursor.is('in', 2) && cursor.hasPassed('[', cursor.peek(1).text)) cursor.fail(END_OF_STATEMENT);
    }
    const isStop = cursor.token.text === '.';
    if (cursor.token.kind !== 'end' && !isStop && !cursor.is(',') && !cursor.is(';')) cursor.fail(END_OF_STATEMENT);
    const { place } = cursor;
    while (/^([,;.]|and)$/.test(cursor.token.text)) cursor.advance();
    const isNumbered = cursor.is('(') && cursor.peek(1).kind === 'number' && cursor.is(')', 2);
    if (cursor.peek(isNumbered ? 3 : 0).kind === 'end') return false;
    if (!isStop) return true;
    cursor.place = place;
    return cursor.fail(END_OF_STATEMENT);
  }

  private unnamed(): (Relation | Setting)[] {
    const { cursor } = this;
    const first = cursor.token;
    const isSettingName = first.kind === 'name' && SETTING_NAMES.includes(first.text.toLowerCase());
    const isSpan = SPAN.test(first.text) && cursor.is('=', 1) && cursor.is('(', 2) && cursor.bracket(2) & HAS_COMMA;
    if (first.kind === 'name' && (cursor.is('in', 1) || isSpan)) {
      const variable = this.name();
      cursor.advance();
      return [rangeOf(variable, this.anyInterval(), cursor.from(first))];
    }
    const left = this.expression();
    if (left.kind === 'comparison' && left.operators.length === 2 && left.operators.every((sign) => sign[0] === '<')) {
      const [from, variable, to] = left.operands;
      if (variable.kind === 'name') return [rangeOf(variable, { first: from, last: to }, cursor.from(first))];
    }
    if (cursor.token.kind === 'end' || cursor.is(',') || cursor.is(';')) {
      const stated = listedRange(left) ?? equalitiesIn(left);
      if (stated) return stated;
    }
    if (cursor.is(',')) return this.tuple(left);
    if (cursor.token.kind === 'end' || cursor.is(';')) {
      const advice = isSettingName
        ? `A setting is written ${first.text}: ...`
        : 'A line continues only after an operator.';
      refuse('syntax', left, `This statement has no =. ${advice}`);
    }
    const lefts = left.kind === 'list' ? left.rows.flat() : [];
    if (lefts.length > 1 && lefts.every((one) => targetOf(one) ?? one.kind === 'group') && cursor.accept('=')) {
      return paired(lefts, [this.expression()], cursor.from(first));
    }
    const relations = this.chain(left);
    const relation = relations.pop()!;
    if (left.kind === 'name' && left.name === 't' && cursor.accept('..')) {
      return [rangeOf(left, { first: relation.right, last: this.expression() }, cursor.from(first))];
    }
    if (left.kind === 'name' && (left.name === 't' || SPAN.test(left.name)) && cursor.accept(':')) {
      // MATLAB's first:step:last. The step is only that of its output.
      const second = this.expression();
      const last = cursor.accept(':') ? this.expression() : second;
      return [rangeOf(left, { first: relation.right, last }, cursor.from(first))];
    }
    if (cursor.is('..') && isSettingName) {
      const fix = rewriteAs({ start: first.start, end: relation.right.start }, 'time: ');
      refuse('syntax', cursor.token, 'The interval is a setting: time: a .. b.', [fix]);
    }
    const slider = cursor.accept('in') ? { slider: this.anyInterval(), ...cursor.from(relation) } : {};
    return [...relations, { ...relation, ...slider }];
  }

  /** `a, b = 1, 2` */
  private tuple(first: Node): (Relation | Setting)[] {
    const { cursor } = this;
    cursor.refuseSeparatorInNumber();
    cursor.advance();
    const lefts = [first, ...this.commaSeparated(() => this.expression())];
    // Mathematica names the unknowns before the range: y, {x, 0, 1}.
    const range = lefts.length === 2 && !cursor.is('=') && listedRange(lefts[1]);
    if (range) return range;
    cursor.expect('=');
    const rights = [this.expression()];
    while (rights.length < lefts.length && cursor.accept(',')) rights.push(this.expression());
    return paired(lefts, rights, cursor.from(first));
  }

  /** `a = b = c` is `a = b` and `b = c`. Where there is no `=`, `==` or `~` is the equals sign. */
  private chain(first: Node): Relation[] {
    const { cursor } = this;
    const sides = isEquality(first) && !cursor.is('=') ? [...first.operands] : [first];
    if (sides.length === 1 && cursor.accept('~')) sides.push(this.expression());
    if (sides.length === 1)
      do sides.push((cursor.expect('='), this.expression()));
      while (cursor.is('='));
    const clause = this.clause();
    // In `x(0) = 1 and y(0) = 2`, the middle belongs half to each.
    const half = (at: number, which: number): Node => {
      const side = sides[at];
      const isPair = side.kind === 'logic' && side.operator === 'and' && side.operands.length === 2;
      return isPair && at > 0 && at < sides.length - 1 ? side.operands[which] : side;
    };
    const relations = sides.slice(1).map((_, at) => ({ ...relationOf(half(at, 1), half(at + 1, 0)), clause }));
    return [...relations.slice(0, -1), { ...relations.at(-1)!, end: cursor.last.end }];
  }

  private relation(left: Node = this.expression()): Relation {
    const { cursor } = this;
    const isWhole = isEquality(left) && left.operands.length === 2 && !cursor.is('=');
    const [a, b] = isWhole ? left.operands : [left, (cursor.expect('='), this.expression())];
    return { ...relationOf(a, b), clause: this.clause(), ...cursor.from(left) };
  }

  private setting(): Setting {
    const { cursor } = this;
    const token = cursor.token;
    const variable = this.name();
    const name = token.text.toLowerCase();
    cursor.advance();
    const first = cursor.token;
    if (!SETTING_NAMES.includes(name)) {
      const meant =
        closest(name, SETTING_NAMES) ?? SETTING_NAMES.find((known) => name.length > 2 && known.startsWith(name));
      const isVariable = [...token.text].length <= 2 || LETTERS.has(token.text);
      if (isVariable && cursor.token.kind !== 'end') return rangeOf(variable, this.anyInterval(), cursor.from(token));
      const message = `There is no setting ${shortened(token.text)}.${meant ? ` Did you mean ${meant}?` : ''}`;
      refuse('unknown-setting', token, message, meant ? [rewriteAs(token, meant)] : []);
    }
    const value = this.settingValue(name);
    const valueRange = cursor.from(first);
    return { kind: 'setting', name, nameRange: span(token, token), value, valueRange, ...cursor.from(token) };
  }

  private settingValue(name: string): SettingValue {
    const { cursor } = this;
    switch (name) {
      case 'title':
      case 'figure':
        return { form: 'text', text: cursor.token.kind === 'word' ? cursor.advance().text : '' };
      case 'time': {
        if (cursor.bracket() & HAS_COMMA) {
          const { first, last } = this.anyInterval();
          return { form: 'interval', first, last };
        }
        const first = this.expression();
        if (cursor.accept('..')) return { form: 'interval', first, last: this.expression() };
        refuseDashAsInterval(first);
        return cursor.is(':') ? cursor.fail('..') : { form: 'interval', last: first };
      }
      case 'method':
      case 'iteration':
      case 'corrector':
      case 'phi':
        return { form: 'calls', calls: [this.call()] };
      case 'compare':
        return { form: 'calls', calls: this.commaSeparated(() => this.call()) };
      case 'periodic':
      case 'free':
        return { form: 'expressions', items: this.commaSeparated(() => this.name()) };
      case 'plot': {
        this.keywords = ['against'];
        const items = this.commaSeparated(() => this.expression());
        const against = this.acceptKeyword() ? this.expression() : undefined;
        return { form: 'expressions', items, against, depth: against && this.depth() };
      }
      case 'exact':
      case 'constraint':
      case 'law':
        return { form: 'relation', relation: this.relation() };
      case 'section':
      case 'stop':
        this.keywords = ['rising', 'falling'];
        return { form: 'relation', relation: this.relation(), direction: this.acceptKeyword() as 'rising' | 'falling' };
      case 'when':
        return this.reset();
      case 'sweep':
      case 'shoot':
      case 'control':
      case 'follow':
        return this.variation(name);
      default: {
        const first = this.expression();
        const isNamed = LABELLED.has(name) && cursor.is('=');
        return isNamed ? { form: 'relation', relation: this.relation(first) } : { form: 'expressions', items: [first] };
      }
    }
  }

  /** The y of `plot: z against x, y`. A comma may as well begin another statement. */
  private depth(): Node | undefined {
    const { cursor } = this;
    const { place } = cursor;
    const endsAt = (ahead: number): boolean => cursor.peek(ahead).kind === 'end' || cursor.is(';', ahead);
    if (!cursor.is(',') || endsAt(1)) return undefined;
    cursor.advance();
    const node = this.expression();
    if (endsAt(0) && node.kind !== 'comparison') return node;
    cursor.place = place;
    return undefined;
  }

  private reset(): SettingValue {
    const { cursor } = this;
    const equality = (left: Node): Relation => {
      cursor.expect('=');
      return { kind: 'relation', left, right: this.expression(), ...cursor.from(left) };
    };
    this.keywords = ['rising', 'falling', 'then'];
    const left = this.expression();
    if (left.kind === 'comparison' && !cursor.is('=')) refuseInequalityAsEvent(left);
    const relation = equality(left);
    this.keywords = ['rising', 'falling'];
    const direction = this.acceptKeyword() as 'rising' | 'falling' | undefined;
    this.keywords = ['then'];
    if (!this.acceptKeyword()) cursor.fail('then');
    this.keywords = [];
    const assignments = this.commaSeparated(() => equality(this.expression()));
    return { form: 'reset', relation, direction, assignments, clause: this.clause() };
  }

  private variation(setting: string): SettingValue {
    this.keywords = setting === 'sweep' ? ['by'] : setting === 'shoot' ? ['until'] : [];
    const variable = this.name();
    this.cursor.expect('in');
    const { cursor } = this;
    const { place } = cursor;
    const list = setting === 'sweep' ? this.expression() : undefined;
    if (list && !cursor.is('..') && !cursor.is(':')) {
      const one = { kind: 'number', value: 1, ...span(list, list) } as const;
      const first: Node =
        list.kind === 'list' ? list.rows[0][0] : { kind: 'index', array: list, indices: [one], ...span(list, list) };
      return { form: 'variation', variable, list, interval: { first, last: first, ...span(list, list) } };
    }
    cursor.place = place;
    const value = { form: 'variation', variable, interval: this.anyInterval() } as const;
    if (setting === 'control' || setting === 'follow') return value;
    if (!this.acceptKeyword()) this.cursor.fail(this.keywords[0]);
    return setting === 'sweep' ? { ...value, by: this.expression() } : { ...value, until: this.relation() };
  }

  private acceptKeyword(): string | undefined {
    const { kind, text } = this.cursor.token;
    return kind === 'name' && this.keywords.includes(text) ? this.cursor.advance().text : undefined;
  }

  private call(): MethodCall {
    const { cursor } = this;
    const id = cursor.token.kind === 'word' ? cursor.advance() : cursor.fail('the id of a method');
    const inside = cursor.is('(') ? this.arguments() : { arguments: [] };
    if (inside.clause) refuse('syntax', inside.clause, 'The parameters of a method have no for.');
    return { id: id.text, idRange: span(id, id), arguments: inside.arguments, ...cursor.from(id) };
  }
}
