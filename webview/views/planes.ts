import type { Path } from '../../src/views/types';
import type { Curve, Drawing } from '../charts/drawing';
import { describeRange, extentOf, legendOf, sharedTitle } from '../charts/series';
import { seriesColour } from '../charts/theme';

export type NamedPath = Path & { readonly names: readonly string[] };

/** The more dots, the smaller. */
export function dotSize(count: number): number {
  return count < 200 ? 5 : count < 1500 ? 2.5 : count < 4000 ? 1.8 : 1.2;
}

/** The pinned run's curves that the run has too. */
export function keptOf(own: readonly NamedPath[], pinned: readonly NamedPath[]): NamedPath[] {
  return pinned.filter((path) => own.some(({ names }) => String(names) === String(path.names)));
}

export function marksOf(kind: Curve['kind'], paths: readonly NamedPath[], own: readonly NamedPath[]): Curve[] {
  return paths.map(({ x, y, names }) => ({
    kind,
    x,
    y,
    colour: seriesColour(own.findIndex((path) => String(path.names) === String(names))),
    size: kind === 'dots' ? dotSize(x.length) : undefined,
  }));
}

/** Axes that hold some curves, and those that are drawn beside them. */
export function planeAround(own: readonly NamedPath[], others: readonly Path[]): Omit<Drawing, 'marks'> {
  const [x, y] = (['x', 'y'] as const).map((direction, at) => ({
    // The components of bodies are named in the legend.
    title:
      own.length > 1 && own.every(({ names }) => /, \d\]$/.test(names[at]))
        ? direction
        : sharedTitle([...new Set(own.map(({ names }) => names[at]))]),
    ...extentOf([...own, ...others].map((path) => path[direction])),
  }));
  const ranges = own.map(({ names, x, y, z }) => {
    const all = [x, y, z].slice(0, names.length).map((values, at) => describeRange(names[at], values!));
    return `${all.at(-1)} against ${all.slice(0, -1).join(' and ')}`;
  });
  const legend = legendOf(own.map(({ names }) => names.at(-1)!.replace(/, [23]\]$/, ']')));
  return { x, y, legend, description: `${ranges.join('; ')}.` };
}
