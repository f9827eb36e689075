import { readFileSync } from 'node:fs';
import { type Analysis, analyzeMethod } from '../../src/analysis/analyze';
import type { Solution } from '../../src/analysis/findings';
import { findMethod } from '../../src/analysis/named-method';
import { solveProblem } from '../../src/analysis/solve-problem';
import type { Overrides } from '../../src/language/settings';
import { prepare } from '../../src/solve/prepare';
import type { RunOptions } from '../../src/solve/run';

export type Changes = Omit<Overrides, 'set'> & { readonly set?: Readonly<Record<string, number>> };

export function example(name: string): string {
  return readFileSync(`examples/${name}.osc`, 'utf8');
}

export function problem(name: string): string {
  return readFileSync(`scripts/reproduce/problems/${name}.osc`, 'utf8');
}

/** Solves a text as the command does. A run that fails gives no figure. */
export function solved(text: string, { set = {}, ...changes }: Changes = {}, options: RunOptions = {}): Solution {
  const values = new Map(Object.entries(set).map(([name, value]) => [name, String(value)]));
  const { plan, diagnostics } = prepare(text, { ...changes, set: values });
  const solution = plan && solveProblem(plan, options);
  if (solution?.run.finished) return solution;
  const messages = [...diagnostics, ...(solution?.run.diagnostics ?? [])].map(({ message }) => message);
  throw new Error([text.split('\n')[0], ...messages].join('\n'));
}

export function analysisOf(method: string): Analysis {
  return analyzeMethod(findMethod(method));
}
