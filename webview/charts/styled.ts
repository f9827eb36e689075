import type { AxisStyle, FigureStyle } from '../../src/language/figure';
import { typesetNames } from '../format';
import type { Axis, Drawing, Mark } from './drawing';
import { extentOf, rangeOf } from './series';

type Direction = 'x' | 'y';

/** Further below its top, a logarithmic axis would show only rounding. */
const MOST_DECADES = 18;

function columnsOf(mark: Mark, direction: Direction): ArrayLike<number>[] {
  if (mark.kind === 'band') return direction === 'x' ? [mark.x] : [mark.bottom, mark.top];
  return mark.kind === 'line' || mark.kind === 'dots' ? [mark[direction]] : [];
}

/** Cells, areas and a projection of space are laid out for the scale that they have. */
export function canRescale({ marks, turn }: Drawing): boolean {
  return !turn && !marks.some(({ kind }) => kind === 'cells' || kind === 'area');
}

function mapped(
  mark: Mark,
  direction: Direction,
  map: (value: number) => number,
  slope: (value: number) => number,
): Mark {
  const each = (values: ArrayLike<number>): Float64Array => Float64Array.from(values, map);
  if (mark.kind === 'cells') return mark;
  if (mark.kind === 'veil') return direction === 'x' ? { ...mark, from: map(mark.from) } : mark;
  if (mark.kind === 'arrows') {
    const rates = Float64Array.from(mark[`d${direction}`], (rate, at) => rate * slope(mark[direction][at]));
    return { ...mark, [direction]: each(mark[direction]), [`d${direction}`]: rates };
  }
  if (direction === 'x') return { ...mark, x: each(mark.x) };
  if (mark.kind === 'band') return { ...mark, top: each(mark.top), bottom: each(mark.bottom) };
  return mark.kind === 'rules' ? mark : { ...mark, y: each(mark.y) };
}

/** Makes a linear axis logarithmic, or the reverse. On a logarithmic one, what is not positive is left out. */
function rescaled(drawing: Drawing, direction: Direction): Drawing {
  const old = drawing[direction];
  const power = (value: number): number => 10 ** value;
  const [map, back] = old.isLogarithmic ? [power, Math.log10] : [Math.log10, power];
  const slope = (value: number): number => (old.isLogarithmic ? Math.LN10 * 10 ** value : 1 / (Math.LN10 * value));
  const marks = drawing.marks.map((mark) => mapped(mark, direction, map, slope));
  const columns = marks.flatMap((mark) => columnsOf(mark, direction));
  const times = drawing.link && direction === 'x' ? rangeOf(columns) : undefined;
  const { min, max } = times && times.min < times.max ? times : extentOf(columns);
  const extent = { min: old.isLogarithmic ? min : Math.max(min, max - MOST_DECADES), max };
  const to = (x: number, y: number, change: typeof map): [number, number] =>
    direction === 'x' ? [change(x), y] : [x, change(y)];
  const { read, pick, handle, snaps } = drawing;
  const moved = <Point extends { x: number; y: number }>(point: Point): Point => ({
    ...point,
    [direction]: map(point[direction]),
  });
  return {
    ...drawing,
    [direction]: { title: old.title, reverse: old.reverse, isLogarithmic: !old.isLogarithmic, ...extent },
    marks,
    equalAxes: undefined,
    frame: undefined,
    link: direction === 'x' ? undefined : drawing.link,
    read: read && ((x, y) => read(...to(x, y, back))),
    pick: pick && ((x, y) => pick(...to(x, y, back))),
    handle: handle && { ...moved(handle), move: (x, y) => handle.move(...to(x, y, back)) },
    snaps: snaps?.map(moved),
  };
}

function styledAxis(axis: Axis, { label, limits }: AxisStyle, isZoomed: boolean): Axis {
  const title = label ?? typesetNames(axis.title);
  const [min, max] = limits?.map((limit) => (axis.isLogarithmic ? Math.log10(limit) : limit)) ?? [];
  return isZoomed || !Number.isFinite(max - min)
    ? { ...axis, title }
    : { ...axis, title, min, max, tickStep: undefined };
}

/** A drawing with the reader's labels, limits and scales, and with its names as a paper prints them. */
export function styled(plain: Drawing, style: FigureStyle): Drawing {
  let drawing = plain;
  for (const direction of ['x', 'y'] as const) {
    const scale = style[direction]?.scale;
    if (scale && canRescale(plain) && (scale === 'log') !== Boolean(plain[direction].isLogarithmic))
      drawing = rescaled(drawing, direction);
  }
  const { link, frame, turn, legend, colourBar } = drawing;
  const isFramed = Boolean(frame?.isZoomed || turn);
  return {
    ...drawing,
    x: styledAxis(drawing.x, style.x ?? {}, isFramed || Boolean(link?.isZoomed)),
    y: styledAxis(drawing.y, style.y ?? {}, isFramed),
    equalAxes: drawing.equalAxes && !turn && (style.x?.limits || style.y?.limits) ? 'shrink' : drawing.equalAxes,
    legend: legend?.map((entry) => ({ ...entry, label: typesetNames(entry.label) })),
    colourBar: colourBar && { ...colourBar, title: typesetNames(colourBar.title) },
  };
}
