import { spreadOut, type Station, stationsAlong } from './along';
import { imageOf } from './cells';
import type { Area, Arrows, Band, Cells, Colour, Curve, Labels, Mark, Symbols, Veil } from './drawing';
import type { Layout } from './layout';
import { type Marker, SYMBOLS, traceMarker } from './markers';
import {
  type Channels,
  channelsOf,
  type Palette,
  type Pen,
  type Rectangle,
  type Surface,
  traceRectangle,
} from './surface';

const LINE_WIDTH = 1.5;

/** The time to draw a path grows faster than its length, so long ones are drawn in pieces. */
const POINTS_IN_A_PIECE = 512;

/** Beyond this many points, lines are a pixel wide and dots square, which is many times quicker to draw. */
const CROWD = 4000;

/** So are lines that turn this often, where a wider one would also blur. */
const JAGGED = 60;

/** In pixels. */
const MARKER = { radius: 3.2, symbol: 4.4, onACurve: 5 };
const ARROW = { length: 12, head: 3.5, onOrbit: 7, between: 180, tried: 97, most: 8, apart: 15 };

function isJagged(y: ArrayLike<number>): boolean {
  let turns = 0;
  for (let at = 2; at < y.length; at++) if ((y[at] - y[at - 1]) * (y[at - 1] - y[at - 2]) < 0) turns++;
  return turns > JAGGED;
}

function traceLine(pen: Pen, x: Float64Array, y: Float64Array): void {
  for (let at = 0, isJoined = false; at < x.length; at++) {
    const isFinite = !Number.isNaN(x[at] + y[at]);
    if (isFinite && isJoined) pen.lineTo(x[at], y[at]);
    else if (isFinite) pen.moveTo(x[at], y[at]);
    isJoined = isFinite;
  }
}

/** A dot is a line of almost no length, with round ends. */
function traceDots(pen: Pen, x: Float64Array, y: Float64Array): void {
  for (let at = 0; at < x.length; at++) {
    if (Number.isNaN(x[at] + y[at])) continue;
    pen.moveTo(x[at] - 0.01, y[at]);
    pen.lineTo(x[at] + 0.01, y[at]);
  }
}

function traceHead(pen: Pen, { x, y, dx, dy }: Station, length: number, width: number): void {
  pen.moveTo(x - length * dx - width * dy, y - length * dy + width * dx);
  pen.lineTo(x, y);
  pen.lineTo(x - length * dx + width * dy, y - length * dy - width * dx);
}

function overlap(a: Rectangle, b: Rectangle): boolean {
  return a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;
}

/** Paints marks straight from their arrays. */
export class Painter {
  private readonly labelled: Rectangle[] = [];
  private dotted = new Set<ArrayLike<number>>();

  constructor(
    private readonly surface: Surface,
    private readonly layout: Layout,
    private readonly palette: Palette,
    private readonly markers: ReadonlyMap<Colour, Marker>,
  ) {}

  paint(marks: readonly Mark[]): void {
    const { left, top, width, height } = this.layout.area;
    this.dotted = new Set(marks.flatMap((mark) => (mark.kind === 'dots' ? [mark.x] : [])));
    for (const mark of marks) {
      // A dot on the edge is drawn whole.
      const margin = mark.kind === 'dots' ? (mark.size ?? 0) / 2 : mark.kind === 'symbols' ? 2 * MARKER.symbol : 0;
      const area = { left: left - margin, top: top - margin, width: width + 2 * margin, height: height + 2 * margin };
      this.surface.clipped(area, () => this.mark(mark));
    }
  }

  private mark(mark: Mark): void {
    if (mark.kind === 'cells') return this.cells(mark);
    if (mark.kind === 'veil') return this.veil(mark);
    const colour = channelsOf(this.palette, mark);
    if (mark.kind === 'band') this.band(mark, colour);
    else if (mark.kind === 'rules') this.rules(mark.x, colour);
    else if (mark.kind === 'area') this.area(mark, colour);
    else if (mark.kind === 'arrows') this.arrows(mark, colour);
    else if (mark.kind === 'labels') this.labels(mark, colour);
    else if (mark.kind === 'symbols') this.symbols(mark, colour);
    else if (mark.kind === 'dots') this.dots(mark, colour);
    else this.line(mark, colour);
  }

  /** NaN for a number that is not finite. */
  private pixels(direction: 'x' | 'y', values: ArrayLike<number>): Float64Array {
    const { pixelOf } = this.layout[direction];
    const pixels = new Float64Array(values.length);
    for (let at = 0; at < values.length; at++) pixels[at] = Number.isFinite(values[at]) ? pixelOf(values[at]) : NaN;
    return pixels;
  }

