import { type Range, span } from '../diagnostic';
import { replace, rewriteAs } from '../edits';
import type { Report } from '../refusal';
import { scan, type Token } from './lexer';

const LONGEST_ARITHMETIC = 100;
const ARITHMETIC_SIGN = /^([-+*/^()[\],<>]|[=!<>]=)$/;

function endsValue({ kind, text }: Token): boolean {
  return kind === 'number' || kind === 'name' || text === ')' || text === ']';
}

/** Elsewhere, `7 % 2` and `7 // 2` are arithmetic, and `5%` is a number. */
export function warnOfArithmeticComments(
  text: string,
  tokens: Token[],
  comments: readonly Range[],
  report: Report,
): void {
  const candidates = comments.filter(
    ({ start, end }) => '%/'.includes(text[start]) && end - start <= LONGEST_ARITHMETIC,
  );
  if (candidates.length === 0) return;
  const names = new Set(tokens.filter(({ kind }) => kind === 'name').map((token) => token.text));
  const isArithmetic = (token: Token): boolean =>
    token.kind === 'name'
      ? names.has(token.text) || token.text === 'pi'
      : token.kind === 'number' || ARITHMETIC_SIGN.test(token.text);
  let before = 0;
  for (const { start, end } of candidates) {
    while (tokens[before + 1]?.start < start) before++;
    const last = tokens.at(before);
    if (!last || last.end > start || !endsValue(last) || /[\r\n]/.test(text.slice(last.end, start))) continue;
    const mark = text[start] === '%' ? '%' : '//';
    const words = scan(text, start + mark.length, end).tokens;
    const isOperation = words.length > 0 && words.every(isArithmetic) && endsValue(words.at(-1)!);
    const isPercentage = mark === '%' && last.kind === 'number' && (last.end === start || words.length === 0);
    if (!isOperation && !isPercentage) continue;
    const meant = !isOperation ? `${last.text}/100` : mark === '%' ? 'mod(a, b)' : 'floor(a/b)';
    const message = `${mark} starts a comment, so the rest of the line is ignored. For arithmetic, write ${meant}.`;
    const fix = { title: 'Start the comment with #', edits: [replace({ start, end: start + mark.length }, '#')] };
    const percent = isOperation
      ? []
      : [
          {
            title: `Write ${meant}`,
            edits: [replace({ start: last.end, end: start + 1 }, words.length > 0 ? '/100 #' : '/100')],
          },
        ];
    // Only a lone name or number before the mark is sure to be all that is divided.
    const isLone = isOperation && last.kind !== 'symbol' && /^[=+(-]$/.test(tokens[before - 1]?.text);
    const [a, b] = [last, span(words[0] ?? last, words.at(-1) ?? last)].map((range) =>
      text.slice(range.start, range.end),
    );
    const isOneValue = words.length === 1 || /^\([^()]*\)$/.test(b);
    const operation =
      isLone && isOneValue
        ? [rewriteAs(span(last, words.at(-1)!), mark === '%' ? `mod(${a}, ${b})` : `floor(${a}/${b})`)]
        : [];
    report.note('warning', 'arithmetic-comment', { start, end }, message, [fix, ...percent, ...operation]);
  }
}
