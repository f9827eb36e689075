import { Matrix, solve } from 'ml-matrix';

/**
 * A function of V = h^2 M. It is a number for one mode of a diagonalised M, and a matrix where M has no good
 * eigenvectors. A number beside a matrix stands for that multiple of the identity. All functions of one V commute.
 */
export type Coefficient = number | Matrix;

/** The sum of weights[i] terms[i], over the weights given. */
export function combine(weights: readonly number[], terms: readonly Coefficient[]): Coefficient {
  let scalar = 0;
  let matrix: Matrix | undefined;
  for (let i = 0; i < weights.length; i++) {
    const term = terms[i];
    if (typeof term === 'number') scalar += weights[i] * term;
    else if (weights[i] !== 0) {
      const scaled = Matrix.mul(term, weights[i]);
      matrix = matrix ? matrix.add(scaled) : scaled;
    }
  }
  return matrix ? matrix.add(Matrix.eye(matrix.rows, matrix.rows, scalar)) : scalar;
}

export function plus(...terms: Coefficient[]): Coefficient {
  return combine(
    terms.map(() => 1),
    terms,
  );
}

export function minus(a: Coefficient, b: Coefficient): Coefficient {
  return combine([1, -1], [a, b]);
}

function timesPair(a: Coefficient, b: Coefficient): Coefficient {
  if (typeof a === 'number') return typeof b === 'number' ? a * b : combine([a], [b]);
  return typeof b === 'number' ? combine([b], [a]) : a.mmul(b);
}

export function times(a: Coefficient, b: Coefficient, ...more: Coefficient[]): Coefficient {
  return more.reduce(timesPair, timesPair(a, b));
}

/** a / b. At a pole the result is not finite. */
export function over(a: Coefficient, b: Coefficient): Coefficient {
  if (typeof b === 'number') return typeof a === 'number' ? a / b : Matrix.div(a, b);
  try {
    return solve(b, typeof a === 'number' ? Matrix.eye(b.rows, b.rows, a) : a);
  } catch {
    // ml-matrix throws on a singular matrix.
    return Matrix.mul(b, NaN);
  }
}

export function entryOf(coefficient: Coefficient, row: number, column: number): number {
  if (typeof coefficient !== 'number') return coefficient.get(row, column);
  return row === column ? coefficient : 0;
}

/** The largest sum of magnitudes in a row. */
export function normOf(coefficient: Coefficient): number {
  return typeof coefficient === 'number' ? Math.abs(coefficient) : Math.max(...coefficient.clone().abs().sum('row'));
}
