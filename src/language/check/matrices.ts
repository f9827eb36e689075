import { volumeOf } from '../../numerics/vector';
import type { Algebra } from '../../program/algebra';
import type { Expr } from '../../program/expression';
import { inverseOf } from '../../program/linear';
import { fillOf, fromTable, reduceOver, sameShape, SHORT, stored, tabulate, type Value } from './value';

/** A matrix with more diagonals than this is treated as dense. */
export const MOST_BANDS = 32;

/** A diagonal's offset, and its element in a row. */
export type Band = readonly [number, (row: Expr) => Expr];

function shifted(g: Algebra, index: Expr, by: number, size: number): Expr {
  return g.apply('mod', g.offset(index, by), g.number(size));
}

/** The square matrix that is the sum of these diagonals, each of which wraps round. */
export function banded(g: Algebra, size: number, diagonals: readonly Band[]): Value {
  const groups = new Map<number, Band[1][]>();
  for (const [offset, element] of diagonals) {
    const nearest = offset - size * Math.round(offset / size);
    groups.set(nearest, [...(groups.get(nearest) ?? []), element]);
  }
  const bands = new Map<number, Value>();
  for (const [offset, elements] of groups) {
    const band = tabulate(g, [size], ([row]) => g.sum(elements.map((element) => element(row))));
    bands.set(offset, band);
  }
  const matrix = tabulate(g, [size, size], ([row, column]) =>
    g.sum(
      [...bands].map(([k, band]) => g.select(g.apply('eq', column, shifted(g, row, k, size)), band.at([row]), g.zero)),
    ),
  );
  return size > SHORT && bands.size <= MOST_BANDS ? { ...matrix, bands } : matrix;
}

export function bandsOf({ bands }: Value, map: (element: Expr) => Expr = (element) => element): Band[] {
  return [...bands!].map(([offset, band]) => [offset, (row) => map(band.at([row]))]);
}

export function identity(g: Algebra, size: number): Value {
  return banded(g, size, [[0, () => g.one]]);
}

export function transpose(g: Algebra, matrix: Value): Value {
  const [rows, columns] = matrix.shape;
  if (matrix.transposed) return matrix.transposed();
  if (!matrix.bands) return tabulate(g, [columns, rows], ([i, j]) => matrix.at([j, i]));
  const bands = bandsOf(matrix).map(([k, element]): Band => [-k, (row) => element(shifted(g, row, -k, rows))]);
  return banded(g, rows, bands);
}

/** A matrix times a vector or a matrix of fitting shape. */
export function matrixProduct(g: Algebra, a: Value, b: Value): Value {
  const [rows, inner] = a.shape;
  if (a.times && b.shape.length === 1) return a.times(b);
  if ((a.times || b.times) && rows === inner && sameShape(a.shape, b.shape)) {
    return {
      shape: a.shape,
      depends: a.depends | b.depends,
      at: ([i, j]) => reduceOver(g, 'add', [inner], ([k]) => g.mul(a.at([i, k]), b.at([k, j]))),
      times: (vector) => matrixProduct(g, a, matrixProduct(g, b, vector)),
      transposed: () => matrixProduct(g, transpose(g, b), transpose(g, a)),
    };
  }
  if (a.bands && b.bands) {
    const bands = bandsOf(a).flatMap(([k, left]) =>
      bandsOf(b).map(([l, right]): Band => [k + l, (row) => g.mul(left(row), right(shifted(g, row, k, rows)))]),
    );
    return banded(g, rows, bands);
  }
  const shape = [rows, ...b.shape.slice(1)];
  const right = a.bands?.size === 1 ? b : stored(g, b);
  const product = tabulate(g, shape, ([row, ...rest]) =>
    a.bands
      ? g.sum(bandsOf(a).map(([k, band]) => g.mul(band(row), right.at([shifted(g, row, k, rows), ...rest]))))
      : reduceOver(g, 'add', [inner], ([k]) => g.mul(a.at([row, k]), right.at([k, ...rest]))),
  );
  return { ...product, origin: rows === inner ? b.origin : undefined, orientation: b.orientation };
}

/** Nothing if the matrix varies with an index. */
export function inverse(g: Algebra, matrix: Value): Value | undefined {
  const [size] = matrix.shape;
  const reciprocal = (element: Expr): Expr => g.div(g.one, element);
  if (matrix.bands?.size === 1 && matrix.bands.has(0)) return banded(g, size, bandsOf(matrix, reciprocal));
  const fill = fillOf(g, matrix);
  if (fill.writes.some(({ value }) => value.loops.some((loop) => !fill.loops.includes(loop)))) return undefined;
  return fromTable(g, inverseOf(g, g.table(volumeOf(matrix.shape), 'set', [fill])), matrix.shape);
}

/** The exponent is not negative. */
export function matrixPower(g: Algebra, matrix: Value, exponent: number): Value {
  if (exponent < 2) return exponent === 0 ? identity(g, matrix.shape[0]) : matrix;
  const root = matrixPower(g, matrix, Math.floor(exponent / 2));
  const square = matrixProduct(g, root, root);
  return exponent % 2 === 0 ? square : matrixProduct(g, matrix, square);
}
