import type { PlanePicture } from '../../src/views/answers';
import type { Path } from '../../src/views/types';
import type { Pair } from '../../src/views/view-settings';
import type { Curve, Drawing } from '../charts/drawing';
import { describeRange, extentOf, legendOf, sharedTitle } from '../charts/series';
import { seriesColour } from '../charts/theme';
import { pairChooser } from '../controls/choosers';
import { formatCount } from '../format';
import { tabOf } from '../state';
import type { Store } from '../store';
import { awaited, doubtOf, faint, isBehind, joined, type Plots } from './view';

type NamedPath = Path & { readonly names: Pair };

/** The more dots, the smaller. */
export function dotSize(count: number): number {
  return count < 200 ? 5 : count < 1500 ? 2.5 : count < 4000 ? 1.8 : 1.2;
}

function planeOf(kind: Curve['kind'], own: readonly NamedPath[], pinned: readonly NamedPath[]): Drawing {
  const placeOf = (path: NamedPath): number => own.findIndex(({ names }) => String(names) === String(path.names));
  const kept = pinned.filter((path) => placeOf(path) >= 0);
  const markOf = (path: NamedPath): Curve => ({
    kind,
    x: path.x,
    y: path.y,
    colour: seriesColour(placeOf(path)),
    size: kind === 'dots' ? dotSize(path.x.length) : undefined,
  });
  const [x, y] = (['x', 'y'] as const).map((direction, at) => ({
    // The components of bodies are named in the legend.
    title:
      own.length > 1 && own.every(({ names }) => /, \d\]$/.test(names[at]))
        ? direction
        : sharedTitle([...new Set(own.map(({ names }) => names[at]))]),
    ...extentOf([...own, ...kept].map((path) => path[direction])),
  }));
  const ranges = own.map(({ names, x, y }) => `${describeRange(names[1], y)} against ${describeRange(names[0], x)}`);
  return {
    x,
    y,
    marks: [...kept.map(markOf).map(faint), ...own.map(markOf)],
    legend: legendOf(own.map(({ names }) => names[1].replace(/, 2\]$/, ']'))),
    description: `${ranges.join('; ')}.`,
  };
}

function startsOf({ curves }: PlanePicture): Curve[] {
  return curves.map(({ x, y }, at) => ({
    kind: 'dots',
    x: x.subarray(0, 1),
    y: y.subarray(0, 1),
    colour: seriesColour(at),
    size: 7,
  }));
}

/** Orbits, what `plot: y against x` asks for, and a phase portrait of the reader's choice. A dot marks each start. */
export function phasePlots(store: Store): Plots {
  const chooser = pairChooser((phasePair) => store.wish({ phasePair }));
  return {
    reads: ['phase', 'summary'],
    cards(state, { offered }) {
      const { phase, pinned } = state;
      if (!phase) return awaited('phase', 'Phase portrait');
      const kept = pinned.phase?.planes.flatMap(({ curves }) => curves) ?? [];
      return phase.planes.slice(0, tabOf(state) === 'phase' ? undefined : 1).map((plane) => {
        const drawing = planeOf('line', plane.curves, kept);
        const isInPieces = plane.curves.some(({ x }) => x.some(Number.isNaN));
        return {
          name: 'phase',
          heading: plane.heading,
          detail: joined(isInPieces && 'pieces from all over the run', doubtOf(state)),
          controls: plane.isChosen ? chooser(offered, offered, plane.curves[0].names) : undefined,
          isBehind: isBehind(state, phase),
          drawing: {
            ...drawing,
            equalAxes: plane.isSpace ? 'widen' : undefined,
            marks: [...drawing.marks, ...startsOf(plane)],
          },
        };
      });
    },
  };
}

export function sectionPlot(store: Store): Plots {
  const chooser = pairChooser((sectionPair) => store.wish({ sectionPair }));
  const heading = 'Poincaré section';
  return {
    reads: ['section', 'summary'],
    cards(state, { offered }) {
      const { section, pinned } = state;
      if (!section) return awaited('section', heading);
      const detail = `${formatCount(section.x.length, 'crossing')} of ${section.surface}`;
      const drawing = planeOf('dots', [section], pinned.section ? [pinned.section] : []);
      return [
        {
          name: 'section',
          heading,
          detail: joined(detail, doubtOf(state)),
          controls: chooser(['t', ...offered], offered, section.names),
          isBehind: isBehind(state, section),
          drawing: { ...drawing, description: `${detail}: ${drawing.description}` },
          note: section.x.length === 0 ? 'The solution does not cross the section in this time.' : undefined,
        },
      ];
    },
  };
}
