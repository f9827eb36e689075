import { afterEach, describe, expect, it, vi } from 'vitest';
import { Arena } from '../../src/codegen/arena';
import { Heap, MARGIN } from '../../src/codegen/wasm/heap';

describe('an arena', () => {
  it('keeps its vectors while the memory grows', () => {
    const arena = new Arena();
    const first = arena.vector(3).fill(7);
    const large = arena.vector(3e6).fill(1);
    expect([...first, large[3e6 - 1]]).toEqual([7, 7, 7, 1]);
    expect(new Float64Array(large.buffer, first.byteOffset, 3)).toEqual(Float64Array.of(7, 7, 7));
    arena.release();
  });

  it('gives released memory out again as zeros, and only once', () => {
    const arena = new Arena();
    const { byteOffset } = arena.vector(100).fill(NaN);
    arena.release();
    arena.release();
    const [again, other] = [new Arena().vector(100), new Arena().vector(100)];
    expect(again.byteOffset).toBe(byteOffset);
    expect(other.byteOffset).not.toBe(byteOffset);
    expect(again.every((value) => value === 0)).toBe(true);
  });
});

describe('a heap', () => {
  it('refuses when it is full, and joins what is released', () => {
    const heap = new Heap(6);
    const blocks = [0, 1, 2].map(() => heap.allocate(MARGIN)!);
    expect(heap.allocate(2 * MARGIN)).toBeUndefined();
    for (const at of [0, 2, 1]) heap.release(blocks[at]);
    expect(heap.allocate(3.5 * MARGIN)?.start).toBe(blocks[0].start);
  });
});

describe.each([
  [
    'no memory',
    class {
      constructor() {
        throw new RangeError('could not allocate memory');
      }
    },
  ],
  [
    'a memory that cannot grow',
    class extends WebAssembly.Memory {
      override grow(): number {
        throw new RangeError('Maximum memory size exceeded');
      }
    },
  ],
])('with %s', (_, Memory) => {
  // Files share their modules, so those that found no memory must not stay.
  afterEach(() => void vi.unstubAllGlobals().resetModules());

  it('a problem is solved by the plain code', async () => {
    vi.resetModules();
    vi.stubGlobal('WebAssembly', Object.create(WebAssembly, { Memory: { value: Memory } }));
    const { Arena } = await import('../../src/codegen/arena');
    expect(new Arena().vector(2).buffer).toBeInstanceOf(ArrayBuffer);
    const { planOf } = await import('../solve/helpers');
    const { solve } = await import('../../src/solve/solve');
    for (const method of ['auto', 'rk4 | step: 0.01']) {
      const run = solve(planOf(`q'' = -2 q^3 | q(0) = 1 | q'(0) = 0 | time: 2.622057554292119 | method: ${method}`));
      // Half a period of the lemniscate cosine.
      expect(run.end.state[0]).toBeCloseTo(-1, 7);
    }
  });
});
