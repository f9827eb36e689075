import {
  BasicPlatform,
  Chart,
  type ChartArea,
  type ChartOptions,
  Legend,
  type LegendItem,
  LinearScale,
  LineController,
} from 'chart.js';
import { formatNumber, powerOfTen } from '../format';
import type { Axis, Drawing, LegendEntry } from './drawing';
import { Painter } from './marks';
import type { Palette } from './theme';
import { roundTicks } from './ticks';

Chart.register(LineController, LinearScale, Legend);

export interface Look {
  readonly width: number;
  readonly height: number;
  readonly pixelRatio: number;
  readonly palette: Palette;
  /** A picture that leaves the page takes its background and its legend with it. */
  readonly standsAlone?: boolean;
}

/** Plots that stand above each other get the same margins, so that their times line up. */
const MARGIN = { left: 62, right: 18, top: 6, colourBar: 20 };

/** The power of ten that an axis of very small or very large numbers has in its title, to keep its labels short. */
function exponentOf({ min, max, isLogarithmic }: Axis): number {
  const exponent = Math.floor(Math.log10(Math.max(-min, max)));
  return isLogarithmic || (exponent > -3 && exponent < 5) ? 0 : exponent;
}

function tickLabel(axis: Axis, value: number): string {
  if (!axis.isLogarithmic) return formatNumber(value / 10 ** exponentOf(axis), 13);
  return Number.isInteger(value) ? powerOfTen(value) : formatNumber(10 ** value);
}

/** `room` is the number of ticks that would fit. */
function scaleOptions(
  axis: Axis,
  direction: 'x' | 'y',
  room: number,
  look: Look,
): NonNullable<ChartOptions<'line'>['scales']>[string] {
  const { palette } = look;
  const color = palette.css('quiet');
  const font = { family: palette.font, size: look.standsAlone ? 13 : 11 };
  const { min, max, reverse, tickStep } = axis;
  const title = exponentOf(axis) === 0 ? axis.title : `${axis.title}  (×${powerOfTen(exponentOf(axis))})`;
  return {
    type: 'linear',
    min,
    max,
    reverse,
    title: { display: true, text: title, color, font, padding: direction === 'x' ? 0 : { bottom: 2 } },
    grid: { color: palette.css('grid'), tickLength: 4 },
    border: { color: palette.css('axis') },
    ticks: { color, font, includeBounds: false, maxRotation: 0, callback: (value) => tickLabel(axis, Number(value)) },
    afterBuildTicks(scale) {
      const values = roundTicks(min, max, Math.min(Math.max(room, 5), 11), tickStep);
      scale.ticks = (reverse ? values.reverse() : values).map((value) => ({ value }));
    },
    afterFit(scale) {
      if (direction === 'y') scale.width = Math.max(scale.width, MARGIN.left);
    },
  };
}

const POINT_STYLES = {
  line: 'line',
  dashes: 'line',
  dashed: 'line',
  area: 'rect',
  dot: 'circle',
  circle: 'circle',
  square: 'rect',
  diamond: 'rectRot',
  triangle: 'triangle',
  star: 'star',
} as const;

function legendItem({ label, colour, shape }: LegendEntry, palette: Palette): LegendItem {
  return {
    text: label,
    fontColor: palette.css('ink'),
    fillStyle: palette.css(colour),
    strokeStyle: palette.css(colour),
    lineWidth: shape === 'line' ? 3 : 1,
    pointStyle: POINT_STYLES[shape],
    lineDash: shape === 'dashed' ? [3, 2] : undefined,
  };
}

interface Layout {
  readonly x: Axis;
  readonly y: Axis;
  /** Pixels left empty at the sides, and below. */
  readonly spare: readonly [number, number];
}

