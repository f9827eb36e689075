import type { FigureStyle } from '../../src/language/figure';
import type { Box, Extent } from '../../src/views/view-settings';
import { button, element, rebuild, setText } from '../dom';
import { typesetNames } from '../format';
import { CanvasSurface } from './canvas';
import { Cursors } from './cursors';
import type { Axis, Card, Drawing, Styling } from './drawing';
import { type ExportedImage, exportImage } from './export';
import { type GestureTarget, KEYS_HELP, listenToGestures, type Place } from './gestures';
import type { Layout } from './layout';
import { legendItems } from './legend';
import { paperSize } from './paper';
import { paint } from './plot';
import { StyleForm } from './style-form';
import { styled } from './styled';
import { screenPalette } from './theme';
import { keptWithin, partOf } from './zoom';

/** In pixels: how near the pointer must be to a point to drag it. */
const GRAB = 10;

/** A card on the page: its caption and its plot, which can be zoomed, read out and exported. */
export class Figure implements GestureTarget {
  readonly element: HTMLElement;
  private readonly heading = element('h2', '');
  private readonly detail = element('span', 'detail');
  private readonly legend = element('ul', 'legend');
  private readonly controls = element('div', 'controls');
  private readonly canvas = element('canvas', '');
  private readonly note = element('p', 'note');
  private readonly remarks = element('details', 'remarks');
  private readonly cursors = new Cursors();
  private readonly selection = element('div', 'selection');
  private readonly unzoom = button('unzoom', 'Reset zoom', () => this.resetZoom());
  private readonly form = new StyleForm(() => {
    const [plain, styling, { shown }] = [this.card?.drawing, this.styling(), this];
    return plain && shown && { styling, plain, shown, size: paperSize(plain) };
  });
  private readonly sizeObserver: ResizeObserver;
  private size?: { readonly width: number; readonly height: number };
  private card?: Card;
  /** The card's drawing with its style and its zoom, and where that was last painted. */
  private shown?: Drawing;
  private layout?: Layout;
  /** Its own zoom and style, unless the card has a place to keep them. */
  private zoom?: Box;
  private style: FigureStyle = {};
  private cursorAt?: Place;

  constructor(save: (image: ExportedImage) => void) {
    const { canvas } = this;
    Object.assign(canvas, { role: 'img', tabIndex: 0, ariaDescription: KEYS_HELP });
    listenToGestures(canvas, this);
    const exporter = (format: ExportedImage['format']): HTMLElement => {
      const name = format.toUpperCase();
      const onClick = (): void => {
        const { id, style } = this.styling();
        if (this.shown) void exportImage(id, format, this.shown, style).then(save);
      };
      return button('', name, onClick, `Export this plot as ${name}`);
    };
    const tools = element('div', 'tools', this.unzoom, this.form.element, exporter('png'), exporter('svg'));
    const area = element('div', 'plot', canvas, this.note, this.selection, ...this.cursors.elements, tools);
    const caption = element('figcaption', '', this.heading, this.controls, this.detail, this.legend);
    this.element = element('figure', '', caption, area, this.remarks);
    this.selection.hidden = true;
    this.sizeObserver = new ResizeObserver(([{ contentRect }]) => {
      this.size = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
      this.repaint();
    });
    this.sizeObserver.observe(area);
  }

  show(card: Card): void {
    const { name, heading, detail = '', controls, drawing, note, isBehind, leads, remarks = [] } = card;
    const old = this.card;
    const scalesOf = (one?: Card): string =>
      JSON.stringify([one?.drawing?.x.title, one?.drawing?.y.title, one?.styling?.style]);
    const isRescaled = scalesOf(old) !== scalesOf(card);
    if (isRescaled) this.forgetView();
    this.card = card;
    this.element.className = [name, !drawing && 'empty', isBehind && 'behind', leads && 'leads']
      .filter(Boolean)
      .join(' ');
    setText(this.heading, typesetNames(heading));
    setText(this.detail, typesetNames(detail));
    setText(this.note, note);
    rebuild(this.remarks, remarks.map(typesetNames), (lines) =>
      lines.map((line, at) => element(at === 0 ? 'summary' : 'p', '', line)),
    );
    if ((controls ?? null) !== this.controls.firstChild) this.controls.replaceChildren(...(controls ? [controls] : []));
    this.canvas.ariaLabel = drawing ? `${heading}. ${drawing.description}` : null;
    this.canvas.classList.toggle('turns', drawing?.turn !== undefined);
    if (drawing !== old?.drawing || isRescaled) this.repaint();
  }

