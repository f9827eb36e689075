import { type Range, span } from '../language/diagnostic';
import type { Token } from '../language/syntax/lexer';
import type { NameSymbol } from '../language/syntax/tree';
import { readArguments } from '../methods/arguments';
import { withFallbacks } from '../methods/parameter';
import { candidate, card, describeParameter, findChoice } from './choices';
import { describeMatrix } from './describe-matrix';
import { describeName } from './describe-name';
import { code, paragraphs } from './markdown';
import { mentionsIn } from './navigation';
import { isLabel, type Phrase } from './phrases';
import { findAt, type Source, touches } from './source';
import { describeWord, findSetting, findWord } from './words';

export interface Hover {
  readonly range: Range;
  /** Markdown. */
  readonly sections: readonly string[];
}

/** An unknown, or a square matrix in an equation. */
function bearsOnM(source: Source, { kind, shape, references }: NameSymbol): boolean {
  if (kind === 'unknown') return true;
  const equations = source.names().resolved?.equations ?? [];
  const isSquare = shape?.length === 2 && shape[0] === shape[1];
  return isSquare && references.some(({ start }) => equations.some((equation) => touches(equation, start)));
}

function aboutName(source: Source, written: NameSymbol): string[] {
  const symbol = source.evaluated(written);
  const problem = bearsOnM(source, symbol) ? source.problem() : undefined;
  const matrix = problem?.isWhole ? problem.system.secondOrder?.matrix : undefined;
  return [describeName(source, symbol), ...(matrix ? [describeMatrix(matrix)] : [])];
}

/** The card of a method is that of the parameters which the file gives, if they are right. */
function aboutChoice(source: Source, { setting }: Phrase, id: Token): string | undefined {
  const choice = findChoice(setting, id.text);
  if (!choice?.record) return choice && card(choice);
  const system = source.problem()?.system;
  const calls = system ? [system.settings.method, ...system.settings.compare] : [];
  const call = calls.find((other) => other?.idRange.start === id.start);
  const { record, parameters } = choice;
  const given = call && readArguments(call, parameters, 'method-parameter', () => undefined);
  const isSound = given && !record.objection?.(withFallbacks(parameters, given));
  return card(choice, candidate(record, system, isSound ? given : {}));
}

function aboutLabel({ tokens, setting }: Phrase, at: number): string | undefined {
  if (at === 0) {
    const word = findSetting(setting);
    return word && describeWord(word);
  }
  const choice = findChoice(setting, tokens.slice(0, at).findLast(({ kind }) => kind === 'word')?.text ?? '');
  const parameter = choice?.parameters.find(({ name }) => name === tokens[at].text.toLowerCase());
  return choice && parameter && paragraphs(code(parameter.name), describeParameter(choice, parameter));
}

function aboutToken(source: Source, phrase: Phrase, token: Token): string | undefined {
  if (token.kind === 'word') return aboutChoice(source, phrase, token);
  const at = phrase.tokens.indexOf(token);
  if (isLabel(phrase, at)) return aboutLabel(phrase, at);
  const word = findWord(token.text.replace(/^\\/, ''), phrase.setting);
  return word && describeWord(word);
}

export function hover(source: Source, offset: number): Hover | undefined {
  const phrase = findAt(source.layout().phrases, offset);
  const words =
    phrase?.tokens.filter(({ kind, text }) => kind === 'word' || (kind !== 'quoted' && /^\\?[\p{L}_]/u.test(text))) ??
    [];
  const token = findAt(words, offset);
  if (!phrase || !token) return undefined;
  const mention = findAt(mentionsIn(source), offset);
  if (mention && mention.end > token.start) {
    return { range: span(mention, mention), sections: aboutName(source, mention.symbol) };
  }
  const about = aboutToken(source, phrase, token);
  return about === undefined ? undefined : { range: span(token, token), sections: [about] };
}
