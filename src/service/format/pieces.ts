import type { Range } from '../../language/diagnostic';
import { isSymbol } from '../../language/syntax/layout';
import { isTex } from '../../language/syntax/tex';
import { closes, opens, type Phrase } from '../phrases';
import type { Source } from '../source';
import { type Spacing, spacingOf } from './spacing';

/** What people line up from line to line, from left to right. */
export const ALIGNED = ['=', 'for', 'comment'] as const;

/** A token or a comment. */
export interface Piece {
  readonly text: string;
  /** The number of line ends before it. */
  readonly breaks: number;
  /** Its column and the blanks before it, as the author wrote them. */
  readonly written: { readonly column: number; readonly spaces: number };
  column: number;
  /** Before it, if it does not begin a line. */
  spaces: number;
  /** If it begins a line: the piece that it stands below and moves with. Without one it goes to the margin. */
  below?: Piece;
  role?: (typeof ALIGNED)[number];
}

/** Each token and comment as it is written, by its offset and in the order of the text. */
function measure(source: Source, tabSize: number): Map<number, Piece> {
  const { phrases, comments } = source.layout();
  const ranges: Range[] = [...phrases.flatMap(({ tokens }) => tokens), ...comments].sort((a, b) => a.start - b.start);
  const pieces = new Map<number, Piece>();
  let [offset, column] = [0, 0];
  for (const range of ranges) {
    const lines = source.text.slice(offset, range.start).split(/\r\n|\r|\n/);
    const from = lines.length > 1 ? 0 : column;
    column = from;
    for (const blank of lines.at(-1)!) column += blank === '\t' ? tabSize - (column % tabSize) : 1;
    const written = { column, spaces: column - from };
    const breaks = pieces.size === 0 ? 1 : lines.length - 1;
    // The blank after a backslash belongs to its token, but that at the end of a comment does not.
    const text = 'kind' in range ? source.slice(range) : source.slice(range).trimEnd();
    pieces.set(range.start, { text, breaks, written, ...written });
    column += range.end - range.start;
    offset = range.end;
  }
  return pieces;
}

function widthOf(spacing: Spacing, written: number): number {
  return { none: 0, space: 1, either: Math.min(1, written), same: written }[spacing];
}

/** A line that continues a statement moves with the open bracket, or the `=`, that it stands below. */
function arrangeStatement(phrase: Phrase, pieces: readonly Piece[], isBroken: boolean): void {
  const spacings = isBroken ? undefined : spacingOf(phrase);
  const [first] = pieces;
  const leads = [first];
  const roles = new Set<Piece['role']>(isBroken ? [] : ['=', 'for']);
  phrase.tokens.forEach((token, at) => {
    const piece = pieces[at];
    const lead = leads.at(-1)!;
    if (at > 0) piece.below = lead.written.column <= piece.written.column ? lead : first;
    piece.spaces = widthOf(spacings?.[at] ?? 'same', piece.written.spaces);
    const asLead = phrase.tokens[at + 1]?.gap === 'line' ? first : piece;
    if (opens(token)) leads.push(asLead);
    else if (closes(token) && leads.length > 1) leads.pop();
    else if (leads.length === 1 && token.kind === 'symbol' && roles.delete(token.text as Piece['role'])) {
      piece.role = token.text as Piece['role'];
      if (isSymbol(token, '=')) leads[0] = asLead;
    }
  });
}

/** `previous` is the comment directly before this one, and `next` the token after it. */
function arrangeComment(comment: Piece, previous: Piece | undefined, next: Piece | undefined): void {
  if (comment.breaks === 0) {
    // With a space, `5%` would lose its warning.
    if (comment.written.spaces === 0 && !comment.text.startsWith('#')) return;
    comment.spaces = 1;
    comment.role = 'comment';
  } else {
    const runsOn = comment.breaks === 1 && previous?.written.column === comment.written.column;
    comment.below = runsOn ? previous : next?.below;
  }
}

/** The spaces in TeX, between bars and in a program's idioms are the author's. */
function isForeign({ tokens, setting }: Phrase): boolean {
  const signs = setting || tokens.some((token) => isSymbol(token, '..')) ? ['|', '||'] : ['|', '||', ':', '@'];
  return tokens.some((token) => isTex(token) || token.text === 'else' || signs.some((sign) => isSymbol(token, sign)));
}

/** The pieces of a text with the spaces that they should have, before any are lined up. */
export function piecesOf(source: Source, tabSize: number): Piece[] {
  const byOffset = measure(source, tabSize);
  const { phrases, comments } = source.layout();
  const broken = new Set(source.statements.filter(({ kind }) => kind === 'broken').map(({ start }) => start));
  for (const phrase of phrases) {
    const own = phrase.tokens.map(({ start }) => byOffset.get(start)!);
    arrangeStatement(phrase, own, isForeign(phrase) || phrase.tokens.some(({ start }) => broken.has(start)));
  }

  const pieces = [...byOffset.values()];
  const remarks = new Set(comments.map(({ start }) => byOffset.get(start)));
  let nextToken: Piece | undefined;
  for (let at = pieces.length - 1; at >= 0; at--) {
    const previous = remarks.has(pieces[at - 1]) ? pieces[at - 1] : undefined;
    if (remarks.has(pieces[at])) arrangeComment(pieces[at], previous, nextToken);
    else nextToken = pieces[at];
  }
  return pieces;
}
