import type { Field, System } from '../../compile/system';
import { remember } from '../../numerics/memo';
import { analyseSparsity, type Pencil, ShiftedLU, type Sparsity } from '../../numerics/shifted-lu';
import { entryAt, forEachEntry, multiplySparse, type SparseMatrix } from '../../numerics/sparse';
import { NO_VECTOR, tabulate } from '../../numerics/vector';

/** A system as B y' = g(t, y), with the Jacobian of g on one pattern with B. Sparse masses then stay sparse. */
export class Linearisation {
  readonly sparsity: Sparsity;
  /** The sign of the determinant of B. */
  readonly massSign: number = 1;
  private readonly force: Field;
  private readonly masses?: SparseMatrix;
  private readonly product: Float64Array;
  /** The pattern, if it is not the Jacobian's own, and the place in that of each entry, or -1. */
  private readonly merged?: { readonly pencil: Pencil; readonly sources: Int32Array };

  constructor({ implicitForm, firstOrder }: System, time: number, y: Float64Array) {
    const force = (this.force = implicitForm?.force() ?? firstOrder);
    const masses = (this.masses = implicitForm?.masses());
    this.product = new Float64Array(masses?.size ?? 0);
    const jacobian = force.jacobian(time, y, NO_VECTOR).byPosition;
    // A matrix that is written out has its zeros among its entries.
    const dropsZeros = jacobian.values.includes(0) && force.isLinear?.() === true;
    if (masses || dropsZeros) this.merged = merge(jacobian, masses, dropsZeros);
    const pencil = this.at(time, y);
    this.sparsity = analyseSparsity(pencil);
    if (!masses) return;
    const factors = new ShiftedLU(this.sparsity, false);
    factors.factor(
      { ...pencil, values: pencil.values.map(() => 0) },
      1,
      0,
      y.map(() => 1),
    );
    this.massSign = factors.determinantSign;
  }

  at(time: number, y: Float64Array): Pencil {
    const jacobian = this.force.jacobian(time, y, NO_VECTOR).byPosition;
    if (!this.merged) return jacobian;
    const { pencil, sources } = this.merged;
    const values = new Float64Array(sources.length);
    for (let at = 0; at < values.length; at++) if (sources[at] >= 0) values[at] = jacobian.values[sources[at]];
    return { ...pencil, values };
  }

  /** Multiplies by B, in place. */
  weigh(vector: Float64Array): void {
    const { masses, product } = this;
    if (!masses) return;
    const block = vector.subarray(vector.length - masses.size);
    multiplySparse(masses, block, product);
    block.set(product);
  }
}

function merge(
  jacobian: SparseMatrix,
  masses: SparseMatrix | undefined,
  dropsZeros: boolean,
): { pencil: Pencil; sources: Int32Array } {
  const { size } = jacobian;
  const first = size - (masses?.size ?? 0);
  const rows = tabulate(size, (i) => new Map([[i, -1]]));
  if (masses) forEachEntry(masses, (i, j) => rows[first + i].set(first + j, -1));
  let place = 0;
  forEachEntry(jacobian, (i, j, value) => {
    if (value !== 0 || !dropsZeros) rows[i].set(j, place);
    place++;
  });
  const entries = rows.flatMap((row, i) => [...row].sort(([a], [b]) => a - b).map(([j, source]) => ({ i, j, source })));
  const rowStart = new Int32Array(size + 1);
  rows.forEach((row, i) => (rowStart[i + 1] = rowStart[i] + row.size));
  const massAt = ({ i, j }: { i: number; j: number }): number =>
    i < first || j < first ? Number(i === j) : entryAt(masses!, i - first, j - first);
  const columns = Int32Array.from(entries, ({ j }) => j);
  return {
    pencil: { size, rowStart, columns, values: NO_VECTOR, masses: masses && Float64Array.from(entries, massAt) },
    sources: Int32Array.from(entries, ({ source }) => source),
  };
}

const known = new WeakMap<Field, Linearisation>();

export function linearisationOf(system: System, time: number, y: Float64Array): Linearisation {
  return remember(known, system.firstOrder, () => new Linearisation(system, time, y));
}
