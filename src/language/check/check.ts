import type { Diagnostic } from '../diagnostic';
import { resolve } from '../names/resolve';
import { Report } from '../refusal';
import type { OwnMethod, Schedule } from '../settings';
import type { NameSymbol, Tree } from '../syntax/tree';
import { Checker } from './checker';
import type { Problem } from './problem';

export interface Checked {
  /** Beside those of parsing. */
  readonly diagnostics: readonly Diagnostic[];
  /** Every name that the file introduces, also if it has errors. */
  readonly symbols: readonly NameSymbol[];
  /** The methods that it defines without an error, also if it has no equation. */
  readonly ownMethods: readonly OwnMethod[];
  /** Present if no statement is broken and there is no error. */
  readonly problem?: Problem;
}

/** A chain of unknowns that each take their length from the last is followed this far. */
const MOST_PASSES = 16;

/** Finds what every name means, checks shapes and indices, and turns the formulas into a program. */
export function check(tree: Tree, schedules: readonly Schedule[] = []): Checked {
  const report = new Report();
  const resolved = report.complete(() => resolve(tree, report));
  if (!resolved) return { diagnostics: report.diagnostics, symbols: [], ownMethods: [] };

  const vectorLengths = new Map<NameSymbol, number>();
  for (let pass = 1; ; pass++) {
    const known = new Map(vectorLengths);
    const checker = new Checker(resolved, schedules, known, (symbol, length) => {
      if (pass === MOST_PASSES) {
        checker.report.note(
          'error',
          'shape-mismatch',
          symbol.range,
          `Give ${symbol.name} a vector as its initial value.`,
        );
      } else if (!vectorLengths.has(symbol)) vectorLengths.set(symbol, length);
    });
    const problem = checker.report.complete(() => checker.check());
    if (vectorLengths.size > known.size) continue;
    const diagnostics = [...report.diagnostics, ...checker.report.diagnostics];
    return {
      diagnostics,
      symbols: resolved.symbols,
      ownMethods: checker.ownMethods,
      problem: report.failed || resolved.incomplete ? undefined : problem,
    };
  }
}
