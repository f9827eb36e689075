import Papa from 'papaparse';
import { counted, shortened } from '../../text/words';
import { DataError, type DataMatrix } from './matrix';
import { type DecimalMark, isNumeral, markIn, numeralValue } from './numerals';

interface Row {
  readonly line: number;
  cells: string[];
}

/** A spreadsheet's #N/A is none. */
const COMMENT = /^\s*"?(?:#(?![A-Z/0]+[!?,;])|%|\/\/|!)/;
/** A line that holds nothing but numbers. */
const OF_NUMBERS = /^[-+−\d.,;|'’"\seEdD]*$/;
/** The delimiter is chosen from this many such lines at each end. */
const SAMPLE = 200;

/** Whether each space between two digits of a line could part thousands. */
function isGroupedBySpaces(line: string): boolean {
  return line
    .split('\t')
    .every((cell) => !/\d +[-+\d]/.test(cell) || /^ *[-+−]?[1-9]\d{0,2}( \d{3})+([.,]\d*)? *$/.test(cell));
}

/** A space stands for any run of blanks. */
function delimiterOf(lines: readonly string[]): string {
  const filled = lines.filter((line) => /\d/.test(line));
  const numeric = filled.some((line) => OF_NUMBERS.test(line))
    ? filled.filter((line) => OF_NUMBERS.test(line))
    : filled;
  const sample = [...numeric.slice(0, SAMPLE), ...numeric.slice(-SAMPLE)].map((line) =>
    line.replace(/"[^"]*"/g, '0').trim(),
  );
  const isInMost = (pattern: RegExp): boolean => sample.filter((line) => pattern.test(line)).length > sample.length / 2;
  if (isInMost(/;./)) return ';';
  if (isInMost(/\|/)) return '|';
  if (isInMost(/,\s|\s,/)) return ',';
  if (isInMost(/\t/) && (!isInMost(/\d +[-+\d]/) || sample.every(isGroupedBySpaces))) return '\t';
  return isInMost(/[ \t]/) || !isInMost(/,/) ? ' ' : ',';
}

function rowsOf(lines: readonly string[], delimiter: string): Row[] {
  const parser = new Papa.Parser({ delimiter, newline: '\n' });
  return lines.flatMap((text, at) => {
    if (text.trim() === '') return [];
    const cells: string[] =
      delimiter === ' '
        ? text
            .trim()
            .split(/[ \t]+/)
            .map((cell) => cell.replace(/^"(.*)"$|[,;]$/, '$1'))
        : parser.parse(text.replace(/(^|[,;|]) +"/g, '$1"'), 0, false).data[0];
    const trimmed = cells.map((cell) => cell.trim());
    while (trimmed.at(-1) === '') trimmed.pop();
    return trimmed.length > 0 ? { line: at + 1, cells: trimmed } : [];
  });
}

/** Takes off a last column in which no row has a digit, as one of remarks has none. */
function withoutRemarks(rows: readonly Row[]): void {
  const data = rows.filter(({ cells }) => isNumeral(cells[0]));
  const width = data.reduce((most, { cells }) => Math.max(most, cells.findLastIndex((cell) => /\d/.test(cell)) + 1), 0);
  for (const row of data) if (width > 1) row.cells = row.cells.slice(0, width);
}

/** A title or a header. A row of data with one slip in it is neither. */
function isHeading({ cells }: Row, width: number): boolean {
  const filled = cells.filter((cell) => cell !== '');
  const isWord = (cell: string): boolean =>
    /^[^\d]*\p{L}/u.test(cell) && !/^[-+]?(nan|inf|infinity|n\/?a|null|none|#.*|[Ol][\d.,]+)$/i.test(cell);
  const numbers = filled.filter((cell) => /\d/.test(cell));
  if (
    numbers.length === width &&
    numbers.filter(isNumeral).length >= filled.length - 1 &&
    width > 1 &&
    numbers.some(isNumeral)
  )
    return false;
  return (
    isWord(filled[0]) ||
    !filled.some((cell) => /\d|^nan$/i.test(cell)) ||
    (cells.length !== width && filled.some(isWord))
  );
}

function decimalMarkOf(rows: readonly Row[], delimiter: string): DecimalMark {
  let doubt: { line: number; cell: string } | undefined;
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      const mark = markIn(cell);
      if (mark === 'either') doubt ??= { line, cell };
      else if (mark) return mark;
    }
  }
  if (!doubt || (doubt.cell.includes('.') && delimiter !== ';')) return '.';
  const message = `${doubt.cell} can have a decimal mark or a thousands separator. Write one number with more decimals.`;
  throw new DataError(doubt.line, message);
}

/** Without a header, `0,5` on every line is one column with decimal commas as well as two of whole numbers. */
function requireTwoColumns(rows: readonly Row[], lines: readonly string[], header: Row | undefined): void {
  if (
    (header?.cells.length ?? 0) >= 2 ||
    !rows.every(({ line }) => /^\s*[-+−]?\d+(,\d+([eE][-+]?\d+)?)?\s*$/.test(lines[line - 1]))
  )
    return;
  const { line } = rows.find(({ cells }) => cells.length > 1) ?? rows[0];
  throw new DataError(
    line,
    `${lines[line - 1].trim()} can be two numbers, or one with a decimal comma. Add a header that names two columns, or write decimal points.`,
  );
}

/** Without a header, `1 250` in every row of a TSV file is one number as well as two. */
function requireTabsAlone(rows: readonly Row[], header: Row | undefined): void {
  const [{ line, cells }] = rows;
  const shapeOf = (row: Row): string => row.cells.map((cell) => cell.split(/ +/).length).join();
  const grouped = cells.find((cell) => cell.includes(' ') && isNumeral(cell));
  if (!grouped || header?.cells.length === cells.length || rows.some((row) => shapeOf(row) !== shapeOf(rows[0])))
    return;
  throw new DataError(
    line,
    `${grouped} can be one number or several. Add a header that names the columns, or part them by tabs alone.`,
  );
}

/** The columns at the left that are empty, and the row numbers that pandas and R write under an empty heading. */
function marginOf(rows: readonly Row[], header: Row | undefined): number {
  let margin = 0;
  while (rows.every(({ cells }) => cells[margin] === '')) margin++;
  const first = Number(rows[0].cells[margin]);
  const isCounted = (first === 0 || first === 1) && rows.every(({ cells }, at) => Number(cells[margin]) === first + at);
  return margin + Number(header?.cells[margin] === '' && isCounted);
}

/** The numbers of a CSV, TSV or space-separated file. Titles, headers, comments and empty rows are passed over. */
export function readDelimited(text: string): DataMatrix {
  const lines = text
    .split(/\r\n|\r|\n/)
    .map((line) => (COMMENT.test(line) ? '' : line.replace(/\s(?:#(?![A-Z/0]+[!?]?$)|% ).*/, '')));
  const delimiter = delimiterOf(lines);
  const all = rowsOf(lines, delimiter);
  withoutRemarks(all);
  const isData = ({ cells }: Row): boolean => cells.every((cell) => cell === '' || isNumeral(cell));
  const width = (all.findLast(isData) ?? all.at(-1))?.cells.length ?? 0;
  const first = all.findIndex((row) => isData(row) || !isHeading(row, width));
  if (first < 0) throw new DataError(all.at(-1)?.line ?? 1, 'There is no row that holds only numbers.');
  const header = all[first - 1];
  const last = all.findLastIndex(
    ({ cells }) => cells.some((cell) => /\d/.test(cell)) && !/^\p{L}{3}.*\s/u.test(cells[0]),
  );
  const rows = all
    .slice(first, Math.max(first, last) + 1)
    .filter(({ cells }) => cells[0] !== header?.cells[0] || cells.join() !== header.cells.join());
  if (delimiter === ',') requireTwoColumns(rows, lines, header);
  if (delimiter === '\t') requireTabsAlone(rows, header);
  const margin = marginOf(rows, header);
  for (const row of margin > 0 ? rows : []) row.cells = row.cells.slice(margin);

  const mark = decimalMarkOf(rows, delimiter);
  const columns = rows[0].cells.length;
  const values: number[] = [];
  for (const { line, cells } of rows) {
    cells.forEach((cell, column) => {
      const value = numeralValue(cell, mark);
      if (Number.isFinite(value)) return void values.push(value);
      const likeOthers = isNumeral(cell)
        ? ` with a decimal ${mark === '.' ? 'point' : 'comma'}, as the others are`
        : '';
      const fault = cell === '' ? 'is empty' : `holds "${shortened(cell)}", which is not a number${likeOthers}`;
      throw new DataError(line, `Column ${margin + column + 1} ${fault}.`);
    });
    if (cells.length === columns) continue;
    throw new DataError(
      line,
      `This row has ${counted(cells.length, 'number')}, but line ${rows[0].line} has ${columns}.`,
    );
  }
  return { rows: rows.length, columns, values: Float64Array.from(values) };
}
