import type { Tape } from '../../codegen/tape';
import { remember } from '../../numerics/memo';
import type { Layout } from '../stages/layout';
import { compileLoop } from './loop-code';
import { bytesNeeded, type KernelMemory, type KernelShape, mapMemory } from './memory';
import { memoryFor } from '../../codegen/wasm/binary';

/** A compiled loop with a memory of its own. */
export interface Instance {
  readonly memory: KernelMemory;
  readonly run: (count: number) => number;
}

/** The instances of one compiled loop. */
class Pool {
  private readonly idle: Instance[] = [];
  private instantiate?: ReturnType<typeof compileLoop>;

  take(shape: KernelShape): Instance {
    return this.idle.pop() ?? this.create(shape);
  }

  giveBack(instance: Instance): void {
    this.idle.push(instance);
  }

  private create(shape: KernelShape): Instance {
    const wasmMemory = memoryFor(bytesNeeded(shape));
    const memory = mapMemory(shape, wasmMemory.buffer);
    const run = (this.instantiate ??= compileLoop(shape, memory))(wasmMemory);
    return { memory, run: (count) => run(0, count) };
  }
}

const MOST_POOLS = 24;

/** The one used last is last. */
const pools = new Map<string, Pool>();
const spellings = new WeakMap<Tape | Layout, string>();

/** All of a tape or a layout that shows in the code. Numbers and constants do not: they are read from memory. */
function spelling(part: Tape | Layout): string {
  return remember(spellings, part, () =>
    JSON.stringify(part, (_, value: { op?: string }) =>
      value?.op === 'number' || value?.op === 'constant' ? 0 : value,
    ),
  );
}

/** Pools outlive a compilation, so an edit that changes only numbers finds its loop compiled and optimised. */
export function poolFor({ layout, basis, force, watch }: KernelShape): Pool {
  const ofBasis = [basis.size, basis.transform !== undefined, basis.modes?.slotOf].join();
  const key = [ofBasis, spelling(layout), spelling(force), watch && [watch.size, spelling(watch.tape)]].join(';');
  const pool = pools.get(key) ?? new Pool();
  pools.delete(key);
  pools.set(key, pool);
  for (const oldest of pools.keys()) {
    if (pools.size <= MOST_POOLS) break;
    pools.delete(oldest);
  }
  return pool;
}
