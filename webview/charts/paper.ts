import type { FigureStyle } from '../../src/language/figure';
import type { Drawing } from './drawing';
import type { Look } from './layout';
import { paint } from './plot';
import { mixed, type Palette } from './surface';
import { SvgSurface } from './svg';

const SERIES = ['0072b2', 'e69f00', '009e73', 'd55e00', 'cc79a7', '56b4e9', '8a8412', '555555'];

/** The colours of styles/colours.css, for black on white. */
const COLOURS: Record<string, string> = {
  paper: 'ffffff',
  ink: '000000',
  quiet: '444444',
  axis: '000000',
  field: 'a6a6a6',
  grid: 'ebebeb',
  stable: '5fa5d4',
  periodic: 'a3d0ec',
  unstable: 'fbead6',
  weak: 'dbe8d4',
  'cold-end': '0b3d75',
  cold: '5fa5d4',
  neutral: 'f7f7f5',
  warm: 'f0a24a',
  'warm-end': '8c3200',
  ...Object.fromEntries(['440154', '3b528b', '21918c', '5ec962', 'fde725'].map((hex, at) => [`ramp-${at}`, hex])),
  ...Object.fromEntries(SERIES.map((hex, at) => [`series-${at}`, hex])),
};

const parsed = (hex: string): number[] => [...hex.match(/../g)!.map((pair) => parseInt(pair, 16)), 255];

export const PAPER: Palette = {
  font: 'Helvetica, Arial, sans-serif',
  channels(colour) {
    if (COLOURS[colour]) return parsed(COLOURS[colour]);
    const paler = SERIES[Number(colour.replace('series-', '')) - SERIES.length];
    if (!paler) throw new Error(`Paper has no colour ${colour}.`);
    return mixed(parsed(paler), parsed(COLOURS.paper), 0.55);
  },
};

const PIXELS_IN_A_CENTIMETRE = 96 / 2.54;

/** In pixels: about the width of a page of text. */
function usualSize({ equalAxes }: Drawing): number[] {
  return equalAxes ? [520, 480] : [640, 380];
}

/** In centimetres, unless a style gives another. */
export function paperSize(drawing: Drawing): number[] {
  return usualSize(drawing).map((side) => Number((side / PIXELS_IN_A_CENTIMETRE).toFixed(1)));
}

export function paperLook(drawing: Drawing, { size }: FigureStyle): Look {
  const [width, height] = size?.map((side) => side * PIXELS_IN_A_CENTIMETRE) ?? usualSize(drawing);
  return { width, height, palette: PAPER, standsAlone: true };
}

/** The one way from a drawing to an SVG, for the page and for `oscilla plot`. */
export function svgOf(drawing: Drawing, style: FigureStyle): Promise<string> {
  const look = paperLook(drawing, style);
  const surface = new SvgSurface();
  paint(surface, drawing, look);
  return surface.document(look.width, look.height, PAPER.font, drawing.description);
}
