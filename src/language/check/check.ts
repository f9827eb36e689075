import type { Diagnostic } from '../diagnostic';
import { resolve } from '../names/resolve';
import { Report } from '../refusal';
import type { OwnMethod, Schedule } from '../settings';
import type { NameSymbol, Tree } from '../syntax/tree';
import { Checker, type Inferred } from './checker';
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

/** A chain of unknowns that each take their length from the last, or are made complex by it, is followed this far. */
const MOST_PASSES = 16;

/** Finds what every name means, checks shapes and indices, and turns the formulas into a program. */
export function check(tree: Tree, schedules: readonly Schedule[] = []): Checked {
  const report = new Report();
  const resolved = report.complete(() => resolve(tree, report));
  if (!resolved) return { diagnostics: report.diagnostics, symbols: [], ownMethods: [] };

  const [lengths, complex] = [new Map<NameSymbol, number>(), new Set<NameSymbol>()];
  for (let pass = 1; ; pass++) {
    const inferred: Inferred = {
      lengths: new Map(lengths),
      complex: new Set(complex),
      onVector(symbol, length) {
        const message = `Give ${symbol.name} a vector as its initial value.`;
        if (pass >= MOST_PASSES) checker.report.note('error', 'shape-mismatch', symbol.range, message);
        else if (!lengths.has(symbol)) lengths.set(symbol, length);
      },
      onComplex(symbol) {
        const all = resolved.symbols.filter(({ kind, isControl }) => kind === 'unknown' && !isControl);
        if (symbol.isControl) checker.report.note('error', 'not-real', symbol.range, 'A control must be real.');
        else for (const one of pass >= MOST_PASSES ? all : [symbol]) complex.add(one);
      },
    };
    const checker: Checker = new Checker(resolved, schedules, inferred, tree.files);
    const problem = checker.report.complete(() => checker.check());
    if (lengths.size > inferred.lengths.size || complex.size > inferred.complex.size) continue;
    const diagnostics = [...report.diagnostics, ...checker.report.diagnostics];
    return {
      diagnostics,
      symbols: resolved.symbols,
      ownMethods: checker.ownMethods,
      problem: report.failed || resolved.incomplete ? undefined : problem,
    };
  }
}
