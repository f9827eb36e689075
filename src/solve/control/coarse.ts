import { maxDistance, maxNorm } from '../../numerics/vector';
import type { Grid } from '../linear/basis';
import type { Equation } from '../stages/equation';

// A smooth wave on a fine ring lives in a few long modes. If the force is pointwise, a few points carry the same
// modes with the same frequencies, and the rest of the ring is their interpolation.

/** A coarse grid must have at most this part of the points to be worth its checks. */
const MOST_POINTS = 1 / 4;

/** Small enough for a kernel. Larger grids are powers of two. */
const FEWEST_POINTS = 24;

const ROUNDING = 256 * Number.EPSILON;

/** An equation on fewer points, and a test of whether they still do. */
export class CoarseEquation {
  evaluations = 0;

  /** The coarsest grid with more than `above` points that holds this state, if there is one. */
  static fit(fine: Equation, y: Float64Array, forceError: number, above = 0): CoarseEquation | undefined {
    const { system, basis, field } = fine;
    // A force that changes by itself could outgrow the grid between two checks.
    if (!basis.coarsened || field.usesTime || system.switches.inState) return undefined;
    const [x, v] = [y.subarray(0, basis.size), y.subarray(basis.size)];
    for (
      let points = FEWEST_POINTS;
      points <= MOST_POINTS * basis.size;
      points = 2 ** Math.ceil(Math.log2(2 * points))
    ) {
      if (points <= above) continue;
      const coarseField = system.secondOrder?.pointwise(points);
      if (!coarseField) return undefined;
      const coarse = basis.coarsened(points);
      const few = coarse.grid.restrict(x, v);
      const isKept = coarse.grid
        .expand(few[0], few[1])
        .every((back, lane) => maxDistance(back, [x, v][lane]) <= ROUNDING * maxNorm(y));
      const candidate = new CoarseEquation(
        fine,
        { ...fine, field: coarseField, basis: coarse },
        coarse.grid,
        forceError,
      );
      if (isKept && candidate.holds(few)) return candidate;
    }
    return undefined;
  }

  private constructor(
    private readonly fine: Equation,
    readonly equation: Equation,
    private readonly grid: Grid,
    private readonly forceError: number,
  ) {}

  /**
   * Whether the force on the few points, interpolated, is the force on all of them. It is tried at the state and a
   * quarter period on, since a wave that passes through zero shows nothing.
   */
  holds([x, v]: readonly Float64Array[]): boolean {
    const { modes, transform, topFrequency } = this.equation.basis;
    const ahead = v.slice();
    transform?.toModes(ahead);
    modes?.slotOf.forEach(
      (slot, mode) => (ahead[mode] /= Math.max(Math.sqrt(Math.abs(modes.eigenvalues[slot])), topFrequency / x.length)),
    );
    transform?.fromModes(ahead);
    const fineVelocity = this.fine.withVelocity ? this.grid.expand(v, v)[0] : v;
    return [x, ahead].every((position) => {
      const force = new Float64Array(x.length);
      this.equation.field.evaluate(0, position, v, force);
      const [finePosition, interpolated] = this.grid.expand(position, force);
      const fineForce = new Float64Array(finePosition.length);
      this.fine.field.evaluate(0, finePosition, fineVelocity, fineForce);
      this.evaluations += 2;
      return maxDistance(interpolated, fineForce) <= this.forceError + ROUNDING * (maxNorm(force) + maxNorm(position));
    });
  }
}