  private line(curve: Curve, stroke: Channels): void {
    const { surface } = this;
    const [x, y] = [this.pixels('x', curve.x), this.pixels('y', curve.y)];
    const width = curve.size ?? (x.length > CROWD || isJagged(y) ? 1 : LINE_WIDTH);
    for (let first = 0; first < x.length; first += POINTS_IN_A_PIECE) {
      const [across, down] = [x, y].map((all) => all.subarray(first, first + POINTS_IN_A_PIECE + 1));
      surface.path({ stroke, width, dash: curve.dash }, (pen) => traceLine(pen, across, down));
    }
    if (curve.hasArrows) {
      const count = (length: number): number => Math.min(ARROW.tried, Math.round(length / ARROW.between + 0.4));
      const heads = spreadOut(stationsAlong(x, y, this.layout.area, count, 0.37), ARROW.between / 2, ARROW.most);
      surface.path({ fill: stroke }, (pen) =>
        heads.forEach((head) => traceHead(pen, head, ARROW.onOrbit + 1, ARROW.onOrbit / 2)),
      );
    }
    // A line through dots has its markers there.
    if (!curve.dash && !this.dotted.has(curve.x)) this.markersAlong(curve, x, y, stroke);
  }

  /** Those of different curves are staggered, so that they show where the curves coincide. */
  private markersAlong(
    { colour, isFaint, opacity }: Curve | Band,
    x: Float64Array,
    y: Float64Array,
    fill: Channels,
  ): void {
    const marker = !isFaint && !opacity && this.markers.get(colour);
    if (!marker) return;
    const phase = ([...this.markers.keys()].indexOf(colour) + 0.5) / this.markers.size;
    this.surface.path({ fill, stroke: this.palette.channels('paper'), width: 0.7 }, (pen) => {
      for (const station of spreadOut(
        stationsAlong(x, y, this.layout.area, () => MARKER.onACurve, phase),
        6 * MARKER.radius,
        MARKER.onACurve,
      ))
        traceMarker(pen, marker, station.x, station.y, MARKER.radius + 0.4);
    });
  }

  private dots(dots: Curve, colour: Channels): void {
    const [x, y] = [this.pixels('x', dots.x), this.pixels('y', dots.y)];
    const { size = LINE_WIDTH } = dots;
    const marker = size >= 4 && this.markers.get(dots.colour);
    for (let first = 0; first < x.length; first += marker ? 1 : POINTS_IN_A_PIECE) {
      const [across, down] = [x, y].map((all) => all.subarray(first, first + POINTS_IN_A_PIECE));
      if (!marker)
        this.surface.path({ stroke: colour, width: size, cap: x.length > CROWD ? 'square' : 'round' }, (pen) =>
          traceDots(pen, across, down),
        );
      else if (!Number.isNaN(across[0] + down[0]))
        this.surface.path({ fill: colour }, (pen) =>
          traceMarker(pen, marker, across[0], down[0], Math.max(size / 2, MARKER.radius)),
        );
    }
  }

  private symbols({ shape, label, ...points }: Symbols, fill: Channels): void {
    const [x, y] = [this.pixels('x', points.x), this.pixels('y', points.y)];
    x.forEach((across, at) => {
      if (!Number.isNaN(across + y[at]))
        this.surface.path({ fill }, (pen) => traceMarker(pen, SYMBOLS[shape], across, y[at], MARKER.symbol));
    });
    if (label) this.labels({ ...points, kind: 'labels', texts: Array.from(x, () => label) }, fill);
  }

  private band(band: Band, colour: Channels): void {
    const { bottom, top } = band;
    const [x, high, low] = [this.pixels('x', band.x), this.pixels('y', top), this.pixels('y', bottom)];
    if (!high.some((pixel, at) => low[at] - pixel >= 1)) {
      return this.line({ ...band, kind: 'line', y: top.map((y, at) => y / 2 + bottom[at] / 2) }, colour);
    }
    const parts: number[][] = [[]];
    x.forEach((place, at) => {
      if (Number.isNaN(place + high[at] + low[at])) parts.push([]);
      else parts[parts.length - 1].push(at);
    });
    // The outline of a dense band is a long zigzag, and one a pixel wide is many times quicker to draw.
    this.surface.path({ fill: colour, stroke: band.opacity ? undefined : colour, width: 1 }, (pen) => {
      for (const part of parts.filter(({ length }) => length > 0)) {
        part.forEach((at, count) => pen[count === 0 ? 'moveTo' : 'lineTo'](x[at], high[at]));
        for (const at of part.reverse()) pen.lineTo(x[at], low[at]);
        pen.closePath();
      }
    });
    this.markersAlong(band, x, high, colour);
  }

