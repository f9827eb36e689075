import { exportTable, plainRows, type TableKind, tableOf } from '../../analysis/compare/table';
import type { Comparison } from '../../analysis/compare/types';
import { type Command, UsageError } from '../arguments';
import { compareHere, comparisonAsJson, overridesForComparing } from '../comparison';
import { load, READING_FLAGS } from '../load';
import { formatDiagnostic, formatTable, print, printable, printError, printJson, showProgress } from '../output';
import { OVERRIDE_FLAGS, overridesOf } from '../overrides';

const FORMATS = ['csv', 'markdown', 'latex'] as const;
const TABLES: Record<TableKind, string> = {
  runs: 'Work and precision',
  step: 'At an equal step',
  cost: 'At an equal cost',
};

const flags = {
  json: { help: 'Print everything as a JSON object' },
  csv: { help: 'Print one table as CSV' },
  markdown: { help: 'Print one table as Markdown' },
  latex: { help: 'Print one table as LaTeX' },
  table: { value: 'KIND', help: 'That table: step (the default), cost or runs' },
  ...OVERRIDE_FLAGS,
  method: { value: 'ID', repeats: true, help: "A method to compare, in place of the file's; may be repeated" },
  step: { value: 'H', help: 'The step of the table at an equal step' },
  steps: { value: 'N', help: 'The same as a number of steps' },
  tolerance: { value: 'TOL', help: 'The error at which the runs of a method end' },
  'end-only': { help: 'Take errors only at the end, and leave out the energy' },
  repeat: { value: 'N', help: 'Time each run N times, and report the fastest' },
  ...READING_FLAGS,
};

function asText(comparison: Comparison): string {
  const { title, basis, verdict = '' } = comparison;
  const tables = Object.entries(TABLES).map(
    ([kind, heading]) => `${heading}\n${formatTable(plainRows(tableOf(comparison, kind as TableKind)), '  ')}`,
  );
  return [...(title ? [printable(title)] : []), ...tables, basis, verdict].join('\n\n');
}

export const compare: Command<keyof typeof flags> = {
  operands: 'FILE',
  help: 'Compare methods by their work and precision',
  flags,
  async execute(given) {
    given.allowOnlyOneOf('json', ...FORMATS);
    const format = FORMATS.find((name) => given.has(name));
    const kind = given.text('table') ?? 'step';
    if (!Object.hasOwn(TABLES, kind)) throw new UsageError(`--table needs step, cost or runs, not "${kind}".`);
    if (given.has('table') && !format) throw new UsageError('--table goes with --csv, --markdown or --latex.');
    const repeat = given.count('repeat', 1);
    const [file] = given.files;
    const methods = given.all('method');
    const {
      text,
      overrides,
      diagnostics: found,
    } = load(file, given, overridesForComparing(overridesOf(given), methods));
    const onChange = ({ progress: fraction }: Comparison): void => {
      if (process.stderr.isTTY) showProgress({ fraction, text: `Comparing: ${Math.floor(100 * fraction)}%` });
    };
    const outcome = await compareHere(
      { text, overrides, methods, repeat, endOnly: given.has('end-only'), onChange },
      found,
    );

    const { comparison, diagnostics } = outcome;
    if (given.has('json')) printJson(comparisonAsJson(outcome));
    else {
      if (comparison) print(format ? exportTable(tableOf(comparison, kind as TableKind), format) : asText(comparison));
      for (const diagnostic of diagnostics) printError(formatDiagnostic(file, diagnostic));
    }
    return comparison ? 0 : 1;
  },
};
