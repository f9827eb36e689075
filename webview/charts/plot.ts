import { formatNumber } from '../format';
import { imageOf } from './cells';
import type { Colour, ColourBar, Drawing, LegendEntry, Mark } from './drawing';
import { labelWidth, layOut, type Layout, type Look, SWATCH, TICK } from './layout';
import { type Marker, markersOf, SYMBOLS, traceMarker } from './markers';
import { Painter } from './marks';
import { channelsOf, type Palette, type Pen, type Surface, traceRectangle } from './surface';

/** In the middle of a pixel, a line is sharp. */
const sharp = (pixel: number): number => Math.floor(pixel) + 0.5;

function segment(pen: Pen, ...[x, y, toX, toY]: number[]): void {
  pen.moveTo(x, y);
  pen.lineTo(toX, toY);
}

function paintGrid(surface: Surface, { area, x, y }: Layout, { palette }: Look): void {
  const { left, top, width, height } = area;
  surface.path({ stroke: palette.channels('grid') }, (pen) => {
    for (const at of x.ticks.map(({ value }) => sharp(x.pixelOf(value)))) segment(pen, at, top, at, top + height);
    for (const at of y.ticks.map(({ value }) => sharp(y.pixelOf(value)))) segment(pen, left, at, left + width, at);
  });
}

function paintAxes(surface: Surface, layout: Layout, { palette, standsAlone }: Look): void {
  const { area, x, y, fontSize: size } = layout;
  const [left, bottom] = [sharp(area.left), sharp(area.top + area.height)];
  surface.path({ stroke: palette.channels('axis') }, (pen) => {
    if (standsAlone) traceRectangle(pen, { ...area, left, top: sharp(area.top) });
    else [area.top, bottom].forEach((end, at) => segment(pen, left, bottom, left + at * area.width, end));
    for (const at of x.ticks.map(({ value }) => sharp(x.pixelOf(value)))) segment(pen, at, bottom, at, bottom + TICK);
    for (const at of y.ticks.map(({ value }) => sharp(y.pixelOf(value)))) segment(pen, left - TICK, at, left, at);
  });
  const lettering = { colour: palette.channels(standsAlone ? 'ink' : 'quiet'), size, align: 'middle' } as const;
  // Where labels would touch, only every second or third tick has one.
  const spaced = (scale: Layout['x'], room: number): Layout['x']['ticks'] => {
    const gaps = scale.ticks
      .slice(1)
      .map(({ value }, at) => Math.abs(scale.pixelOf(value) - scale.pixelOf(scale.ticks[at].value)));
    return scale.ticks.filter((_, at) => at % Math.max(1, Math.ceil(room / Math.min(...gaps))) === 0);
  };
  for (const { value, label } of spaced(x, Math.max(...x.ticks.map(({ label }) => surface.widthOf(label, size))) + 6))
    surface.text(label, x.pixelOf(value), bottom + TICK + 0.8 * size, lettering);
  for (const { value, label } of spaced(y, size + 1))
    surface.text(label, left - TICK - 3, y.pixelOf(value), { ...lettering, align: 'end' });
  surface.text(x.title, left + area.width / 2, bottom + TICK + 2.1 * size, lettering);
  const beside = left - TICK - labelWidth(surface, layout) - 1.3 * size;
  surface.text(y.title, beside, area.top + area.height / 2, { ...lettering, isTurned: true });
}

/** Above the plot's right end. */
function paintColourBar(
  surface: Surface,
  { title, min, max, shades }: ColourBar,
  { area, fontSize: size }: Layout,
  palette: Palette,
): void {
  const [width, height] = [Math.min(110, area.width / 2), 8];
  const levels = new Float32Array(64).map((_, at) => ((shades.length - 1) * at) / 63);
  const lettering = { colour: palette.channels('quiet'), size };
  const high = formatNumber(max);
  const [left, top] = [area.left + area.width - surface.widthOf(high, size) - 5 - width, area.top - height - 6];
  surface.text(high, left + width + 5, top + height / 2, lettering);
  surface.text(`${title}: ${formatNumber(min)}`, left - 5, top + height / 2, { ...lettering, align: 'end' });
  surface.image(imageOf({ columns: levels.length, levels, shades }, palette), { left, top, width, height });
}

/** The sample of an entry of the legend, from x on. */
function paintSwatch(
  surface: Surface,
  entry: LegendEntry,
  x: number,
  y: number,
  palette: Palette,
  markers: ReadonlyMap<Colour, Marker>,
): void {
  const colour = channelsOf(palette, entry);
  const { shape } = entry;
  const [length, marker] = [SWATCH - 6, shape === 'line' && !entry.isFaint && markers.get(entry.colour)];
  const dot = (stroke: typeof colour, width: number): void =>
    surface.path({ stroke, width, cap: 'round' }, (pen) => segment(pen, x + length - 4, y, x + length - 3.99, y));
  if (shape === 'area') {
    const box = { left: sharp(x + length - 11), top: sharp(y - 5), width: 10, height: 10 };
    surface.path({ fill: colour, stroke: palette.channels('field') }, (pen) => traceRectangle(pen, box));
  } else if (shape === 'dot' || shape === 'ring') dot(colour, 7.5);
  else if (shape !== 'line' && shape !== 'dashes' && shape !== 'dotted')
    surface.path({ fill: colour }, (pen) => traceMarker(pen, SYMBOLS[shape], x + length - 5, y, 4));
  else
    surface.path(
      { stroke: colour, width: 1.5, dash: { line: undefined, dashes: [5, 3], dotted: [1.5, 2.5] }[shape] },
      (pen) => segment(pen, x, y, x + length, y),
    );
  if (shape === 'ring') dot(palette.channels('paper'), 4.5);
  if (marker) surface.path({ fill: colour }, (pen) => traceMarker(pen, marker, x + length / 2, y, 3.4));
}

/** Paints a whole drawing, and says where its parts came to lie. */
export function paint(surface: Surface, drawing: Drawing, look: Look): Layout {
  const { palette, width, height } = look;
  const layout = layOut(surface, drawing, look);
  const markers = markersOf(drawing);
  const painter = new Painter(surface, layout, palette, markers);
  const isGround = ({ kind }: Mark): boolean => kind === 'cells' || kind === 'area';
  if (look.standsAlone)
    surface.path({ fill: palette.channels('paper') }, (pen) => traceRectangle(pen, { left: 0, top: 0, width, height }));
  // On paper the grid is opaque, and would cut through the colours.
  if (!drawing.turn && look.standsAlone) paintGrid(surface, layout, look);
  painter.paint(drawing.marks.filter(isGround));
  if (!drawing.turn && !look.standsAlone) paintGrid(surface, layout, look);
  if (!drawing.turn) paintAxes(surface, layout, look);
  painter.paint(drawing.marks.filter((mark) => !isGround(mark)));
  if (drawing.colourBar) paintColourBar(surface, drawing.colourBar, layout, palette);
  for (const { entry, x, y } of layout.legend) {
    paintSwatch(surface, entry, x, y, palette, markers);
    surface.text(entry.label, x + SWATCH, y, { colour: palette.channels('ink'), size: layout.fontSize });
  }
  return layout;
}
