import type { Contents } from '../../src/views/answers';
import type { Outline } from '../../src/views/outline';
import type { Axis, Card, Cells, ColourBar, Drawing } from '../charts/drawing';
import { nearestIndex } from '../charts/readout';
import { describeRange, extentOf, rangeOf } from '../charts/series';
import { player } from '../controls/player';
import { menu } from '../dom';
import { formatNumber } from '../format';
import { tabOf } from '../state';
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
  /** The index of each place that was kept, along each axis. */
  readonly indices: readonly Float64Array[];
  readonly heights: Axis;
}

function prepare({ name, t, values, places, origin }: Waves): Prepared {
  const { min, max } = rangeOf([values]);
  const size = Math.max(-min, max, 0) || 1;
  // Values on both sides of zero, or a constant, get colours that tell the sign.
  const isSigned = !(min < max) || Math.min(-min, max) > size / 20;
  const bar = {
    title: name,
    ...(isSigned ? { min: -size, max: size, shades: SHADES.signed } : { min, max, shades: SHADES.plain }),
  };
  const levels = values.map((value) => ((bar.shades.length - 1) * (value - bar.min)) / (bar.max - bar.min));
  const count = places[0].length;
  return {
    bar,
    levels,
    inTime:
      places.length === 1
        ? levels.map((_, at) => levels[(at % t.length) * count + Math.floor(at / t.length)])
        : undefined,
    indices: places.map((axis, at) => Float64Array.from(axis, (place) => place + origin[at])),
    heights: { title: name, ...extentOf([[min, max]]) },
  };
}

/** From half a cell before the first to half a cell after the last. */
function edgesOf(centres: Float64Array): Cells['x'] {
  const [first, last] = [centres[0], centres[centres.length - 1]];
  const half = (last - first) / (2 * (centres.length - 1));
  return [first - half, last + half];
}

function indexAxis(title: string, indices: Float64Array): Axis {
  const [min, max] = edgesOf(indices);
  return { title, min, max, tickStep: indices.length <= 8 ? 1 : undefined };
}

function spaceTime(
  store: Store,
  outline: Outline,
  waves: Waves,
  { bar, inTime, indices: [indices] }: Prepared,
  frame?: number,
): Drawing {
  const { name, t, values } = waves;
  return {
    ...timeAxis(store, outline),
    y: indexAxis('index', indices),
    marks: [
      { kind: 'cells', x: edgesOf(t), y: edgesOf(indices), columns: t.length, levels: inTime!, shades: bar.shades },
      { kind: 'rules', colour: 'ink', x: frame === undefined ? [] : [t[frame]] },
      ...doubtful(store.state),
    ],
    colourBar: bar,
    read(time, index) {
      const [at, place] = [nearestIndex(t, time), nearestIndex(indices, index)];
      return `${name}[${indices[place]}](${formatNumber(t[at], 6)}) = ${formatNumber(values[at * indices.length + place])}`;
    },
    description: `${describeRange(name, [bar.min, bar.max])} as colours, over time and ${describeRange('the index', indices)}.`,
  };
}

/** The wave at one moment: a curve for a line of points, and a colour map for a grid. */
function snapshot({ name, t, values }: Waves, { bar, levels, indices, heights }: Prepared, frame: number): Drawing {
  const length = values.length / t.length;
  const [now, shades] = [values, levels].map((all) => all.subarray(frame * length, (frame + 1) * length));
  const description = `At t = ${formatNumber(t[frame], 6)}: ${describeRange(name, now)}.`;
  const [first, second] = indices;
  if (!second) {
    const profile = { x: first, y: now, colour: 'series-0' };
    const dots = first.length <= 40 ? [{ ...profile, kind: 'dots', size: 5 } as const] : [];
    return {
      x: indexAxis('index', first),
      y: heights,
      marks: [{ ...profile, kind: 'line', name }, ...dots],
      description,
    };
  }
  return {
    x: indexAxis('second index', second),
    y: indexAxis('first index', first),
    equalAxes: 'shrink',
    marks: [
      {
        kind: 'cells',
        x: edgesOf(second),
        y: edgesOf(first),
        columns: second.length,
        levels: shades,
        shades: bar.shades,
      },
    ],
    colourBar: bar,
    read(x, y) {
      const [row, column] = [nearestIndex(first, y), nearestIndex(second, x)];
      return `${name}[${first[row]}, ${second[column]}] = ${formatNumber(now[row * second.length + column])}`;
    },
    description,
  };
}

/** An unknown on a lattice, over space and time and at one moment. */
export function wavePlots(store: Store): Plots {
  const prepared = new WeakMap<Waves, Prepared>();
  const chooser = menu('The unknown to show', undefined, (field) => store.wish({ field }));
  const controls = player(store);
  return {
    reads: ['waves', 'moment', 'summary'],
    cards(state, outline) {
      const { waves, moment = 0 } = state;
      if (!waves) return awaited('waves', 'Waves');
      const { t, name } = waves;
      if (t[0] === t[t.length - 1])
        return [{ name: 'waves', heading: 'Waves', note: 'The run did not get past its start.' }];
      if (!prepared.has(waves)) prepared.set(waves, prepare(waves));
      const ready = prepared.get(waves)!;
      const frame = Math.round(moment * (t.length - 1));
      const behind = { isBehind: isBehind(state, waves) };
      const choice = outline.fields.length > 1 ? chooser(name, outline.fields) : undefined;
      const isAlone = tabOf(state) !== 'waves';
      const atMoment = (heading: string, more?: HTMLElement): Card => ({
        name: 'profile',
        heading,
        controls: controls(t, frame, more),
        drawing: snapshot(waves, ready, frame),
        ...behind,
      });
      if (!ready.inTime) return [atMoment('Colour map', choice)];
      const drawing = spaceTime(store, outline, waves, ready, isAlone ? undefined : frame);
      const detail = `at ${t.length} times`;
      return [
        { name: 'waves', heading: 'Space and time', detail, controls: choice, drawing, ...behind },
        ...(isAlone ? [] : [atMoment('Profile')]),
      ];
    },
  };
}
