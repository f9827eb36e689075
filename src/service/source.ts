import { check } from '../language/check/check';
import { type Diagnostic, isError, type Range } from '../language/diagnostic';
import { resolve, type Resolved } from '../language/names/resolve';
import { Report } from '../language/refusal';
import type { DataFiles } from '../language/settings';
import { parse, type Parsed } from '../language/syntax/parse';
import type { NameSymbol, Statement } from '../language/syntax/tree';
import { once } from '../numerics/memo';
import { LimitError } from '../program/limits';
import { type Layout, layoutOf } from './phrases';
import { salvage } from './salvage';

export interface Names {
  readonly symbols: readonly NameSymbol[];
  /** Absent if the text has too many errors to be read. */
  readonly resolved?: Resolved;
  /** The first error in the syntax or the names. Some names then have no meaning. */
  readonly error?: Diagnostic;
}

/** Whether a cursor at this offset is in or beside a range. */
export function touches({ start, end }: Range, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** Of two ranges that meet at the offset, the one that begins there. */
export function findAt<T extends Range>(ranges: readonly T[], offset: number): T | undefined {
  return ranges.findLast((range) => touches(range, offset));
}

/** One version of a text. Each stage of understanding it is done once, and only for a feature that needs it. */
export class Source {
  readonly parsed: Parsed;
  /** None if the text could not be read to its end. */
  readonly statements: readonly Statement[];

  constructor(
    readonly text: string,
    files?: DataFiles,
  ) {
    this.parsed = parse(text, files);
    this.statements = this.parsed.complete ? this.parsed.tree.statements : [];
  }

  readonly layout = once((): Layout => layoutOf(this.parsed.complete ? this.text : ''));

  /** This evaluates nothing, so it is quick however large the arrays are. */
  readonly names = once((): Names => {
    const { tree, complete, diagnostics } = this.parsed;
    const report = new Report();
    const resolved = complete ? report.complete(() => resolve(tree, report)) : undefined;
    const error = [...diagnostics, ...report.diagnostics].find(isError);
    return { symbols: resolved?.symbols ?? [], resolved, error };
  });

  readonly problem = once(() => salvage(this.text, this.layout(), this.parsed.tree.files));

  private readonly checkedSymbols = once((): readonly NameSymbol[] => {
    try {
      return check(this.parsed.tree).symbols;
    } catch (error) {
      if (error instanceof LimitError || error instanceof RangeError) return [];
      throw error;
    }
  });

  /** The symbol with its shape and value, as far as they can be found. */
  evaluated(symbol: NameSymbol): NameSymbol {
    return this.checkedSymbols().find(({ range }) => range.start === symbol.range.start) ?? symbol;
  }

  /** A name of the whole file. */
  symbolNamed(name: string): NameSymbol | undefined {
    return this.names().symbols.find((symbol) => symbol.name === name && !isLocal(symbol));
  }

  slice({ start, end }: Range): string {
    return this.text.slice(start, end);
  }
}

/** The names that can be written anywhere in the file. */
export function globalsOf(source: Source): NameSymbol[] {
  return source.names().symbols.filter((symbol) => !isLocal(symbol) && !symbol.isImplied);
}

export function isLocal({ kind }: NameSymbol): boolean {
  return kind === 'index' || kind === 'argument';
}
