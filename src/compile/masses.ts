import { SparseJacobian } from '../codegen/jacobian';
import type { Memory } from '../codegen/memory';
import { once } from '../numerics/memo';
import type { SparseMatrix } from '../numerics/sparse';
import { NO_VECTOR } from '../numerics/vector';
import type { Algebra } from '../program/algebra';
import type { Constants, Expr, Table } from '../program/expression';
import { LimitError } from '../program/limits';
import { inverseOf, matrixOf } from '../program/linear';
import { unroll, unrollingWork } from '../program/unroll';
import { grouped } from '../text/numbers';

/** Up to this size, masses that vary are inverted by a formula, which keeps the right-hand side straight-line code. */
const LARGEST_BY_FORMULA = 3;
const MOST_UNROLLING_WORK = 20000;

function determinant(g: Algebra, rows: readonly (readonly Expr[])[]): Expr {
  return rows.length === 0 ? g.one : g.sum(rows[0].map((entry, column) => g.mul(entry, cofactor(g, rows, 0, column))));
}

function cofactor(g: Algebra, rows: readonly (readonly Expr[])[], row: number, column: number): Expr {
  const minor = rows.toSpliced(row, 1).map((entries) => entries.toSpliced(column, 1));
  return g.scale((-1) ** (row + column), determinant(g, minor));
}

/** From this many rows on, constant masses are factored as a sparse matrix. Beyond the second there is no inverse. */
const SPARSE_ROWS = { least: 33, withInverse: 1100 };

/** Without an inverse, a row of masses may take this much work. Wider ones are left to the limit on a full matrix. */
const WIDEST_ROW = 2000;

/** Above the 81 of a mesh of bricks with three displacements at each node. */
const MOST_MASSES_IN_A_ROW = 200;

export function isSparse({ size, work }: Table): boolean {
  return size >= SPARSE_ROWS.least && (hasInverse(size) || work <= WIDEST_ROW * size);
}

export function hasInverse(size: number): boolean {
  return size <= SPARSE_ROWS.withInverse;
}

/** As a product with the inverse, which all of calculus applies to, and with a shortcut that does without it. */
export function sparseSolverFor(g: Algebra, inertia: Table, highest: Table): (right: Table) => Table {
  const { size } = inertia;
  const inverse = hasInverse(size) ? inverseOf(g, matrixOf(g, inertia, highest)) : g.virtual(size * size);
  const [to, from] = [g.counter(size), g.counter(size)];
  const weight = g.load(inverse, g.flatIndex([to, from], [size, size]));
  const jacobian = once(() => new SparseJacobian(g, inertia, highest));
  const masses = (constants: Constants): SparseMatrix => {
    const matrix = jacobian().bind(constants as Memory)(0, NO_VECTOR, NO_VECTOR);
    if (hasInverse(size) || matrix.values.length <= MOST_MASSES_IN_A_ROW * size) return matrix;
    throw new LimitError(
      `A mass matrix of more than ${grouped(SPARSE_ROWS.withInverse)} rows must be sparse, with at most ${MOST_MASSES_IN_A_ROW} entries in a row on average.`,
    );
  };
  const shortcut = { weight, from, to, inverseOf: masses };
  return (right) => {
    const value = g.mul(weight, g.load(right, from));
    return g.table(size, 'add', [{ loops: [to, from], writes: [{ index: to, value }], shortcut }]);
  };
}

/** Gives the table z with `matrix` z = right. */
export function solverFor(g: Algebra, matrix: Table): (right: Table) => Table {
  const size = Math.sqrt(matrix.size);
  if (!matrix.depends) {
    const inverse = inverseOf(g, matrix);
    const [row, column] = [g.counter(size), g.counter(size)];
    const entry = g.load(inverse, g.flatIndex([row, column], [size, size]));
    return (right) =>
      g.table(size, 'add', [
        { loops: [row, column], writes: [{ index: row, value: g.mul(entry, g.load(right, column)) }] },
      ]);
  }
  if (size > LARGEST_BY_FORMULA || unrollingWork(matrix) > MOST_UNROLLING_WORK) {
    return (right) => g.solve(matrix, right);
  }
  const entries = unroll(g, matrix);
  const rows = Array.from({ length: size }, (_, row) => entries.slice(row * size, (row + 1) * size));
  return (right) => {
    const numerator = (column: number): Expr =>
      g.sum(rows.map((_, row) => g.mul(cofactor(g, rows, row, column), g.load(right, g.number(row)))));
    return g.list(rows.map((_, column) => g.div(numerator(column), determinant(g, rows))));
  };
}
