import { contours } from '../../numerics/contour';
import { bracketedRoot } from '../../numerics/roots';
import { tabulate } from '../../numerics/vector';
import { thinned } from '../thin';
import type { Path } from '../types';
import { joinedPath, type Slice } from './slice';

/** At each point, the rates of change along the two axes. */
export interface Arrows extends Path {
  readonly dx: Float64Array;
  readonly dy: Float64Array;
  readonly columns: number;
}

const ARROWS = { columns: 21, rows: 15 };

export function directionField(slice: Slice): Arrows {
  const { columns, rows } = ARROWS;
  const points = tabulate(columns * rows, (at) =>
    slice.pointAt(((at % columns) + 0.5) / columns, (Math.floor(at / columns) + 0.5) / rows),
  );
  const rates = points.map((point) => slice.ratesAt(point));
  const column = (list: readonly number[][], at: number): Float64Array => Float64Array.from(list, (pair) => pair[at]);
  return { x: column(points, 0), y: column(points, 1), dx: column(rates, 0), dy: column(rates, 1), columns };
}

/** For each axis, the curves on which its rate is zero, from a grid with this many points along a side. */
export function nullclines(slice: Slice, side: number): Path[] {
  const pointAt = (column: number, row: number): number[] => slice.pointAt(column / (side - 1), row / (side - 1));
  const rates = tabulate(side * side, (at) => slice.ratesAt(pointAt(at % side, Math.floor(at / side))));
  return [0, 1].map((axis) => {
    const values = rates.map((pair) => pair[axis]);
    const cut = (from: number, to: number): number => {
      const [column, row, up] = [from % side, Math.floor(from / side), Number(to > from + 1)];
      const rate = (share: number): number => slice.ratesAt(pointAt(column + (1 - up) * share, row + up * share))[axis];
      const root = bracketedRoot(rate, { x: 0, y: values[from] }, { x: 1, y: values[to] }, 1e-6);
      // At a pole or a jump the sign changes too, but the rate does not become small.
      return Math.abs(root.y) <= 1e-3 * Math.abs(values[from] - values[to]) ? root.x : NaN;
    };
    const lines = contours(values, side, cut).map((line) => line.map(([column, row]) => pointAt(column, row)));
    return thinned(joinedPath(lines), 1 / 2000);
  });
}
