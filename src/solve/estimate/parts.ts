import type { System } from '../../compile/system';
import { volumeOf } from '../../numerics/vector';

/** The values or the velocities of one unknown, as a stretch of y. */
export interface Part {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly isVelocity: boolean;
}

export function partsOf({ unknowns, size }: System): Part[] {
  return unknowns.flatMap(({ name, order, shape, offset }) => {
    const [from, to] = [offset, offset + volumeOf(shape)];
    const velocity = { name: `${name}'`, from: from + size, to: to + size, isVelocity: true };
    return [{ name, from, to, isVelocity: false }, ...(order === 2 ? [velocity] : [])];
  });
}

export function largestIn({ from, to }: Pick<Part, 'from' | 'to'>, values: Float64Array): number {
  let largest = 0;
  for (let i = from; i < to; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** The largest magnitude of each component over some states. */
export function peaksOf(states: readonly Float64Array[]): Float64Array {
  const peaks = states[0].map(Math.abs);
  for (const state of states) for (let i = 0; i < peaks.length; i++) peaks[i] = Math.max(peaks[i], Math.abs(state[i]));
  return peaks;
}

/** The largest distance between two states in the position of any unknown, as a part of that unknown's size. */
export function relativeDistance(system: System, a: Float64Array, b: Float64Array, sizes: Float64Array): number {
  const differences = a.map((value, i) => value - b[i]);
  const ratios = partsOf(system)
    .filter((part) => !part.isVelocity && largestIn(part, sizes) > 0)
    .map((part) => largestIn(part, differences) / largestIn(part, sizes));
  return ratios.reduce((most, ratio) => Math.max(most, ratio), 0);
}
