import { once } from '../../numerics/memo';

const PAGE = 65536;
/** 2 GiB, so that every address is a positive i32. */
export const MOST_PAGES = 32768;
/** So many bytes before and after any block can be read without a trap. */
export const MARGIN = PAGE;

/** The bytes from `start` up to `end`. */
export interface Block {
  readonly start: number;
  readonly end: number;
}

/**
 * A WebAssembly memory, handed out by first fit. It is declared shared, though no other thread sees it, because
 * growing any other kind detaches the arrays that view it.
 */
export class Heap {
  readonly memory: WebAssembly.Memory;
  private buffer: ArrayBufferLike;
  private readonly buffers = new WeakSet<ArrayBufferLike>();
  /** In order, and never adjacent. */
  private readonly free: Block[];

  constructor(pages = MOST_PAGES) {
    this.memory = new WebAssembly.Memory({ initial: 0, maximum: pages, shared: true });
    this.buffer = this.memory.buffer;
    this.free = [{ start: MARGIN, end: pages * PAGE - MARGIN }];
  }

  /** Nothing if there is no room. The block holds whatever was there before. */
  allocate(bytes: number): Block | undefined {
    const at = this.free.findIndex(({ start, end }) => end - start > bytes);
    if (at < 0) return undefined;
    const { start, end } = this.free[at];
    if (!this.reach(start + bytes + MARGIN)) return undefined;
    this.free[at] = { start: start + bytes, end };
    return { start, end: start + bytes };
  }

  release({ start, end }: Block): void {
    const { free } = this;
    let at = free.findIndex((block) => block.start >= end);
    if (free[at].start === end) end = free.splice(at, 1)[0].end;
    if (free[at - 1]?.end === start) start = free.splice(--at, 1)[0].start;
    free.splice(at, 0, { start, end });
  }

  view(address: number, length: number): Float64Array {
    return new Float64Array(this.buffer, address, length);
  }

  holds(vector: Float64Array): boolean {
    return this.buffers.has(vector.buffer);
  }

  private reach(bytes: number): boolean {
    const missing = Math.ceil((bytes - this.buffer.byteLength) / PAGE);
    if (missing <= 0) return true;
    try {
      this.memory.grow(missing);
    } catch (error) {
      if (error instanceof RangeError) return false;
      throw error;
    }
    this.buffers.add((this.buffer = this.memory.buffer));
    return true;
  }
}

/**
 * The one heap of this thread, if it can have any. A memory reserves 10 GiB of addresses whatever its size, which
 * `ulimit -v` may forbid, and of which Chromium has room for only 125 in a process.
 */
export const threadHeap = once((): Heap | undefined => {
  if (typeof WebAssembly === 'undefined') return undefined;
  try {
    return new Heap();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
});
