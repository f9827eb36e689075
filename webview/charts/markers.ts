import type { Colour, Drawing, SymbolShape } from './drawing';
import type { Pen } from './surface';

/** The corners of a shape about as large as a circle of radius 1. */
export type Marker = readonly (readonly [number, number])[];

function star(corners: number, outer: number, turn: number, inner = outer): Marker {
  return Array.from({ length: corners }, (_, at) => {
    const [radius, angle] = [at % 2 ? inner : outer, 2 * Math.PI * (at / corners + turn)];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
}

export const SYMBOLS: Record<SymbolShape, Marker> = {
  circle: star(16, 1, 0),
  square: star(4, 1.25, 1 / 8),
  triangle: star(3, 1.4, 0),
  diamond: star(4, 1.3, 0),
  star: star(10, 1.55, 0, 0.7),
};

const MARKERS = [...Object.values(SYMBOLS), star(3, 1.4, 1 / 2), star(8, 1.5, 1 / 8, 0.55), star(3, 1.4, 1 / 4)];

/** Where a legend tells curves apart by the colours of the series, each colour has a marker too. */
export function markersOf({ legend = [] }: Pick<Drawing, 'legend'>): Map<Colour, Marker> {
  const lines = legend.filter(
    ({ shape, colour, isFaint }) => shape === 'line' && !isFaint && colour.startsWith('series-'),
  );
  const colours = [...new Set(lines.map(({ colour }) => colour))];
  return new Map(colours.length > 1 ? colours.map((colour, at) => [colour, MARKERS[at % MARKERS.length]]) : []);
}

export function traceMarker(pen: Pen, marker: Marker, x: number, y: number, radius: number): void {
  marker.forEach(([across, down], at) => pen[at === 0 ? 'moveTo' : 'lineTo'](x + radius * across, y + radius * down));
  pen.closePath();
}