  private area({ x, y }: Area, fill: Channels): void {
    this.surface.path({ fill }, (pen) => traceLine(pen, this.pixels('x', x), this.pixels('y', y)));
  }

  private arrows({ dx, dy, columns, hasHeads, ...points }: Arrows, stroke: Channels): void {
    const { area, x: across, y: up } = this.layout;
    const [x, y] = [this.pixels('x', points.x), this.pixels('y', points.y)];
    const half = ARROW.length / 2;
    // A small plot has every second or third column and row.
    const [everyColumn, everyRow] = [x[1] - x[0], y[columns] - y[0]].map(
      (gap) => Math.ceil(ARROW.apart / Math.abs(gap)) || 1,
    );
    this.surface.path({ stroke, width: 1 }, (pen) =>
      x.forEach((_, at) => {
        if ((at % columns) % everyColumn || Math.floor(at / columns) % everyRow) return;
        const right = ((across.reverse ? -dx[at] : dx[at]) * area.width) / (across.max - across.min);
        const down = (-dy[at] * area.height) / (up.max - up.min);
        const [u, v] = [right, down].map((part) => part / Math.hypot(right, down));
        if (Number.isNaN(u + v + x[at] + y[at])) return;
        const tip = { x: x[at] + half * u, y: y[at] + half * v, dx: u, dy: v };
        pen.moveTo(x[at] - half * u, y[at] - half * v);
        pen.lineTo(tip.x, tip.y);
        if (hasHeads) traceHead(pen, tip, ARROW.head, ARROW.head / 2);
      }),
    );
  }

  private labels({ texts, isCentred, ...points }: Labels, colour: Channels): void {
    const { surface, labelled } = this;
    const { area, fontSize: size } = this.layout;
    const [x, y] = [this.pixels('x', points.x), this.pixels('y', points.y)];
    texts.forEach((text, at) => {
      if (!overlap(area, { left: x[at], top: y[at], width: 0, height: 0 })) return;
      const [width, height] = [surface.widthOf(text, size) + 4, size + 2];
      const left = Math.max(area.left, Math.min(area.left + area.width - width, x[at] - width / 2));
      const box = { left, top: Math.max(area.top, y[at] - (isCentred ? height / 2 : height + 6)), width, height };
      if (labelled.some((other) => overlap(box, other))) return;
      labelled.push(box);
      if (!isCentred)
        surface.path({ fill: channelsOf(this.palette, { colour: 'paper', opacity: 0.75 }) }, (pen) =>
          traceRectangle(pen, box),
        );
      surface.text(text, left + width / 2, box.top + height / 2, { colour, size, align: 'middle' });
    });
  }

  private rules(x: ArrayLike<number>, stroke: Channels): void {
    const { top, height } = this.layout.area;
    this.surface.path({ stroke, dash: [3, 3] }, (pen) => {
      for (const across of new Set(this.pixels('x', x).map((pixel) => Math.floor(pixel) + 0.5))) {
        if (Number.isNaN(across)) continue;
        pen.moveTo(across, top);
        pen.lineTo(across, top + height);
      }
    });
  }

  private cells(cells: Cells): void {
    const [[left, right], [top, bottom]] = [this.pixels('x', cells.x), this.pixels('y', cells.y)];
    this.surface.image(imageOf(cells, this.palette), { left, top, width: right - left, height: bottom - top });
  }

  private veil({ from, label }: Veil): void {
    const { surface, palette } = this;
    const { area, x, fontSize: size } = this.layout;
    const left = Math.max(area.left, x.pixelOf(from));
    const width = area.left + area.width - left;
    if (!(width > 0)) return;
    for (const fill of [
      channelsOf(this.palette, { colour: 'paper', opacity: 0.6 }),
      channelsOf(this.palette, { colour: 'quiet', opacity: 0.1 }),
    ])
      surface.path({ fill }, (pen) => traceRectangle(pen, { ...area, left, width }));
    if (surface.widthOf(label, size) + 12 < width)
      surface.text(label, left + 6, area.top + 10, { colour: palette.channels('ink'), size });
    this.rules([from], palette.channels('quiet'));
  }
}
