import type { System, Unknown } from '../compile/system';
import { tabulate, volumeOf } from '../numerics/vector';

/** An axis of a lattice, with the place of each of its points. */
export interface SpaceAxis {
  readonly title: string;
  readonly places: Float64Array;
  readonly isIndex: boolean;
}

type Coordinate = System['coordinates'][number];

const isSpacing = ({ name }: Coordinate): boolean => /^[dΔ]/.test(name);

function isMonotone(places: Float64Array): boolean {
  const direction = Math.sign(places[1] - places[0]);
  return places.every((place, at) => at === 0 || direction * (place - places[at - 1]) > 0);
}

/** An array u[cell, point] as one line of points, if a coordinate of its shape puts them in order. */
export function alongLine({ coordinates }: System, unknown: Unknown): Unknown | undefined {
  const { shape } = unknown;
  const isLine = (one: Coordinate): boolean => String(one.shape) === String(shape) && isMonotone(one.values());
  if (shape.length !== 2 || !coordinates.some(isLine)) return undefined;
  return { ...unknown, shape: [volumeOf(shape)], origin: [1], indexNames: [] };
}

/** The values that a coordinate has along one axis of a field, if it varies along that axis alone. */
function placesAlong(coordinate: Coordinate, { shape, origin }: Unknown, axis: number): Float64Array | undefined {
  const values = coordinate.values();
  const length = shape[axis];
  if (shape.length === 1 && values.length === length) return values;
  if (coordinate.shape.length === 1) {
    // It may go on to the ends of a string, which are no unknowns.
    const first = values.length === length ? 0 : origin[axis] - coordinate.origin[0];
    return first >= 0 && first + length <= values.length ? values.slice(first, first + length) : undefined;
  }
  if (String(coordinate.shape) !== String(shape)) return undefined;
  const stride = axis === 0 ? shape[1] : 1;
  const places = Float64Array.from({ length }, (_, at) => values[at * stride]);
  return values.every((value, at) => value === places[Math.floor(at / stride) % length]) ? places : undefined;
}

/** The file's own coordinate, such as x[i], or else the index times a spacing such as dx, or else the index. */
export function spaceAxes({ coordinates }: System, field: Unknown): SpaceAxis[] {
  const arrays = coordinates.filter((one) => !isSpacing(one) && one.shape.length > 0);
  const byName = (a: Coordinate, b: Coordinate): number => Number(/x/i.test(b.name)) - Number(/x/i.test(a.name));
  const spacings = coordinates.filter((one) => isSpacing(one) && one.shape.length === 0).sort(byName);
  const unused = new Set(arrays.sort(byName));
  return field.shape.map((length, axis) => {
    for (const coordinate of unused) {
      const places = placesAlong(coordinate, field, axis);
      if (!places || !isMonotone(places)) continue;
      unused.delete(coordinate);
      return { title: coordinate.name, places: places.slice(), isIndex: false };
    }
    const index =
      field.indexNames?.[axis] ?? (field.shape.length > 1 ? ['first index', 'second index'][axis] : 'index');
    const spacing = spacings[axis] ?? spacings[0];
    const unit = spacing?.values()[0];
    const places = Float64Array.from(tabulate(length, (at) => (field.origin[axis] + at) * (unit || 1)));
    return { title: unit ? `${index} · ${spacing.name}` : index, places, isIndex: !unit };
  });
}
