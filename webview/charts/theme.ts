import { element } from '../dom';
import type { Colour } from './drawing';
import type { Palette } from './surface';

/** The number of `--series-N` colours in the style sheet. */
const SERIES_COLOURS = 16;

export function seriesColour(index: number): Colour {
  return `series-${index % SERIES_COLOURS}`;
}

/** A canvas cannot use the style sheet's variables, so a palette holds their values as the page has them. */
class ScreenPalette implements Palette {
  readonly font: string;
  private readonly known = new Map<Colour, Uint8ClampedArray>();
  private readonly probe = element('canvas', '').getContext('2d', { willReadFrequently: true })!;

  constructor() {
    this.font = this.valueOf('plot-font');
  }

  /** Red, green, blue and opacity, each up to 255. Painting a pixel resolves whatever notation the theme uses. */
  channels(colour: Colour): Uint8ClampedArray {
    const { known, probe } = this;
    if (!known.has(colour)) {
      probe.clearRect(0, 0, 1, 1);
      probe.fillStyle = this.valueOf(colour);
      probe.fillRect(0, 0, 1, 1);
      known.set(colour, probe.getImageData(0, 0, 1, 1).data);
    }
    return known.get(colour)!;
  }

  private valueOf(name: string): string {
    return getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
  }
}

let screen: Palette | undefined;

export function screenPalette(): Palette {
  return (screen ??= new ScreenPalette());
}

/** VS Code keeps the theme's colours on the root element, and its kind on the body. */
export function onThemeChange(listener: () => void): void {
  const observer = new MutationObserver(() => {
    screen = undefined;
    listener();
  });
  observer.observe(document.documentElement, { attributeFilter: ['style'] });
  observer.observe(document.body, { attributeFilter: ['class'] });
}
