import type { Complex } from '../../numerics/complex';
import { ShiftedLU, type Sparsity } from '../../numerics/shifted-lu';
import type { SparseMatrix } from '../../numerics/sparse';

/** The matrices mu/h - J of the simplified Newton iteration, for a real mu and some complex ones. */
export class NewtonFactors {
  readonly real: ShiftedLU;
  readonly complex: readonly ShiftedLU[];
  private step = NaN;
  private isRegular = false;

  constructor(
    private jacobian: SparseMatrix,
    sparsity: Sparsity,
    private readonly gamma: number,
    private readonly shifts: readonly Complex[],
  ) {
    this.real = new ShiftedLU(sparsity, false);
    this.complex = shifts.map(() => new ShiftedLU(sparsity, true));
  }

  /** The pattern must be the same. */
  renew(jacobian: SparseMatrix): void {
    this.jacobian = jacobian;
    this.step = NaN;
  }

  isFactoredFor(step: number): boolean {
    return step === this.step;
  }

  /**
   * Whether the step can be taken. A determinant of the wrong sign means a mode that grows faster than the real pole
   * of the method, which would damp it away instead.
   */
  factor(step: number, sizes: Float64Array): boolean {
    if (step === this.step) return this.isRegular;
    const { jacobian, real } = this;
    this.step = step;
    return (this.isRegular =
      real.factor(jacobian, this.gamma / step, 0, sizes) &&
      real.determinantSign === Math.sign(step) ** jacobian.size &&
      this.shifts.every(([re, im], at) => this.complex[at].factor(jacobian, re / step, im / step, sizes)));
  }
}
