import { Matrix, solve } from 'ml-matrix';
import type { Method } from '../../methods/method';
import { type RowSeries, seriesOf } from '../../methods/order/series';
import type { Tableau } from '../../methods/tableau';
import { inSecondOrderForm } from '../../methods/whole-force';
import type { FunctionsOfV } from '../../numerics/functions-of-v';
import { factorial } from '../../numerics/phi';
import { tabulate } from '../../numerics/vector';
import { type FrozenStep, linearTableau } from './amplification';
import { leadingFactors } from './three-roots';

// Dispersion H - arccos(tr / (2 sqrt det)) and dissipation 1 - sqrt det as H -> 0, with H^2 = V + z and r = z / H^2
// fixed. Trace and determinant are expanded in x = H^2, so that no small difference is lost to rounding.

/** polynomial(r) H^power. */
export interface LeadingTerm {
  readonly power: number;
  /** From the constant up. */
  readonly polynomial: readonly number[];
  /** How far each coefficient may be off. */
  readonly doubt: number;
}

/** A term is absent if there is none, or if rounding hides it. */
export interface LeadingTerms {
  readonly dispersion?: LeadingTerm;
  readonly dissipation?: LeadingTerm;
}

/** A series in x. `sizes` are those of the terms that each coefficient is the sum of, and tell its rounding. */
interface Series {
  readonly values: number[];
  readonly sizes: number[];
}

/** The powers of x that are kept. */
const LENGTH = { exact: 10, fitted: 6 };

/** Below this part of its size a coefficient is zero. Published tableaux have no more digits. */
const ROUNDING = 2e-12;

/** A fitted method is known only at single v. It is interpolated in v^2 in several ways, whose spread is the doubt. */
interface Samples {
  readonly count: number;
  /** On both sides of 0, as a part of the distance to the first pole. */
  readonly reach: number;
}

const SAMPLES: readonly Samples[] = [
  { count: 20, reach: 0.35 },
  { count: 19, reach: 0.3 },
  { count: 21, reach: 0.4 },
];

/** That of a method without poles, in v^2. */
const FARTHEST_POLE = Math.PI ** 2;

function chebyshevPoints(count: number): number[] {
  return tabulate(count, (n) => Math.cos((Math.PI * (n + 0.5)) / count));
}

/** Row l turns the values at the Chebyshev points of [-reach, reach] into the l-th Taylor coefficient at 0. */
function taylorWeights({ count, reach }: Samples, length: number): number[][] {
  // The coefficient of x^l in the k-th Chebyshev polynomial.
  const inPowers = (k: number, l: number): number =>
    l < 2
      ? Math.round(Math.cos(((k - l) * Math.PI) / 2)) * k ** l
      : (-inPowers(k, l - 2) * (k * k - (l - 2) ** 2)) / (l * (l - 1));
  const derivative = (k: number, l: number): number => inPowers(k, l) / reach ** l;
  return tabulate(length, (l) =>
    chebyshevPoints(count).map((point) =>
      tabulate(count, (k) => ((k ? 2 : 1) / count) * Math.cos(k * Math.acos(point)) * derivative(k, l)).reduce(
        (a, b) => a + b,
      ),
    ),
  );
}

/** The stages' positions, then the two rows of the change, by powers of V. */
function rowsOf(method: Method, step: FrozenStep, length: number, sampling: Samples): RowSeries[] {
  const rowsAt = (V: number, terms: number): RowSeries[] => {
    const fit = { v: Math.sqrt(Math.abs(V)), isExponent: V < 0, withVelocity: false };
    const tableauOf = (of: FunctionsOfV): Tableau => linearTableau(method, { of, ...fit }, step);
    const { positions, change } = seriesOf(tableauOf, terms, false);
    return [...positions, ...change];
  };
  const { fittedTableau } = method;
  if (fittedTableau) {
    const { positions, change } = seriesOf((of) => inSecondOrderForm(fittedTableau(of)), length, false);
    return [...positions, ...change];
  }
  if (!method.fitted) return rowsAt(0, method.form === 'adapted' ? length : 1);
  const atZero = rowsAt(0, 1);
  const reach = sampling.reach * Math.min(FARTHEST_POLE, ...(method.hazards ?? []).map(({ at }) => at * at));
  const samples = chebyshevPoints(sampling.count).map((point) => rowsAt(reach * point, 1));
  const weights = taylorWeights({ count: sampling.count, reach }, length);
  const expand = (i: number, part: keyof RowSeries): number[][] =>
    weights.map((row, l) =>
      atZero[i][part][0].map((first, j) =>
        l === 0 ? first : row.reduce((sum, weight, n) => sum + weight * (samples[n][i][part][0][j] - first), 0),
      ),
    );
  return atZero.map((_, i) => ({ state: expand(i, 'state'), force: expand(i, 'force') }));
}

function product(a: Series, b: Series): Series {
  const convolve = (u: number[], v: number[]): number[] =>
    u.map((_, n) => u.slice(0, n + 1).reduce((sum, term, k) => sum + term * v[n - k], 0));
  // To first order, the rounding of one factor times the other.
  const [left, right] = [convolve(a.sizes, b.values.map(Math.abs)), convolve(b.sizes, a.values.map(Math.abs))];
  return { values: convolve(a.values, b.values), sizes: left.map((size, n) => size + right[n]) };
}

