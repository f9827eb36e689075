import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { SecondOrderForm, System } from '../../compile/system';
import { entryAt, rowSumNorm, type SparseMatrix, toDense } from '../../numerics/sparse';
import { NO_VECTOR, tabulate } from '../../numerics/vector';
import { eigenvaluesOf, isReal } from '../../solve/linear/eigenvalues';

/** A mode of a problem that is linearised at its start: q'' + damping q' + stiffness q = 0. */
export interface Mode {
  readonly stiffness: number;
  /** The part of the stiffness that comes from M. */
  readonly own: number;
  readonly damping: number;
}

/** Up to this size the whole Jacobian is diagonalised. */
const MOST_DIAGONALISED = 64;
const MOST_MODES = 48;

/** Nothing if an entry is not finite, since the search for eigenvalues would not end. */
function dense(matrix: SparseMatrix | undefined, size: number): Matrix | undefined {
  const full = matrix ? toDense(matrix) : Matrix.zeros(size, size);
  return Number.isFinite(full.norm('frobenius')) ? full : undefined;
}

function ofFirstOrder({ firstOrder, initial, settings }: System): Mode[] {
  if (initial.length > 2 * MOST_DIAGONALISED) return [];
  const jacobian = dense(firstOrder.jacobian(settings.time.value.start, initial, NO_VECTOR).byPosition, initial.length);
  if (!jacobian) return [];
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(jacobian);
  return realEigenvalues.map((re, at) => ({
    stiffness: re * re + imaginaryEigenvalues[at] ** 2,
    own: 0,
    damping: -2 * re,
  }));
}

function ofSecondOrder({ initial, size, settings }: System, { matrix, perturbation }: SecondOrderForm): Mode[] {
  const { byPosition, byVelocity } = perturbation.jacobian(
    settings.time.value.start,
    initial.subarray(0, size),
    initial.subarray(size),
  );
  if (size > MOST_DIAGONALISED) {
    // The modes of M, each with the mean of the force's diagonal.
    const [shift, damping] = [byPosition, byVelocity].map((part) =>
      part ? -tabulate(size, (i) => entryAt(part, i, i)).reduce((a, b) => a + b) / size : 0,
    );
    if (matrix.values.length === 0) return [{ stiffness: rowSumNorm(byPosition), own: 0, damping }];
    const eigenvalues = eigenvaluesOf(matrix) ?? [rowSumNorm(matrix)];
    return eigenvalues.map((own) => ({ stiffness: own + shift, own, damping }));
  }
  const [M, ofPosition, ofVelocity] = [matrix, byPosition, byVelocity].map((part) => dense(part, size));
  if (!M || !ofPosition || !ofVelocity) return [];
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    Matrix.sub(M, ofPosition),
  );
  return realEigenvalues.flatMap((stiffness, at) => {
    if (!isReal(stiffness, imaginaryEigenvalues[at])) return [];
    const vector = eigenvectorMatrix.getColumnVector(at);
    const along = (part: Matrix): number => vector.dot(part.mmul(vector)) / vector.dot(vector);
    return { stiffness, own: stiffness + along(ofPosition), damping: -along(ofVelocity) };
  });
}

/** The modes that do not grow by themselves, from the slowest up. Of many, the fastest and evenly spread others. */
export function modesOf(system: System): Mode[] {
  const { start, end } = system.settings.time.value;
  const found = system.secondOrder ? ofSecondOrder(system, system.secondOrder) : ofFirstOrder(system);
  const top = found.reduce((most, { stiffness }) => Math.max(most, stiffness), 0);
  const modes = found
    .map(({ stiffness, own, damping }) => ({
      stiffness,
      own: Math.abs(own) < 1e-12 * top ? 0 : own,
      damping: Math.abs(damping) < 1e-12 * Math.sqrt(top) ? 0 : Math.sign(end - start) * damping,
    }))
    .filter(({ stiffness, damping }) => stiffness > 1e-12 * top && damping >= 0)
    .sort((a, b) => a.stiffness - b.stiffness);
  const bins = new Map(
    modes.map((mode, at) => [
      modes.length > MOST_MODES ? Math.ceil(MOST_MODES * Math.sqrt(mode.stiffness / top)) : at,
      mode,
    ]),
  );
  return [...bins.values()];
}
