/** For each of the n + 1 intervals that n points make, what belongs to its left end. The first has that of its right. */
export function leftEnds(values: Float64Array): Float64Array {
  return new Float64Array(values.length + 1).map((_, cell) => values[Math.max(0, cell - 1)]);
}

/** A piecewise polynomial through some points: for each power of x - x_i, its coefficient on each of those intervals. */
export function piecewise(xs: Float64Array, ys: Float64Array, degree: 1 | 3): Float64Array[] {
  const n = xs.length;
  const width = (i: number): number => xs[i + 1] - xs[i];
  const slope = (i: number): number => (ys[i + 1] - ys[i]) / width(i);
  const inside = (coefficient: (i: number) => number): Float64Array =>
    new Float64Array(n + 1).map((_, cell) => (cell === 0 || cell === n ? 0 : coefficient(cell - 1)));
  if (degree === 1) return [leftEnds(ys), inside(slope)];

  // The second derivatives of the natural spline, which are 0 at both ends: a tridiagonal system.
  const [bends, upper] = [new Float64Array(n), new Float64Array(n)];
  for (let i = 1; i < n - 1; i++) {
    const pivot = 2 * (width(i - 1) + width(i)) - width(i - 1) * upper[i - 1];
    upper[i] = width(i) / pivot;
    bends[i] = (6 * (slope(i) - slope(i - 1)) - width(i - 1) * bends[i - 1]) / pivot;
  }
  for (let i = n - 2; i > 0; i--) bends[i] -= upper[i] * bends[i + 1];
  return [
    leftEnds(ys),
    inside((i) => slope(i) - (width(i) * (2 * bends[i] + bends[i + 1])) / 6),
    inside((i) => bends[i] / 2),
    inside((i) => (bends[i + 1] - bends[i]) / (6 * width(i))),
  ];
}
