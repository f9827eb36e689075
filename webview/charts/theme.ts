import { element } from '../dom';
import type { Colour } from './drawing';

/** The number of `--series-N` colours in the style sheet. */
const SERIES_COLOURS = 16;
const FAINT = 0.3;

export function seriesColour(index: number): Colour {
  return `series-${index % SERIES_COLOURS}`;
}

/** A canvas cannot use the style sheet's variables, so a palette holds their values as an element has them. */
export class Palette {
  readonly font: string;
  private readonly known = new Map<Colour, Uint8ClampedArray>();
  private readonly probe = element('canvas', '').getContext('2d', { willReadFrequently: true })!;

  constructor(private readonly styled: HTMLElement) {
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

  css(colour: Colour, opacity = 1): string {
    const [red, green, blue, alpha] = this.channels(colour);
    return `rgba(${red}, ${green}, ${blue}, ${((opacity * alpha) / 255).toFixed(2)})`;
  }

  /** Mixed with the background rather than see-through, so that a line stays faint where it runs over itself. */
  faint(colour: Colour): string {
    const paper = this.channels('paper');
    const mixed = this.channels(colour).map((channel, at) => FAINT * channel + (1 - FAINT) * paper[at]);
    return `rgb(${mixed.subarray(0, 3).join(', ')})`;
  }

  private valueOf(name: string): string {
    return getComputedStyle(this.styled).getPropertyValue(`--${name}`).trim();
  }
}

let screen: Palette | undefined;
let paper: Palette | undefined;

export function screenPalette(): Palette {
  return (screen ??= new Palette(document.body));
}

/** Black on white, whatever the theme. */
export function paperPalette(): Palette {
  return (paper ??= new Palette(document.body.appendChild(element('div', 'on-paper'))));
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
