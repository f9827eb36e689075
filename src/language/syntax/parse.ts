import { LIMITS } from '../../program/limits';
import { grouped } from '../../text/numbers';
import { type Diagnostic, type Range, span } from '../diagnostic';
import { readNotation } from '../notation/read';
import type { Survey } from '../notation/survey';
import { Report } from '../refusal';
import type { DataFiles } from '../settings';
import { warnOfArithmeticComments } from './comments';
import { Cursor } from './cursor';
import { withoutIdioms } from './idioms';
import { describeBrackets, endOfStatement, isSymbol } from './layout';
import { scan, type Token } from './lexer';
import { isPreamble, refuseScript } from './scripts';
import { StatementParser } from './statements';
import { withoutTex } from './tex';
import type { Broken, Statement, Tree } from './tree';

export interface Parsed {
  readonly tree: Tree;
  readonly diagnostics: readonly Diagnostic[];
  /** False if the text was not read to its end: it passed a limit, has very many errors, or is a script. */
  readonly complete: boolean;
  /** What the file's statements say of each other's notation. */
  readonly survey?: Survey;
}

const LONGEST_PREAMBLE = 100;

function parseWithin(text: string, within: Range, known?: Survey): Parsed {
  const report = new Report();
  let statements: Statement[] = [];
  let comments: Range[] = [];
  let survey = known;
  const complete = report.complete(() => {
    requireWithinLimits(text, within, report);
    const tokens = withoutIdioms(withoutTex(({ comments } = scan(text, within.start, within.end)).tokens));
    refuseScript(text, tokens, report);
    const brackets = describeBrackets(tokens);
    for (let first = 0, next: number; first < tokens.length; first = next) {
      let end = (next = endOfStatement(tokens, brackets, first));
      while (end > first && isSymbol(tokens[end - 1], ';')) end--;
      while (first < end && isSymbol(tokens[first], ';')) first++;
      if (end === first || (end - first <= LONGEST_PREAMBLE && isPreamble(tokens.slice(first, end)))) continue;
      const parser = new StatementParser(new Cursor(tokens, brackets, first, end));
      for (const found of report.attempt(() => parser.statements()) ?? [broken(tokens.slice(first, end))]) {
        statements.push(found);
      }
    }
    warnOfArithmeticComments(text, tokens, comments, report);
    ({ statements, survey } = readNotation(text, statements, report, known));
    return true;
  });
  const tree = { text, statements, comments, variable: survey?.variable ?? 't' };
  return { tree, diagnostics: report.diagnostics, complete: complete ?? false, survey };
}

/** Reads the statements of a text, in the plain notation. One with an error is kept as broken. */
export function parse(text: string, files?: DataFiles): Parsed {
  const parsed = parseWithin(text, { start: 0, end: text.length });
  return files ? { ...parsed, tree: { ...parsed.tree, files } } : parsed;
}

/** Reads lines that were added after the end of a file, as that file would. */
export function parseAdded(text: string, from: number, { survey }: Parsed): Parsed {
  return parseWithin(text, { start: from, end: text.length }, survey);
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

/** A comment, a number, a name or a sign. */
const PIECE = /(?:[#%]|\/\/).*|\d*\.?\d+(?:[eEdD][+-]?\d+)?|[\p{L}_][\p{L}\d_]{0,999}|\S/gu;
/** How the pieces begin that are no part of a literal of numbers. */
const OF_A_FORMULA = /[\p{L}_+*/^(]/uy;

/** Counts a long text before any memory is spent on its tokens. */
function requireWithinLimits(text: string, { start, end }: Range, report: Report): void {
  const refuse = (at: number, amount: string): never =>
    report.abort('limit', { start: at, end: at }, `The file has more than ${amount}.`);
  if (text.length > LIMITS.characters) refuse(0, '16 MB of text');
  if (end - start <= LIMITS.formula) return;
  let [pieces, operations] = [0, 0];
  PIECE.lastIndex = start;
  for (let piece = PIECE.exec(text); piece && piece.index < end; piece = PIECE.exec(text)) {
    OF_A_FORMULA.lastIndex = piece.index;
    if (++pieces > LIMITS.tokens) refuse(piece.index, `${grouped(LIMITS.tokens)} numbers, names and signs`);
    if (OF_A_FORMULA.test(text) && ++operations > LIMITS.formula) {
      refuse(piece.index, `${grouped(LIMITS.formula)} names and operations`);
    }
  }
}
