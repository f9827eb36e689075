import { multiplyAccurately, type SparseMatrix } from '../../numerics/sparse';
import { dotProduct, maxNorm, scattered } from '../../numerics/vector';
import type { Basis } from './basis';
import { modalBasis } from './modal';

// How far the modes of M can be trusted.

/** The magnitudes of the terms in each row of M x. */
function termSizes({ size, rowStart, columns, values }: SparseMatrix, x: Float64Array): Float64Array {
  return new Float64Array(size).map((_, row) => {
    let sum = 0;
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) sum += Math.abs(values[at] * x[columns[at]]);
    return sum;
  });
}

function product(matrix: SparseMatrix, x: Float64Array): Float64Array {
  const out = new Float64Array(x.length);
  multiplyAccurately(matrix, x, out);
  return out;
}

/** Rounding in an eigensolver and in the transforms stays below this many units for each unknown. */
const ROUNDINGS = 64;

/** Whether the modes give M x in every row, for an x of these sizes. In other units a matrix may only look symmetric. */
export function reproduces({ size, modes, transform }: Basis, matrix: SparseMatrix, sizes: Float64Array): boolean {
  if (!modes || !transform?.matrices) return true;
  const { fromModes } = transform.matrices;
  const x = new Float64Array(size).map((_, i) => sizes[i] * (0.5 + scattered(i)));
  const amplitudes = x.slice();
  transform.toModes(amplitudes);
  const byModes = amplitudes.map((amplitude, mode) => amplitude * modes.eigenvalues[modes.slotOf[mode]]);
  const spread = (of: Float64Array): Float64Array =>
    x.map((_, i) => of.reduce((sum, value, mode) => sum + Math.abs(fromModes[i * size + mode] * value), 0));
  const [terms, others] = [termSizes(matrix, spread(amplitudes)), spread(byModes)];
  transform.fromModes(byModes);
  const bound = ROUNDINGS * size * Number.EPSILON;
  return product(matrix, x).every((value, i) => Math.abs(value - byModes[i]) <= bound * (terms[i] + others[i]));
}

/**
 * The basis with each eigenvalue moved by its uncertainty, so that a check does not repeat the run's. That is the
 * residual of its eigenpair, and what the rounding of M's entries can do, unless they cancel exactly in a row.
 */
export function doubted(basis: Basis, matrix: SparseMatrix): Basis {
  const { size, modes, transform, grid } = basis;
  if (!modes || !transform) return basis;
  const ones = new Float64Array(matrix.size).fill(1);
  const rounding = product(matrix, ones)[matrix.size >> 1] === 0 ? 0 : Number.EPSILON / 8;
  const ofWaves = rounding * maxNorm(termSizes(matrix, ones));
  const matrices = grid ? undefined : transform.matrices;
  const shifts = modes.eigenvalues.map((value, slot) => {
    if (!matrices) return ofWaves;
    const mode = modes.slotOf.indexOf(slot);
    const left = matrices.toModes.subarray(mode * size, (mode + 1) * size);
    const right = left.map((_, i) => matrices.fromModes[i * size + mode]);
    const residual = product(matrix, right).map((entry, i) => entry - value * right[i]);
    const miss = dotProduct(left, residual);
    return miss + (miss < 0 ? -1 : 1) * rounding * dotProduct(left.map(Math.abs), termSizes(matrix, right));
  });
  const moved = Float64Array.from(modes.slotOf, (slot) => modes.eigenvalues[slot] + shifts[slot]);
  return { ...modalBasis(moved, transform), grid };
}
