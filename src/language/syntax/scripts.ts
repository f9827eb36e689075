import { span } from '../diagnostic';
import type { Report } from '../refusal';
import { isSymbol, spelling } from './layout';
import type { Token } from './lexer';

/** What no file has, by the language whose scripts do. Each is tried on a line without its comment. */
const SIGNS: readonly (readonly [string, RegExp])[] = [
  ['Python', /^def \w+\(.*\).*:|= ?[\w.]*\b(solve_ivp|odeint)\(\w+,.*,/],
  ['MATLAB', /^function [^=]+=|\bode\d+\w*\( ?@/],
  ['Mathematica', /\bN?DSolve(Value)?\[ ?\{/],
  ['Julia', /^(using [A-Z]\w+(, ?\w+)*$|function \w+!?\(|@variables )/],
  ['LaTeX', /^\\(documentclass|usepackage)\b/],
];

/** Statements that only prepare a program, as their tokens with a space after each. */
const PREAMBLE = [
  /^(import|syms) \p{L}[^=]*$/u,
  /^from [^=]+ import [^=]+$/,
  /^((clear|clc|close) (all )?[;,]? ?)+$/,
  /^[^=]+= (symbols|Symbol|Function) \( '/,
];

export function isPreamble(tokens: readonly Token[]): boolean {
  const words = spelling(tokens);
  return PREAMBLE.some((pattern) => pattern.test(words));
}

const SHAPE = "x'' + 4 x = 0, then x(0) = 1 and x'(0) = 0, then time: 0 .. 10";
const LONGEST_LINE = 400;

/** A script in another language would have an error on every line, so it gets one message. */
export function refuseScript(text: string, tokens: readonly Token[], report: Report): void {
  for (let first = 0, next = 1; first < tokens.length; first = next++) {
    while (next < tokens.length && tokens[next].gap !== 'line') next++;
    if (isSymbol(tokens[first + 1], ':')) continue;
    const range = span(tokens[first], tokens[next - 1]);
    const line = text.slice(range.start, Math.min(range.end, range.start + LONGEST_LINE));
    // A product of names that are spelled like such words is still a statement.
    const [language] = SIGNS.find(([, sign]) => sign.test(line) && !/^function.*'.*=/.test(line)) ?? [];
    if (!language) continue;
    const message = `This looks like ${language}. An .osc file only states the problem, a line for each part: ${SHAPE}.`;
    report.abort('other-language', range, message);
  }
}
