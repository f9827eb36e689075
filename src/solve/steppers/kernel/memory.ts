import type { Tape } from '../../../codegen/tape';
import { NO_VECTOR } from '../../../numerics/vector';
import type { Basis } from '../../linear/basis';
import type { Layout } from '../../stages/layout';
import { createWorkspace, type Workspace } from '../../stages/workspace';

/** All that a kernel's code depends on. */
export interface KernelShape {
  readonly layout: Layout;
  readonly basis: Basis;
  readonly force: Tape;
  /** Present if the kernel observes its steps. `size` is the number of positions. */
  readonly watch?: { readonly tape: Tape; readonly size: number };
}

/** A kernel's memory. Its parts are consecutive, and its code addresses each by its distance from the first. */
export interface KernelMemory {
  readonly scratch: Float64Array;
  readonly work: Workspace;
  readonly table: Float64Array;
  readonly toModes: Float64Array;
  readonly fromModes: Float64Array;
  /** The value of each number and constant of a tape, under the index of its instruction. */
  readonly forceValues: Float64Array;
  readonly watchValues: Float64Array;
  /** As in `Observer`. */
  readonly last: Float64Array;
  readonly min: Float64Array;
  readonly max: Float64Array;
}

export function slotCount({ modes, size }: Basis): number {
  return modes ? modes.eigenvalues.length : size * size;
}

function partsOf({ layout, basis, force, watch }: KernelShape, take: (length: number) => Float64Array): KernelMemory {
  const transform = basis.transform ? basis.size ** 2 : 0;
  const observed = watch ? watch.size + watch.tape.outputs.length : 0;
  return {
    scratch: take(2),
    work: createWorkspace(basis.size, layout, take),
    table: take(2 * layout.pairs * slotCount(basis) * layout.inputs),
    toModes: take(transform),
    fromModes: take(transform),
    forceValues: take(force.instructions.length),
    watchValues: take(watch?.tape.instructions.length ?? 0),
    last: take(observed),
    min: take(observed),
    max: take(observed),
  };
}

/** Each part begins on a vector's boundary. */
const padded = (length: number): number => length + (length % 2);

export function lengthNeeded(shape: KernelShape): number {
  let total = 0;
  partsOf(shape, (length) => {
    total += padded(length);
    return NO_VECTOR;
  });
  return total;
}

export function mapMemory(shape: KernelShape, whole: Float64Array): KernelMemory {
  let next = 0;
  return partsOf(shape, (length) => {
    const start = next;
    next += padded(length);
    return whole.subarray(start, start + length);
  });
}
