import { csvLine } from '../../text/csv';
import { asTex } from '../../text/tex';
import type { Comparison, Equal } from './types';

/** A row for each method at an equal step or cost, or a row for every run. */
export type TableKind = Equal | 'runs';
export type TableFormat = 'csv' | 'markdown' | 'latex';

export interface Column {
  readonly name: string;
  readonly kind: 'text' | 'whole' | 'slope' | 'real';
}

export type Cell = string | number | undefined;

export interface ResultTable {
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
}

export interface Sorting {
  readonly column: string;
  readonly descending: boolean;
}

const COLUMNS: readonly Column[] = [
  { name: 'method', kind: 'text' },
  { name: 'order', kind: 'whole' },
  { name: 'measured', kind: 'slope' },
  { name: 'step', kind: 'real' },
  { name: 'error', kind: 'real' },
  { name: 'drift', kind: 'real' },
  { name: 'evaluations', kind: 'whole' },
  { name: 'iterations', kind: 'whole' },
  { name: 'seconds', kind: 'real' },
  { name: 'tolerance', kind: 'real' },
];

/** Words and gaps come after the numbers in either direction. */
function inOrder(a: Cell, b: Cell, descending: boolean, isText: boolean): number {
  const sign = descending ? -1 : 1;
  if (isText) return sign * String(a).localeCompare(String(b));
  if (typeof a === 'number' && typeof b === 'number') return sign * (a - b);
  return Number(typeof a !== 'number') - Number(typeof b !== 'number');
}

export function tableOf({ contestants, whyNoEnergy }: Comparison, kind: TableKind, sorting?: Sorting): ResultTable {
  const hidden = kind === 'runs' ? ['order', 'measured', 'drift'] : whyNoEnergy === undefined ? [] : ['drift'];
  const hasTolerances = contestants.some(({ trials }) => trials.some(({ tolerance }) => tolerance !== undefined));
  if (kind !== 'runs' || !hasTolerances) hidden.push('tolerance');
  const columns = COLUMNS.filter(({ name }) => !hidden.includes(name));
  const rows = contestants.flatMap(({ method, order, measuredOrder, trials, equal, refusal }) =>
    (kind === 'runs' ? trials : [equal[kind]]).map((trial) => {
      const known = trial?.diverged ? { step: trial.step, tolerance: trial.tolerance, error: 'diverged' } : trial;
      const cells: Record<string, unknown> = {
        method,
        order,
        measured: measuredOrder,
        error: refusal && 'not run',
        ...known,
      };
      return columns.map(({ name }) => cells[name] as Cell);
    }),
  );
  const at = columns.findIndex(({ name }) => name === sorting?.column);
  if (sorting && at >= 0) rows.sort((a, b) => inOrder(a[at], b[at], sorting.descending, at === 0));
  return { columns, rows };
}

function plain(cell: Cell, { kind }: Column): string {
  if (typeof cell !== 'number') return cell ?? '-';
  return kind === 'whole' ? String(cell) : kind === 'slope' ? cell.toFixed(2) : cell.toExponential(2);
}

/** The heading and the rows as text, rounded for reading. */
export function plainRows({ columns, rows }: ResultTable): string[][] {
  return [columns.map(({ name }) => name), ...rows.map((row) => row.map((cell, at) => plain(cell, columns[at])))];
}

function asCsv({ columns, rows }: ResultTable): string[] {
  return [columns.map(({ name }) => name), ...rows].map(csvLine);
}

function asMarkdown(table: ResultTable): string[] {
  const [heading, ...rows] = plainRows(table);
  const rule = table.columns.map(({ kind }) => (kind === 'text' ? ':--' : '--:'));
  return [heading, rule, ...rows.map(([method, ...rest]) => [`\`${method}\``, ...rest])].map(
    (row) => `| ${row.join(' | ')} |`,
  );
}

function asLatex(table: ResultTable): string[] {
  const [heading, ...rows] = plainRows(table);
  const number = (text: string): string =>
    text === '-'
      ? '--'
      : text.replace(/^(.+)e\+?(-?\d+)$/, (_, digits: string, exponent: string) =>
          exponent === '0' ? `$${digits}$` : `$${digits} \\times 10^{${exponent}}$`,
        );
  const line = (cells: readonly string[]): string => `  ${cells.join(' & ')} \\\\`;
  return [
    `\\begin{tabular}{l${'r'.repeat(heading.length - 1)}}`,
    '  \\hline',
    line(heading),
    '  \\hline',
    ...rows.map(([method, ...rest]) => line([`\\texttt{${asTex(method)}}`, ...rest.map(number)])),
    '  \\hline',
    '\\end{tabular}',
  ];
}

export function exportTable(table: ResultTable, format: TableFormat): string {
  return { csv: asCsv, markdown: asMarkdown, latex: asLatex }[format](table).join('\n');
}
