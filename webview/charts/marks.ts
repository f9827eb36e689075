import type { Chart, ChartArea, Scale } from 'chart.js';
import { formatNumber } from '../format';
import { imageOf } from './cells';
import type { Band, Cells, ColourBar, Curve, Mark, Rules, Symbols, Veil } from './drawing';
import { SYMBOLS } from './symbols';
import type { Palette } from './theme';

const LINE_WIDTH = 1.5;

/** The time to draw a path grows faster than its length, so long ones are drawn in pieces. */
const POINTS_IN_A_PIECE = 512;

/** Beyond this many points, lines are a pixel wide and dots square, which is many times quicker to draw. */
const CROWD = 4000;

/** So are lines that turn this often, where a wider one would also blur. */
const JAGGED = 60;

/** Pixels stay in a range that every renderer copes with, and get few enough digits for a small SVG. */
function pixelsOf(scale: Scale): (value: number) => number {
  const { min, max } = scale;
  const [from, to] = [scale.getPixelForDecimal(0), scale.getPixelForDecimal(1)];
  return (value) =>
    Math.round(100 * Math.max(-1e6, Math.min(1e6, from + ((value - min) / (max - min)) * (to - from)))) / 100;
}

/**
 * Paints marks straight from their arrays. A dataset of Chart.js would make an object of every point, which is too
 * slow for dragging a slider, and would stroke a `Path2D`, which an SVG export loses.
 */
export class Painter {
  private readonly context: CanvasRenderingContext2D;
  private readonly area: ChartArea;
  private readonly labels: { left: number; right: number; base: number }[] = [];
  private readonly x: (value: number) => number;
  private readonly y: (value: number) => number;

  constructor(
    { ctx, chartArea, scales }: Chart,
    private readonly palette: Palette,
  ) {
    this.context = ctx;
    this.area = chartArea;
    this.x = pixelsOf(scales.x);
    this.y = pixelsOf(scales.y);
  }

  paint(marks: readonly Mark[]): void {
    const { context, area } = this;
    for (const mark of marks) {
      // A dot on the edge is drawn whole.
      const margin = mark.kind === 'dots' ? (mark.size ?? 0) / 2 : mark.kind === 'symbols' ? 7 : 0;
      context.save();
      context.beginPath();
      context.rect(area.left - margin, area.top - margin, area.width + 2 * margin, area.height + 2 * margin);
      context.clip();
      if ('colour' in mark) {
        const { colour, isFaint, opacity } = mark;
        context.fillStyle = context.strokeStyle = isFaint
          ? this.palette.faint(colour)
          : this.palette.css(colour, opacity);
      }
      context.lineJoin = 'bevel';
      if (mark.kind === 'band') this.band(mark);
      else if (mark.kind === 'cells') this.cells(mark);
      else if (mark.kind === 'rules') this.rules(mark);
      else if (mark.kind === 'veil') this.veil(mark);
      else if (mark.kind === 'symbols') this.symbols(mark);
      else this.curve(mark);
      context.restore();
    }
  }

  /** Above the plot's right end. */
  colourBar({ title, min, max, shades }: ColourBar): void {
    const { context, area, palette } = this;
    const [width, height] = [Math.min(110, area.width / 2), 8];
    const levels = new Float32Array(64).map((_, at) => ((shades.length - 1) * at) / 63);
    context.save();
    this.useFont('quiet');
    const high = formatNumber(max);
    const [left, top] = [area.right - context.measureText(high).width - 5 - width, area.top - height - 6];
    context.textBaseline = 'middle';
    context.fillText(high, left + width + 5, top + height / 2);
    context.textAlign = 'right';
    context.fillText(`${title}:  ${formatNumber(min)}`, left - 5, top + height / 2);
    context.drawImage(imageOf({ columns: levels.length, levels, shades }, palette), left, top, width, height);
    context.restore();
  }

  private useFont(colour: string): void {
    this.context.font = `11px ${this.palette.font}`;
    this.context.fillStyle = this.palette.css(colour);
  }

  private isJagged(y: ArrayLike<number>): boolean {
    let turns = 0;
    for (let at = 2; at < y.length; at++) if ((y[at] - y[at - 1]) * (y[at - 1] - y[at - 2]) < 0) turns++;
    return turns > JAGGED;
  }

