import { dotProduct, maxNorm } from './vector';

/** A row that is this small after its projections are taken off lies in the span of the others. */
const DEPENDENT = 1e-11;

/** An orthonormal basis of the span of some rows, by Gram and Schmidt's process done twice. */
export function rowSpace(rows: readonly Float64Array[]): Float64Array[] {
  const scale = Math.max(...rows.map((row) => maxNorm(row)));
  const basis: Float64Array[] = [];
  for (const row of rows) {
    const rest = row.slice();
    for (const unit of [...basis, ...basis]) {
      const along = dotProduct(unit, rest);
      unit.forEach((value, j) => (rest[j] -= along * value));
    }
    const length = Math.sqrt(dotProduct(rest, rest));
    if (length > DEPENDENT * scale) basis.push(rest.map((value) => value / length));
  }
  return basis;
}
