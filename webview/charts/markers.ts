import type { Colour, Drawing } from './drawing';
import type { Pen } from './surface';

/** The corners of a shape about as large as a circle of radius 1. */
export type Marker = readonly (readonly [number, number])[];

function star(corners: number, outer: number, turn: number, inner = outer): Marker {
  return Array.from({ length: corners }, (_, at) => {
    const [radius, angle] = [at % 2 ? inner : outer, 2 * Math.PI * (at / corners + turn)];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
}

const MARKERS = [
  star(16, 1, 0),
  star(4, 1.25, 1 / 8),
  star(3, 1.4, 0),
  star(4, 1.3, 0),
  star(3, 1.4, 1 / 2),
  star(10, 1.5, 0, 0.65),
  star(8, 1.5, 1 / 8, 0.55),
  star(3, 1.4, 1 / 4),
];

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
