import { eliminate } from '../numerics/elimination';
import { wavesLength } from '../numerics/fourier-plan';
import { remember } from '../numerics/memo';
import { sparseSolver } from '../numerics/sparse-solver';
import { tabulate } from '../numerics/vector';
import type { Algebra } from '../program/algebra';
import type { Constants, Expr, Table } from '../program/expression';
import { Arena } from './arena';
import { compileFourier } from './fourier';
import type { Evaluate } from './javascript';
import { scheduleOf, type Task } from './schedule';
import { type Address, type Code, f64, f64x2, i32 } from './wasm/binary';
import { ExpressionCode, type Places } from './wasm/expression-code';
import { type Compiled, FunctionBuilder, type Import, importOf } from './wasm/function';
import { threadHeap } from './wasm/heap';
import { NestCode } from './wasm/nest-code';

/** The time, and the addresses of x, v, the output and the program's own memory. */
export const NATIVE_PARAMETERS = [f64, i32, i32, i32, i32];

/** A vector function as WebAssembly, for some values of the parameters. */
export interface Native {
  readonly compiled: Compiled;
  /** Makes the program's memory this function's, and gives its address. It must come before each run of calls. */
  activate(): number;
  /** The same function, for vectors anywhere. */
  readonly evaluate: Evaluate;
}

/** What the program that is active does in JavaScript. */
let callbacks: readonly (() => void)[] = [];
const CALLBACK: Import = { key: 'program', parameters: [i32], apply: (index) => callbacks[index]() };

class Unsupported extends Error {}

/** A table as loops in WebAssembly. All values of the parameters share its memory, so that none is ever left over. */
export class NativeProgram implements Places {
  readonly time: Code;
  private readonly code = new FunctionBuilder(NATIVE_PARAMETERS);
  private readonly offsets = new Map<Table | Expr | string, number>();
  private readonly inJavaScript: ((constants: Constants) => () => void)[] = [];
  private length = 0;
  private readonly memory: Float64Array;
  private readonly compiled: Compiled;
  private readonly inputs: Partial<Record<'x' | 'v', Table>> = {};
  private owner?: Constants;

  /** Nothing if there is no heap, or no room in it. */
  static of(g: Algebra, root: Table): NativeProgram | undefined {
    try {
      return threadHeap() && new NativeProgram(g, root);
    } catch (error) {
      if (error instanceof Unsupported) return undefined;
      throw error;
    }
  }

  private constructor(
    g: Algebra,
    private readonly root: Table,
  ) {
    const { code } = this;
    this.time = code.parameters[0].get;
    for (const task of scheduleOf(g, root)) code.scope(() => this.write(task));
    for (const name of ['x', 'v'] as const) this.reserve(name, this.inputs[name]?.size ?? 0);
    this.reserve('out', root.size);
    const memory = new Arena().addressable(this.length);
    if (!memory) throw new Unsupported();
    this.memory = memory;
    this.compiled = code.compile();
  }

  ofTable(table: Table): Required<Address> {
    const [, x, v, out, own] = this.code.parameters.map(({ get }) => get);
    if (table.input === 'x' || table.input === 'v') this.inputs[table.input] = table;
    if (table === this.root) return { offset: 0, pointer: out };
    if (table.input === 'x' || table.input === 'v') return { offset: 0, pointer: table.input === 'x' ? x : v };
    if (table.input) throw new Unsupported();
    return { offset: 8 * this.reserve(table, table.size), pointer: own };
  }

  ofFixed(node: Expr): Address {
    return { offset: 8 * this.reserve(node, 1), pointer: this.code.parameters[4].get };
  }

  bind(constants: Constants): Native {
    const { compiled, memory } = this;
    const own = this.inJavaScript.map((bind) => bind(constants));
    const [x, v, out] = [
      this.view('x', this.inputs.x?.size),
      this.view('v', this.inputs.v?.size),
      this.view('out', this.root.size),
    ];
    const address = memory.byteOffset;
    const activate = (): number => {
      if (this.owner !== constants) this.load(constants);
      callbacks = own;
      return address;
    };
    const evaluate: Evaluate = (time, position, velocity, result) => {
      x.set(position.length > x.length ? position.subarray(0, x.length) : position);
      if (v.length > 0) v.set(velocity.length > v.length ? velocity.subarray(0, v.length) : velocity);
      compiled(time, x.byteOffset, v.byteOffset, out.byteOffset, activate());
      result.set(out);
    };
    return { compiled, activate, evaluate };
  }

