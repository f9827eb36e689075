import type { Row } from '../../methods/tableau';
import type { Coefficient } from '../../numerics/coefficient';

/** The inputs of every row are two state vectors and then the stages' forces. A first-order state fills only one. */
export const STATE_INPUTS = 2;

/**
 * Rows as plain numbers. They come in pairs, which share their inputs, a complex FFT and a SIMD vector.
 * A basis decides what the `slots` numbers of one coefficient mean.
 */
export interface CoefficientTable {
  readonly slots: number;
  readonly inputs: number;
  /** Indexed by pair, slot, input and the row within the pair. */
  readonly values: Float64Array;
}

/** The rows of a table at one V. A pair may lack its second row. */
export type RowPairs = readonly (readonly Row[])[];

/** Changes the coordinates of one or two vectors, in place. */
export interface ModeTransform {
  toModes(a: Float64Array, b?: Float64Array): void;
  fromModes(a: Float64Array, b?: Float64Array): void;
  /** Both ways as full matrices, row by row, if that is how it works. */
  readonly matrices?: { readonly toModes: Float64Array; readonly fromModes: Float64Array };
}

/** The modes of a diagonalised M. Equal eigenvalues share a slot. */
export interface Modes {
  readonly eigenvalues: readonly number[];
  readonly slotOf: Int32Array;
}

/** Takes two vectors between all the points of a problem and fewer. Each way overwrites its last results. */
export interface Grid {
  restrict(a: Float64Array, b: Float64Array): readonly Float64Array[];
  expand(a: Float64Array, b: Float64Array): readonly Float64Array[];
}

/** All that a stepper knows of M: how to apply functions of it. */
export interface Basis {
  readonly kind: 'modes' | 'matrix' | 'chebyshev';
  readonly size: number;
  readonly modes?: Modes;
  readonly transform?: ModeTransform;
  /** Present if the basis holds only the longest waves of a ring, on that many points. */
  readonly grid?: Grid;
  coarsened?(points: number): Basis & { readonly grid: Grid };
  /** No frequency of M is above this. It is 0 just when the coefficients do not depend on the step. */
  readonly topFrequency: number;
  tabulate(step: number, inputs: number, rowsAt: (V: Coefficient) => RowPairs): CoefficientTable;
  /**
   * Applies a pair of rows to the inputs, which are stored mode by mode, and writes the results to `a` and `b`.
   * Only the inputs listed in `used` are read.
   */
  mix(
    table: CoefficientTable,
    pair: number,
    used: Int32Array,
    inputs: Float64Array,
    a: Float64Array,
    b: Float64Array,
  ): void;
}

export function emptyTable(pairs: number, slots: number, inputs: number): CoefficientTable {
  return { slots, inputs, values: new Float64Array(2 * pairs * slots * inputs) };
}

export function tableIndex(
  { slots, inputs }: Pick<CoefficientTable, 'slots' | 'inputs'>,
  pair: number,
  slot: number,
): number {
  return 2 * (pair * slots + slot) * inputs;
}

/** Writes one slot of a table, taking from each coefficient the number that belongs there. */
export function fillSlot(
  table: CoefficientTable,
  slot: number,
  pairs: RowPairs,
  pick: (of: Coefficient) => number,
): void {
  const { values } = table;
  for (let pair = 0; pair < pairs.length; pair++) {
    for (let lane = 0; lane < pairs[pair].length; lane++) {
      const { state, force } = pairs[pair][lane];
      const at = tableIndex(table, pair, slot) + lane;
      for (let j = 0; j < state.length; j++) values[at + 2 * j] = pick(state[j]);
      for (let j = 0; j < force.length; j++) values[at + 2 * (STATE_INPUTS + j)] = pick(force[j]);
    }
  }
}

/** A table with one slot for each of these values of V. */
export function tabulateScalars(
  points: readonly number[],
  inputs: number,
  rowsAt: (V: Coefficient) => RowPairs,
): CoefficientTable {
  const first = rowsAt(points[0]);
  const table = emptyTable(first.length, points.length, inputs);
  points.forEach((V, slot) => fillSlot(table, slot, slot === 0 ? first : rowsAt(V), Number));
  return table;
}
