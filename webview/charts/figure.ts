import type { Extent } from '../../src/views/view-settings';
import { button, element, rebuild, setText } from '../dom';
import type { Axis, Card, Drawing, LegendEntry, SymbolShape } from './drawing';
import { type ExportedImage, exportImage } from './export';
import { type GestureTarget, KEYS_HELP, listenToGestures, type Place } from './gestures';
import { Plot } from './plot';
import { readOut } from './readout';
import { SYMBOLS } from './symbols';
import { screenPalette } from './theme';
import { keptWithin, partOf } from './zoom';

function legendItem({ label, colour, shape }: LegendEntry): HTMLElement {
  const swatch = element('span', `swatch ${shape}`);
  swatch.style.color = `var(--${colour})`;
  const corners = SYMBOLS[shape as SymbolShape]?.map(([x, y]) => `${7 + x}px ${7 + y}px`);
  if (corners) Object.assign(swatch.style, { width: '14px', height: '14px', clipPath: `polygon(${corners.join()})` });
  return element('li', '', swatch, label);
}

/** A card on the page: its caption and its plot, which can be zoomed, read out and exported. */
export class Figure implements GestureTarget {
  readonly element: HTMLElement;
  private readonly heading = element('h2', '');
  private readonly detail = element('span', 'detail');
  private readonly legend = element('ul', 'legend');
  private readonly controls = element('div', 'controls');
  private readonly canvas = element('canvas', '');
  private readonly note = element('p', 'note');
  private readonly cursor = element('div', 'cursor');
  private readonly selection = element('div', 'selection');
  private readonly readout = element('ul', 'readout');
  private readonly unzoom = button('', 'Reset zoom', () => this.resetZoom());
  private readonly sizeObserver: ResizeObserver;
  private size?: { readonly width: number; readonly height: number };
  private plot?: Plot;
  private card?: Card;
  /** Its own zoom, if its x axis is not linked to others. */
  private zoom?: { readonly x: Extent; readonly y: Extent };
  private cursorAt?: Place;

  constructor(save: (image: ExportedImage) => void) {
    const { canvas, readout } = this;
    Object.assign(canvas, { role: 'img', tabIndex: 0, ariaDescription: KEYS_HELP });
    listenToGestures(canvas, this);
    const exporter = (format: ExportedImage['format']): HTMLElement => {
      const name = format.toUpperCase();
      const onClick = (): void => {
        const drawing = this.drawing();
        if (this.card && drawing) void exportImage(this.card.name, format, drawing).then(save);
      };
      return button('', name, onClick, `Export this plot as ${name}`);
    };
    const tools = element('div', 'tools', this.unzoom, exporter('png'), exporter('svg'));
    const area = element('div', 'plot', canvas, this.note, this.cursor, this.selection, readout, tools);
    const caption = element('figcaption', '', this.heading, this.controls, this.detail, this.legend);
    this.element = element('figure', '', caption, area);
    this.cursor.hidden = this.selection.hidden = true;
    this.sizeObserver = new ResizeObserver(([{ contentRect }]) => {
      this.size = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
      this.repaint();
    });
    this.sizeObserver.observe(area);
  }

  show(card: Card): void {
    const { name, heading, detail, controls, drawing, note, isBehind } = card;
    const old = this.card?.drawing;
    if (old?.x.title !== drawing?.x.title || old?.y.title !== drawing?.y.title) this.zoom = undefined;
    this.card = card;
    this.element.className = [name, !drawing && 'empty', isBehind && 'behind'].filter(Boolean).join(' ');
    setText(this.heading, heading);
    setText(this.detail, detail);
    setText(this.note, note);
    rebuild(this.legend, drawing?.legend ?? [], (entries) => entries.map(legendItem));
    if ((controls ?? null) !== this.controls.firstChild) this.controls.replaceChildren(...(controls ? [controls] : []));
    this.canvas.ariaLabel = drawing ? `${heading}. ${drawing.description}` : null;
    if (drawing !== old) this.repaint();
  }

  repaint(): void {
    const drawing = this.drawing();
    this.unzoom.hidden = !this.zoom;
    if (!drawing || !this.size?.width || !this.size.height) return;
    this.plot ??= new Plot(this.canvas);
    this.plot.show(drawing, { ...this.size, pixelRatio: devicePixelRatio, palette: screenPalette() });
    if (this.cursorAt) this.showCursor(this.cursorAt);
  }