/** The layout in which a unit is as long along both axes, given the room that the last one left for the plot. */
function equalized({ x, y, equalAxes }: Drawing, { spare }: Layout, area: ChartArea): Layout {
  const [width, height] = [area.width + spare[0], area.height + spare[1]];
  const unit = Math.max((x.max - x.min) / width, (y.max - y.min) / height);
  if (equalAxes === 'shrink') return { x, y, spare: [width - (x.max - x.min) / unit, height - (y.max - y.min) / unit] };
  const around = (axis: Axis, pixels: number): Axis => {
    const middle = axis.min / 2 + axis.max / 2;
    return { ...axis, min: middle - (unit * pixels) / 2, max: middle + (unit * pixels) / 2 };
  };
  return { x: around(x, width), y: around(y, height), spare };
}

/** A drawing on a canvas. Chart.js lays out and draws the axes. */
export class Plot {
  readonly chart: Chart<'line'>;
  private shown?: { readonly drawing: Drawing; readonly look: Look };
  private laidOut?: { readonly key: string; readonly palette: Palette };

  constructor(canvas: HTMLCanvasElement) {
    const paint = (isBelow: boolean): void => {
      if (!this.shown) return;
      const { drawing, look } = this.shown;
      const { ctx, width, height } = this.chart;
      if (isBelow && look.standsAlone) {
        ctx.fillStyle = look.palette.css('paper');
        ctx.fillRect(0, 0, width, height);
      }
      const painter = new Painter(this.chart as Chart, look.palette);
      painter.paint(drawing.marks.filter(({ kind }) => (kind === 'cells') === isBelow));
      if (!isBelow && drawing.colourBar) painter.colourBar(drawing.colourBar);
    };
    this.chart = new Chart(canvas, {
      type: 'line',
      data: { datasets: [] },
      platform: BasicPlatform,
      options: { responsive: false, animation: false, events: [] },
      // Laying out must not draw: `show` does that, once.
      plugins: [
        { id: 'marks', beforeRender: () => false, beforeDraw: () => paint(true), afterDraw: () => paint(false) },
      ],
    });
  }

  show(drawing: Drawing, look: Look): void {
    const { chart } = this;
    const { palette, ...size } = look;
    const key = JSON.stringify([drawing.x, drawing.y, drawing.equalAxes, !drawing.colourBar, size]);
    if (key !== this.laidOut?.key || palette !== this.laidOut.palette) {
      this.laidOut = { key, palette };
      let layout: Layout = { x: drawing.x, y: drawing.y, spare: [0, 0] };
      this.layOut(layout, drawing, look);
      // The second time, the labels of the widened axis have their room.
      for (let pass = 0; drawing.equalAxes && pass < 2; pass++) {
        layout = equalized(drawing, layout, chart.chartArea);
        this.layOut(layout, drawing, look);
      }
    }
    this.shown = { drawing, look };
    chart.draw();
  }

  private layOut({ x, y, spare: [across, below] }: Layout, { legend = [], colourBar }: Drawing, look: Look): void {
    const { chart } = this;
    const { width, height, pixelRatio, palette, standsAlone = false } = look;
    const top = colourBar ? MARGIN.colourBar : MARGIN.top;
    const labels = { usePointStyle: true, boxHeight: 8, font: { family: palette.font, size: 13 } };
    chart.options = {
      responsive: false,
      animation: false,
      events: [],
      maintainAspectRatio: false,
      devicePixelRatio: pixelRatio,
      layout: { padding: { top, left: across / 2, right: MARGIN.right + across / 2, bottom: below } },
      scales: {
        x: scaleOptions(x, 'x', (width - across) / 64, look),
        y: scaleOptions(y, 'y', (height - below) / 28, look),
      },
      plugins: {
        legend: {
          display: standsAlone && legend.length > 0,
          position: 'bottom',
          labels: { ...labels, generateLabels: () => legend.map((entry) => legendItem(entry, palette)) },
        },
      },
    };
    // New options hold only from an update on, and resizing needs them.
    chart.update();
    if (chart.width === width && chart.height === height && chart.currentDevicePixelRatio === pixelRatio) return;
    chart.resize(width, height);
    chart.update();
  }
}
