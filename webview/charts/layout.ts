import type { Axis, Drawing, LegendEntry } from './drawing';
import type { Palette, Rectangle, Surface } from './surface';
import { type Tick, ticksOf } from './ticks';

export interface Look {
  readonly width: number;
  readonly height: number;
  readonly palette: Palette;
  /** A picture that leaves the page takes its background, a frame and its legend with it. */
  readonly standsAlone?: boolean;
}

/** An axis in its place. */
export interface Scale extends Axis {
  readonly ticks: readonly Tick[];
  pixelOf(value: number): number;
  valueAt(pixel: number): number;
}

export interface Layout {
  readonly area: Rectangle;
  readonly x: Scale;
  readonly y: Scale;
  readonly fontSize: number;
  /** Where each entry begins, if the picture holds its legend. */
  readonly legend: readonly { readonly entry: LegendEntry; readonly x: number; readonly y: number }[];
}

/** In pixels. Plots that stand above each other get the same margins, so that their times line up. */
const MARGIN = { left: 62, right: 18, top: 6, colourBar: 20 };
const BETWEEN_TICKS = { x: 64, y: 28 };
export const [TICK, SWATCH] = [4, 26];

function scaleOf(axis: Axis, from: number, to: number, between: number): Scale {
  const { min, max, reverse } = axis;
  const [first, last] = reverse ? [to, from] : [from, to];
  return {
    ...axis,
    ...ticksOf(axis, Math.min(Math.max(Math.abs(to - from) / between, 5), 11)),
    // Pixels stay in a range that every renderer copes with.
    pixelOf: (value) => Math.max(-1e6, Math.min(1e6, first + ((value - min) / (max - min)) * (last - first))),
    valueAt: (pixel) => min + ((pixel - first) / (last - first)) * (max - min),
  };
}

/** Centred rows at the foot of the picture. */
function legendOf(
  surface: Surface,
  entries: readonly LegendEntry[],
  { width, height }: Look,
  size: number,
): Layout['legend'] {
  const rows: { entries: { entry: LegendEntry; x: number }[]; length: number }[] = [];
  for (const entry of entries) {
    const length = SWATCH + surface.widthOf(entry.label, size) + size;
    if (rows.length === 0 || rows.at(-1)!.length + length > width) rows.push({ entries: [], length: 0 });
    const row = rows.at(-1)!;
    row.entries.push({ entry, x: row.length });
    row.length += length;
  }
  return rows.flatMap((row, at) =>
    row.entries.map(({ entry, x }) => ({
      entry,
      x: x + Math.max(0, (width - row.length + size) / 2),
      y: height - 1.4 * size * (rows.length - at - 0.4),
    })),
  );
}

/** Makes a unit as long along both axes. */
function equalized({ x, y, equalAxes }: Drawing, room: Rectangle): { x: Axis; y: Axis; area: Rectangle } {
  if (!equalAxes) return { x, y, area: room };
  const unit = Math.max((x.max - x.min) / room.width, (y.max - y.min) / room.height);
  if (equalAxes === 'shrink') {
    const [width, height] = [x, y].map(({ min, max }) => Math.round((max - min) / unit));
    return {
      x,
      y,
      area: {
        left: room.left + Math.floor((room.width - width) / 2),
        top: room.top + Math.floor((room.height - height) / 2),
        width,
        height,
      },
    };
  }
  const around = (axis: Axis, pixels: number): Axis => {
    const middle = axis.min / 2 + axis.max / 2;
    return { ...axis, min: middle - (unit * pixels) / 2, max: middle + (unit * pixels) / 2 };
  };
  return { x: around(x, room.width), y: around(y, room.height), area: room };
}

export function layOut(surface: Surface, drawing: Drawing, look: Look): Layout {
  // On paper, 9 points, and 8 in one column of a journal.
  const fontSize = !look.standsAlone ? 11 : look.width < 400 ? 10.7 : 12;
  const legend = legendOf(surface, look.standsAlone ? (drawing.legend ?? []) : [], look, fontSize);
  const top = drawing.colourBar ? MARGIN.colourBar : MARGIN.top;
  const foot = legend.length > 0 ? legend[0].y - fontSize : look.height;
  const withMargin = (left: number): Layout => {
    const bottom = Math.round(foot - (drawing.turn ? 0 : TICK + 2.9 * fontSize));
    const width = Math.max(1, Math.round(look.width) - left - MARGIN.right);
    const { x, y, area } = equalized(drawing, { left, top, width, height: Math.max(1, bottom - top) });
    return {
      area,
      x: scaleOf(x, area.left, area.left + area.width, BETWEEN_TICKS.x),
      y: scaleOf(y, area.top + area.height, area.top, BETWEEN_TICKS.y),
      fontSize,
      legend,
    };
  };
  if (drawing.turn) return withMargin(MARGIN.right);
  const first = withMargin(MARGIN.left);
  const needed = Math.ceil(labelWidth(surface, first) + TICK + 2.2 * fontSize);
  return needed > MARGIN.left || look.standsAlone ? withMargin(needed) : first;
}

/** Of the widest label of the upright axis. */
export function labelWidth(surface: Surface, { y, fontSize }: Layout): number {
  return Math.max(0, ...y.ticks.map(({ label }) => surface.widthOf(label, fontSize)));
}
