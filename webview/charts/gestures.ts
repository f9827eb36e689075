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
  showCursor(place: Place | undefined): void;
  showSelection(corners: readonly [Place, Place] | undefined): void;
  /** What dragging from a place does in the place of zooming, if anything. */
  grab(place: Place): ((to: Place) => void) | undefined;
  pick(place: Place): void;
}

export const KEYS_HELP =
  'Arrow keys read out values, plus and minus zoom, Shift with an arrow pans, 0 resets the zoom, and Enter clicks.';

const MIDDLE: Place = { x: 0.5, y: 0.5 };
const LEAST_DRAG_PIXELS = 5;
/** A click waits this long, in case it is the first half of a double one. */
const DOUBLE_CLICK_MILLISECONDS = 250;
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
  let drag: { readonly start: PointerEvent; from: Place; readonly move?: (to: Place) => void } | undefined;
  let click: number | undefined;
  const pans = ({ shiftKey, button }: PointerEvent): boolean => shiftKey || button === 1;
  canvas.addEventListener('pointerdown', (start) => {
    const from = target.placeOf(start);
    if (start.button > 1 || !isInside(from)) return;
    canvas.setPointerCapture(start.pointerId);
    drag = { start, from, move: pans(start) ? undefined : target.grab(from) };
  });
  canvas.addEventListener('pointermove', (event) => {
    const place = target.placeOf(event);
    target.showCursor(isInside(place) ? place : undefined);
    if (!drag) return void canvas.classList.toggle('grabs', target.grab(place) !== undefined);
    if (drag.move) return drag.move(place);
    if (!pans(drag.start)) return target.showSelection([drag.from, clamped(place)]);
    pan(target, drag.from.x - place.x, drag.from.y - place.y);
    drag.from = place;
  });
  canvas.addEventListener('pointerup', (event) => {
    if (!drag || drag.move || pans(drag.start)) return;
    const { from, start } = drag;
    clearTimeout(click);
    if (Math.abs(event.clientX - start.clientX) >= LEAST_DRAG_PIXELS)
      target.zoomTo(from, clamped(target.placeOf(event)));
    else if (Math.abs(event.clientY - start.clientY) < LEAST_DRAG_PIXELS)
      click = self.setTimeout(() => target.pick(from), DOUBLE_CLICK_MILLISECONDS);
  });
  canvas.addEventListener('lostpointercapture', () => target.showSelection((drag = undefined)));
  canvas.addEventListener('pointerleave', () => target.showCursor(undefined));
  canvas.addEventListener('dblclick', () => {
    clearTimeout(click);
    target.resetZoom();
  });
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
    else if (arrow && canvas.classList.contains('turns'))
      target.grab(cursor)?.({ x: cursor.x + arrow.x / 20, y: cursor.y + arrow.y / 20 });
    else if (key === 'Enter') target.pick(cursor);
    else if (arrow) target.showCursor((cursor = clamped({ x: cursor.x + arrow.x / 100, y: cursor.y + arrow.y / 50 })));
    else if (key === '+' || key === '=' || key === '-') zoomAround(target, cursor, key === '-' ? 2 : 1 / 2);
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