  repaint(): void {
    const { zoom, size } = this;
    const drawing = this.card?.drawing && styled(this.card.drawing, this.styling().style);
    const zoomed = (axis: Axis, extent: Extent): Axis => ({ ...axis, ...extent, tickStep: undefined });
    this.shown = drawing && zoom ? { ...drawing, x: zoomed(drawing.x, zoom.x), y: zoomed(drawing.y, zoom.y) } : drawing;
    this.unzoom.hidden = !zoom && !drawing?.frame?.isZoomed;
    rebuild(this.legend, drawing?.legend ?? [], legendItems);
    if (!this.shown || !size?.width || !size.height) return;
    const palette = screenPalette();
    this.layout = paint(new CanvasSurface(this.canvas, size, devicePixelRatio, palette.font), this.shown, {
      ...size,
      palette,
    });
    this.showCursor(this.cursorAt);
    this.form.refresh();
  }

  dispose(): void {
    this.sizeObserver.disconnect();
    this.form.element.open = false;
    this.element.remove();
  }

  placeOf({ clientX, clientY }: MouseEvent): Place {
    const { left = 0, top = 0, width = 1, height = 1 } = this.layout?.area ?? {};
    const corner = this.canvas.getBoundingClientRect();
    return { x: (clientX - corner.left - left) / width, y: (top + height + corner.top - clientY) / height };
  }

  zoomTo(from: Place, to: Place): void {
    const { card, shown, layout } = this;
    if (!card?.drawing || !shown || !layout) return;
    const part = (direction: 'x' | 'y', extent: Extent): Extent => {
      const [one, other] = [from, to].map((place) =>
        shown[direction].reverse ? 1 - place[direction] : place[direction],
      );
      return partOf(extent, one, other);
    };
    const { link, frame } = shown;
    if (link) {
      const extent = keptWithin(part('x', shown.x), link.bounds);
      // The next gesture may come before the new drawing does.
      this.shown = { ...shown, x: { ...shown.x, ...(extent ?? link.bounds) } };
      return link.zoom(extent);
    }
    const { x, y } = layout;
    const box = { x: part('x', x), y: Math.abs(to.y - from.y) < 0.03 ? { min: y.min, max: y.max } : part('y', y) };
    if (frame) return frame.zoom(box);
    this.zoom = box;
    this.repaint();
  }

  resetZoom(): void {
    this.forgetView();
    (this.shown?.link ?? this.shown?.frame)?.zoom(undefined);
    this.repaint();
  }

  grab(from: Place): ((to: Place) => void) | undefined {
    const { shown, layout } = this;
    if (!shown || !layout) return undefined;
    let last = from;
    if (shown.turn) return (to) => (this.shown?.turn?.(to.x - last.x, to.y - last.y), void (last = to));
    const [x, y] = this.pixelsAt(from, layout);
    const { handle, frame } = shown;
    if (!handle || !(Math.hypot(layout.x.pixelOf(handle.x) - x, layout.y.pixelOf(handle.y) - y) <= GRAB))
      return undefined;
    // The axes stand still under the hand.
    const [across, up] = [layout.x, layout.y].map(({ min, max }) => ({ min, max }));
    return (to) => {
      if (!frame) this.zoom = { x: across, y: up };
      else if (last === from) frame.zoom({ x: across, y: up });
      handle.move(...this.pointAt((last = to), layout));
    };
  }

  pick(place: Place): void {
    const { shown, layout } = this;
    if (!shown || !layout) return;
    if (shown.pick) return shown.pick(...this.pointAt(place, layout));
    this.cursors.toggle(shown, layout, this.pointAt(place, layout));
    this.showCursor(this.cursorAt);
  }

  showCursor(place: Place | undefined): void {
    const { shown, layout, cursors } = this;
    this.cursorAt = place;
    // Only the keyboard's read-out is spoken.
    if (place) cursors.readout.ariaLive = this.canvas.matches(':focus-visible') ? 'polite' : 'off';
    if (shown && layout) cursors.show(shown, layout, place && this.pointAt(place, layout));
  }

  showSelection(corners: readonly [Place, Place] | undefined): void {
    this.selection.hidden = !corners;
    if (!corners || !this.layout) return;
    const [from, to] = corners;
    const { left, top, width, height } = this.layout.area;
    const [low, high] = this.shown?.link ? [0, 1] : [Math.min(from.y, to.y), Math.max(from.y, to.y)];
    Object.assign(this.selection.style, {
      left: `${left + width * Math.min(from.x, to.x)}px`,
      top: `${top + height * (1 - high)}px`,
      width: `${width * Math.abs(to.x - from.x)}px`,
      height: `${height * (high - low)}px`,
    });
  }

  private pixelsAt({ x, y }: Place, { area }: Layout): [number, number] {
    return [area.left + x * area.width, area.top + (1 - y) * area.height];
  }

  private pointAt(place: Place, layout: Layout): [number, number] {
    const [x, y] = this.pixelsAt(place, layout);
    return [layout.x.valueAt(x), layout.y.valueAt(y)];
  }

  private forgetView(): void {
    this.zoom = undefined;
    this.cursors.clear();
  }

  private styling(): Styling {
    const set = (style: FigureStyle = {}): void => {
      this.style = style;
      this.forgetView();
      this.repaint();
    };
    return this.card?.styling ?? { id: this.card?.name ?? '', style: this.style, set };
  }
}
