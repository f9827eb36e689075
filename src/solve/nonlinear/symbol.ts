import type { Field } from '../../compile/system';
import { BandedLU } from '../../numerics/banded-lu';
import type { GridTransform } from '../../numerics/grid-transform';
import { maxNorm, NO_VECTOR, scattered, tabulate } from '../../numerics/vector';

/** The Jacobian's columns are averaged over this many points of the grid. */
const PROBES = 24;
const NUDGE = 1e-6;

/** A matrix between fields that treats all points alike: for each pair of fields, what it does to each wave. */
export type FourierSymbol = readonly (readonly Float64Array[])[];

/**
 * The part of a field's Jacobian that has constant coefficients: the derivatives in space exactly, and the mean of
 * all that varies. `symbol[from][to]` is found from the response to a nudge, so no matrix is ever formed.
 * `order` lists the components of the state field by field.
 */
export function symbolOf(
  field: Field,
  grid: GridTransform,
  order: Int32Array,
  time: number,
  state: Float64Array,
): FourierSymbol {
  const { points } = grid;
  const fields = state.length / points;
  const nudge = NUDGE * (maxNorm(state) || 1);
  const [y, base, nudged] = [state.slice(), state.slice(), state.slice()];
  field.evaluate(time, y, NO_VECTOR, base);
  return tabulate(fields, (from) => {
    const columns = tabulate(fields, () => new Float64Array(points));
    for (let probe = 0; probe < PROBES; probe++) {
      const point = Math.floor(((probe + scattered(probe)) * points) / PROBES);
      y[order[from * points + point]] += nudge;
      field.evaluate(time, y, NO_VECTOR, nudged);
      y.set(state);
      for (let other = 0; other < points; other++) {
        const distance = grid.between(point, other);
        for (let to = 0, at = other; to < fields; to++, at += points) {
          columns[to][distance] += (nudged[order[at]] - base[order[at]]) / (nudge * PROBES);
        }
      }
    }
    const spectra = tabulate(fields, () => new Float64Array(2 * points));
    grid.forward(columns, spectra);
    return spectra;
  });
}

/** Solves with I - mixing (x) symbol, which falls apart into one small system for each wave. */
export class WaveSystems {
  private readonly systems: { readonly wave: number; readonly lu: BandedLU }[] = [];
  private readonly spectra: Float64Array[];
  private readonly unknowns: Float64Array;

  constructor(
    private readonly grid: GridTransform,
    symbol: FourierSymbol,
    mixing: readonly (readonly number[])[],
  ) {
    const fields = symbol.length;
    const count = mixing.length * fields;
    this.spectra = tabulate(count, () => new Float64Array(2 * grid.points));
    this.unknowns = new Float64Array(2 * count);
    grid.mirror.forEach((opposite, wave) => {
      if (opposite < wave) return;
      const lu = new BandedLU(2 * count, 2 * count);
      lu.setToIdentity();
      for (let row = 0; row < count; row++) {
        for (let column = 0; column < count; column++) {
          const weight = -mixing[Math.floor(row / fields)][Math.floor(column / fields)];
          const spectrum = symbol[column % fields][row % fields];
          const [real, imaginary] = [weight * spectrum[2 * wave], weight * spectrum[2 * wave + 1]];
          lu.add(2 * row, 2 * column, real);
          lu.add(2 * row, 2 * column + 1, -imaginary);
          lu.add(2 * row + 1, 2 * column, imaginary);
          lu.add(2 * row + 1, 2 * column + 1, real);
        }
      }
      lu.factor();
      this.systems.push({ wave, lu });
    });
  }

  /** In place. The vector holds all fields for each row of the mixing in turn. */
  solve(vector: Float64Array): void {
    const { grid, spectra, unknowns } = this;
    const arrays = spectra.map((_, at) => vector.subarray(at * grid.points, (at + 1) * grid.points));
    grid.forward(arrays, spectra);
    for (const { wave, lu } of this.systems) {
      const opposite = grid.mirror[wave];
      for (let k = 0; k < spectra.length; k++) {
        unknowns[2 * k] = spectra[k][2 * wave];
        unknowns[2 * k + 1] = spectra[k][2 * wave + 1];
      }
      lu.solve(unknowns);
      for (let k = 0; k < spectra.length; k++) {
        spectra[k][2 * wave] = spectra[k][2 * opposite] = unknowns[2 * k];
        spectra[k][2 * opposite + 1] = -unknowns[2 * k + 1];
        spectra[k][2 * wave + 1] = unknowns[2 * k + 1];
      }
    }
    grid.inverse(spectra, arrays);
  }
}
