import {
  Chart,
  Filler,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  type ChartDataset,
  type ChartOptions,
  type Point,
} from 'chart.js';
import { element } from '../dom';
import { formatNumber } from '../format';
import { themeValue } from './theme';
import { roundTicks } from './ticks';

Chart.register(LineController, LineElement, PointElement, LinearScale, Filler);

export type Dataset = ChartDataset<'line', Point[]>;

export interface Axis {
  readonly title: string;
  readonly min: number;
  readonly max: number;
  readonly reverse?: boolean;
  readonly tickStep?: number;
  readonly tickLabel?: (value: number) => string;
}

export interface LegendEntry {
  readonly label: string;
  readonly colour: string;
  readonly shape: 'line' | 'area' | 'dot';
}

export interface Drawing {
  readonly x: Axis;
  readonly y: Axis;
  readonly datasets: Dataset[];
  readonly legend: readonly LegendEntry[];
  /** The plot in a sentence, for screen readers. */
  readonly description: string;
  /** A few words beside the heading. */
  readonly detail?: string;
  /** Words across the plot. */
  readonly note?: string;
  readonly paintBelow?: (chart: Chart) => void;
  readonly paintAbove?: (chart: Chart) => void;
}

/** Plots that stand above each other get the same margins, so that their times line up. */
const Y_AXIS_WIDTH = 62;
const RIGHT_MARGIN = 18;

function scaleOptions(axis: Axis, direction: 'x' | 'y'): NonNullable<ChartOptions<'line'>['scales']>[string] {
  const color = themeValue('quiet');
  const font = { family: themeValue('vscode-font-family'), size: 11 };
  const { title, min, max, reverse, tickStep, tickLabel = (value) => formatNumber(value, 13) } = axis;
  return {
    type: 'linear',
    min,
    max,
    reverse,
    title: { display: true, text: title, color, font, padding: direction === 'x' ? 0 : { bottom: 2 } },
    grid: { color: themeValue('grid'), tickLength: 4 },
    border: { color: themeValue('axis') },
    ticks: { color, font, includeBounds: false, maxRotation: 0, callback: (value) => tickLabel(Number(value)) },
    afterBuildTicks(scale) {
      const room = direction === 'x' ? scale.chart.width / 64 : scale.chart.height / 28;
      const values = roundTicks(min, max, Math.min(Math.max(room, 5), 11), tickStep);
      scale.ticks = (reverse ? values.reverse() : values).map((value) => ({ value }));
    },
    afterFit(scale) {
      if (direction === 'y') scale.width = Math.max(scale.width, Y_AXIS_WIDTH);
    },
  };
}

function legendItem({ label, colour, shape }: LegendEntry): HTMLElement {
  const swatch = element('span', `swatch ${shape}`);
  swatch.style.background = colour;
  return element('li', '', swatch, label);
}

/** A titled plot with its legend, or words in its place. */
export class Figure {
  readonly element: HTMLElement;
  private readonly heading = element('h2', '');
  private readonly detail = element('span', 'detail');
  private readonly legend = element('ul', 'legend');
  private readonly canvas = element('canvas', '');
  private readonly note = element('p', 'note');
  private chart?: Chart<'line', Point[]>;
  private drawing?: Drawing;

  constructor(name: string) {
    this.canvas.role = 'img';
    const caption = element('figcaption', '', this.heading, this.detail, this.legend);
    this.element = element('figure', name, caption, element('div', 'plot', this.canvas, this.note));
  }

  draw(heading: string, drawing: Drawing): void {
    this.drawing = drawing;
    this.label(heading, drawing);
    this.element.classList.remove('empty');
    this.canvas.ariaLabel = drawing.description;
    const data = { datasets: drawing.datasets };
    const options: ChartOptions<'line'> = {
      animation: false,
      parsing: false,
      events: [],
      maintainAspectRatio: false,
      layout: { padding: { top: 4, right: RIGHT_MARGIN } },
      elements: { point: { radius: 0 }, line: { borderWidth: 1.5, borderJoinStyle: 'round' } },
      scales: { x: scaleOptions(drawing.x, 'x'), y: scaleOptions(drawing.y, 'y') },
    };
    if (this.chart) return Object.assign(this.chart, { data, options }).update();
    const painter = {
      id: 'painter',
      beforeDraw: (chart: Chart) => this.drawing?.paintBelow?.(chart),
      afterDatasetsDraw: (chart: Chart) => this.drawing?.paintAbove?.(chart),
    };
    this.chart = new Chart(this.canvas, { type: 'line', data, options, plugins: [painter] });
  }

  /** Says why there is nothing to draw. */
  explain(heading: string, note: string): void {
    this.chart?.destroy();
    this.chart = this.drawing = undefined;
    this.label(heading, { note });
    this.element.classList.add('empty');
  }

  private label(heading: string, { detail = '', note = '', legend = [] }: Partial<Drawing>): void {
    this.heading.textContent = heading;
    this.detail.textContent = detail;
    this.note.textContent = note;
    this.legend.replaceChildren(...legend.map(legendItem));
  }
}
