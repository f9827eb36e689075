import type { Range } from '../language/diagnostic';
import { isSymbol } from '../language/syntax/layout';
import type { NameSymbol } from '../language/syntax/tree';
import { CONSTANTS, SETTINGS, type Word } from '../language/vocabulary';
import { candidate, card, type Choice, choicesFor, describeParameter, findChoice } from './choices';
import { describeName } from './describe-name';
import { endsValue, isLabel, localNames } from './phrases';
import { argumentName, type OpenBracket, type Place, placeAt } from './place';
import { globalsOf, type Source } from './source';
import { CALLABLES, describeWord, keywordsIn } from './words';

export type CompletionKind = NameSymbol['kind'] | 'constant' | 'keyword' | 'setting' | 'method' | 'option' | 'value';

export interface Completion {
  readonly label: string;
  readonly kind: CompletionKind;
  /** A few words beside the label. */
  readonly note?: string;
  readonly markdown?: string;
  /** What to write in place of the label. `$1` is where the cursor goes. */
  readonly snippet?: string;
  /** What the editor should show next. */
  readonly next?: 'completions' | 'signature';
}

export interface Completions {
  /** The word that an item replaces. */
  readonly range: Range;
  /** The most fitting come first. */
  readonly items: readonly Completion[];
  /** Whether only these may stand here, which makes them worth showing unasked. */
  readonly isMenu: boolean;
}

/** Beyond this many, the names of a file come without a description. */
const MOST_DESCRIBED = 300;

function ofWord(word: Word, kind: CompletionKind): Completion {
  return { label: word.name, kind, markdown: describeWord(word) };
}

function isFollowedBy({ phrase, at }: Place, symbol: string): boolean {
  return isSymbol(phrase.tokens[at + 1], symbol);
}

function asCall(item: Completion, place: Place): Completion {
  return isFollowedBy(place, '(') ? item : { ...item, snippet: `${item.label}($1)`, next: 'signature' };
}

function settings(place: Place): Completion[] {
  return SETTINGS.map((word) => {
    const item = { ...ofWord(word, 'setting'), note: 'setting' };
    if (isFollowedBy(place, ':')) return item;
    return { ...item, snippet: `${word.name}: `, next: choicesFor(word.name).length > 0 ? 'completions' : undefined };
  });
}

/** Methods that cannot solve this problem come last, and say why. */
function choices(source: Source, { phrase }: Place): Completion[] {
  const fitting: Completion[] = [];
  const others: Completion[] = [];
  for (const choice of choicesFor(phrase.setting)) {
    const { id: label, record } = choice;
    const found = record && candidate(record, source.problem()?.system);
    const item: Completion = { label, kind: 'method', markdown: card(choice, found) };
    if (found?.objection) others.push({ ...item, note: 'does not fit this problem' });
    else fitting.push({ ...item, note: record && `order ${found?.method.order} · ${record.family}` });
  }
  const takesMethods = phrase.setting === 'method' || phrase.setting === 'compare';
  const own = source.names().symbols.filter(({ builder }) => builder && takesMethods);
  return [
    ...own.map(({ name, builder }) => ({ label: name, kind: 'method', note: `your own ${builder}` }) as const),
    ...fitting,
    ...others,
  ];
}

/** The parameters that a call has not named yet, or the words that one of them takes. */
function insideChoice(choice: Choice, place: Place, bracket: OpenBracket): Completion[] | undefined {
  const { phrase, at } = place;
  const domain = choice.parameters.find(({ name }) => name === argumentName(bracket))?.domain;
  if (domain?.kind === 'word') return domain.words.map((label) => ({ label, kind: 'value' }));
  if (bracket.argument.length > 0) return undefined;

  const first = phrase.tokens.indexOf(bracket.callee!);
  const given = new Set<string>();
  for (let index = first + 1; index < phrase.tokens.length && phrase.tokens[index].kind !== 'word'; index++) {
    if (index !== at && isLabel(phrase, index)) given.add(phrase.tokens[index].text.toLowerCase());
  }
  return choice.parameters
    .filter(({ name }) => !given.has(name))
    .map((parameter) => ({
      label: parameter.name,
      kind: 'option',
      note: parameter.meaning,
      markdown: describeParameter(choice, parameter),
      snippet: isFollowedBy(place, '=') ? undefined : `${parameter.name}=`,
      next: parameter.domain.kind === 'word' ? 'completions' : undefined,
    }));
}

/** Also those that a statement with an error seems to define. */
function ownNames(source: Source, place: Place): Completion[] {
  const isTyped = ({ start }: Range): boolean => start === place.word.start;
  const symbols = globalsOf(source).filter((symbol) => !isTyped(symbol.range));
  const known = symbols.map((symbol, index) => {
    const { name: label, kind } = symbol;
    const item = { label, kind, note: kind, markdown: index < MOST_DESCRIBED ? describeName(source, symbol) : '' };
    return kind === 'function' ? asCall(item, place) : item;
  });
  const typed = source.slice(place.word);
  const doubtful = source.statements
    .flatMap((statement) => (statement.kind === 'broken' ? statement.names : []))
    .filter((name) => name !== typed && !SETTINGS.some((setting) => setting.name === name));
  return [...known, ...doubtful.map((label) => ({ label, kind: 'definition' }) as const)];
}

function inFormula(source: Source, place: Place): Completion[] {
  const { phrase, at } = place;
  const previous = phrase.tokens[at - 1];
  if (isSymbol(previous, 'for')) return [];
  if (phrase.setting === 'periodic' || phrase.setting === 'free') {
    return ownNames(source, place).filter(({ kind }) => kind === 'unknown' || kind === 'definition');
  }
  const locals = [...localNames(phrase)].filter((name) => name !== phrase.tokens[at].text);
  const keywords = keywordsIn(phrase.setting).filter(({ name }) => endsValue(previous) !== (name === 'not'));
  const typed = source.slice(place.word);
  const items: Completion[] = [
    ...locals.map((label) => ({ label, kind: 'index' }) as const),
    ...ownNames(source, place),
    ...CONSTANTS.filter(({ name }) => name !== 'i').map((word) => ofWord(word, 'constant')),
    ...keywords.map((word) => ofWord(word, 'keyword')),
    ...CALLABLES.map((word) => asCall({ ...ofWord(word, 'function'), note: word.signature }, place)),
    // Without this, Enter after a k that is yet to be defined would write kepler().
    ...(typed.length === 1 ? [{ label: typed, kind: 'definition', note: 'a new name' } as const] : []),
  ];
  // A name hides those of the same spelling that come after it.
  const seen = new Set<string>();
  return items.filter(({ label }) => !seen.has(label) && seen.add(label));
}

export function complete(source: Source, offset: number): Completions | undefined {
  const place = placeAt(source, offset);
  if (!place) return undefined;
  const { phrase, at, word: range, brackets } = place;
  if (phrase.tokens[at].kind === 'word') return { range, items: choices(source, place), isMenu: true };

  const bracket = brackets.at(-1);
  const choice = bracket?.callee?.kind === 'word' ? findChoice(phrase.setting, bracket.callee.text) : undefined;
  const menu = bracket && choice && insideChoice(choice, place, bracket);
  if (menu) return { range, items: menu, isMenu: true };

  if (at > 0) return { range, items: inFormula(source, place), isMenu: false };
  const names = phrase.setting ? [] : ownNames(source, place);
  return { range, items: [...settings(place), ...names], isMenu: false };
}
