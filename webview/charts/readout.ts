import { formatNumber } from '../format';
import type { Axis, Band, Curve, Drawing } from './drawing';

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

/** What a drawing has at a point: the nearest values of its named marks, or else the point itself. */
export function readOut({ x: across, y: up, marks, read }: Drawing, x: number, y: number): string[] {
  const named = marks.filter((mark): mark is Band | Curve => 'name' in mark && !!mark.name && mark.x.length > 0);
  // In the order of the legend.
  named.sort((a, b) => a.colour.localeCompare(b.colour, 'en', { numeric: true }));
  if (named.length === 0)
    return [`${across.title} = ${placeOn(across, x)}`, `${up.title} = ${placeOn(up, y)}`, read?.(x, y) ?? ''];
  const snapped = named[0].x[nearestIndex(named[0].x, x)];
  const values = named.slice(0, MOST_READ).map((mark) => valueOf(mark, nearestIndex(mark.x, snapped), up));
  return [`${across.title} = ${placeOn(across, snapped)}`, ...values];
}
