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

function tickLabel({ isLogarithmic }: Axis, value: number): string {
  if (!isLogarithmic) return formatNumber(value, 13);
  return Number.isInteger(value) ? powerOfTen(value) : formatNumber(10 ** value);
}

function scaleOptions(
  axis: Axis,
  direction: 'x' | 'y',
  look: Look,
): NonNullable<ChartOptions<'line'>['scales']>[string] {
  const { palette } = look;
  const color = palette.css('quiet');
  const font = { family: palette.font, size: look.standsAlone ? 13 : 11 };
  const { title, min, max, reverse, tickStep } = axis;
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
      const room = direction === 'x' ? look.width / 64 : look.height / 28;
      const values = roundTicks(min, max, Math.min(Math.max(room, 5), 11), tickStep);
      scale.ticks = (reverse ? values.reverse() : values).map((value) => ({ value }));
    },
    afterFit(scale) {
      if (direction === 'y') scale.width = Math.max(scale.width, MARGIN.left);
    },
  };
}

function legendItem({ label, colour, shape }: LegendEntry, palette: Palette): LegendItem {
  return {
    text: label,
    fontColor: palette.css('ink'),
    fillStyle: palette.css(colour),
    strokeStyle: palette.css(colour),
    lineWidth: shape === 'line' ? 3 : 1,
    pointStyle: ({ line: 'line', dashes: 'line', area: 'rect', dot: 'circle' } as const)[shape],
  };
}

/** Widens one of the axes until a unit is as long along both. */
function equalized({ x, y }: Drawing, { width, height }: ChartArea): Axis[] {
  const unit = Math.max((x.max - x.min) / width, (y.max - y.min) / height);
  const around = (axis: Axis, pixels: number): Axis => {
    const middle = axis.min / 2 + axis.max / 2;
    return { ...axis, min: middle - (unit * pixels) / 2, max: middle + (unit * pixels) / 2 };
  };
  return [around(x, width), around(y, height)];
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
    const key = JSON.stringify([drawing.x, drawing.y, drawing.hasEqualAxes, !drawing.colourBar, size]);
    if (key !== this.laidOut?.key || palette !== this.laidOut.palette) {
      this.laidOut = { key, palette };
      this.layOut([drawing.x, drawing.y], drawing, look);
      // The second time, the labels of the widened axis have their room.
      if (drawing.hasEqualAxes)
        for (let pass = 0; pass < 2; pass++) this.layOut(equalized(drawing, chart.chartArea), drawing, look);
    }
    this.shown = { drawing, look };
    chart.draw();
  }

  private layOut([x, y]: readonly Axis[], { legend = [], colourBar }: Drawing, look: Look): void {
    const { chart } = this;
    const { width, height, pixelRatio, palette, standsAlone = false } = look;
    const labels = { usePointStyle: true, boxHeight: 8, font: { family: palette.font, size: 13 } };
    chart.options = {
      responsive: false,
      animation: false,
      events: [],
      maintainAspectRatio: false,
      devicePixelRatio: pixelRatio,
      layout: { padding: { top: colourBar ? MARGIN.colourBar : MARGIN.top, right: MARGIN.right } },
      scales: { x: scaleOptions(x, 'x', look), y: scaleOptions(y, 'y', look) },
      plugins: {
        legend: {
          display: standsAlone && legend.length > 0,
          position: 'bottom',
          labels: { ...labels, generateLabels: () => legend.map((entry) => legendItem(entry, palette)) },
        },
      },
    };
    if (chart.width !== width || chart.height !== height || chart.currentDevicePixelRatio !== pixelRatio) {
      chart.resize(width, height);
    }
    chart.update();
  }
}
