import type { Complex } from '../../numerics/complex';
import { type Pencil, ShiftedLU } from '../../numerics/shifted-lu';
import type { Linearisation } from './linearisation';

/** The matrices mu/h - J of the simplified Newton iteration, for a real mu and some complex ones. */
export class NewtonFactors {
  private readonly real: ShiftedLU;
  private readonly complex: readonly ShiftedLU[];
  private pencil!: Pencil;
  private step = NaN;
  private isRegular = false;

  constructor(
    private readonly linearisation: Linearisation,
    private readonly gamma: number,
    private readonly shifts: readonly Complex[],
  ) {
    this.real = new ShiftedLU(linearisation.sparsity, false);
    this.complex = shifts.map(() => new ShiftedLU(linearisation.sparsity, true));
  }

  /** Takes the Jacobian at this point. */
  renew(time: number, y: Float64Array): void {
    this.pencil = this.linearisation.at(time, y);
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
    const { pencil, real } = this;
    this.step = step;
    return (this.isRegular =
      real.factor(pencil, this.gamma / step, 0, sizes) &&
      real.determinantSign === this.linearisation.massSign * Math.sign(step) ** pencil.size &&
      this.shifts.every(([re, im], at) => this.complex[at].factor(pencil, re / step, im / step, sizes)));
  }

  /** In place, with the real mu. */
  solve(vector: Float64Array): void {
    this.linearisation.weigh(vector);
    this.real.solve(vector);
  }

  /** In place: the first vector with the real mu, and each pair after it with a complex one. */
  solveAll(vectors: readonly Float64Array[]): void {
    const { complex, linearisation } = this;
    for (let at = 0; at < vectors.length; at++) linearisation.weigh(vectors[at]);
    this.real.solve(vectors[0]);
    for (let pair = 0; pair < complex.length; pair++) complex[pair].solve(vectors[2 * pair + 1], vectors[2 * pair + 2]);
  }
}
