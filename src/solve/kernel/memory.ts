import type { Tape } from '../../codegen/tape';
import type { Basis } from '../linear/basis';
import type { Layout } from '../stages/layout';
import { createWorkspace, type Workspace } from '../stages/workspace';

/** All that a kernel's code depends on. */
export interface KernelShape {
  readonly layout: Layout;
  readonly basis: Basis;
  readonly force: Tape;
  /** Present if the kernel observes its steps. `size` is the number of positions. */
  readonly watch?: { readonly tape: Tape; readonly size: number };
}

/** A kernel's memory. Its code addresses each part by the `byteOffset` of its array. */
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
const padded = (length: number): number => 16 * Math.ceil(length / 2);

export function bytesNeeded(shape: KernelShape): number {
  let bytes = 0;
  partsOf(shape, (length) => {
    bytes += padded(length);
    return new Float64Array(0);
  });
  return bytes;
}

export function mapMemory(shape: KernelShape, buffer: ArrayBuffer): KernelMemory {
  let offset = 0;
  return partsOf(shape, (length) => {
    offset += padded(length);
    return new Float64Array(buffer, offset - padded(length), length);
  });
}
