import type { NameSymbol } from '../language/syntax/tree';
import { brief, grouped } from '../text/numbers';
import { shortened } from '../text/words';
import { code, paragraphs, plain } from './markdown';
import { findAt, isLocal, type Source } from './source';

const MOST_QUOTED_CHARACTERS = 240;
const SCALAR_DIGITS = 12;
const ELEMENTS_IN_A_LINE = 8;

const KINDS: Record<NameSymbol['kind'], string> = {
  parameter: 'Parameter',
  definition: 'Definition',
  function: 'Function',
  unknown: 'Unknown',
  index: 'Index',
  argument: 'Argument of this function',
};

/** The comment after the statement that defines a name, as Markdown. */
export function commentOn(source: Source, { range }: NameSymbol): string | undefined {
  const { phrases, comments } = source.layout();
  const end = findAt(phrases, range.start)?.end ?? Infinity;
  const comment = comments.find(({ start }) => start >= end);
  if (!comment || /[\r\n]/.test(source.text.slice(end, comment.start))) return undefined;
  const words = source.slice(comment).replace(/^[#%/]+|^\(\*|\*\)$/g, '');
  return plain(words.trim().slice(0, MOST_QUOTED_CHARACTERS));
}

function quotation(source: Source, symbol: NameSymbol): string {
  const statement = findAt(source.statements, symbol.range.start);
  if (!statement || isLocal(symbol)) return symbol.name;
  const text = source.slice(statement);
  if (text.length > MOST_QUOTED_CHARACTERS) return shortened(text);
  return /[\r\n]/.test(text) ? text : text.replace(/\s+/g, ' ');
}

function describeShape(shape: readonly number[]): string {
  if (shape.length === 0) return 'scalar';
  if (shape.length === 1) return `vector of length ${grouped(shape[0])}`;
  return `${shape.map(grouped).join(' × ')} ${shape.length === 2 ? 'matrix' : 'array'}`;
}

/** As a literal, with a line for each row of a matrix. */
function formatElements(elements: readonly number[], shape: readonly number[]): string {
  if (shape.length === 0) return brief(elements[0], SCALAR_DIGITS);
  const cells = elements.map((element) => brief(element));
  const isMatrix = shape.length === 2;
  const length = isMatrix ? shape[1] : ELEMENTS_IN_A_LINE;
  const width = isMatrix || cells.length > length ? Math.max(...cells.map((cell) => cell.length)) : 0;
  const rows = Array.from({ length: Math.ceil(cells.length / length) }, (_, row) =>
    cells.slice(row * length, (row + 1) * length).map((cell) => cell.padStart(width)),
  );
  return `[${rows.map((row) => (isMatrix ? `[${row.join(', ')}]` : row.join(', '))).join(',\n ')}]`;
}

/** In Markdown: its statement, what it is, and its shape and value if the symbol has them. */
export function describeName(source: Source, symbol: NameSymbol): string {
  const { name, kind, shape, value } = symbol;
  const quoted = quotation(source, symbol);
  const orderOf = (own?: NameSymbol): number =>
    own?.higher ? 2 + orderOf(own.higher) : (source.names().resolved?.declarations.get(own!)?.order ?? 0);
  const order = orderOf(source.symbolNamed(name));
  const facts = [
    `**${kind === 'definition' && value ? 'Constant' : KINDS[kind]}**`,
    kind === 'unknown' && order && `order ${order}`,
    shape && (shape.length > 0 || !value) && (symbol.isComplex ? 'complex ' : '') + describeShape(shape),
    !isLocal(symbol) && commentOn(source, symbol),
  ];
  const elements = value?.length && shape && shape.length <= 2 ? formatElements(value, shape) : undefined;
  const evaluated = elements && `${name} = ${elements.replaceAll('\n', `\n${' '.repeat(name.length + 3)}`)}`;
  const isNews = evaluated && evaluated.replace(/\s/g, '') !== quoted.replace(/\s/g, '');
  return paragraphs(code(quoted), facts.filter(Boolean).join(' · '), isNews && code(evaluated));
}
