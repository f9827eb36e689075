import type { ResetRole } from '../../compile/events';
import type { Field, Hybrid, VectorFunction } from '../../compile/system';
import { eliminate } from '../../numerics/elimination';
import { NO_VECTOR } from '../../numerics/vector';
import { differenceJacobian } from './difference-jacobian';
import type { Motion } from './motion';
import type { Watched } from './watcher';

/** A condition that the solution stays on. */
export type Constraint = { readonly index: number; readonly wall: number } & (
  | /** Both sides of a switch push towards it. The mode has these values below and above. */
    { readonly kind: 'sliding'; readonly mode: number; readonly below: number; readonly above: number }
    /** A body rests against the wall of an impact, which it would pass towards `side`. */
  | { readonly kind: 'contact'; readonly role: ResetRole; readonly side: number }
);

/** A sliding weight lies between the two sides, and a wall only pushes. */
const BOUNDS = { sliding: Float64Array.of(0, 1), contact: Float64Array.of(0) };

/** Redundant constraints share their load, if the diagonal is made this much heavier. */
const REGULARISATION = 1e-10;

/** A weight that is out of bounds by no more than this is left to its watcher: the rounding of a time can cause that. */
const BARELY = 1e-9;

const orderOf = ({ kind }: Constraint): number => (kind === 'sliding' ? 1 : 2);

/**
 * The motion along some walls: y' = f + the sum of w_j d_j, with the weights w_j that keep each condition still. For a
 * switch d is the jump of f over it (Filippov 1988, section 4); for a contact it is the direction of the impact.
 */
export class Constraints {
  readonly active: Constraint[] = [];
  readonly field: Field;

  constructor(
    private readonly hybrid: Hybrid,
    private readonly motion: Motion,
    private readonly direction: number,
    sizes: () => Float64Array,
  ) {
    const free = hybrid.system.firstOrder;
    const evaluate: Field['evaluate'] = (time, y, _, out) => void this.solve(time, y, out);
    this.field = {
      outputs: free.outputs,
      usesTime: true,
      usesVelocity: false,
      work: 4 * free.work + 2000,
      evaluate,
      tape: () => undefined,
      isAffine: () => false,
      rounding: (): VectorFunction => free.rounding(),
      jacobian: (time, y) => ({ byPosition: differenceJacobian(evaluate, time, y, sizes()) }),
      totalDerivative: free.totalDerivative,
    };
  }

  slope(time: number, y: Float64Array): Float64Array {
    const slope = new Float64Array(y.length);
    this.solve(time, y, slope);
    return slope;
  }

  /** The weights, as conditions that leave their cells when a constraint lets go. */
  weights(): Watched {
    const slope = new Float64Array(this.field.outputs);
    const evaluate: Field['evaluate'] = (time, y, _, out) => out.set(this.solve(time, y, slope));
    const rounding: Field['evaluate'] = (time, y, _, out) => {
      this.solve(time, y, slope).forEach(
        (weight, j) => (out[j] = 16 * (Math.abs(weight) + 2 - orderOf(this.active[j]))),
      );
    };
    return {
      items: this.active.map(({ kind }) => ({ cells: BOUNDS[kind], count: 1, role: { kind: 'peak' } })),
      values: { outputs: this.active.length, evaluate, rounding: () => ({ evaluate: rounding }) },
      isAffine: () => false,
    };
  }

  /** The constraint whose weight is furthest out of bounds, with 1 if it is above them and -1 if below. */
  loosest(time: number, y: Float64Array): { constraint: Constraint; side: number } | undefined {
    const weights = this.solve(time, y, new Float64Array(y.length));
    const excess = this.active.map(({ kind }, j) => Math.max(-weights[j], weights[j] - (BOUNDS[kind][1] ?? Infinity)));
    const j = excess.findIndex((own) => Number.isNaN(own) || (own > BARELY && own === Math.max(...excess)));
    return j < 0 ? undefined : { constraint: this.active[j], side: weights[j] > 0 ? 1 : -1 };
  }

  /** Moves y so that each sliding condition is on its wall, and each contact has no speed. `values` are the conditions'. */
  project(time: number, y: Float64Array, values: Float64Array): void {
    const { base, directions } = this.forces(time, y);
    const rates = this.motion.rates(1, time, y, base);
    const misses = this.active.map(({ kind, index, wall }) =>
      kind === 'sliding' ? values[index] - wall : rates[index],
    );
    const weights = this.balance(time, y, directions, misses);
    if (weights.every(Number.isFinite)) addTo(y, y, weights, directions);
  }

  private solve(time: number, y: Float64Array, out: Float64Array): Float64Array {
    const { base, directions } = this.forces(time, y);
    const rates: Float64Array[] = [];
    const misses = this.active.map(
      (one) => (rates[orderOf(one)] ??= this.motion.rates(orderOf(one), time, y, base))[one.index],
    );
    const weights = this.balance(time, y, directions, misses);
    addTo(out, base, weights, directions);
    return weights;
  }

  private forces(time: number, y: Float64Array): { base: Float64Array; directions: Float64Array[] } {
    const { active, motion } = this;
    const { modes } = this.hybrid;
    for (const one of active) if (one.kind === 'sliding') modes[one.mode] = one.below;
    const base = motion.slope(time, y);
    const directions = active.map((one) => {
      if (one.kind === 'contact') {
        // A wall pushes the same way whichever way the time runs.
        return motion.impact(one.index, one.role, one.side, time, y)?.map((part) => this.direction * part) ?? NO_VECTOR;
      }
      modes[one.mode] = one.above;
      const above = motion.slope(time, y);
      modes[one.mode] = one.below;
      return above.map((value, i) => value - base[i]);
    });
    return { base, directions };
  }

  /** The weights of the directions that cancel the misses. */
  private balance(time: number, y: Float64Array, directions: readonly Float64Array[], misses: number[]): Float64Array {
    const { active, motion } = this;
    const k = active.length;
    const matrix = new Float64Array(k * k);
    directions.forEach((direction, j) => {
      const responses: Float64Array[] = [];
      active.forEach((one, i) => {
        matrix[i * k + j] = (responses[orderOf(one)] ??= motion.response(orderOf(one), time, y, direction))[one.index];
      });
    });
    const [right, weights] = [Float64Array.from(misses, (miss) => -miss), new Float64Array(k)];
    const space = new Float64Array(2 * k * k + k);
    eliminate(matrix, right, weights, space);
    if (!Number.isNaN(weights[0])) return weights;
    for (let j = 0; j < k; j++) matrix[j * k + j] *= 1 + REGULARISATION;
    eliminate(matrix, right, weights, space);
    return weights;
  }
}

/** What cancels to rounding is 0, so that a body that sticks stands quite still. */
function addTo(
  out: Float64Array,
  base: Float64Array,
  weights: Float64Array,
  directions: readonly Float64Array[],
): void {
  for (let i = 0; i < out.length; i++) {
    let [sum, size] = [base[i], Math.abs(base[i])];
    for (let j = 0; j < weights.length; j++) {
      sum += weights[j] * directions[j][i];
      size += Math.abs(weights[j] * directions[j][i]);
    }
    out[i] = Math.abs(sum) <= 4 * Number.EPSILON * size ? 0 : sum;
  }
}
