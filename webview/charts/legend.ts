import { element } from '../dom';
import type { LegendEntry, SymbolShape } from './drawing';
import { type Marker, markersOf, SYMBOLS } from './markers';

/** For the page, where the style sheet paints the samples. */
export function legendItems(legend: readonly LegendEntry[]): HTMLElement[] {
  const markers = markersOf({ legend });
  return legend.map(({ label, colour, shape, isFaint }) => {
    const symbol: Marker | undefined = SYMBOLS[shape as SymbolShape];
    const swatch = element('span', `swatch ${symbol ? 'symbol' : shape}${isFaint ? ' faint' : ''}`);
    swatch.style.color = `var(--${colour})`;
    const marker = shape === 'line' && !isFaint ? markers.get(colour) : symbol;
    const corners = marker?.map((corner) => corner.map((part) => `${50 + 32 * part}%`).join(' '));
    if (corners) swatch.style.setProperty('--marker', `polygon(${corners.join(', ')})`);
    return element('li', '', swatch, label);
  });
}
