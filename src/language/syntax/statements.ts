import { shortened } from '../../text/words';
import { span } from '../diagnostic';
import { insert, replace, rewriteAs } from '../edits';
import { refuse } from '../refusal';
import { closest } from '../spelling';
import { SETTINGS } from '../vocabulary';
import { END_OF_STATEMENT } from './cursor';
import { ExpressionParser } from './expressions';
import type { Comparison, MethodCall, Node, Relation, Setting, SettingValue } from './tree';
import { plainNumber } from './walk';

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

export class StatementParser extends ExpressionParser {
  statement(): Relation | Setting {
    const { cursor } = this;
    const statement = cursor.token.kind === 'name' && cursor.is(':', 1) ? this.setting() : this.unnamed();
    if (cursor.token.kind !== 'end') cursor.fail(END_OF_STATEMENT);
    return statement;
  }

  private unnamed(): Relation {
    const { cursor } = this;
    const first = cursor.token;
    const isSettingName = first.kind === 'name' && SETTING_NAMES.includes(first.text.toLowerCase());
    const left = this.expression();
    if (cursor.token.kind === 'end') {
      const advice = isSettingName
        ? `A setting is written ${first.text}: ...`
        : 'A line continues only after an operator.';
      refuse('syntax', left, `This statement has no =. ${advice}`);
    }
    const relation = this.relation(left);
    if (cursor.is('..') && (isSettingName || first.text === 't')) {
      const fix = rewriteAs({ start: first.start, end: relation.right.start }, 'time: ');
      refuse('syntax', cursor.token, 'The interval is a setting: time: a .. b.', [fix]);
    }
    return cursor.accept('in') ? { ...relation, slider: this.interval(), ...cursor.from(left) } : relation;
  }

  private relation(left: Node = this.expression()): Relation {
    this.cursor.expect('=');
    const right = this.expression();
    return { kind: 'relation', left, right, clause: this.clause(), ...this.cursor.from(left) };
  }

  private setting(): Setting {
    const { cursor } = this;
    const token = cursor.advance();
    const name = token.text.toLowerCase();
    if (!SETTING_NAMES.includes(name)) {
      const meant =
        closest(name, SETTING_NAMES) ?? SETTING_NAMES.find((known) => name.length > 2 && known.startsWith(name));
      const message = `There is no setting ${shortened(token.text)}.${meant ? ` Did you mean ${meant}?` : ''}`;
      refuse('unknown-setting', token, message, meant ? [rewriteAs(token, meant)] : []);
    }
    cursor.advance();
    const first = cursor.token;
    const value = this.settingValue(name);
    const valueRange = cursor.from(first);
    return { kind: 'setting', name, nameRange: span(token, token), value, valueRange, ...cursor.from(token) };
  }

  private settingValue(name: string): SettingValue {
    const { cursor } = this;
    switch (name) {
      case 'title':
        return { form: 'text', text: cursor.token.kind === 'word' ? cursor.advance().text : '' };
      case 'time': {
        const first = this.expression();
        if (cursor.accept('..')) return { form: 'interval', first, last: this.expression() };
        refuseDashAsInterval(first);
        return cursor.token.kind === 'end' ? { form: 'interval', last: first } : cursor.fail('..');
      }
      case 'method':
      case 'iteration':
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
        return { form: 'expressions', items, against: this.acceptKeyword() ? this.expression() : undefined };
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
        return this.variation(name);
      default: {
        const first = this.expression();
        const isNamed = (name === 'invariant' || name === 'energy') && cursor.is('=');
        return isNamed ? { form: 'relation', relation: this.relation(first) } : { form: 'expressions', items: [first] };
      }
    }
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
    const value = { form: 'variation', variable, interval: this.interval() } as const;
    if (setting === 'control') return value;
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
