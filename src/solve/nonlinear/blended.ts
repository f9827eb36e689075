import { inverse, Matrix } from 'ml-matrix';
import { eigenvalues } from '../../numerics/eigen/eigenvalues';
import { legendreProjection } from '../../methods/families/collocation';
import type { Scheme } from '../../methods/method';
import { type Band, BandedLU, narrowBand } from '../../numerics/banded-lu';
import { functionsOf } from '../../numerics/functions-of-v';
import { legendreValues } from '../../numerics/legendre';
import { forEachEntry, multiplySparse, type SparseMatrix } from '../../numerics/sparse';
import { dotProduct, NO_VECTOR, tabulate } from '../../numerics/vector';
import type { Stages } from '../stages/stages';
import { Register } from '../stages/workspace';
import { ImplicitForces, type Corrector } from './corrector';

/** The multiplications that one factorisation may take. */
const MOST_WORK = 4e9;

export interface Blending {
  /** From the forces at the nodes to their Legendre terms gamma, and back. */
  readonly toTerms: number[][];
  readonly toNodes: number[][];
  /** The smallest modulus of an eigenvalue of X, the matrix by which gamma moves the Legendre terms of the stages. */
  readonly rho: number;
  readonly X: number[][];
  /** rho X^-1. */
  readonly lambda: number[][];
}

/** For a scheme with an `expansion` and constant coefficients. */
export function blendingOf(scheme: Scheme): Blending {
  const { rule, terms } = scheme.expansion as NonNullable<Scheme['expansion']>;
  const { stages } = scheme.tableau({ of: functionsOf(0), v: 0, withVelocity: false });
  const toTerms = new Matrix(legendreProjection(rule, terms)).transpose();
  const toNodes = rule.nodes.map((c) => legendreValues(terms, c));
  const X = toTerms.mmul(new Matrix(stages.map(({ position }) => position.force.map(Number)))).mmul(toNodes);
  const { real, imaginary } = eigenvalues(Float64Array.from(X.to1DArray()), terms)!;
  const rho = Math.min(...real.map((re, j) => Math.hypot(re, imaginary[j])));
  return { toTerms: toTerms.to2DArray(), toNodes, rho, X: X.to2DArray(), lambda: inverse(X).mul(rho).to2DArray() };
}

function apply(matrix: readonly number[][], vectors: readonly Float64Array[], out: readonly Float64Array[]): void {
  matrix.forEach((row, i) => {
    const sum = out[i].fill(0);
    row.forEach((weight, j) => {
      for (let at = 0; at < sum.length; at++) sum[at] += weight * vectors[j][at];
    });
  });
}

/** Wang, Meng and Fang (2017), section 3.4: it converges at any step, and factors only a matrix of the size of f. */
export class BlendedCorrector implements Corrector {
  private readonly blending: Blending;
  private readonly forces: ImplicitForces;
  private readonly gamma: Float64Array[];
  private readonly residual: Float64Array[];
  private readonly blended: Float64Array[];
  private readonly delta: Float64Array[];
  private readonly remainder: Float64Array[];
  private jacobian?: SparseMatrix;
  private readonly scratch: Float64Array;
  private band?: Band;
  private lu?: BandedLU;

  constructor(
    private readonly stages: Stages,
    scheme: Scheme,
    /** The corrections for each value of the forces: 1 is the paper's Table 3, and more are its Table 2. */
    private readonly inner = 1,
  ) {
    const { size } = stages.equation.basis;
    this.blending = blendingOf(scheme);
    this.forces = new ImplicitForces(stages);
    const terms = (): Float64Array[] => tabulate(this.blending.lambda.length, () => new Float64Array(size));
    [this.gamma, this.residual, this.blended, this.delta, this.remainder] = tabulate(5, terms);
    this.scratch = new Float64Array(size);
  }

  /** Starts from the force on the path that no force bends. */
  begin(): void {
    const { forces, gamma } = this;
    this.factor();
    for (const term of gamma) term.fill(0);
    this.commit();
    forces.evaluate();
    apply(this.blending.toTerms, forces.values, gamma);
    this.commit();
  }

  pass(): boolean {
    const { forces, gamma, residual, delta, lu, band } = this;
    if (!lu || !band) return false;
    forces.evaluate();
    apply(this.blending.toTerms, forces.values, residual);
    residual.forEach((term, j) => term.forEach((_, i) => (term[i] -= gamma[j][i])));
    for (const term of delta) term.fill(0);
    for (let round = 0; round < this.inner; round++) this.correct(round === 0 ? residual : this.leftOver(), lu, band);
    gamma.forEach((term, j) => term.forEach((_, i) => (term[i] += delta[j][i])));
    this.commit();
    return true;
  }

  lastUpdate(): number {
    const squares = this.delta.reduce((sum, term) => sum + dotProduct(term, term), 0);
    return Math.sqrt(squares) / Math.abs(this.stages.work.registers[Register.forceScale]);
  }

  /** Adds theta(eta2 + theta(eta1 - eta2)) to delta, where eta2 = lambda eta1. */
  private correct(eta1: readonly Float64Array[], lu: BandedLU, { place }: Band): void {
    const { blended, scratch } = this;
    apply(this.blending.lambda, eta1, blended);
    this.delta.forEach((term, j) => {
      place.forEach((at, i) => (scratch[at] = eta1[j][i] - blended[j][i]));
      lu.solve(scratch);
      place.forEach((at, i) => (scratch[at] += blended[j][i]));
      lu.solve(scratch);
      place.forEach((at, i) => (term[i] += scratch[at]));
    });
  }

  /** What delta leaves of the linearised equations (I - h^2 X J) delta = residual. */
  private leftOver(): Float64Array[] {
    const { remainder, residual, delta, scratch } = this;
    const scale = this.stages.work.registers[Register.forceScale];
    apply(this.blending.X, delta, remainder);
    remainder.forEach((term, j) => {
      multiplySparse(this.jacobian!, term, scratch);
      term.forEach((_, i) => (term[i] = residual[j][i] - delta[j][i] + scale * scratch[i]));
    });
    return remainder;
  }

  private commit(): void {
    apply(this.blending.toNodes, this.gamma, this.forces.values);
    this.forces.commit();
  }

  /** I - rho h^2 J, or I - rho h J in first-order form, at the start of the step. */
  private factor(): void {
    const { equation, work } = this.stages;
    const { registers, state } = work;
    const time = registers[Register.origin] + registers[Register.taken] * registers[Register.step];
    const x = this.scratch.map((_, i) => state[2 * i]);
    const { byPosition } = equation.field.jacobian(time, x, NO_VECTOR);
    // The field writes every Jacobian into the same arrays.
    if (this.inner > 1) this.jacobian = { ...byPosition, values: byPosition.values.slice() };
    const { place, halfWidth } = (this.band ??= narrowBand([byPosition]));
    if (x.length * (halfWidth + 1) ** 2 > MOST_WORK) return;
    const lu = (this.lu ??= new BandedLU(x.length, halfWidth));
    const scale = this.blending.rho * registers[Register.forceScale];
    lu.setToIdentity();
    forEachEntry(byPosition, (row, column, value) => lu.add(place[row], place[column], -scale * value));
    lu.factor();
  }
}
