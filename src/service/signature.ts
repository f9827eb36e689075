import type { Range } from '../language/diagnostic';
import { formatValue, withFallbacks } from '../methods/parameter';
import { type Choice, describeParameter, findChoice } from './choices';
import { commentOn } from './describe-name';
import { plain } from './markdown';
import { argumentName, type OpenBracket, type Place, placeAt } from './place';
import type { Source } from './source';
import { findCallable } from './words';

export interface Signature {
  readonly label: string;
  readonly markdown?: string;
  /** Each is a part of the label. */
  readonly parameters: readonly (Range & { readonly markdown?: string })[];
  /** The index of the one at the cursor. It is past the last if there is no such parameter. */
  readonly active: number;
}

function signatureOf(name: string, labels: readonly string[], active: number, markdown?: string): Signature {
  let start = name.length + 1;
  const parameters = labels.map(({ length }) => {
    const range = { start, end: start + length };
    start = range.end + ', '.length;
    return range;
  });
  return { label: `${name}(${labels.join(', ')})`, markdown, parameters, active };
}

function ofChoice(choice: Choice, bracket: OpenBracket): Signature {
  const { id, meaning, parameters } = choice;
  const defaults = withFallbacks(parameters, {});
  const labels = parameters.map(({ name }) => `${name}=${formatValue(defaults[name] ?? '…')}`);
  const named = argumentName(bracket);
  const active = named ? parameters.findIndex(({ name }) => name === named) : bracket.argumentIndex;
  const signature = signatureOf(id, labels, active < 0 ? labels.length : active, plain(meaning));
  const described = signature.parameters.map((range, at) => ({
    ...range,
    markdown: describeParameter(choice, parameters[at]),
  }));
  return { ...signature, parameters: described };
}

function ofCall(source: Source, { phrase }: Place, bracket: OpenBracket): Signature | undefined {
  const { callee, argumentIndex } = bracket;
  if (!callee || callee === phrase.tokens[0]) return undefined;
  if (callee.kind === 'word') {
    const choice = findChoice(phrase.setting, callee.text);
    return choice && ofChoice(choice, bracket);
  }
  const symbol = source.symbolNamed(callee.text);
  if (symbol) {
    const parameters = source.names().resolved?.declarations.get(symbol)?.definitions[0]?.parameters;
    const labels = parameters?.map(({ name, symbol }) => symbol?.name ?? name);
    return labels && signatureOf(symbol.name, labels, argumentIndex, commentOn(source, symbol));
  }
  const word = findCallable(callee.text);
  if (!word) return undefined;
  const labels = word.signature.slice(word.name.length + 1, -1).split(', ');
  const isOpenEnded = /\.\.\.| for /.test(word.signature);
  const active = isOpenEnded ? Math.min(argumentIndex, labels.length - 1) : argumentIndex;
  return signatureOf(word.name, labels, active, plain(word.description));
}

/** Of the innermost call round the cursor. */
export function signatureHelp(source: Source, offset: number): Signature | undefined {
  const place = placeAt(source, offset);
  for (const bracket of place?.brackets.toReversed() ?? []) {
    const signature = ofCall(source, place!, bracket);
    if (signature) return signature;
  }
  return undefined;
}
