import { multiplySparse, type SparseMatrix } from '../../numerics/sparse';
import { spectrumBounds } from '../../numerics/spectrum-bounds';
import { maxNorm, tabulate } from '../../numerics/vector';
import { type Basis, emptyTable, type CoefficientTable, tableIndex, tabulateScalars } from './basis';

/** The values at the Chebyshev points, a slot for each, become the terms of the expansion. */
function expand(samples: CoefficientTable): CoefficientTable {
  const { slots: count, inputs } = samples;
  const pairs = samples.values.length / (2 * count * inputs);
  const cosines = tabulate(4 * count, (n) => Math.cos((Math.PI * n) / (2 * count)));
  const terms = emptyTable(pairs, count, inputs);
  for (let pair = 0; pair < pairs; pair++) {
    for (let term = 0; term < count; term++) {
      const to = tableIndex(terms, pair, term);
      for (let point = 0; point < count; point++) {
        const weight = ((term === 0 ? 1 : 2) / count) * cosines[(term * (2 * point + 1)) % (4 * count)];
        const from = tableIndex(samples, pair, point);
        for (let at = 0; at < 2 * inputs; at++) terms.values[to + at] += weight * samples.values[from + at];
      }
    }
  }
  return terms;
}

function hasConverged(terms: CoefficientTable): boolean {
  const rounding = 1e-14 * maxNorm(terms.values);
  const lastTerm = 2 * (terms.slots - 1) * terms.inputs;
  return terms.values.every((value, at) => at % tableIndex(terms, 1, 0) < lastTerm || Math.abs(value) <= rounding);
}

/** For any large M. A coefficient is its Chebyshev expansion over the spectrum, applied by products with M alone. */
export function chebyshevBasis(matrix: SparseMatrix): Basis {
  const { size } = matrix;
  const { low, high, skew } = spectrumBounds(matrix);
  // Chebyshev polynomials magnify rounding away from the real axis, but only mildly if the interval is long beside that.
  const radius = Math.max(high - low, 30 * skew) / 2;
  const centre = low + radius;
  const topFrequency = Math.sqrt(Math.abs(centre) + radius);
  const scratch = tabulate(3, () => new Float64Array(size));

  /** Clenshaw's recurrence, run on the sum of all inputs at once. */
  const applyRow = (
    table: CoefficientTable,
    start: number,
    used: Int32Array,
    inputs: Float64Array,
    out: Float64Array,
  ): void => {
    let [next, afterNext] = [scratch[0].fill(0), scratch[1].fill(0)];
    const product = scratch[2];
    for (let term = table.slots - 1; term >= 0; term--) {
      multiplySparse(matrix, next, product);
      const factor = (term === 0 ? 1 : 2) / radius;
      const row = start + tableIndex(table, 0, term);
      for (let i = 0; i < size; i++) {
        let sum = factor * (product[i] - centre * next[i]) - afterNext[i];
        for (let at = 0; at < used.length; at++) {
          sum += table.values[row + 2 * used[at]] * inputs[i * table.inputs + used[at]];
        }
        afterNext[i] = sum;
      }
      [next, afterNext] = [afterNext, next];
    }
    out.set(next);
  };

  return {
    kind: 'chebyshev',
    size,
    topFrequency,
    tabulate(step, inputs, rowsAt) {
      const phase = Math.abs(step) * topFrequency;
      for (let stretch = 1; ; stretch *= 2) {
        const count = Math.ceil(stretch * (phase / 2 + 5 * Math.cbrt(phase) + 4));
        const points = tabulate(
          count,
          (n) => step * step * (centre + radius * Math.cos((Math.PI * (n + 0.5)) / count)),
        );
        const terms = expand(tabulateScalars(points, inputs, rowsAt));
        if (hasConverged(terms)) return terms;
        // A coefficient with a pole over the spectrum has no expansion, and must not pass for one.
        if (stretch === 8) return { ...terms, values: terms.values.fill(NaN) };
      }
    },
    mix(table, pair, used, inputs, a, b) {
      applyRow(table, tableIndex(table, pair, 0), used, inputs, a);
      applyRow(table, tableIndex(table, pair, 0) + 1, used, inputs, b);
    },
  };
}
