import { boundary, bracketedRoot, leastBetween, type Point } from '../numerics/roots';
import type { Piecewise } from './piecewise';

export interface Extremum extends Point {
  readonly isPeak: boolean;
}

/** Peaks and troughs in turn. A turn by less than `noise` is none. */
export function extremaOf(curve: Piecewise, noise: number): Extremum[] {
  const { values } = curve;
  const found: Extremum[] = [];
  const add = (index: number, sign: number): void => {
    const [from, to] = [curve.placeOf(index - 1), curve.placeOf(index + 1)];
    const inside = leastBetween((place) => -sign * curve.at(place), from, to, -Infinity, 40);
    // At a jump the extremum is the limit at an end of its panel.
    const panel = Math.floor(index / curve.nodes.length);
    const limits = [curve.ends[panel], curve.ends[panel + 1]].map((end) => ({
      x: end,
      y: -sign * curve.at(end, panel),
    }));
    const { x, y } = limits.find((limit) => limit.x > from && limit.x < to && limit.y < inside.y - noise) ?? inside;
    const top = -y;
    // On a flat top rounding picks the highest point, so its place is taken midway between its shoulders.
    const isHigh = (value: number): boolean => sign * value >= top - noise;
    const shoulder = (side: number): number => {
      let last = index;
      while (isHigh(values[last + side])) last += side;
      const beyond = Math.max(0, Math.min(values.length - 1, last + side));
      return boundary((place) => isHigh(curve.at(place)), curve.placeOf(last), curve.placeOf(beyond));
    };
    const isFlat = isHigh(values[index]) && (isHigh(values[index - 1]) || isHigh(values[index + 1]));
    found.push({ x: isFlat ? (shoulder(-1) + shoulder(1)) / 2 : x, y: sign * top, isPeak: sign > 0 });
  };
  let [high, low, direction] = [0, 0, 0];
  for (let at = 1; at < values.length; at++) {
    if (values[at] > values[high]) high = at;
    if (values[at] < values[low]) low = at;
    if (direction >= 0 && values[at] < values[high] - noise) {
      if (direction > 0 || values[high] > values[0] + noise) add(high, 1);
      [direction, low] = [-1, at];
    } else if (direction <= 0 && values[at] > values[low] + noise) {
      if (direction < 0 || values[low] < values[0] - noise) add(low, -1);
      [direction, high] = [1, at];
    }
  }
  return found;
}

/** Where a curve passes through zero, and does not merely jump over it or tremble about it. */
export function zerosOf(curve: Piecewise, noise: number): number[] {
  const { values } = curve;
  const zeros: number[] = [];
  let last = -1;
  values.forEach((value, at) => {
    if (Math.abs(value) <= noise) return;
    if (last >= 0 && value < 0 !== values[last] < 0) {
      const [from, to] = [last, at].map((index) => ({ x: curve.placeOf(index), y: values[index] }));
      const root = bracketedRoot((x) => curve.at(x), from, to, 1e-12 * (to.x - from.x));
      if (Math.abs(root.y) <= noise) zeros.push(root.x);
    }
    last = at;
  });
  return zeros;
}
