import { element } from '../dom';
import type { LegendEntry } from './drawing';
import { markersOf } from './markers';

/** For the page, where the style sheet paints the samples. */
export function legendItems(legend: readonly LegendEntry[]): HTMLElement[] {
  const markers = markersOf({ legend });
  return legend.map(({ label, colour, shape, isFaint }) => {
    const swatch = element('span', `swatch ${shape}${isFaint ? ' faint' : ''}`);
    swatch.style.color = `var(--${colour})`;
    const corners =
      shape === 'line' &&
      !isFaint &&
      markers.get(colour)?.map((corner) => corner.map((part) => `${50 + 32 * part}%`).join(' '));
    if (corners) swatch.style.setProperty('--marker', `polygon(${corners.join(', ')})`);
    return element('li', '', swatch, label);
  });
}
