import { shortened } from '../text/words';
import type { Fix, Range, TextEdit } from './diagnostic';

export function replace(range: Range, text: string): TextEdit {
  return { range: { start: range.start, end: range.end }, text };
}

export function insert(at: number, text: string): TextEdit {
  return { range: { start: at, end: at }, text };
}

/** A fix that is titled by the text it writes. */
export function rewriteAs(range: Range, text: string): Fix {
  return { title: `Write ${shortened(text)}`, edits: [replace(range, text)] };
}

/** The edits are in the order of the text. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  const parts = edits.map(
    ({ range, text: added }, at) => text.slice(edits[at - 1]?.range.end ?? 0, range.start) + added,
  );
  return parts.join('') + text.slice(edits.at(-1)?.range.end);
}

/** Adds a line at the end of a text. */
export function lineAdded(text: string, line: string): TextEdit {
  return insert(text.length, `${text.endsWith('\n') ? '' : '\n'}${line}\n`);
}