  dispose(): void {
    this.sizeObserver.disconnect();
    this.plot?.chart.destroy();
    this.element.remove();
  }

  placeOf({ clientX, clientY }: MouseEvent): Place {
    const { left = 0, bottom = 0, width = 1, height = 1 } = this.plot?.chart.chartArea ?? {};
    const corner = this.canvas.getBoundingClientRect();
    return { x: (clientX - corner.left - left) / width, y: (bottom + corner.top - clientY) / height };
  }

  zoomTo(from: Place, to: Place): void {
    const drawing = this.card?.drawing;
    if (!drawing || !this.plot) return;
    const part = (direction: 'x' | 'y', shown: Extent): Extent => {
      const [one, other] = [from, to].map((place) =>
        drawing[direction].reverse ? 1 - place[direction] : place[direction],
      );
      return partOf(shown, one, other);
    };
    const { x, y } = this.plot.chart.scales;
    const { link } = drawing;
    if (!link)
      this.zoom = { x: part('x', x), y: Math.abs(to.y - from.y) < 0.03 ? { min: y.min, max: y.max } : part('y', y) };
    else {
      const extent = keptWithin(part('x', drawing.x), link.bounds);
      // The next gesture may come before the new drawing does.
      this.card = this.card && {
        ...this.card,
        drawing: { ...drawing, x: { ...drawing.x, ...(extent ?? link.bounds) } },
      };
      return link.zoom(extent);
    }
    this.repaint();
  }

  resetZoom(): void {
    this.zoom = undefined;
    this.card?.drawing?.link?.zoom(undefined);
    this.repaint();
  }

  showCursor(place: Place | undefined): void {
    const drawing = this.drawing();
    this.cursorAt = place;
    this.cursor.hidden = !place;
    // Only the keyboard's read-out is spoken.
    this.readout.ariaLive = this.canvas.matches(':focus-visible') ? 'polite' : 'off';
    if (!place || !drawing || !this.plot) return rebuild(this.readout, [], () => []);
    rebuild(this.readout, readOut(drawing, ...this.valuesAt(place)).filter(Boolean), (lines) =>
      lines.map((line) => element('li', '', line)),
    );
    this.readout.classList.toggle('right', place.x < 0.5);
    this.cover(
      this.cursor,
      place,
      place,
      drawing.marks.some((mark) => 'name' in mark && mark.name),
    );
  }

  showSelection(corners: readonly [Place, Place] | undefined): void {
    this.selection.hidden = !corners;
    if (corners) this.cover(this.selection, ...corners, !!this.card?.drawing?.link);
  }

  pick(place: Place): void {
    if (this.plot) this.card?.drawing?.pick?.(...this.valuesAt(place));
  }

  private valuesAt({ x, y }: Place): [number, number] {
    const { chartArea, scales } = this.plot!.chart;
    return [
      scales.x.getValueForPixel(chartArea.left + x * chartArea.width) ?? NaN,
      scales.y.getValueForPixel(chartArea.bottom - y * chartArea.height) ?? NaN,
    ];
  }

  private cover(box: HTMLElement, from: Place, to: Place, isFullHeight = false): void {
    if (!this.plot) return;
    const { left, bottom, width, height } = this.plot.chart.chartArea;
    const [low, high] = isFullHeight ? [0, 1] : [Math.min(from.y, to.y), Math.max(from.y, to.y)];
    box.classList.toggle('full', isFullHeight);
    Object.assign(box.style, {
      left: `${left + width * Math.min(from.x, to.x)}px`,
      top: `${bottom - height * high}px`,
      width: `${width * Math.abs(to.x - from.x)}px`,
      height: `${height * (high - low)}px`,
    });
  }

  private drawing(): Drawing | undefined {
    const { zoom, card } = this;
    if (!zoom || !card?.drawing) return card?.drawing;
    const zoomed = (axis: Axis, extent: Extent): Axis => ({ ...axis, ...extent, tickStep: undefined });
    return { ...card.drawing, x: zoomed(card.drawing.x, zoom.x), y: zoomed(card.drawing.y, zoom.y) };
  }
}