function sum(a: Series, factor: number, b: Series): Series {
  return {
    values: a.values.map((value, n) => value + factor * b.values[n]),
    sizes: a.sizes.map((size, n) => size + Math.abs(factor) * b.sizes[n]),
  };
}

/** tr^2 - 4 det cos^2 H, which vanishes with the dispersion, and det - 1. */
function defects(rows: readonly RowSeries[], isAdapted: boolean, r: number, length: number): [Series, Series] {
  const stiffness = isAdapted ? r : 1;
  const count = rows.length - 2;
  const [[S11, S21], [S12, S22]] = [0, 1].map((column) => {
    const series = rows.map((): Series => ({ values: [], sizes: [] }));
    for (let n = 0; n < length; n++) {
      rows.forEach(({ state, force }, i) => {
        let value = (state[n]?.[column] ?? 0) * (1 - r) ** n + Number(n === 0 && i === count + column);
        let size = Math.abs(value);
        for (let l = 0; l < Math.min(n, force.length); l++) {
          for (let j = 0; j < count; j++) {
            const weight = stiffness * (1 - r) ** l * force[l][j];
            value -= weight * series[j].values[n - 1 - l];
            size += Math.abs(weight * series[j].values[n - 1 - l]);
          }
        }
        series[i].values.push(value);
        series[i].sizes.push(size);
      });
    }
    return series.slice(count);
  });
  const exactly = (term: (n: number) => number): Series => ({
    values: tabulate(length, term),
    sizes: tabulate(length, () => 0),
  });
  const trace = sum(S11, 1, S22);
  const determinant = sum(product(S11, S22), -1, product(S12, S21));
  const cosine = exactly((n) => (-1) ** n / factorial(2 * n));
  return [
    sum(product(trace, trace), -4, product(determinant, product(cosine, cosine))),
    sum(
      determinant,
      -1,
      exactly((n) => Number(n === 0)),
    ),
  ];
}

/** Nothing for a method that is not consistent, or whose weights depend on the step and the time themselves. */
export function leadingTerms(method: Method, step: FrozenStep): LeadingTerms | undefined {
  if (method.procedure?.kind === 'taylor') return undefined;
  if (method.procedure?.kind === 'own-acceleration') {
    const [dispersion, dissipation] = leadingFactors(method.procedure.polynomials).map((factor, at) =>
      Math.abs(factor) > 4 * ROUNDING ? { power: 3 + at, polynomial: [factor], doubt: ROUNDING } : undefined,
    );
    return { dispersion, dissipation };
  }
  const length = LENGTH[method.fitted ? 'fitted' : 'exact'];
  // Neither error comes before the power order + 1.
  if (method.order > 2 * length - 3) return {};
  const versions = SAMPLES.slice(0, method.fitted ? undefined : 1).map((sampling) =>
    rowsOf(method, step, length, sampling),
  );
  const isAdapted = method.form === 'adapted';
  const at = (r: number): [Series, Series][] => versions.map((rows) => defects(rows, isAdapted, r, length));
  const probes = [1, 0.37, -0.6].map(at);

  const leading = (which: 0 | 1): LeadingTerm | undefined => {
    const valueOf = (sample: [Series, Series][], n: number): number => sample[0][which].values[n];
    const doubtOf = (samples: [Series, Series][][], n: number): number =>
      Math.max(
        ...samples.flatMap((sample) =>
          sample.map(
            ({ [which]: { values, sizes } }) => ROUNDING * sizes[n] + 10 * Math.abs(values[n] - valueOf(sample, n)),
          ),
        ),
      );
    const isPresent = (n: number): boolean =>
      probes.some((probe) => Math.abs(valueOf(probe, n)) > 4 * doubtOf(probes, n));
    const n = tabulate(length, isPresent).indexOf(true);
    if (n < 0) return undefined;
    const points = isAdapted || method.fitted ? chebyshevPoints(n + 1) : [1];
    const samples = points.map(at);
    const vandermonde = new Matrix(points.map((r) => points.map((_, k) => r ** k)));
    const values = solve(vandermonde, Matrix.columnVector(samples.map((sample) => valueOf(sample, n)))).to1DArray();
    // The first defect is 8 H times the dispersion, and the second -2 times the dissipation.
    const factor = which === 0 ? 1 / 8 : -1 / 2;
    const doubt = doubtOf(samples, n);
    const polynomial = values.map((value) => (Math.abs(value) > doubt ? factor * value : 0));
    polynomial.length = 1 + polynomial.findLastIndex((value) => value !== 0);
    return polynomial.length > 0
      ? { power: 2 * n - 1 + which, polynomial, doubt: Math.abs(factor) * doubt }
      : undefined;
  };
  const [dispersion, dissipation] = [leading(0), leading(1)];
  return dispersion && dispersion.power <= 1 ? undefined : { dispersion, dissipation };
}
