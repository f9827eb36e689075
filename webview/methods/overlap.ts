import type { Axis, Curve } from '../charts/drawing';

type Points = Pick<Curve, 'x' | 'y'>;

/** Parts of an axis: about the width of a line. */
const NEAR = 0.007;

/** The distance of a point from a piece of a curve, in parts of the axes. */
function distanceFrom({ x, y }: Points, piece: number, point: readonly number[], axes: readonly Axis[]): number {
  const [[fromX, toX], [fromY, toY]] = [x, y].map((values, k) =>
    [piece, Math.min(piece + 1, x.length - 1)].map((at) => (values[at] - point[k]) / (axes[k].max - axes[k].min)),
  );
  const [alongX, alongY] = [toX - fromX, toY - fromY];
  const part = Math.max(0, Math.min(1, -(fromX * alongX + fromY * alongY) / (alongX ** 2 + alongY ** 2) || 0));
  return Math.hypot(fromX + part * alongX, fromY + part * alongY);
}

/** Whether most of one curve lies under another. A long curve is judged by some of its points. */
function isUnder(curve: Points, other: Points, axes: readonly Axis[]): boolean {
  const stride = Math.ceil(curve.x.length / 24);
  const points = Array.from(curve.x, (x, at) => [x, curve.y[at]]).filter(
    ([, y], at) => at % stride === 0 && Number.isFinite(y),
  );
  const pieces = Array.from(other.x, (_, piece) => piece);
  const hidden = points.filter((point) => pieces.some((piece) => distanceFrom(other, piece, point, axes) < NEAR));
  return 2 * hidden.length > points.length;
}

/** For each curve, how many layers of later ones cover it. Drawn that much wider, it shows on both sides of them. */
export function depthsOf(curves: readonly Points[], x: Axis, y: Axis): number[] {
  const depths = curves.map(() => 0);
  for (let at = curves.length - 2; at >= 0; at--) {
    const above = depths.filter((_, later) => later > at && isUnder(curves[at], curves[later], [x, y]));
    depths[at] = Math.max(-1, ...above) + 1;
  }
  return depths;
}
