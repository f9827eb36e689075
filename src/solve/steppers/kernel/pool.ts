import { Arena } from '../../../codegen/arena';
import { Recent } from '../../../codegen/recent';
import { spelling } from '../../../codegen/tape';
import type { Compiled } from '../../../codegen/wasm/function';
import { remember } from '../../../numerics/memo';
import { compileLoop } from './loop-code';
import { type KernelMemory, type KernelShape, lengthNeeded, mapMemory } from './memory';

/** A compiled loop with a part of the heap to work in. */
export interface Instance {
  readonly arena: Arena;
  readonly whole: Float64Array;
  readonly memory: KernelMemory;
  readonly run: (count: number) => number;
}

/** The instances of one compiled loop. */
class Pool {
  private readonly idle: Instance[] = [];
  private loop?: Compiled;

  /** Nothing if the heap has no room. */
  take(shape: KernelShape): Instance | undefined {
    return this.idle.pop() ?? this.create(shape);
  }

  giveBack(instance: Instance): void {
    this.idle.push(instance);
  }

  empty(): void {
    for (const { arena } of this.idle.splice(0)) arena.release();
  }

  private create(shape: KernelShape): Instance | undefined {
    const arena = new Arena();
    const whole = arena.addressable(lengthNeeded(shape));
    if (!whole) return undefined;
    const loop = (this.loop ??= compileLoop(shape, mapMemory(shape, new Float64Array(whole.length))));
    const address = whole.byteOffset;
    return { arena, whole, memory: mapMemory(shape, whole), run: (count) => loop(address, count) };
  }
}

const pools = new Recent<string, Pool>(24, (pool) => pool.empty());

/** Pools outlive a compilation, so an edit that changes only numbers finds its loop compiled and optimised. */
export function poolFor({ layout, basis, force, watch }: KernelShape): Pool {
  const ofBasis = [basis.size, basis.transform !== undefined, basis.modes?.slotOf].join();
  const key = [ofBasis, spelling(layout), spelling(force), watch && [watch.size, spelling(watch.tape)]].join(';');
  return remember(pools, key, () => new Pool());
}
