import { compile } from '../compile/compile';
import { namedState, type Shaped } from '../compile/state';
import type { Range, TextEdit } from '../language/diagnostic';
import { applyEdits, replace } from '../language/edits';
import { Outline } from '../language/names/outline';
import { Report } from '../language/refusal';
import type { FileContents } from '../language/settings';
import { parse } from '../language/syntax/parse';
import { maxDistance, maxNorm } from '../numerics/vector';

const DIGITS = 12;

function spelt(value: Shaped): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(DIGITS)));
  if (!('re' in value)) return `[${value.map(spelt).join(', ')}]`;
  return `${spelt(value.re)} + ${spelt(value.im)} i`.replace('+ -', '- ');
}

/** A statement with what parts it from the one before, or with its line if it has that to itself. */
function withSeparator(text: string, { start, end }: Range): Range {
  const [before] = /(\r?\n|[,;]|\\q?quad)[ \t]*$|$/.exec(text.slice(Math.max(0, start - 80), start))!;
  const isFollowed = /[\r\n]/.test(before) && /^[ \t]*[^\s]/.test(text.slice(end, end + 80));
  return { start: isFollowed ? start : start - before.length, end };
}

/** The edits that make a file start from a state. Nothing if the file would then start from another. */
export function startEdits({ text, files }: FileContents, state: Float64Array): TextEdit[] | undefined {
  const { system } = compile(text, { files });
  if (system?.initial.length !== state.length) return undefined;
  const { declarations } = new Outline(parse(text, files).tree, new Report());
  const given = [...declarations.values()].flatMap(({ initials }) => initials).sort((a, b) => a.start - b.start);
  const time = given[0]?.time ? text.slice(given[0].time.start, given[0].time.end) : '0';
  const lines = namedState(system, { t: 0, state })
    .slice(1)
    .map(([name, value]) => `${name}(${time}) = ${spelt(value)}`);
  const edits = given.map((old, at) =>
    at === 0 ? replace(old, lines.join(text.includes('\r\n') ? '\r\n' : '\n')) : replace(withSeparator(text, old), ''),
  );
  const { initial } = compile(applyEdits(text, edits), { files }).system ?? {};
  return initial?.length === state.length && maxDistance(initial, state) <= 10 ** (2 - DIGITS) * maxNorm(state)
    ? edits
    : undefined;
}
