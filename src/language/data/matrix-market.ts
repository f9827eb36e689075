// The exchange format of Boisvert, Pozo and Remington (NIST IR 5935, 1996).

import { LIMITS } from '../../program/limits';
import { counted, shortened } from '../../text/words';
import { DataError, type DataMatrix } from './matrix';
import { numeralValue } from './numerals';

export function isMatrixMarket(text: string): boolean {
  return /^\s*%%?MatrixMarket/i.test(text);
}

const MIRRORS = new Map(Object.entries({ general: 0, symmetric: 1, hermitian: 1, 'skew-symmetric': -1 }));

export function readMatrixMarket(text: string): DataMatrix {
  const all = text.split(/\r\n|\r|\n/).map((line, at) => ({ line: at + 1, words: line.trim().split(/\s+/) }));
  const [banner, ...rest] = all.filter(({ words }) => words[0] !== '');
  const [, object, format, field, symmetry = 'general'] = banner.words.map((word) => word.toLowerCase());
  const mirror = MIRRORS.get(symmetry);
  if (
    object !== 'matrix' ||
    !['coordinate', 'array'].includes(format) ||
    mirror === undefined ||
    !/^(real|double|integer|pattern)$/.test(field)
  ) {
    throw new DataError(
      banner.line,
      'Only a real, integer or pattern matrix is read, in the format coordinate or array.',
    );
  }
  const [size, ...entries] = rest.filter(({ words }) => !/^[%#]/.test(words[0]));
  const numbersIn = ({ line, words }: typeof banner, count: number): number[] => {
    const numbers = words.map((word) => (word.includes(',') ? NaN : numeralValue(word, '.')));
    if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
    throw new DataError(
      line,
      `This line must hold ${counted(count, 'number')}, but is "${shortened(words.join(' '))}".`,
    );
  };
  if (!size) throw new DataError(banner.line, 'The line with the size of the matrix is missing.');
  const isArray = format === 'array';
  const [rows, columns, stated] = numbersIn(size, isArray ? 2 : 3);
  const isSize = (count: number): boolean => Number.isInteger(count) && count >= 1 && count <= LIMITS.unknowns;
  if (!isSize(rows) || !isSize(columns) || (mirror !== 0 && rows !== columns))
    throw new DataError(size.line, `A matrix cannot be ${rows} by ${columns} here.`);
  const count = stated ?? (mirror === 0 ? rows * columns : (rows * (rows + mirror)) / 2);
  if (entries.length !== count)
    throw new DataError(
      size.line,
      `This promises ${counted(count, 'entry', 'entries')}, but ${entries.length} follow.`,
    );

  const [down, across, values]: number[][] = [[], [], []];
  const add = (row: number, column: number, value: number): void => {
    down.push(row - 1);
    across.push(column - 1);
    values.push(value);
  };
  const sides = new Set<boolean>();
  // An array lists its columns in turn, each from the diagonal down if the rest is mirrored.
  const topOf = (column: number): number => (mirror === 0 ? 1 : column + Number(mirror < 0));
  let next = [topOf(1), 1];
  for (const entry of entries) {
    const [i, j, value = 1] = isArray
      ? [...next, ...numbersIn(entry, 1)]
      : numbersIn(entry, field === 'pattern' ? 2 : 3);
    next = i < rows ? [i + 1, j] : [topOf(j + 1), j + 1];
    if (!isSize(i) || !isSize(j) || i > rows || j > columns)
      throw new DataError(entry.line, `There is no entry (${i}, ${j}) in a matrix of ${rows} by ${columns}.`);
    add(i, j, value);
    if (mirror === 0 || i === j) continue;
    if (sides.add(i > j).size > 1)
      throw new DataError(entry.line, `A ${symmetry} matrix lists only one of its triangles, and this has both.`);
    add(j, i, mirror * value);
  }
  return { rows, columns, values: Float64Array.from(values), places: [Int32Array.from(down), Int32Array.from(across)] };
}
