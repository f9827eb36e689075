import { volumeOf } from '../numerics/vector';
import type { System } from './system';

/** A number for a scalar, and nested lists for an array. A complex unknown has both its parts in that shape. */
export type Shaped = number | readonly Shaped[] | { readonly re: Shaped; readonly im: Shaped };

/** The time, and each unknown and its velocity under its own name: `q` and `q'`. */
export interface NamedState {
  readonly t: number;
  readonly [name: string]: Shaped;
}

function shaped(state: Float64Array, offset: number, [length, ...rest]: readonly number[]): Shaped {
  if (length === undefined) return state[offset];
  const stride = volumeOf(rest);
  return Array.from({ length }, (_element, index) => shaped(state, offset + index * stride, rest));
}

/** The time, then each unknown and its velocity under its own name and in its own shape. */
export function namedState(
  { unknowns, size }: System,
  { t, state }: { t: number; state: Float64Array },
): [string, Shaped][] {
  const entries: [string, Shaped][] = [['t', t]];
  for (const { name: own, order, shape, offset, complex } of unknowns) {
    if (complex?.part === 'im') continue;
    const name = complex?.name ?? own;
    const from = (start: number): Shaped =>
      complex
        ? { re: shaped(state, start, shape), im: shaped(state, start + volumeOf(shape), shape) }
        : shaped(state, start, shape);
    entries.push([name, from(offset)]);
    if (order === 2) entries.push([`${name}'`, from(size + offset)]);
  }
  return entries;
}

/** `Object.fromEntries` keeps `__proto__` an ordinary name. */
export function stateAsJson(system: System, snapshot: { t: number; state: Float64Array }): NamedState {
  return Object.fromEntries(namedState(system, snapshot)) as NamedState;
}
