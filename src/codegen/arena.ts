import { type Block, threadHeap } from './wasm/heap';

/** A block has room for about this many vectors like its first, so that code reaches them all from one pointer. */
const VECTORS_IN_BLOCK = 48;
const SMALLEST_BLOCK = 2 ** 15;
const LARGEST_SHARED_BLOCK = 2 ** 23;
const CACHE_LINE = 64;

function releaseAll(blocks: Block[]): void {
  for (const block of blocks.splice(0)) threadHeap()!.release(block);
}

/** The net for a run that throws before it releases its arena. */
const abandoned = new FinalizationRegistry(releaseAll);
/** A vector keeps its arena out of that net. */
const owners = new WeakMap<Float64Array, Arena>();

/** An odd number of cache lines, so that equal places of long vectors do not compete for one set of the cache. */
function bytesFor(length: number): number {
  return length < 64 ? 16 * Math.ceil(length / 2) : CACHE_LINE * (Math.ceil((8 * length) / CACHE_LINE) | 1);
}

/**
 * Vectors that generated code can address. They live until the arena is released. Where the thread has no heap, or
 * that is full, they are plain arrays. Send another thread a `slice()` of one: the vector itself brings the whole heap.
 */
export class Arena {
  private readonly blocks: Block[] = [];
  /** What is left of the last block. */
  private next = 0;
  private end = 0;

  /** A vector of zeros. */
  vector(length: number): Float64Array {
    return this.addressable(length) ?? new Float64Array(length);
  }

  /** A vector of zeros in the heap, or nothing. */
  addressable(length: number): Float64Array | undefined {
    const heap = threadHeap();
    const bytes = bytesFor(length);
    if (!heap) return undefined;
    if (this.next + bytes >= this.end) {
      const roomy = Math.min(Math.max(SMALLEST_BLOCK, VECTORS_IN_BLOCK * bytes), LARGEST_SHARED_BLOCK);
      const block = heap.allocate(CACHE_LINE * Math.ceil(Math.max(roomy, bytes) / CACHE_LINE));
      if (!block) return undefined;
      if (this.blocks.push(block) === 1) abandoned.register(this, this.blocks, this);
      [this.next, this.end] = [block.start, block.end];
    }
    const vector = heap.view(this.next, length).fill(0);
    this.next += bytes;
    owners.set(vector, this);
    return vector;
  }

  /** No vector of the arena, and no code bound to it, may be used afterwards. */
  release(): void {
    abandoned.unregister(this);
    releaseAll(this.blocks);
    this.next = this.end = 0;
  }
}
