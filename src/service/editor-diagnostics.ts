import { type Diagnostic, hasErrors, isError, type Range } from '../language/diagnostic';
import type { FileContents } from '../language/settings';
import { parse } from '../language/syntax/parse';
import type { Tree } from '../language/syntax/tree';
import { findRecord } from '../methods/catalogue';
import { planned } from '../solve/prepare';
import { readCall } from '../solve/resolve-method';
import { listed, shortened } from '../text/words';
import { layoutOf } from './phrases';
import { salvage } from './salvage';
import { isEquation } from '../language/names/target';

/** The methods that nothing defines. No equation is needed to tell. */
function unknownMethods({ statements }: Tree): Diagnostic[] {
  const found: Diagnostic[] = [];
  const defined = statements.flatMap((one) =>
    one.kind === 'broken' ? one.names : one.kind === 'relation' && one.left.kind === 'name' ? one.left.name : [],
  );
  const known = ['auto', ...defined].map((name) => name.toLowerCase());
  for (const one of statements) {
    if (one.kind !== 'setting' || one.value.form !== 'calls' || !['method', 'compare'].includes(one.name)) continue;
    for (const { id, idRange } of one.value.calls) {
      if (known.includes(id.normalize('NFKC')) || findRecord(id)) continue;
      readCall({ id, idRange, range: idRange, arguments: [] }, [], (diagnostic) => found.push(diagnostic));
    }
  }
  return found;
}

/** The mistakes in the settings of a run, which compiling does not come to while anything else is wrong. */
function hiddenErrors({ text, files }: FileContents, tree: Tree): Diagnostic[] {
  const rest = salvage(text, layoutOf(text), files);
  const ofPlan = rest?.isWhole ? planned({ system: rest.system, diagnostics: [] }).diagnostics : [];
  // Other findings may depend on a setting that was left out.
  return [...unknownMethods(tree), ...ofPlan.filter(({ code }) => /^unknown-|-parameter$/.test(code))].filter(isError);
}

/** What has yet to be written is no mistake. It becomes a hint at the end of the text, where the writing goes on. */
function calmed(diagnostics: readonly Diagnostic[], { text, statements }: Tree): Diagnostic[] {
  const end: Range = { start: text.length, end: text.length };
  const hint = (diagnostic: Diagnostic): Diagnostic => ({ ...diagnostic, severity: 'info', range: end });
  const mayHaveEquation = statements.some(
    (one) =>
      (one.kind === 'relation' && isEquation(one)) ||
      (one.kind === 'broken' && /['′]|\/d/.test(text.slice(one.start, one.end))) ||
      (one.kind === 'setting' && one.name === 'lagrangian'),
  );
  const awaitsEquation = ({ code }: Diagnostic): boolean =>
    !mayHaveEquation && (code === 'missing-equation' || code === 'undefined-name');
  const lacking = diagnostics
    .filter(({ code }) => code === 'undefined-name')
    .map(({ range }) => text.slice(range.start, range.end));
  const advice = "Write an equation, such as q'' + q = 0, then its initial values and time: 0 .. 10.";
  const message =
    lacking.length > 0 ? `${advice} Not defined yet: ${listed([...new Set(lacking)].map(shortened))}.` : advice;
  return [
    ...diagnostics.filter((one) => !awaitsEquation(one)).map((one) => (one.code === 'missing-time' ? hint(one) : one)),
    ...(diagnostics.some(awaitsEquation)
      ? [hint({ severity: 'info', code: 'missing-equation', message, range: end })]
      : []),
  ];
}

/** What preparing a file has found, for someone who is still writing it. */
export function editorDiagnostics(contents: FileContents, found: readonly Diagnostic[]): readonly Diagnostic[] {
  if (!hasErrors(found)) return found;
  const { tree, complete } = parse(contents.text, contents.files);
  if (!complete || found.some(({ code }) => code === 'limit')) return found;
  const all = [...found];
  for (const error of hiddenErrors(contents, tree))
    if (!all.some(({ range }) => range.start === error.range.start)) all.push(error);
  return calmed(all, tree).sort((a, b) => a.range.start - b.range.start);
}

/** Whether a diagnostic of the editor says what keeps an unfinished file from running. */
export function isHint({ severity, code }: Diagnostic): boolean {
  return severity === 'info' && code.startsWith('missing-');
}
