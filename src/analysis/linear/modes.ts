import type { SecondOrderForm, System } from '../../compile/system';
import { eigenvalues } from '../../numerics/eigen/eigenvalues';
import { eigensystem } from '../../numerics/eigen/eigenvectors';
import { denseEntries, entryAt, multiplySparse, rowSumNorm, type SparseMatrix } from '../../numerics/sparse';
import { dotProduct, NO_VECTOR, tabulate } from '../../numerics/vector';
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

function ofFirstOrder({ firstOrder, initial, settings }: System): Mode[] {
  if (initial.length > 2 * MOST_DIAGONALISED) return [];
  const jacobian = firstOrder.jacobian(settings.time.value.start, initial, NO_VECTOR).byPosition;
  const spectrum = eigenvalues(denseEntries(jacobian), initial.length);
  if (!spectrum) return [];
  return [...spectrum.real].map((re, at) => ({
    stiffness: re * re + spectrum.imaginary[at] ** 2,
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
    const ofMatrix = eigenvaluesOf(matrix) ?? [rowSumNorm(matrix)];
    return ofMatrix.map((own) => ({ stiffness: own + shift, own, damping }));
  }
  const ofPosition = denseEntries(byPosition);
  const found = eigensystem(
    denseEntries(matrix).map((entry, at) => entry - ofPosition[at]),
    size,
  );
  if (!found) return [];
  const image = new Float64Array(size);
  return [...found.real].flatMap((stiffness, at) => {
    if (!isReal(stiffness, found.imaginary[at])) return [];
    const vector = found.vectors.real.subarray(at * size, (at + 1) * size);
    const along = (part?: SparseMatrix): number => {
      if (!part) return 0;
      multiplySparse(part, vector, image);
      return dotProduct(vector, image) / dotProduct(vector, vector);
    };
    const damping = -along(byVelocity);
    return Number.isFinite(damping) ? { stiffness, own: stiffness + along(byPosition), damping } : [];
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
