import type { Tape } from '../../compile/tape';
import { remember } from '../../numerics/memo';
import type { Table } from '../basis/basis';
import type { Equation } from '../stepper/equation';
import type { Layout } from '../stepper/layout';
import type { Observer } from '../stepper/observer';
import type { Outcome } from '../stepper/stepper';
import type { Workspace } from '../stepper/workspace';
import { compileLoop } from './loop-code';
import { bytesNeeded, type KernelMemory, type KernelShape, mapMemory } from './memory';
import { memoryFor } from './wasm';

/** The stepping loop of one small problem and one shape of tableau, as WebAssembly. */
export interface Kernel {
  readonly work: Workspace;
  /** Whether it shows its steps to the observer by itself. */
  readonly observes: boolean;
  load(table: Table): void;
  advance(count: number): Outcome;
  release(): void;
}

interface Instance {
  readonly memory: KernelMemory;
  readonly buffer: ArrayBuffer;
  readonly run: (count: number) => number;
}

/** A compiled loop, and the instances of it that nobody is using. */
interface Pool {
  instantiate?: ReturnType<typeof compileLoop>;
  readonly idle: Instance[];
}

/** Longer code takes more time to compile than a preview has. */
const MOST_OPERATIONS = 16000;

const pools = new WeakMap<Tape, WeakMap<Layout, Map<string, Pool>>>();

function operationsIn({ layout, basis, force, watch }: KernelShape): number {
  const transform = basis.transform ? basis.size ** 2 : 0;
  const pair = layout.inputs * basis.size * (basis.modes ? 1 : basis.size) + transform;
  const groups = layout.before.length + Math.min(2, layout.implicit.length) + layout.after.length;
  return groups * (force.instructions.length + 2 * pair) + 3 * pair + (watch?.tape.instructions.length ?? 0);
}

function shapeOf({ system, field, basis }: Equation, layout: Layout, observed: boolean): KernelShape | undefined {
  const canUnroll = basis.kind !== 'chebyshev' && (!basis.transform || basis.transform.matrices);
  const force = canUnroll && basis.size * layout.inputs < MOST_OPERATIONS / 8 ? field.tape() : undefined;
  if (!force) return undefined;
  const tape = observed ? system.watched.values.tape() : undefined;
  const shape = { layout, basis, force, watch: tape && { tape, size: system.size } };
  return operationsIn(shape) <= MOST_OPERATIONS ? shape : undefined;
}

function poolOf({ layout, basis, force, watch }: KernelShape): Pool {
  const byLayout = remember(pools, force, () => new WeakMap<Layout, Map<string, Pool>>());
  const key = [watch !== undefined, basis.transform !== undefined, basis.modes?.slotOf].join();
  return remember(
    remember(byLayout, layout, () => new Map<string, Pool>()),
    key,
    () => ({ idle: [] }),
  );
}

function newInstance(pool: Pool, shape: KernelShape): Instance {
  const wasmMemory = memoryFor(bytesNeeded(shape));
  const memory = mapMemory(shape, wasmMemory.buffer);
  pool.instantiate ??= compileLoop(shape, memory);
  const run = pool.instantiate(wasmMemory);
  return { memory, buffer: wasmMemory.buffer, run: (count) => run(0, count) };
}

function writeValues({ instructions }: Tape, constants: Float64Array, values: Float64Array): void {
  instructions.forEach((instruction, index) => {
    if (instruction.op === 'number') values[index] = instruction.value;
    if (instruction.op === 'constant') values[index] = constants[instruction.index];
  });
}

/** A kernel with a cleared workspace, or nothing if the problem is too large for one. */
export function acquireKernel(equation: Equation, layout: Layout, observer?: Observer): Kernel | undefined {
  const shape = shapeOf(equation, layout, observer !== undefined);
  if (!shape) return undefined;
  const pool = poolOf(shape);
  const instance = pool.idle.pop() ?? newInstance(pool, shape);
  const { memory, run } = instance;
  new Float64Array(instance.buffer, 0, memory.table.byteOffset / 8).fill(0);
  const { constants } = equation.system;
  writeValues(shape.force, constants, memory.forceValues);
  if (shape.watch) writeValues(shape.watch.tape, constants, memory.watchValues);
  const matrices = equation.basis.transform?.matrices;
  if (matrices) {
    memory.toModes.set(matrices.toModes);
    memory.fromModes.set(matrices.fromModes);
  }

  const observing =
    (seen: Observer) =>
    (count: number): number => {
      const { last, min, max } = memory;
      for (let i = 0; i < last.length; i++) {
        last[i] = seen.last[i];
        min[i] = Infinity;
        max[i] = -Infinity;
      }
      const outcome = run(count);
      for (let i = 0; i < last.length; i++) seen.last[i] = last[i];
      seen.widen(min, max);
      return outcome;
    };
  return {
    work: memory.work,
    observes: shape.watch !== undefined,
    load: ({ values }) => memory.table.set(values),
    advance: (shape.watch && observer ? observing(observer) : run) as Kernel['advance'],
    release: () => void pool.idle.push(instance),
  };
}
