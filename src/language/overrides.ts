import { shortened } from '../text/words';
import { type Diagnostic, NOWHERE, type Range } from './diagnostic';
import { targetOf } from './names/target';
import { diagnose } from './refusal';
import type { Overrides } from './settings';
import { spellingKey } from './syntax/letters';
import { parseAdded, type Parsed } from './syntax/parse';
import type { Node, Statement } from './syntax/tree';
import { FITTING_SETTINGS, STEP_SETTINGS } from './vocabulary';

/** A file with some statements replaced. The new ones stand in a longer text, after the end of the file. */
export interface Overridden extends Parsed {
  /** Moves a range within a new statement to the line that it replaces. */
  readonly locate: (range: Range) => Range;
  readonly relocate: (diagnostic: Diagnostic) => Diagnostic;
}

/** The settings that an override of this one replaces. */
export function rivalsOf(setting: string): readonly string[] {
  return [STEP_SETTINGS, FITTING_SETTINGS].find((rivals) => rivals.includes(setting)) ?? [setting];
}

/** The message of an error in an override, without the line that it quotes. */
export function withoutQuotedLine(message: string): string {
  return message.replace(/^In ".*?": /, '');
}

export function applyOverrides(parsed: Parsed, { set = new Map(), files, ...settings }: Overrides): Overridden {
  const file = parsed.tree.text;
  let { text, statements } = parsed.tree;
  const diagnostics = [...parsed.diagnostics];
  const moves: { readonly from: number; readonly to: Range; readonly line: string }[] = [];
  const written = ({ start, end }: Range): string => text.slice(start, end).replace(/\s/g, '').normalize('NFKC');
  const spelling = (left: Node): string => {
    const target = targetOf(left);
    if (!target) return written(left);
    const [indices, given] = [target.indices, target.arguments ?? []].map((nodes) => nodes.map(written).join());
    return target.name.name + "'".repeat(target.primes) + (indices && `[${indices}]`) + (given && `(${given})`);
  };
  /** Another spelling of a name counts if the file does not have the name itself. */
  const isSame = (old: Node, added: Node): boolean =>
    spelling(old) === spelling(added) ||
    (spellingKey(spelling(old)) === spellingKey(spelling(added)) &&
      !parsed.survey?.isOwn(targetOf(added)?.name.name ?? ''));

  // The name that `sweep:` or `shoot:` varies may have no definition to replace.
  const varied = statements.flatMap((old) =>
    old.kind === 'setting' && old.name !== 'control' && old.value.form === 'variation'
      ? spelling(old.value.variable)
      : [],
  );

  const override = (line: string, isReplaced: (old: Statement, added: Statement) => boolean): void => {
    const from = text.length + 1;
    text += `\n${line.replace(/[\r\n]/g, ' ')}`;
    const added = parseAdded(text, from, parsed);
    const [statement] = added.tree.statements;
    const replaced = statements.filter((old) => statement && old.start < file.length && isReplaced(old, statement));
    moves.push({ from, to: replaced.length > 0 ? { start: replaced[0].start, end: replaced[0].end } : NOWHERE, line });
    diagnostics.push(...added.diagnostics);
    const isInitial = statement?.kind === 'relation' && targetOf(statement.left)?.arguments;
    if (
      statement?.kind === 'relation' &&
      replaced.length === 0 &&
      !isInitial &&
      !varied.includes(spelling(statement.left))
    ) {
      diagnostics.push(
        diagnose(
          'error',
          'undefined-name',
          statement,
          `The file does not define ${shortened(spelling(statement.left))}.`,
        ),
      );
    }
    statements = [...statements.filter((old) => !replaced.includes(old)), ...added.tree.statements];
  };

  for (const [name, value] of Object.entries(settings)) {
    if (value !== undefined) {
      override(`${name}: ${value}`, (old) => old.kind === 'setting' && rivalsOf(name).includes(old.name));
    }
  }
  for (const [name, value] of set) {
    override(
      `${name} = ${value}`,
      (old, added) => old.kind === 'relation' && added.kind === 'relation' && isSame(old.left, added.left),
    );
  }

  const moveOf = ({ start }: Range): (typeof moves)[number] | undefined => moves.findLast(({ from }) => from <= start);
  const relocate = (diagnostic: Diagnostic): Diagnostic => {
    const { severity, code, message, range, fixes } = diagnostic;
    const move = moveOf(range);
    if (move) return { severity, code, message: `In "${shortened(move.line)}": ${message}`, range: move.to };
    const isInFile = fixes?.every(({ edits }) => edits.every((edit) => edit.range.end <= file.length)) ?? true;
    return isInFile ? diagnostic : { severity, code, message, range };
  };
  return {
    ...parsed,
    tree: { ...parsed.tree, text, statements, files: files ?? parsed.tree.files },
    diagnostics,
    locate: (range) => moveOf(range)?.to ?? range,
    relocate,
  };
}