  private reserve(key: Table | Expr | string, size: number): number {
    // Each part begins on a vector's boundary.
    return remember(this.offsets, key, () => (this.length += size + (size % 2)) - size - (size % 2));
  }

  private view(key: Table | string, size = 0): Float64Array {
    const offset = this.offsets.get(key)!;
    return this.memory.subarray(offset, offset + size);
  }

  private load(constants: Constants): void {
    for (const [key, offset] of this.offsets) {
      if (typeof key === 'string' || key.depends) continue;
      if ('op' in key) this.memory[offset] = constants.number(key);
      else this.memory.set(constants.table(key), offset);
    }
    this.owner = constants;
  }

  private pointerTo(table: Table | string, size = 0): Code {
    const { offset, pointer } =
      typeof table === 'string'
        ? { offset: 8 * this.reserve(table, size), pointer: this.code.parameters[4].get }
        : this.ofTable(table);
    return i32.add(pointer, i32.of(offset));
  }

  /** Calls `write` with the pointers at each pair of elements, and at the last of an odd number. */
  private cover(size: number, pointers: readonly Code[], write: (places: Address[]) => Code): void {
    const { code } = this;
    const placesAt = (list: readonly Code[], offset: number): Address[] => list.map((pointer) => ({ pointer, offset }));
    code.traverse(
      size >> 1,
      pointers.map((pointer) => [pointer, 16]),
      (moving) => {
        code.emit(f64x2.store({ pointer: moving[0], offset: 0 }, write(placesAt(moving, 0))));
      },
    );
    const last = placesAt(pointers, 8 * (size - 1));
    if (size % 2 === 1) code.emit(f64x2.storeFirst(last[0], write(last)));
  }

  /** JavaScript works in the program's own memory, so its operands are copied there and its result back. */
  private callBack(
    sources: readonly Table[],
    target: Code,
    size: number,
    bind: (constants: Constants, ...vectors: Float64Array[]) => () => void,
  ): void {
    const { code, inJavaScript } = this;
    const [result, ...names] = tabulate(sources.length + 1, (at) => `call ${inJavaScript.length} ${at}`);
    const copy = (to: Code, from: Code, length: number): void =>
      this.cover(length, [to, from], ([, place]) => f64x2.load(place));
    sources.forEach((source, at) => copy(this.pointerTo(names[at], source.size), this.pointerTo(source), source.size));
    const views = (): Float64Array[] => [
      this.view(result, size),
      ...sources.map((source, at) => this.view(names[at], source.size)),
    ];
    code.emit(code.invoke(CALLBACK, [i32.of(inJavaScript.push((constants) => bind(constants, ...views())) - 1)]));
    copy(target, this.pointerTo(result, size), size);
  }

  private write(task: Task): void {
    const { code } = this;
    if (task.kind === 'nest') return new NestCode(code, task).write(new ExpressionCode(code, this));
    const { table } = task;
    const target = this.pointerTo(table);
    if (task.kind === 'clear') return this.cover(table.size, [target], () => f64x2.zero);
    if (task.kind !== 'shortcut') {
      return this.callBack([table.solve!.matrix, table.solve!.right], target, table.size, (_, out, matrix, right) => {
        const space = new Float64Array(2 * matrix.length + Math.sqrt(matrix.length));
        return () => eliminate(matrix, right, out, space);
      });
    }
    const { by, sets } = task;
    const image = sets ? target : this.pointerTo(`image ${table.size}`, table.size);
    if ('inverseOf' in by) {
      this.callBack([by.source], image, table.size, (constants, out, right) => {
        const solve = sparseSolver(by.inverseOf(constants));
        return () => solve(right, out);
      });
    } else {
      const { axis } = by.task;
      const [analyse, synthesise] = [compileFourier({ kind: 'waves', axis }), compileFourier(by.task)];
      if (!analyse || !synthesise) throw new Unsupported();
      const key = `waves ${by.source.id} ${axis.outer} ${axis.length}`;
      const isKnown = this.offsets.has(key);
      const waves = this.pointerTo(key, wavesLength(axis));
      if (!isKnown) code.emit(code.invoke(importOf(analyse, [i32, i32]), [this.pointerTo(by.source), waves]));
      code.emit(code.invoke(importOf(synthesise, [i32, i32]), [waves, image]));
    }
    if (!sets) this.cover(table.size, [target, image], ([old, more]) => f64x2.add(f64x2.load(old), f64x2.load(more)));
  }
}
