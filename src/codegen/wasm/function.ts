import { remember } from '../../numerics/memo';
import { Recent } from '../recent';
import { type Code, END, f64, f64x2, flatten, flow, i32, type Local, localAt, unsigned } from './binary';
import { MOST_PAGES, threadHeap } from './heap';

export interface Type {
  readonly type: number;
}

/** A function of numbers and addresses in the thread's heap. One without a result gives undefined. */
export type Compiled = (...values: number[]) => number;

/** A function of JavaScript, or of another module, which is then called directly. */
export interface Import {
  /** Equal keys mean equal functions. */
  readonly key: string;
  readonly parameters: readonly Type[];
  readonly result?: Type;
  readonly apply: (...values: number[]) => unknown;
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => list([...text].map((letter) => letter.charCodeAt(0)));

function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

function signature(parameters: readonly Type[], result?: Type): Code {
  return [0x60, list(parameters.map(({ type }) => type)), list(result ? [result.type] : [])];
}

/** By their bytes. V8 optimises a function only after it has run for a while, and this keeps that work. */
const modules = new Recent<string, Compiled>(200);
const serials = new WeakMap<Compiled, number>();
let count = 0;

/** A number that no other compiled function has. */
export function serialOf(compiled: Compiled): number {
  return remember(serials, compiled, () => ++count);
}

export function importOf(compiled: Compiled, parameters: readonly Type[]): Import {
  return { key: `module ${serialOf(compiled)}`, parameters, apply: compiled };
}

/** Collects the statements of one function, and makes a module of it. */
export class FunctionBuilder {
  readonly parameters: readonly Local[];
  private statements: Code[] = [];
  private readonly localTypes: number[] = [];
  private readonly taken: { readonly type: number; readonly local: Local }[] = [];
  private readonly spare = new Map<number, Local[]>();
  private readonly imports: Import[] = [];

  constructor(
    private readonly parameterTypes: readonly Type[],
    private readonly result?: Type,
  ) {
    this.parameters = parameterTypes.map((_, index) => localAt(index));
  }

  emit(...statements: Code[]): void {
    this.statements.push(...statements);
  }

  /** The statements that `write` emits, as a block to place in a loop or a branch. */
  block(write: () => void): Code {
    const outer = this.statements;
    const inner = (this.statements = []);
    write();
    this.statements = outer;
    return inner;
  }

  /** The locals that `write` takes are free again after it. V8's first compiler pays for each at every branch. */
  scope(write: () => void): void {
    const before = this.taken.length;
    write();
    for (const { type, local } of this.taken.splice(before)) remember(this.spare, type, () => []).push(local);
  }

  /** It may hold anything. */
  local({ type }: Type): Local {
    const local = this.spare.get(type)?.pop() ?? localAt(this.parameters.length + this.localTypes.push(type) - 1);
    this.taken.push({ type, local });
    return local;
  }

  /** A local that starts with this value. */
  variable(value: Code, type: Type = f64x2): Local {
    const local = this.local(type);
    this.emit(local.set(value));
    return local;
  }

  /** Computes a value once, here. */
  hold(value: Code, type: Type = f64x2): Code {
    return this.variable(value, type).get;
  }

  /** Writes a loop that runs `times` times. In it, each of the pointers moves on from its start by its stride. */
  traverse(times: number, pointers: readonly (readonly [Code, number])[], write: (pointers: Code[]) => void): void {
    if (times === 0) return;
    this.scope(() => {
      const moving = pointers.map(([start]) => this.variable(start, i32));
      const current = moving.map(({ get }) => get);
      if (times === 1) return write(current);
      const end = this.hold(i32.add(current[0], i32.of(times * pointers[0][1])), i32);
      const body = this.block(() => {
        write(current);
        this.emit(moving.map((pointer, at) => pointer.set(i32.add(pointer.get, i32.of(pointers[at][1])))));
      });
      this.emit(flow.repeat(body, i32.lt(current[0], end)));
    });
  }

  invoke(imported: Import, operands: readonly Code[]): Code {
    let index = this.imports.findIndex(({ key }) => key === imported.key);
    if (index < 0) index = this.imports.push(imported) - 1;
    return [operands, 0x10, unsigned(index)];
  }

  /** A call of a JavaScript function from f64 to f64. */
  call(key: string, apply: Import['apply'], operands: readonly Code[]): Code {
    const parameters = operands.map(() => f64);
    return this.invoke({ key: `${key} ${operands.length}`, parameters, result: f64, apply }, operands);
  }

  /** The thread must have a heap. */
  compile(): Compiled {
    const { imports } = this;
    const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];
    const own = unsigned(imports.length);
    const bytes = Buffer.from(
      flatten([
        [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
        section(1, [
          ...imports.map(({ parameters, result }) => signature(parameters, result)),
          signature(this.parameterTypes, this.result),
        ]),
        section(2, [
          ...imports.map(({ key }, index) => [name('call'), name(key), 0x00, unsigned(index)]),
          [name('host'), name('memory'), 0x02, 0x03, 0, unsigned(MOST_PAGES)],
        ]),
        section(3, [own]),
        section(7, [[name('run'), 0x00, own]]),
        section(10, [sized([list(this.localTypes.map((type) => [1, type])), this.statements, END])]),
      ]),
    );
    return remember(modules, bytes.toString('latin1'), () => {
      const call = Object.fromEntries(imports.map(({ key, apply }) => [key, apply]));
      const host = { memory: threadHeap()!.memory };
      return new WebAssembly.Instance(new WebAssembly.Module(bytes), { call, host }).exports.run as Compiled;
    });
  }
}
