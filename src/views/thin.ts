import type { Plot } from '../solve/run';
import type { Path } from './types';

/** How far a path may stray from its direction before a point is kept, as a part of its size. Chords miss a quarter of it. */
const STRAY = 1 / 200;

export function sizeOf(values: Float64Array): number {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < min && value > -Infinity) min = value;
    if (value > max && value < Infinity) max = value;
  }
  return max - min || 1;
}

/** The same picture, to within a pixel, from only the points at which the path has bent. */
export function thinned(path: Path, stray = STRAY): Path {
  if (path.z) return path;
  const { x, y, t } = path;
  const [width, height] = [sizeOf(x), sizeOf(y)];
  const kept = x.length > 0 ? [0] : [];

  for (let at = 1; at < x.length; at++) {
    const from = kept[kept.length - 1];
    const [firstX, firstY] = [(x[from + 1] - x[from]) / width, (y[from + 1] - y[from]) / height];
    const [nextX, nextY] = [(x[at + 1] - x[from]) / width, (y[at + 1] - y[from]) / height];

    // At a gap, or at the end, these are NaN and the point is kept.
    const goesOn = Math.abs(firstX * nextY - firstY * nextX) < stray * Math.sqrt(firstX * firstX + firstY * firstY);
    const turnsBack = (firstX * (x[at + 1] - x[at])) / width + (firstY * (y[at + 1] - y[at])) / height < 0;
    if (!goesOn || turnsBack) kept.push(at);
  }
  const keep = (values: Float64Array): Float64Array => new Float64Array(kept.length).map((_, at) => values[kept[at]]);
  return { x: keep(x), y: keep(y), t: t && keep(t) };
}

/** The same plot with one array for equal times, which is then posted only once. */
export function sharingTimes(plot: Plot): Plot {
  const times = plot.solution[0]?.t;
  const isSame = (t: Float64Array): boolean => t.length === times.length && t.every((time, at) => time === times[at]);
  return { ...plot, solution: plot.solution.map((trace) => (isSame(trace.t) ? { ...trace, t: times } : trace)) };
}
