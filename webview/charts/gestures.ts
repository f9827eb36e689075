/** In shares of the plot's width and height, from its lower left corner. */
export interface Place {
  readonly x: number;
  readonly y: number;
}

export interface GestureTarget {
  placeOf(event: MouseEvent): Place;
  /** Brings the rectangle between two places into view. */
  zoomTo(from: Place, to: Place): void;
  resetZoom(): void;
  pick(place: Place): void;
  showCursor(place: Place | undefined): void;
  showSelection(corners: readonly [Place, Place] | undefined): void;
}

export const KEYS_HELP =
  'Arrow keys read out values, plus and minus zoom, Shift with an arrow pans, and 0 resets the zoom.';

const MIDDLE: Place = { x: 0.5, y: 0.5 };
const LEAST_DRAG_PIXELS = 5;
const ARROWS = new Map<string, Place>([
  ['ArrowLeft', { x: -1, y: 0 }],
  ['ArrowRight', { x: 1, y: 0 }],
  ['ArrowDown', { x: 0, y: -1 }],
  ['ArrowUp', { x: 0, y: 1 }],
]);

const isInside = ({ x, y }: Place): boolean => x >= 0 && x <= 1 && y >= 0 && y <= 1;
const clamped = ({ x, y }: Place): Place => ({ x: Math.max(0, Math.min(1, x)), y: Math.max(0, Math.min(1, y)) });

function pan(target: GestureTarget, x: number, y: number): void {
  target.zoomTo({ x, y }, { x: 1 + x, y: 1 + y });
}

function zoomAround(target: GestureTarget, { x, y }: Place, factor: number): void {
  target.zoomTo({ x: x - factor * x, y: y - factor * y }, { x: x + factor * (1 - x), y: y + factor * (1 - y) });
}

function listenToPointer(canvas: HTMLElement, target: GestureTarget): void {
  let drag: { readonly start: PointerEvent; from: Place } | undefined;
  const pans = ({ shiftKey, button }: PointerEvent): boolean => shiftKey || button === 1;
  canvas.addEventListener('pointerdown', (start) => {
    const from = target.placeOf(start);
    if (start.button > 1 || !isInside(from)) return;
    canvas.setPointerCapture(start.pointerId);
    drag = { start, from };
  });
  canvas.addEventListener('pointermove', (event) => {
    const place = target.placeOf(event);
    target.showCursor(isInside(place) ? place : undefined);
    if (!drag) return;
    if (!pans(drag.start)) return target.showSelection([drag.from, clamped(place)]);
    pan(target, drag.from.x - place.x, drag.from.y - place.y);
    drag.from = place;
  });
  canvas.addEventListener('pointerup', (event) => {
    if (!drag || pans(drag.start)) return;
    if (Math.abs(event.clientX - drag.start.clientX) < LEAST_DRAG_PIXELS) target.pick(drag.from);
    else target.zoomTo(drag.from, clamped(target.placeOf(event)));
  });
  canvas.addEventListener('lostpointercapture', () => target.showSelection((drag = undefined)));
  canvas.addEventListener('pointerleave', () => target.showCursor(undefined));
  canvas.addEventListener('dblclick', () => target.resetZoom());
  canvas.addEventListener('wheel', (event) => {
    // The plain wheel scrolls the page. A pinch arrives as the wheel with Ctrl.
    const sideways = event.shiftKey
      ? event.deltaX || event.deltaY
      : Math.abs(event.deltaX) > Math.abs(event.deltaY) && event.deltaX;
    if (event.ctrlKey || event.metaKey)
      zoomAround(target, clamped(target.placeOf(event)), Math.exp(event.deltaY / 300));
    else if (sideways) pan(target, sideways / canvas.clientWidth, 0);
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
}

function listenToKeys(canvas: HTMLElement, target: GestureTarget): void {
  let cursor = MIDDLE;
  canvas.addEventListener('keydown', (event) => {
    const { key, shiftKey } = event;
    const arrow = ARROWS.get(key);
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow && shiftKey) pan(target, arrow.x / 5, arrow.y / 5);
    else if (arrow) target.showCursor((cursor = clamped({ x: cursor.x + arrow.x / 100, y: cursor.y + arrow.y / 50 })));
    else if (key === '+' || key === '=' || key === '-') zoomAround(target, cursor, key === '-' ? 2 : 1 / 2);
    else if (key === 'Enter') target.pick(cursor);
    else if (key === '0' || key === 'Escape') target.resetZoom();
    else return;
    event.preventDefault();
  });
  canvas.addEventListener('blur', () => target.showCursor(undefined));
}

/** Zooming, panning and reading out, by the mouse, a touchpad or the keyboard. */
export function listenToGestures(canvas: HTMLElement, target: GestureTarget): void {
  listenToPointer(canvas, target);
  listenToKeys(canvas, target);
}
