import { remember } from '../../numerics/memo';
import type { Source } from '../source';
import { ALIGNED, type Piece, piecesOf } from './pieces';

function setColumns(pieces: readonly Piece[]): void {
  let column = 0;
  for (const piece of pieces) {
    const { breaks, below, written, spaces, text } = piece;
    const indent = below ? Math.max(0, below.column + written.column - below.written.column) : 0;
    piece.column = breaks > 0 ? indent : column + spaces;
    column = piece.column + text.length;
  }
}

/** The pieces of a role that the author put in one column, within one paragraph. */
function columnsOf(pieces: readonly Piece[], role: Piece['role']): Piece[][] {
  const columns = new Map<string, Piece[]>();
  let paragraph = 0;
  for (const piece of pieces) {
    if (piece.breaks > 1) paragraph++;
    if (piece.role !== role || piece.breaks > 0) continue;
    remember(columns, `${paragraph} ${piece.written.column}`, () => []).push(piece);
  }
  // A lone comment or `for` may be set off, but a lone `=` lines up with nothing.
  const isMeant = (column: Piece[]): boolean =>
    column.some(({ written }) => written.spaces > 1) && (column.length > 1 || role !== '=');
  return [...columns.values()].filter(isMeant);
}

/** Puts pieces back in one column, as far from the longest line as it was before. */
function align(pieces: readonly Piece[]): void {
  const endBefore = ({ column, spaces }: Piece): number => column - spaces;
  const longest = pieces.reduce((most, piece) => Math.max(most, endBefore(piece)), 0);
  const distance = pieces.reduce((least, { written }) => Math.min(least, written.spaces), Infinity);
  for (const piece of pieces) piece.spaces = longest + Math.max(1, distance) - endBefore(piece);
}

/** The text with tidy spaces. It changes only blanks, and joins or breaks no line. */
export function format(source: Source, tabSize = 4): string {
  if (!source.parsed.complete) return source.text;
  const pieces = piecesOf(source, tabSize);
  setColumns(pieces);
  for (const role of ALIGNED) {
    columnsOf(pieces, role).forEach(align);
    setColumns(pieces);
  }
  const lineEnd = /\r\n|\r|\n/.exec(source.text)?.[0] ?? '\n';
  const parts = pieces.map(({ breaks, column, spaces, text }, at) => {
    const lineEnds = at === 0 ? '' : lineEnd.repeat(Math.min(2, breaks));
    return lineEnds + ' '.repeat(breaks > 0 ? column : spaces) + text;
  });
  return parts.length > 0 ? parts.join('') + lineEnd : '';
}
