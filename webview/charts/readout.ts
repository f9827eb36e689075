import { formatEstimate, formatNumber, trustedDigits } from '../format';
import type { Layout } from './layout';
import type { Axis, Band, Curve, Drawing, Snap } from './drawing';

const MOST_READ = 8;

/** As many digits as tell neighbouring pixels apart. */
function placeOn({ min, max, isLogarithmic }: Axis, value: number): string {
  if (isLogarithmic) return formatNumber(10 ** value);
  return formatNumber(value, Math.max(3, Math.min(15, 4 + Math.floor(Math.log10(Math.abs(value) / (max - min))))));
}

export function nearestIndex(values: ArrayLike<number>, wanted: number): number {
  let nearest = 0;
  for (let at = 1; at < values.length; at++) {
    if (!(Math.abs(values[at] - wanted) >= Math.abs(values[nearest] - wanted)) && !Number.isNaN(values[at]))
      nearest = at;
  }
  return nearest;
}

function valueOf(mark: Band | Curve, at: number, axis: Axis): string {
  const [low, high] = mark.kind === 'band' ? [mark.bottom[at], mark.top[at]] : [mark.y[at], mark.y[at]];
  // What is too small for a logarithmic axis lies on its floor.
  if (axis.isLogarithmic && high <= axis.min) return `${mark.name} ≤ ${placeOn(axis, axis.min)}`;
  if (high - low > (axis.max - axis.min) / 200)
    return `${mark.name} from ${placeOn(axis, low)} to ${placeOn(axis, high)}`;
  return `${mark.name} = ${placeOn(axis, low / 2 + high / 2)}`;
}

/** In pixels: how near the cursor must come to a peak or the like. */
const SNAP = { beside: 6, around: 12 };

/** Where a cursor has come to rest, and what is there. */
export type Reading = Snap & { readonly isColumn: boolean };

function namedIn({ marks }: Drawing): (Band | Curve)[] {
  const named = marks.filter((mark): mark is Band | Curve => 'name' in mark && !!mark.name && mark.x.length > 0);
  // In the order of the legend.
  return named.sort((a, b) => a.colour.localeCompare(b.colour, 'en', { numeric: true }));
}

function nearestSnap(
  { snaps = [] }: Drawing,
  layout: Layout,
  x: number,
  y: number,
  isColumn: boolean,
): Snap | undefined {
  const beside = (snap: Snap): number => Math.abs(layout.x.pixelOf(snap.x) - layout.x.pixelOf(x));
  const distance = (snap: Snap): number => Math.hypot(beside(snap), layout.y.pixelOf(snap.y) - layout.y.pixelOf(y));
  return snaps
    .filter(
      (snap) =>
        (isColumn ? beside(snap) <= SNAP.beside : distance(snap) <= SNAP.around) && !Number.isNaN(distance(snap)),
    )
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** What a drawing has at a point: a snap near it, the nearest values of its named marks, or else the point itself. */
export function readingAt(drawing: Drawing, layout: Layout, x: number, y: number): Reading {
  const { x: across, y: up, read } = drawing;
  const named = namedIn(drawing);
  const isColumn = named.length > 0;
  const snap = nearestSnap(drawing, layout, x, y, isColumn);
  if (snap) return { ...snap, isColumn: false };
  // A free cursor is read to as many digits as tell neighbouring pixels apart.
  const pixelOn = (axis: Axis, at: number, pixels: number): number =>
    ((axis.isLogarithmic ? Math.LN10 * 10 ** at : 1) * (axis.max - axis.min)) / pixels / 20;
  const errors = [pixelOn(across, x, layout.area.width), pixelOn(up, y, layout.area.height)] as const;
  if (!isColumn) {
    const lines = [`${across.title} = ${placeOn(across, x)}`, `${up.title} = ${placeOn(up, y)}`, read?.(x, y) ?? ''];
    return { x, y, errors, isColumn, describe: () => lines };
  }
  const column = named[0].x[nearestIndex(named[0].x, x)];
  const shown = named.slice(0, MOST_READ).map((mark) => ({ mark, at: nearestIndex(mark.x, column) }));
  const heights = shown.flatMap(({ mark, at }) =>
    mark.kind === 'band' ? [mark.top[at], mark.bottom[at]] : mark.y[at],
  );
  const lines = [`${across.title} = ${placeOn(across, column)}`, ...shown.map(({ mark, at }) => valueOf(mark, at, up))];
  return { x: column, y: heights[nearestIndex(heights, y)], errors, isColumn, describe: () => lines };
}

/** From one cursor to another. Along the time, the reciprocal is a frequency. */
export function differences(drawing: Drawing, from: Snap, to: Snap): string[] {
  const [across, up] = (['x', 'y'] as const).map((direction, at) => {
    const [one, other] = [from, to].map((snap) =>
      drawing[direction].isLogarithmic ? 10 ** snap[direction] : snap[direction],
    );
    return { value: other - one, error: from.errors[at] + to.errors[at] };
  });
  const nameOf = ({ title }: Axis): string => (/^[^\s,]+$/.test(title) ? `Δ${title}` : `Δ(${title})`);
  const rate = { value: 1 / Math.abs(across.value), error: across.error / across.value ** 2 };
  return [
    `${nameOf(drawing.x)} = ${formatEstimate(across)}`,
    `${nameOf(drawing.y)} = ${formatEstimate(up)}`,
    drawing.link && trustedDigits(rate) > 0 ? `1/${nameOf(drawing.x)} = ${formatEstimate(rate)}` : '',
  ];
}
