import type { Correction } from '../../solve/tuning';
import { detectPulse } from './detector';
import type { Piece } from './plant';

/** A level this near to a bound is on it. */
const ON_BOUND = 0.01;
/** An edge is smeared over at most this many cells. A longer stretch between the bounds is part of the optimum. */
const WIDEST_EDGE = 2;
/** The paper's M. */
const DETECTOR_POINTS = 1000;

/** A signal with two levels: the one that it starts on, and the parts of the period at which it changes. */
interface Edges {
  readonly first: number;
  readonly times: readonly number[];
}

/** Each edge is placed so that the integral of the signal is kept, which is much closer than half a cell. */
function edgesOf(cells: readonly number[]): Edges | undefined {
  const bounds = cells.map((level) =>
    Math.abs(level - Math.round(level)) <= ON_BOUND ? Math.round(level) : undefined,
  );
  const times: number[] = [];
  let [first, level]: (number | undefined)[] = [];
  for (let from = 0, to = 0; from <= cells.length; from = ++to) {
    while (to < cells.length && bounds[to] === undefined) to++;
    if (to - from > WIDEST_EDGE) return undefined;
    if (from === cells.length) break;
    const width = to - from;
    const before: number = level ?? (width > 0 ? 1 - bounds[to]! : bounds[to]!);
    const after = bounds[to] ?? 1 - before;
    const atBefore = cells.slice(from, to).reduce((sum, value) => sum + (before === 1 ? value : 1 - value), 0);
    if (after !== before) times.push(from + atBefore);
    else if (width > 0) times.push(from + atBefore / 2, to - atBefore / 2);
    [first, level] = [first ?? before, after];
  }
  return { first: first!, times: times.map((time) => time / cells.length) };
}

/** A cell's level is a sample at its middle, so the detector's edges come half a cell early. */
function detectedEdges(cells: readonly number[]): Edges {
  const { outside, inside, edges } = detectPulse(cells, DETECTOR_POINTS);
  return {
    first: Number(outside > inside),
    times: edges.filter((edge) => edge < 1).map((edge) => edge + 0.5 / cells.length),
  };
}

/** Equal pieces as the few of a control that only goes from bound to bound. Nothing if it does not. */
export function bangBang(cells: readonly Piece[], way?: Correction['edges']): Piece[] | undefined {
  const signals = cells[0].levels.map((_, control) => {
    const signal = cells.map(({ levels }) => levels[control]);
    const found = edgesOf(signal);
    // The detector finds edges in any signal, also in one that has none.
    return way === 'fourier' && found?.times.length ? detectedEdges(signal) : found;
  });
  if (!signals.every((signal) => signal !== undefined)) return undefined;
  const starts = [...new Set([0, ...signals.flatMap(({ times }) => times)])].sort((a, b) => a - b);
  return starts.map((start, at) => ({
    share: (starts[at + 1] ?? 1) - start,
    levels: signals.map(({ first, times }) => (first + times.filter((time) => time <= start).length) % 2),
  }));
}
