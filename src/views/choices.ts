import type { System, Unknown } from '../compile/system';
import { evenlySpread, tabulate } from '../numerics/vector';
import { alongLine } from './coordinates';
import { seriesCount, seriesName } from './series';
import type { Series } from './types';

/** Curves that share a pair of axes. */
export interface Plane {
  readonly heading: string;
  /** The series across and up; for a curve in space, the two of its floor and then its height. */
  readonly pairs: readonly (readonly Series[])[];
}

const OFFERED = { positions: 24, quantities: 48 };
const MOST_BODIES = 16;

/** Every position of a small system and evenly spread ones of a large one, their velocities, and what `plot:` names. */
export function offeredSeries({ size, initial, quantities, plots }: System): Series[] {
  const positions = evenlySpread(OFFERED.positions, size);
  const velocities = positions.map((position) => position + size).filter((series) => series < initial.length);
  const named = tabulate(quantities.names.length, (at) => initial.length + at);
  const plotted = plots.flatMap(({ series, against, depth }) => [...series, against ?? [], depth ?? []].flat());
  const extra = [...new Set([...plotted, ...named])].slice(0, OFFERED.quantities);
  return [...new Set([...positions, ...velocities, ...extra])].sort((a, b) => a - b);
}

/** `q'[2]` and `q[ 2 ]'` are one name. */
function spelling(name: string): string {
  return name.replace(/\s/g, '').replace(/^([^'[]+)'(\[[^\]]*\])$/, "$1$2'");
}

/** Names that the system does not have are left out. */
export function seriesNamed(system: System, names: readonly string[] = []): Series[] {
  return names.flatMap((name) => {
    const wanted = spelling(name);
    const isIt = (series: Series): boolean => spelling(seriesName(system, series)) === wanted;
    return offeredSeries(system).find(isIt) ?? tabulate(seriesCount(system), (series) => series).find(isIt) ?? [];
  });
}

function isBodies({ shape, order }: Unknown): boolean {
  return order === 2 && shape.length === 2 && (shape[1] === 2 || shape[1] === 3);
}

export interface WaveField extends Unknown {
  /** Whether it is the magnitude of the complex unknown whose real part lies here. */
  readonly isMagnitude?: boolean;
}

/** The unknowns that are drawn as waves: those on a line of points, or on a grid. */
export function fieldsOf(system: System): WaveField[] {
  return system.unknowns
    .map((one) => alongLine(system, one) ?? one)
    .filter(({ shape }) => (shape.length === 1 ? shape[0] >= 8 : shape.length === 2 && Math.min(...shape) > 3))
    .flatMap((one) =>
      one.complex?.part === 're' ? [{ ...one, name: `abs(${one.complex.name})`, isMagnitude: true }, one] : one,
    );
}

/** What `plot: y against x` asks for, or else the orbits, if the unknowns are points in a plane or in space. */
export function ownPlanes(system: System): Plane[] {
  const { plots, unknowns, size, secondOrder } = system;
  const asked = plots.flatMap(({ series, against, depth }): Plane[] => {
    if (against === undefined) return [];
    const names = series.length > 3 ? 'Curves' : series.map((one) => seriesName(system, one)).join(', ');
    const floor = depth === undefined ? [against] : [against, depth];
    const heading = `${names} against ${floor.map((one) => seriesName(system, one)).join(', ')}`;
    return [{ heading, pairs: series.map((y) => [...floor, y]) }];
  });
  if (asked.length > 0) return asked;
  const points = unknowns.flatMap((unknown) => {
    const { shape, offset, order } = unknown;
    if (isBodies(unknown)) return tabulate(Math.min(shape[0], MOST_BODIES), (body) => offset + body * shape[1]);
    return order === 2 && shape.length === 1 && (shape[0] === 2 || shape[0] === 3) ? [offset] : [];
  });
  if (points.length === 0 && secondOrder && size === 2) points.push(0);
  const pairs = points.slice(0, MOST_BODIES).map((x) => [x, x + 1] as const);
  return pairs.length > 0 ? [{ heading: pairs.length > 1 ? 'Orbits' : 'Orbit', pairs }] : [];
}

/** A position with its velocity, or else two positions, avoiding a series. Fewer if the state has no more. */
export function phasePair(system: System, avoided?: Series): Series[] {
  const { size, initial } = system;
  const free = offeredSeries(system).filter((series) => series < initial.length && series !== avoided);
  const position = free.find((series) => free.includes(series + size));
  return position === undefined ? free.slice(0, 2) : [position, position + size];
}

/** The element of the state that has one value all over the section, if there is one. */
function fixedBySection(system: System): Series | undefined {
  const { section, initial, size, settings } = system;
  if (!section || section.distance.usesTime) return undefined;
  const out = new Float64Array(1);
  const distanceMoving = (series?: Series): number => {
    const state = initial.map((value, at) => (at === series ? 1.37 * value + 0.61 : value));
    section.distance.evaluate(settings.time.value.start, state, state.subarray(size), out);
    return out[0];
  };
  const atStart = distanceMoving();
  const involved = offeredSeries(system).filter((series) => distanceMoving(series) !== atStart);
  return involved.length === 1 ? involved[0] : undefined;
}

/** The axes on which crossings are best seen. One series alone is drawn against the time. */
export function sectionPair(system: System): Series[] {
  const asked = system.plots.find(({ against }) => against !== undefined);
  if (asked?.against !== undefined) return [asked.against, asked.series[0]];
  const pair = phasePair(system, fixedBySection(system));
  return pair.length > 0 ? pair : [0];
}
