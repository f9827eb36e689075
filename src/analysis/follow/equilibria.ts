import { eigenvalues } from '../../numerics/eigen/eigenvalues';
import { solveAnyRank } from '../../numerics/small-systems';
import { dotProduct, maxNorm, NO_VECTOR, tabulate } from '../../numerics/vector';
import { scalesFor, stretched } from '../mesh/boundary-problem';
import { type Border, type Linearisation, NUDGE } from '../mesh/collocation';
import { fastestRate } from '../mesh/linear-step';
import { type Course, type Discretised, type Exponent, parameterScale } from './family';

/** The unknowns are the state and the parameter. */
export class Equilibria implements Discretised {
  readonly kind = 'equilibrium';
  readonly units: Float64Array;
  readonly metric: Float64Array;
  private readonly n: number;
  private readonly rates: Float64Array;
  /** Of each equation: the size of its terms. */
  private readonly sizesOfTerms: Float64Array;

  /** `sizes` are the largest that the components have had. */
  constructor(
    readonly course: Course,
    x: Float64Array,
    readonly sizes: Float64Array = x.slice(0, -1).map(Math.abs),
  ) {
    const n = (this.n = x.length - 1);
    this.rates = new Float64Array(n);
    const jacobian = this.jacobian(x);
    const rate = fastestRate(jacobian) || 1;
    const scales = scalesFor(
      sizes,
      jacobian.map((entry) => entry / rate),
    );
    this.units = Float64Array.of(...scales, parameterScale(course, x[n]));
    this.metric = this.units.map((unit, at) => 1 / (unit * unit * (at < n ? Math.max(1, n / 2) : 1)));
    const slopes = this.byParameter(x, this.ratesAt(x, x[n]));
    this.sizesOfTerms = scales.map(
      (_, i) =>
        scales.reduce((sum, scale, j) => sum + Math.abs(jacobian[i * n + j]) * scale, Math.abs(slopes[i])) ||
        rate * scales[i],
    );
  }

  jacobian(x: Float64Array): Float64Array {
    const [out, system] = [new Float64Array(this.n ** 2).fill(NaN), this.course.systemAt(x[this.n])];
    if (system) stretched(system, 0, 1).jacobian(0, x.subarray(0, this.n), out);
    return out;
  }

  residual(x: Float64Array, borders: readonly Border[]): number {
    this.rates.set(this.ratesAt(x, x[this.n]));
    const misses = [
      ...this.rates.map((rate, i) => rate / this.sizesOfTerms[i]),
      ...borders.map(({ row, value }) => dotProduct(row, x) - value),
    ];
    return Math.sqrt(dotProduct(misses, misses));
  }

  linearise(x: Float64Array, [{ row, value }]: readonly Border[]): Linearisation {
    const { n, units, rates } = this;
    const [jacobian, slopes] = [this.jacobian(x), this.byParameter(x, rates)];
    const a = new Float64Array((n + 1) * (n + 3));
    for (let i = 0; i < n; i++) {
      a.set(
        [...jacobian.subarray(i * n, (i + 1) * n).map((entry, j) => entry * units[j]), slopes[i], -rates[i]],
        i * (n + 3),
      );
    }
    a.set([...row.map((entry, j) => entry * units[j]), value - dotProduct(row, x), 1], n * (n + 3));
    const { solutions, nullVector } = solveAnyRank(a, n + 1, n + 3, Float64Array.of(...this.sizesOfTerms, 1));
    const unscaled = (z: Float64Array): Float64Array => z.map((entry, j) => entry * units[j]);
    return {
      correction: unscaled(solutions[0]),
      tangent: () => unscaled(solutions[1]),
      nullVector: () => unscaled(nullVector),
    };
  }

  anchoring(): Border[] {
    return [];
  }

  exponents(x: Float64Array): Exponent[] | undefined {
    const spectrum = eigenvalues(this.jacobian(x), this.n);
    if (!spectrum) return undefined;
    const radius = Math.max(maxNorm(spectrum.real), maxNorm(spectrum.imaginary));
    return tabulate(this.n, (i) => ({
      growth: spectrum.real[i],
      angle: spectrum.imaginary[i],
      noise: 1e-9 * Math.abs(spectrum.imaginary[i]) + 1e-13 * radius,
    }));
  }

  adapted(x: Float64Array): Equilibria {
    return new Equilibria(
      this.course,
      x,
      this.sizes.map((size, i) => Math.max(size, Math.abs(x[i]) > 1e-12 * this.units[i] ? Math.abs(x[i]) : 0)),
    );
  }

  refined(): Discretised {
    return this;
  }

  takeOver(_: Discretised, x: Float64Array): Float64Array {
    return x;
  }

  private ratesAt(x: Float64Array, value: number): Float64Array {
    const out = new Float64Array(this.n).fill(NaN);
    this.course.systemAt(value)?.firstOrder.evaluate(0, x.subarray(0, this.n), NO_VECTOR, out);
    return out;
  }

  /** By the scaled parameter. At the edge of the file's domain, only one side exists. */
  private byParameter(x: Float64Array, rates: Float64Array): Float64Array {
    const quotient = (step: number): Float64Array =>
      this.ratesAt(x, x[this.n] + step * this.units[this.n]).map((rate, i) => (rate - rates[i]) / step);
    const above = quotient(NUDGE);
    return above.every(Number.isFinite) ? above : quotient(-NUDGE);
  }
}
