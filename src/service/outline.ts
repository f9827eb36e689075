import { type Range, span } from '../language/diagnostic';
import { isEquation, targetOf } from '../language/names/target';
import type { NameSymbol, Relation, Statement } from '../language/syntax/tree';
import { plainNumber } from '../language/syntax/walk';
import { shortened } from '../text/words';
import { findAt, globalsOf, type Source } from './source';

export type OutlineKind = 'parameter' | 'definition' | 'function' | 'equation' | 'initial' | 'setting';

export interface OutlineEntry {
  readonly kind: OutlineKind;
  readonly name: string;
  readonly detail: string;
  readonly range: Range;
  readonly nameRange: Range;
}

/** A longer outline helps nobody, and takes the editor long to show. */
const MOST_ENTRIES = 5000;

function kindOf(relation: Relation, kinds: ReadonlyMap<string | undefined, NameSymbol['kind']>): OutlineKind {
  if (isEquation(relation)) return 'equation';
  const target = targetOf(relation.left);
  const kind = kinds.get(target?.name.name);
  if (kind === 'unknown' && target?.arguments) return 'initial';
  return kind === 'parameter' || kind === 'function' ? kind : 'definition';
}

/** An entry for each statement that can be read. */
export function outline(source: Source): OutlineEntry[] {
  const globals = globalsOf(source);
  const kinds = new Map(globals.map(({ name, kind }) => [name, kind]));
  return source.statements.slice(0, MOST_ENTRIES).flatMap((statement) => {
    if (statement.kind === 'broken') return [];
    const isSetting = statement.kind === 'setting';
    const [head, value] = isSetting ? [statement.nameRange, statement.valueRange] : [statement.left, statement.right];
    return {
      kind: isSetting ? 'setting' : kindOf(statement, kinds),
      name: shortened(source.slice(head)).trim() || '=',
      detail: shortened(source.slice(span(value, statement))),
      range: { start: Math.min(head.start, statement.start), end: Math.max(head.end, statement.end) },
      nameRange: span(head, head),
    };
  });
}

const SEARCHES = new Set(['shoot', 'period', 'follow']);

/** Whether the file's own values are only where a search begins. */
export function hasSearch(source: Source): boolean {
  const { statements, text } = source;
  const unknowns = source.names().symbols.filter(({ kind }) => kind === 'unknown');
  const times = statements.flatMap((statement) => {
    const target = statement.kind === 'relation' && !isEquation(statement) ? targetOf(statement.left) : undefined;
    return unknowns.some(({ name }) => name === target?.name.name) ? (target!.arguments ?? []) : [];
  });
  const isTwoPoint = new Set(times.map((time) => plainNumber(time) ?? text.slice(time.start, time.end))).size > 1;
  return isTwoPoint || statements.some((statement) => statement.kind === 'setting' && SEARCHES.has(statement.name));
}

/** A half-typed one counts, so that what stands above it does not jump about. */
export function firstEquation(source: Source): Range | undefined {
  const isOne = (statement: Statement): boolean => {
    if (statement.kind !== 'broken')
      return statement.kind === 'relation' ? isEquation(statement) : statement.name === 'lagrangian';
    const phrase = findAt(source.layout().phrases, statement.start);
    return (
      !phrase?.setting && phrase?.tokens.find(({ kind, text }) => kind === 'prime' || text === '=')?.kind === 'prime'
    );
  };
  const found = source.statements.find(isOne);
  return found && span(found, found);
}