  private curve({ kind, x, y, size, isDashed }: Curve): void {
    const { context } = this;
    const isCrowd = x.length > CROWD;
    context.lineWidth = size ?? (isCrowd || this.isJagged(y) ? 1 : LINE_WIDTH);
    if (isDashed) context.setLineDash([5, 4]);
    if (kind === 'dots') context.lineCap = isCrowd ? 'square' : 'round';
    for (let first = 0; first < x.length; first += POINTS_IN_A_PIECE) {
      context.beginPath();
      let isJoined = false;
      for (let at = first; at < x.length && at <= first + POINTS_IN_A_PIECE; at++) {
        const isFinite = Number.isFinite(x[at]) && Number.isFinite(y[at]);
        const [across, up] = [this.x(x[at]), this.y(y[at])];
        if (isFinite && (!isJoined || kind === 'dots')) context.moveTo(across - (kind === 'dots' ? 0.01 : 0), up);
        if (isFinite && (isJoined || kind === 'dots')) context.lineTo(across, up);
        isJoined = isFinite;
      }
      context.stroke();
    }
  }

  private symbols({ x, y, shape, label }: Symbols): void {
    const { context, area } = this;
    for (let at = 0; at < x.length; at++) {
      const [across, up] = [this.x(x[at]), this.y(y[at])];
      if (!Number.isFinite(across + up)) continue;
      context.beginPath();
      SYMBOLS[shape].forEach(([right, down], k) => context[k === 0 ? 'moveTo' : 'lineTo'](across + right, up + down));
      context.closePath();
      context.fill();
      if (!label) continue;
      this.useFont('ink');
      const { width } = context.measureText(label);
      const left = across + 8 + width > area.right ? across - 8 - width : across + 8;
      const base = up - 20 < area.top ? up + 17 : up - 8;
      const isClear = this.labels.every(
        (box) => left > box.right || left + width < box.left || Math.abs(base - box.base) > 12,
      );
      if (!isClear) continue;
      this.labels.push({ left: left - 12, right: left + width + 12, base });
      Object.assign(context, { strokeStyle: this.palette.css('paper'), lineWidth: 3 });
      context.strokeText(label, left, base);
      context.fillText(label, left, base);
    }
  }

  private band({ x, bottom, top, ...stroke }: Band): void {
    const { context } = this;
    const [high, low] = [top, bottom].map((edge) => edge.map(this.y));
    if (high.every((pixel, at) => low[at] - pixel < 1)) {
      return this.curve({ ...stroke, kind: 'line', x, y: top.map((y, at) => y / 2 + bottom[at] / 2) });
    }
    context.beginPath();
    for (let at = 0; at < x.length; at++) context[at === 0 ? 'moveTo' : 'lineTo'](this.x(x[at]), high[at]);
    for (let at = x.length - 1; at >= 0; at--) context.lineTo(this.x(x[at]), low[at]);
    context.closePath();
    // The outline of a dense band is a long zigzag, and one a pixel wide is many times quicker to draw.
    context.lineWidth = 1;
    context.fill();
    if (stroke.opacity === undefined) context.stroke();
  }

  private rules({ x }: Pick<Rules, 'x'>): void {
    const { context, area } = this;
    context.beginPath();
    for (const across of new Set(Array.from(x, (value) => Math.floor(this.x(value)) + 0.5))) {
      context.moveTo(across, area.top);
      context.lineTo(across, area.bottom);
    }
    context.setLineDash([3, 3]);
    context.stroke();
  }

  private cells(cells: Cells): void {
    const [[left, right], [top, bottom]] = [cells.x.map(this.x), cells.y.map(this.y)];
    this.context.translate(left, top);
    this.context.scale(Math.sign(right - left), Math.sign(bottom - top));
    this.context.drawImage(imageOf(cells, this.palette), 0, 0, Math.abs(right - left), Math.abs(bottom - top));
  }

  private veil({ from, label }: Veil): void {
    const { context, area, palette } = this;
    const left = Math.max(area.left, this.x(from));
    if (left >= area.right) return;
    for (const colour of [palette.css('paper', 0.6), palette.css('quiet', 0.1)]) {
      context.fillStyle = colour;
      context.fillRect(left, area.top, area.right - left, area.height);
    }
    this.useFont('ink');
    if (context.measureText(label).width + 12 < area.right - left) context.fillText(label, left + 6, area.top + 14);
    context.strokeStyle = palette.css('quiet');
    this.rules({ x: [from] });
  }
}
