import type { Rectangle } from './surface';

/** A point of a line, in pixels, with the unit vector along the line. */
export interface Station {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
}

/** So many points, evenly spread over the length that a line has in an area. `phase`, from 0 to 1, shifts them all. */
export function stationsAlong(
  x: Float64Array,
  y: Float64Array,
  area: Rectangle,
  countFor: (length: number) => number,
  phase: number,
): Station[] {
  const isInside = (at: number): boolean =>
    x[at] >= area.left && x[at] <= area.left + area.width && y[at] >= area.top && y[at] <= area.top + area.height;
  const lengths = x.map((_, at) =>
    isInside(at) && isInside(at - 1) ? Math.sqrt((x[at] - x[at - 1]) ** 2 + (y[at] - y[at - 1]) ** 2) : 0,
  );
  const total = lengths.reduce((a, b) => a + b, 0);
  const spacing = total / countFor(total);
  const stations: Station[] = [];
  let ahead = phase * spacing;
  for (let at = 1; at < x.length && spacing > 0; ahead -= lengths[at++]) {
    for (; ahead < lengths[at]; ahead += spacing) {
      const [dx, dy] = [(x[at] - x[at - 1]) / lengths[at], (y[at] - y[at - 1]) / lengths[at]];
      stations.push({ x: x[at - 1] + ahead * dx, y: y[at - 1] + ahead * dy, dx, dy });
    }
  }
  return stations;
}

/** On an orbit that comes round again, stations may fall on each other. This keeps up to so many that lie apart. */
export function spreadOut(stations: readonly Station[], distance: number, most: number): Station[] {
  const kept: Station[] = [];
  for (const station of stations)
    if (kept.length < most && kept.every(({ x, y }) => Math.hypot(x - station.x, y - station.y) > distance))
      kept.push(station);
  return kept;
}
