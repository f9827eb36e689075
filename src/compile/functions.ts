import type { Native } from '../codegen/native';
import type { Tape } from '../codegen/tape';
import type { SparseMatrix } from '../numerics/sparse';

/** Generated code for a vector function of the time and two vectors. It allocates nothing. */
export interface VectorFunction {
  readonly outputs: number;
  readonly usesTime: boolean;
  /** Whether `v` is read. If not, any array may be passed for it. */
  readonly usesVelocity: boolean;
  /** Writes every element of `out`, which is neither `x` nor `v`. */
  readonly evaluate: (t: number, x: Float64Array, v: Float64Array, out: Float64Array) => void;
  /** The same function unrolled, or nothing if that is too long. Always the same object, whatever the parameters. */
  tape(): Tape | undefined;
  /** The same function as WebAssembly, unless it has frozen switches or the thread has no heap. */
  native?(): Native | undefined;
  /** Roughly how many additions an evaluation is worth. */
  readonly work: number;
  /** For each output a bound on its rounding error, in units of the rounding unit. It takes the same arguments. */
  rounding(): VectorFunction;
}

export interface Jacobian {
  readonly byPosition: SparseMatrix;
  readonly byVelocity?: SparseMatrix;
}

/** The right-hand side of a differential equation. */
export interface Field extends VectorFunction {
  /** Exact. The pattern is the same at every point, so some stored values may be zero. */
  jacobian(t: number, x: Float64Array, v: Float64Array): Jacobian;
  /** Whether it is a constant plus a constant matrix times `x`. */
  isAffine(): boolean;
  /** Whether its Jacobian is constant. */
  isLinear?(): boolean;
  /** The total time derivative of this order (1 or more) along the solution through (t, x, v). */
  totalDerivative(order: number): VectorFunction;
}

/** Below this much work, copying the vectors to WebAssembly and back would take what that gains. */
const WORTH_COPYING = 1000;

/** The fastest way to evaluate a function on vectors of any kind. It may round differently from `evaluate`. */
export function fastest(code: VectorFunction): VectorFunction['evaluate'] {
  return (code.work > WORTH_COPYING && code.native?.()?.evaluate) || code.evaluate;
}
