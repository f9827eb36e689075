/** A function on a grid, row by row. */
export interface Grid {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** Where it is 0, by marching squares: a segment in each cell, with NaN between them. */
export function zeroContour({ x, y, values }: Grid): { x: Float64Array; y: Float64Array } {
  const points: number[][] = [];
  for (let row = 1; row < y.length; row++) {
    for (let column = 1; column < x.length; column++) {
      const corners = [
        [column - 1, row - 1],
        [column, row - 1],
        [column, row],
        [column - 1, row],
      ].map(([i, j]) => [x[i], y[j], values[j * x.length + i]]);
      if (!corners.every(([, , value]) => Number.isFinite(value))) continue;
      const roots = corners.flatMap((a, k) => {
        const b = corners[(k + 1) % 4];
        const share = a[2] / (a[2] - b[2]);
        return a[2] < 0 === b[2] < 0 ? [] : [[a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]];
      });
      // At a saddle, the mean decides which corners are joined.
      if (roots.length === 4 && corners.reduce((sum, [, , value]) => sum + value, 0) < 0 !== corners[0][2] < 0)
        roots.push(roots.shift()!);
      for (let k = 0; k < roots.length; k += 2) points.push(roots[k], roots[k + 1], [NaN, NaN]);
    }
  }
  return { x: Float64Array.from(points, (point) => point[0]), y: Float64Array.from(points, (point) => point[1]) };
}
