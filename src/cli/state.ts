import type { System } from '../compile/system';
import { volumeOf } from '../numerics/vector';
import type { Snapshot } from '../solve/run';

export type Shaped = number | Shaped[];

function shaped(state: Float64Array, offset: number, [length, ...rest]: readonly number[]): Shaped {
  if (length === undefined) return state[offset];
  const stride = volumeOf(rest);
  return Array.from({ length }, (_element, index) => shaped(state, offset + index * stride, rest));
}

/** The time, then each unknown and its velocity under its own name and in its own shape. */
export function namedState({ unknowns, size }: System, { t, state }: Snapshot): [string, Shaped][] {
  const entries: [string, Shaped][] = [['t', t]];
  for (const { name, order, shape, offset } of unknowns) {
    entries.push([name, shaped(state, offset, shape)]);
    if (order === 2) entries.push([`${name}'`, shaped(state, size + offset, shape)]);
  }
  return entries;
}
