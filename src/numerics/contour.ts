/** Points in units of a grid's cells. A closed line ends with its first point. */
export type Polyline = [number, number][];

/**
 * The lines between the positive values of a grid and the others, by marching squares. The values go row by row.
 * `cut` gives the share of an edge, between two indices, at which a line crosses it: NaN if none does after all.
 */
export function contours(
  values: ArrayLike<number>,
  columns: number,
  cut = (from: number, to: number): number => values[from] / (values[from] - values[to]),
): Polyline[] {
  // An edge is twice the index of its first end, and 1 more if it is upright.
  const points = new Map<number, [number, number]>();
  const pointOn = (edge: number): [number, number] => {
    const [from, up] = [edge >> 1, edge & 1];
    if (!points.has(edge)) {
      const share = cut(from, from + (up ? columns : 1));
      points.set(edge, [(from % columns) + (up ? 0 * share : share), Math.floor(from / columns) + up * share]);
    }
    return points.get(edge)!;
  };
  const next = new Map<number, number>();
  for (let at = 0; at + columns + 1 < values.length; at++) {
    if (at % columns === columns - 1) continue;
    const corners = [values[at], values[at + 1], values[at + columns + 1], values[at + columns]];
    const sum = corners[0] + corners[1] + corners[2] + corners[3];
    if (Number.isNaN(sum)) continue;
    const edges = [2 * at, 2 * (at + 1) + 1, 2 * (at + columns), 2 * at + 1];
    const isInside = (corner: number): boolean => corners[corner % 4] > 0;
    for (let side = 0; side < 4; side++) {
      if (!isInside(side) || isInside(side + 1)) continue;
      // At a saddle, the mean tells which corners hang together.
      const exit = (sum > 0 ? [1, 2, 3] : [3, 2, 1]).find(
        (turn) => !isInside(side + turn) && isInside(side + turn + 1),
      )!;
      const ends = [edges[side], edges[(side + exit) % 4]];
      if (ends.every((edge) => !Number.isNaN(pointOn(edge)[0]))) next.set(ends[0], ends[1]);
    }
  }
  const reached = new Set(next.values());
  const firsts = [...next.keys()].sort((a, b) => Number(reached.has(a)) - Number(reached.has(b)));
  const lines: Polyline[] = [];
  for (const first of firsts) {
    if (!next.has(first)) continue;
    const line = [pointOn(first)];
    for (let edge = first, to: number | undefined; (to = next.get(edge)) !== undefined; edge = to) {
      next.delete(edge);
      line.push(pointOn(to));
    }
    lines.push(line);
  }
  return lines;
}

/** A function on a grid, row by row. */
export interface Grid {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** Where it is 0, with NaN after each line. */
export function zeroContour({ x, y, values }: Grid): { x: Float64Array; y: Float64Array } {
  const finite = Array.from(values, (value) => (Number.isFinite(value) ? value : NaN));
  const points = contours(finite, x.length).flatMap((line) => [...line, [NaN, NaN]]);
  const along = (axis: ArrayLike<number>, place: number): number =>
    axis[Math.floor(place)] + (place % 1) * (axis[Math.ceil(place)] - axis[Math.floor(place)]);
  return {
    x: Float64Array.from(points, ([column]) => along(x, column)),
    y: Float64Array.from(points, ([, row]) => along(y, row)),
  };
}
