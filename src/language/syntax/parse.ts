import { LIMITS } from '../../program/limits';
import type { Diagnostic, Range } from '../diagnostic';
import { replace, Report, span } from '../refusal';
import { Cursor } from './cursor';
import { describeBrackets, endOfStatement, isSymbol } from './layout';
import { scan, type Token } from './lexer';
import { StatementParser } from './statements';
import type { Broken, Statement, Tree } from './tree';

export interface Parsed {
  readonly tree: Tree;
  readonly diagnostics: readonly Diagnostic[];
  /** False if the text was not read to its end: it passed a limit, or has very many errors. */
  readonly complete: boolean;
}

/** Reads the statements of a text, or of the lines within a range of it. One with an error is kept as broken. */
export function parse(text: string, within: Range = { start: 0, end: text.length }): Parsed {
  const report = new Report();
  const statements: Statement[] = [];
  let comments: Range[] = [];
  const complete = report.complete(() => {
    if (text.length > LIMITS.characters) report.abort('limit', { start: 0, end: 0 }, 'The file is larger than 16 MB.');
    const { tokens } = ({ comments } = scan(text, within.start, within.end, report));
    const brackets = describeBrackets(tokens);
    for (let first = 0, next: number; first < tokens.length; first = next) {
      let end = (next = endOfStatement(tokens, brackets, first));
      while (end > first && isSymbol(tokens[end - 1], ';')) end--;
      if (end === first) continue;
      const parser = new StatementParser(new Cursor(tokens, brackets, first, end));
      statements.push(report.attempt(() => parser.statement()) ?? broken(tokens.slice(first, end)));
    }
    warnOfArithmeticComments(text, tokens, comments, report);
    return true;
  });
  return { tree: { text, statements, comments }, diagnostics: report.diagnostics, complete: complete ?? false };
}

function broken(tokens: readonly Token[]): Broken {
  const isDefined = (token: Token, at: number): boolean =>
    token.kind === 'name' &&
    (at === 0 || tokens[at + 1]?.kind === 'prime' || isSymbol(tokens[at + 1], '=') || isSymbol(tokens[at + 1], '['));
  return {
    kind: 'broken',
    names: tokens.filter(isDefined).map(({ text }) => text),
    ...span(tokens[0], tokens.at(-1)!),
  };
}

const LONGEST_ARITHMETIC = 100;

/** Other languages read `7 % 2` and `7 // 2` as arithmetic. */
function warnOfArithmeticComments(text: string, tokens: Token[], comments: readonly Range[], report: Report): void {
  const endsValue = (token: Token): boolean =>
    token.kind === 'number' || token.kind === 'name' || /^[)\]]$/.test(token.text);
  const candidates = comments.filter(({ start, end }) => text[start] !== '#' && end - start <= LONGEST_ARITHMETIC);
  if (candidates.length === 0) return;
  const names = new Set(tokens.filter(({ kind }) => kind === 'name').map((token) => token.text));
  const isArithmetic = (token: Token): boolean =>
    token.kind === 'name'
      ? names.has(token.text)
      : token.kind === 'number' || /^([-+*/^()[\],<>]|[=!<>]=)$/.test(token.text);
  let before = 0;
  for (const { start, end } of candidates) {
    while (tokens[before + 1]?.start < start) before++;
    const last = tokens.at(before);
    if (!last || last.end > start || !endsValue(last) || !/^[^\r\n]*$/.test(text.slice(last.end, start))) continue;
    const mark = text[start] === '%' ? '%' : '//';
    const words = scan(text, start + mark.length, end, report).tokens;
    if (words.length === 0 || !words.every(isArithmetic) || !endsValue(words.at(-1)!)) continue;
    const message = `${mark} starts a comment, so the rest of the line is ignored. For arithmetic, write ${mark === '%' ? 'mod(a, b)' : 'floor(a/b)'}.`;
    const fix = { title: 'Start the comment with #', edits: [replace({ start, end: start + mark.length }, '#')] };
    report.note('warning', 'arithmetic-comment', { start, end }, message, [fix]);
  }
}
