import { once } from '../../numerics/memo';
import type { Algebra } from '../../program/algebra';
import { requireElements } from '../../program/limits';
import { store } from '../../program/rewrite';
import { shortened } from '../../text/words';
import { readDelimited } from '../data/delimited';
import { DataError, type DataMatrix } from '../data/matrix';
import { isMatrixMarket, readMatrixMarket } from '../data/matrix-market';
import { refuse } from '../refusal';
import type { Node } from '../syntax/tree';
import type { Context } from './context';
import { type Band, banded, MOST_BANDS } from './matrices';
import { fromTable, scalar, stored, tabulate, type Value } from './value';

/** A square matrix with more rows than this is kept sparse, if no more than this share of it is filled. */
const SPARSE = { rows: 32, share: 1 / 4 };
/** It is stored by diagonals if these are at least this full. */
const FULL_BANDS = 1 / 4;

/** The files that were read last, since a text is checked again at every key. */
const recent = new Map<string, DataMatrix>();
const MOST_RECENT = 4;

function matrixIn(text: string): DataMatrix {
  const matrix = recent.get(text) ?? (isMatrixMarket(text) ? readMatrixMarket(text) : readDelimited(text));
  recent.delete(text);
  recent.set(text, matrix);
  if (recent.size > MOST_RECENT) recent.delete(recent.keys().next().value!);
  return matrix;
}

/** Entries at the same place add up. */
function inFull({ rows, columns, values, places }: DataMatrix): Float64Array {
  if (!places) return values;
  requireElements(rows * columns);
  const full = new Float64Array(rows * columns);
  values.forEach((value, at) => (full[places[0][at] * columns + places[1][at]] += value));
  return full;
}

function withoutZeros(matrix: DataMatrix): Required<DataMatrix> {
  const { columns, values, places } = matrix;
  if (places) return { ...matrix, places };
  const filled = Int32Array.from(values.keys()).filter((at) => values[at] !== 0);
  return {
    ...matrix,
    values: Float64Array.from(filled, (at) => values[at]),
    places: [filled.map((at) => Math.floor(at / columns)), filled.map((at) => at % columns)],
  };
}

function byEntries(g: Algebra, matrix: Required<DataMatrix>): Value {
  const { rows: size, values, places } = matrix;
  const full = once(() => fromTable(g, g.data(inFull(matrix)), [size, size]));
  const tables = once(() => [...places, values].map((list) => g.data(Float64Array.from(list))));
  return {
    shape: [size, size],
    depends: 0,
    at: (cell) => full().at(cell),
    times(vector) {
      const [entry, right] = [g.counter(values.length), stored(g, vector)];
      const [row, column, value] = tables().map((table) => g.load(table, entry));
      const read = store(g, size, 'add', {
        loops: [entry],
        writes: [{ index: row, value: g.mul(value, right.at([column])) }],
      });
      return { ...tabulate(g, [size], ([index]) => read(index)), origin: vector.origin };
    },
    transposed: () => byEntries(g, { ...matrix, places: [places[1], places[0]] }),
  };
}

function sparse(g: Algebra, matrix: Required<DataMatrix>): Value {
  const { rows: size, values, places } = matrix;
  const offsets = new Set(places[0].map((row, at) => places[1][at] - row));
  if (offsets.size > MOST_BANDS || FULL_BANDS * offsets.size * size > values.length) return byEntries(g, matrix);
  const diagonals = new Map([...offsets].map((offset) => [offset, new Float64Array(size)]));
  places[0].forEach((row, at) => (diagonals.get(places[1][at] - row)![row] += values[at]));
  const bands = [...diagonals].map(([offset, diagonal]): Band => {
    const table = g.data(diagonal);
    return [offset, (row) => g.load(table, row)];
  });
  return banded(g, size, bands);
}

/** `load("name")`. One row or one column is a vector. */
export function lowerLoad({ g, files }: Context, name: Node): Value {
  if (name.kind !== 'quoted')
    refuse('wrong-arguments', name, 'load takes the name of a file in quotes: load("record.csv").');
  const file = files?.get(name.text) ?? { refusal: 'It was not passed in with the text.' };
  if (typeof file !== 'string')
    refuse('unreadable-data', name, `${shortened(name.text)} cannot be read. ${file.refusal}`);
  let matrix: DataMatrix;
  try {
    matrix = matrixIn(file.replace(/^\ufeff/, ''));
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    refuse('bad-data', name, `${shortened(name.text)}, line ${error.line}: ${error.message}`);
  }
  const { rows, columns } = matrix;
  const filled = rows === columns && rows > SPARSE.rows ? withoutZeros(matrix) : undefined;
  if (filled && filled.values.length > 0 && filled.values.length <= SPARSE.share * rows * rows)
    return sparse(g, filled);
  if (rows * columns === 1) return scalar(g.number(inFull(matrix)[0]));
  return fromTable(g, g.data(inFull(matrix)), rows === 1 || columns === 1 ? [rows * columns] : [rows, columns]);
}
