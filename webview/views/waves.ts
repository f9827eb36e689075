import type { Contents } from '../../src/views/answers';
import type { SpaceAxis } from '../../src/views/coordinates';
import type { Outline } from '../../src/views/outline';
import type { Axis, Card, Cells, ColourBar, Drawing } from '../charts/drawing';
import { nearestIndex } from '../charts/readout';
import { describeRange, extentOf, rangeOf } from '../charts/series';
import { player } from '../controls/player';
import { menu, onPage } from '../dom';
import { formatNumber } from '../format';
import type { Store } from '../store';
import { doubtful, timeAxis } from './time-axis';
import { awaited, isBehind, type Plots } from './view';

type Waves = Contents['waves'];

const SHADES = {
  signed: ['cold-end', 'cold', 'neutral', 'warm', 'warm-end'],
  plain: ['ramp-0', 'ramp-1', 'ramp-2', 'ramp-3', 'ramp-4'],
};

/** What is the same at every moment. */
interface Prepared {
  readonly bar: ColourBar;
  /** In the order of the values. */
  readonly levels: Float32Array;
  /** For a line of points: a row for each, with time along it. */
  readonly inTime?: Float32Array;
  /** The first frame in which the wave has half its greatest height. A wave that is struck begins flat. */
  readonly opening: number;
  readonly heights: Axis;
}

/** Cells are equally high, so each row shows the point that is nearest to it. */
function evenRows(places: Float64Array): number[] {
  const last = places.length - 1;
  return Array.from(places, (_, row) => nearestIndex(places, places[0] + ((places[last] - places[0]) * row) / last));
}

function prepare({ name, t, values, axes }: Waves): Prepared {
  const { min, max } = rangeOf([values]);
  const size = Math.max(-min, max, 0) || 1;
  // Values on both sides of zero, or a constant, get colours that tell the sign.
  const isSigned = !(min < max) || Math.min(-min, max) > size / 20;
  const bar = {
    title: name,
    ...(isSigned ? { min: -size, max: size, shades: SHADES.signed } : { min, max, shades: SHADES.plain }),
  };
  const levels = values.map((value) => ((bar.shades.length - 1) * (value - bar.min)) / (bar.max - bar.min));
  const count = axes[0].places.length;
  const rows = evenRows(axes[0].places);
  return {
    bar,
    levels,
    inTime:
      axes.length === 1
        ? levels.map((_, at) => levels[(at % t.length) * count + rows[Math.floor(at / t.length)]])
        : undefined,
    opening: Math.max(
      0,
      Math.floor((t.length * values.findIndex((value) => Math.abs(value) >= size / 2)) / values.length),
    ),
    heights: { title: name, ...extentOf([[min, max]]) },
  };
}

/** From half a cell before the first to half a cell after the last. */
function edgesOf(centres: Float64Array): Cells['x'] {
  const [first, last] = [centres[0], centres[centres.length - 1]];
  const half = (last - first) / (2 * (centres.length - 1));
  return [first - half, last + half];
}

function axisAlong({ title, places, isIndex }: SpaceAxis): Axis {
  return { title, ...rangeOf([edgesOf(places)]), tickStep: isIndex && places.length <= 8 ? 1 : undefined };
}

function spaceTime(store: Store, outline: Outline, waves: Waves, { bar, inTime }: Prepared, frame: number): Drawing {
  const {
    name,
    t,
    values,
    axes: [axis],
  } = waves;
  const { places } = axis;
  return {
    ...timeAxis(store, outline),
    y: axisAlong(axis),
    marks: [
      { kind: 'cells', x: edgesOf(t), y: edgesOf(places), columns: t.length, levels: inTime!, shades: bar.shades },
      { kind: 'rules', colour: 'ink', x: frame === 0 ? [] : [t[frame]] },
      ...doubtful(store.state),
    ],
    legend: frame === 0 ? [] : [{ label: 'time of the profile', colour: 'ink', shape: 'dashes' }],
    colourBar: bar,
    read(time, where) {
      const [at, place] = [nearestIndex(t, time), nearestIndex(places, where)];
      return `${name} = ${formatNumber(values[at * places.length + place])}`;
    },
    description: `${describeRange(name, [bar.min, bar.max])} as colours, over time and ${describeRange(axis.title, places)}.`,
  };
}

/** The wave at one moment: a curve for a line of points, and a colour map for a grid. */
function snapshot({ name, t, values, axes }: Waves, { bar, levels, heights }: Prepared, frame: number): Drawing {
  const length = values.length / t.length;
  const [now, shades] = [values, levels].map((all) => all.subarray(frame * length, (frame + 1) * length));
  const description = `At t = ${formatNumber(t[frame], 6)}: ${describeRange(name, now)}.`;
  const [first, second] = axes.map(({ places }) => places);
  if (!second) {
    const profile = { x: first, y: now, colour: 'series-0' };
    const dots = first.length <= 40 ? [{ ...profile, kind: 'dots', size: 5 } as const] : [];
    return {
      x: axisAlong(axes[0]),
      y: heights,
      marks: [{ ...profile, kind: 'line', name }, ...dots],
      description,
    };
  }
  // The first index runs across, as x does in u(x, y).
  const across = shades.map((_, at) => shades[(at % first.length) * second.length + Math.floor(at / first.length)]);
  return {
    x: axisAlong(axes[0]),
    y: axisAlong(axes[1]),
    equalAxes: 'shrink',
    marks: [
      {
        kind: 'cells',
        x: edgesOf(first),
        y: edgesOf(second),
        columns: first.length,
        levels: across,
        shades: bar.shades,
      },
    ],
    colourBar: bar,
    read: (x, y) => `${name} = ${formatNumber(now[nearestIndex(first, x) * second.length + nearestIndex(second, y)])}`,
    description,
  };
}

/** An unknown on a lattice, over space and time and at one moment. */
export function wavePlots(store: Store): Plots {
  const prepared = new WeakMap<Waves, Prepared>();
  const chooser = onPage(() => menu('The unknown to show', undefined, (field) => store.changeView({ field })));
  const controls = onPage(() => player(store));
  return {
    reads: ['waves', 'moment', 'summary'],
    cards(state, outline) {
      const { waves, moment } = state;
      if (!waves) return awaited('waves', 'Waves');
      const { t, name } = waves;
      if (t[0] === t[t.length - 1])
        return [{ name: 'waves', heading: 'Waves', note: 'The run did not get past its start.' }];
      if (!prepared.has(waves)) prepared.set(waves, prepare(waves));
      const ready = prepared.get(waves)!;
      const frame = moment === undefined ? ready.opening : Math.round(moment * (t.length - 1));
      const behind = { isBehind: isBehind(state, waves) };
      const choice = outline.fields.length > 1 ? chooser(name, outline.fields) : undefined;
      const profile: Card = {
        name: 'profile',
        heading: 'Shape',
        controls: controls(t, frame, choice),
        drawing: snapshot(waves, ready, frame),
        ...behind,
      };
      if (!ready.inTime) return [profile];
      const drawing = spaceTime(store, outline, waves, ready, moment ? frame : 0);
      return [
        profile,
        { name: 'waves', heading: 'Space and time', detail: `at ${t.length} times`, drawing, ...behind },
      ];
    },
  };
}
