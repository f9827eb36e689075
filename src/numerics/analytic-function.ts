import type { Matrix } from 'ml-matrix';
import { type Coefficient, combine, plus, times } from './coefficient';
import { type Complex, polar } from './complex';
import { eigenvalues } from './eigen/eigenvalues';
import { tabulate } from './vector';

/** Points on a circle, of whose Fourier coefficients the first `TERMS` are Taylor's and the rest must vanish. */
const POINTS = 64;
const TERMS = 40;
const RADII = tabulate(10, (halvings) => 8 / 2 ** halvings);
const ROUNDING = 1e-13;

interface Series {
  readonly radius: number;
  /** Of the powers of V / radius. */
  readonly terms: readonly number[];
}

/** By Cauchy's integral, on the widest circle that has no singularity within it or near. */
function taylorSeries(f: (z: Complex) => Complex): Series | undefined {
  const turns = tabulate(POINTS, (n) => polar(1, (2 * Math.PI * n) / POINTS));
  for (const radius of RADII) {
    const values = turns.map(([cos, sin]) => f([radius * cos, radius * sin]));
    const terms = tabulate(POINTS, (l) =>
      values.reduce((sum, [re, im], n) => {
        const [cos, sin] = turns[(l * n) % POINTS];
        return sum + (re * cos + im * sin) / POINTS;
      }, 0),
    );
    const noise = ROUNDING * Math.max(...values.map((value) => Math.hypot(...value)));
    const isReal = Math.abs(values[0][1]) <= noise;
    if (isReal && noise < Infinity && terms.slice(TERMS).every((term) => Math.abs(term) <= noise)) {
      return { radius, terms: terms.slice(0, TERMS) };
    }
  }
  return undefined;
}

/** The Chebyshev expansion of f over an interval, at a matrix. Not finite if f has a pole there. */
function expansionAt(V: Matrix, centre: number, radius: number, f: (x: number) => number): Coefficient {
  for (let count = 16; count <= 4096; count *= 2) {
    const cosines = tabulate(4 * count, (n) => Math.cos((Math.PI * n) / (2 * count)));
    const values = tabulate(count, (n) => f(centre + radius * cosines[2 * n + 1]));
    const terms = tabulate(count, (k) =>
      values.reduce((sum, value, n) => sum + (2 / count) * value * cosines[(k * (2 * n + 1)) % (4 * count)], 0),
    );
    const noise = 1e-15 * Math.sqrt(count) * Math.max(...values.map(Math.abs));
    const needed = 1 + terms.findLastIndex((term) => !(Math.abs(term) <= noise));
    if (needed > count - 4) continue;
    const X = times(1 / radius, plus(V, -centre));
    let [next, afterNext]: Coefficient[] = [0, 0];
    for (let k = needed + 2; k >= 1; k--) {
      [next, afterNext] = [combine([1, 2, -1], [terms[k], times(X, next), afterNext]), next];
    }
    return combine([1 / 2, 1, -1], [terms[0], times(X, next), afterNext]);
  }
  return times(NaN, V);
}

/**
 * A function of complex numbers as one of real numbers and matrices, if it has a real power series at 0. Near 0 that
 * series is used, so that a formula such as (1 - cos(sqrt(V)))/V neither cancels nor divides by zero.
 */
export function analyticFunction(f: (z: Complex) => Complex): ((V: Coefficient) => Coefficient) | undefined {
  const series = taylorSeries(f);
  if (!series) return undefined;
  const near = series.radius / 2;
  const summed = (V: Coefficient): Coefficient => {
    const x = times(1 / series.radius, V);
    return series.terms.reduceRight<Coefficient>((sum, term) => plus(term, times(x, sum)), 0);
  };
  const atNumber = (V: number): number => {
    if (Math.abs(V) <= near) return summed(V) as number;
    const [re, im] = f([V, 0]);
    return Math.abs(im) <= 1e-9 * Math.max(1, Math.abs(re)) ? re : NaN;
  };
  return (V) => {
    if (typeof V === 'number') return atNumber(V);
    const spectrum = eigenvalues(Float64Array.from(V.to1DArray()), V.rows);
    if (!spectrum) return NaN;
    const { real, imaginary } = spectrum;
    if (real.every((re, at) => Math.hypot(re, imaginary[at]) <= near)) return summed(V);
    const low = Math.min(...real) - near / 2;
    // Off the real axis the expansion holds only if the interval is long beside the distance.
    const radius = Math.max(Math.max(...real) + near / 2 - low, 30 * Math.max(...imaginary)) / 2;
    return expansionAt(V, low + radius, radius, atNumber);
  };
}
