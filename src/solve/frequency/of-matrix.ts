import type { System } from '../../compile/system';
import { multiplySparse, type SparseMatrix } from '../../numerics/sparse';
import { dotProduct } from '../../numerics/vector';
import type { Basis } from '../linear/basis';
import { eigenvaluesOf, sharedBasisOf } from '../linear/eigenvalues';

/** Of the eigenvalues above a bound, that with the most energy; of equals, the lowest. It overwrites q and p. */
export function mostEnergetic(
  { modes, transform }: Basis,
  q: Float64Array,
  p: Float64Array,
  above = 0,
): number | undefined {
  if (!modes) return undefined;
  const { eigenvalues, slotOf } = modes;
  transform?.toModes(q, p);
  const energies = eigenvalues.map(() => 0);
  slotOf.forEach((slot, mode) => (energies[slot] += eigenvalues[slot] * q[mode] ** 2 + p[mode] ** 2));
  const slots = [...eigenvalues.keys()].filter((slot) => eigenvalues[slot] > above);
  return eigenvalues[slots.sort((a, b) => energies[b] - energies[a] || eigenvalues[a] - eigenvalues[b])[0]];
}

/** Without modes: the mean of the eigenvalues weighted by their energies, or the known eigenvalue nearest to that. */
function nearMean(matrix: SparseMatrix, q: Float64Array, p: Float64Array): number | undefined {
  const [Mq, Mp] = [q.slice(), p.slice()];
  multiplySparse(matrix, q, Mq);
  multiplySparse(matrix, p, Mp);
  const mean = (dotProduct(Mq, Mq) + dotProduct(p, Mp)) / (dotProduct(q, Mq) + dotProduct(p, p)) || 0;
  const candidates = (eigenvaluesOf(matrix) ?? [mean]).filter((value) => value > 0 && value < Infinity);
  return candidates.sort((a, b) => Math.abs(a - mean) - Math.abs(b - mean))[0];
}

/** The frequency of M that dominates the initial state, if M has one. */
export function dominantFrequency({ secondOrder, initial, size }: System): number | undefined {
  if (!secondOrder) return undefined;
  const { matrix } = secondOrder;
  const basis = sharedBasisOf(matrix);
  const [q, p] = [initial.slice(0, size), initial.slice(size)];
  const eigenvalue = basis.modes ? mostEnergetic(basis, q, p) : nearMean(matrix, q, p);
  // The last digits are the rounding of the eigenvalue.
  return eigenvalue && Number(Math.sqrt(eigenvalue).toPrecision(15));
}
