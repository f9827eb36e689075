import type { Field, SecondOrderForm } from '../../../compile/system';
import { frequencyBound } from '../../../numerics/sparse';
import { maxDistance, maxNorm, NO_VECTOR, tabulate } from '../../../numerics/vector';

/** The rows of the extrapolation table; the order is twice this. */
const ROWS = 6;

/** Relative to the change: two results this close agree, and so do two that are fairly close and get no closer. */
const AGREE = 1e-13;
const FAIRLY_CLOSE = 1e-9;

export interface Increment {
  /** The change of q, and the new q'. */
  readonly position: Float64Array;
  readonly velocity: Float64Array;
  /** The difference from the result with half as many pieces, relative to the change; 0 if that is rounding. */
  readonly doubt: number;
}

/**
 * The true flow of q'' = F(t, q) over one step, by extrapolated Stormer-Verlet on ever more pieces. It gives the change
 * of q itself, since a difference of two positions would lose the digits that a two-step method takes for its velocity.
 */
export class TrueFlow {
  evaluations = 0;
  /** No frequency of M is above this. */
  readonly topFrequency: number;
  private readonly field: Field;
  private readonly size: number;
  /** Each entry is (u, z): what the force adds to the position and to the velocity. */
  private readonly table: Float64Array[];
  private readonly point: Float64Array;
  private readonly force: Float64Array;
  private readonly firstForce: Float64Array;

  constructor({ acceleration, matrix }: SecondOrderForm) {
    const size = (this.size = acceleration.outputs);
    this.field = acceleration;
    this.topFrequency = frequencyBound(matrix);
    this.table = tabulate(ROWS, () => new Float64Array(2 * size));
    [this.point, this.force, this.firstForce] = tabulate(3, () => new Float64Array(size));
  }

  /** How far the rounding of M q moves the position in a step. On a fine lattice that is far above the change's own. */
  noise(h: number, q: Float64Array): number {
    return 4 * Number.EPSILON * maxNorm(q) * Math.min(1, (h * this.topFrequency) ** 2);
  }

  over(h: number, t: number, q: Float64Array, p: Float64Array, mostPieces: number): Increment {
    let before: Float64Array | undefined;
    let doubtBefore = Infinity;
    for (let pieces = 1; ; pieces *= 2) {
      const [position, velocity, x] = [new Float64Array(this.size), p.slice(), q.slice()];
      let reach = 0;
      for (let piece = 0; piece < pieces && Number.isFinite(reach); piece++) {
        const added = this.piece(h / pieces, t + (piece * h) / pieces, x, velocity);
        for (let i = 0; i < x.length; i++) {
          position[i] += (h / pieces) * velocity[i] + added[i];
          velocity[i] += added[this.size + i];
          x[i] = q[i] + position[i];
        }
        reach = Math.max(reach, maxNorm(position));
      }
      const gap = before ? maxDistance(position, before) : Infinity;
      const doubt = gap / reach;
      const agrees = Number.isFinite(reach) && gap <= AGREE * reach + 1e-16 * maxNorm(q) + this.noise(h, q);
      if (agrees || (doubt < FAIRLY_CLOSE && doubt >= doubtBefore)) return { position, velocity, doubt: 0 };
      if (pieces >= mostPieces) return { position, velocity, doubt };
      [before, doubtBefore] = [position, doubt];
    }
  }

  private evaluate(t: number, x: Float64Array, out: Float64Array): void {
    this.field.evaluate(t, x, NO_VECTOR, out);
    this.evaluations++;
  }

  private piece(length: number, t: number, x: Float64Array, p: Float64Array): Float64Array {
    const { size, table, point, force, firstForce } = this;
    this.evaluate(t, x, firstForce);
    for (let k = 1; k <= ROWS; k++) {
      const s = length / k;
      const row = table[k - 1].fill(0);
      for (let i = 0; i < size; i++) row[size + i] = (s / 2) * firstForce[i];
      for (let n = 1; n <= k; n++) {
        for (let i = 0; i < size; i++) {
          row[i] += s * row[size + i];
          point[i] = x[i] + (n * s * p[i] + row[i]);
        }
        this.evaluate(t + n * s, point, force);
        for (let i = 0; i < size; i++) row[size + i] += (n < k ? s : s / 2) * force[i];
      }
      // Aitken and Neville's scheme in place: table[0] ends as the extrapolation of all rows so far.
      for (let j = k - 1; j >= 1; j--) {
        const [coarse, fine] = [table[j - 1], table[j]];
        const divisor = (k / j) ** 2 - 1;
        for (let i = 0; i < fine.length; i++) coarse[i] = fine[i] + (fine[i] - coarse[i]) / divisor;
      }
    }
    return table[0];
  }
}
