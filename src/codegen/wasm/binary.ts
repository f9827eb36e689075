// Just enough of the WebAssembly binary format for one function over f64, f64x2 and i32.

/** Bytes, nested as they were put together. */
export type Code = number | readonly Code[];

function unsigned(value: number): Code {
  return value < 128 ? value : [(value & 127) | 128, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -64 && value < 64 ? value & 127 : [(value & 127) | 128, signed(value >> 7)];
}

function flatten(code: Code, bytes: number[] = []): number[] {
  if (typeof code === 'number') bytes.push(code);
  else for (let at = 0; at < code.length; at++) flatten(code[at], bytes);
  return bytes;
}

type Unary = (a: Code) => Code;
type Binary = (a: Code, b: Code) => Code;

const unary =
  (opcode: Code): Unary =>
  (a) => [a, opcode];
const binary =
  (opcode: Code): Binary =>
  (a, b) => [a, b, opcode];
const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];

/**
 * A place in memory: a fixed number of bytes beyond a pointer. The default pointer is the first local, which is always
 * 0. With a constant in its place, V8 works out every address ahead of the loop and then spills them all.
 */
export interface Address {
  readonly offset: number;
  readonly pointer?: Code;
}

const load =
  (opcode: Code) =>
  ({ offset, pointer }: Address): Code => [pointer ?? localAt(0).get, opcode, 3, unsigned(offset)];
const store =
  (opcode: Code, ...immediates: Code[]) =>
  ({ offset, pointer }: Address, value: Code): Code => [
    pointer ?? localAt(0).get,
    value,
    opcode,
    3,
    unsigned(offset),
    immediates,
  ];

export const i32 = {
  type: 0x7f,
  of: (value: number): Code => [0x41, signed(value)],
  add: binary(0x6a),
  lt: binary(0x48),
  and: binary(0x71),
  or: binary(0x72),
  not: unary(0x45),
};

export const f64 = {
  type: 0x7c,
  of: (value: number): Code => [0x44, ...new Uint8Array(Float64Array.of(value).buffer)],
  load: load(0x2b),
  store: store(0x39),
  eq: binary(0x61),
  lt: binary(0x63),
  gt: binary(0x64),
  le: binary(0x65),
  ge: binary(0x66),
  add: binary(0xa0),
  sub: binary(0xa1),
  mul: binary(0xa2),
};

const laneBytes = (lane: number): Code => [0, 1, 2, 3, 4, 5, 6, 7].map((byte) => 8 * lane + byte);

export const f64x2 = {
  type: 0x7b,
  zero: [simd(0x0c), new Array<number>(16).fill(0)] as Code,
  load: load(simd(0x00)),
  /** One number from memory in both lanes. */
  loadBoth: load(simd(0x0a)),
  store: store(simd(0x0b)),
  storeFirst: store(simd(0x5b), 0),
  both: unary(simd(0x14)),
  of: (first: Code, second: Code): Code => [first, simd(0x14), second, simd(0x22), 1],
  lane: (a: Code, lane: number): Code => [a, simd(0x21), lane],
  /** Lanes 0 and 1 are those of `a`, 2 and 3 those of `b`. */
  pick: (a: Code, b: Code, first: number, second: number): Code => [
    a,
    b,
    simd(0x0d),
    laneBytes(first),
    laneBytes(second),
  ],
  /** These give masks. */
  eq: binary(simd(0x47)),
  ne: binary(simd(0x48)),
  lt: binary(simd(0x49)),
  le: binary(simd(0x4b)),
  and: binary(simd(0x4e)),
  select: (mask: Code, a: Code, b: Code): Code => [a, b, mask, simd(0x52)],
  anyTrue: unary(simd(0x53)),
  ceil: unary(simd(0x74)),
  floor: unary(simd(0x75)),
  abs: unary(simd(0xec)),
  neg: unary(simd(0xed)),
  sqrt: unary(simd(0xef)),
  add: binary(simd(0xf0)),
  sub: binary(simd(0xf1)),
  mul: binary(simd(0xf2)),
  div: binary(simd(0xf3)),
  min: binary(simd(0xf4)),
  max: binary(simd(0xf5)),
  /** One machine instruction each, unlike min and max. They give `a` if `b` is NaN. */
  lesser: binary(simd(0xf6)),
  greater: binary(simd(0xf7)),
};

const NO_RESULT = 0x40;
const END = 0x0b;

export const flow = {
  when: (condition: Code, ...body: Code[]): Code => [condition, 0x04, NO_RESULT, body, END],
  /** Runs the body, and again while the condition holds after it. */
  repeat: (body: Code, condition: Code): Code => [0x03, NO_RESULT, body, condition, 0x0d, 0, END],
  leave: (result: Code): Code => [result, 0x0f],
};

export interface Local {
  readonly get: Code;
  set(value: Code): Code;
}

function localAt(index: number): Local {
  return { get: [0x20, unsigned(index)], set: (value) => [value, 0x21, unsigned(index)] };
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => list([...text].map((letter) => letter.charCodeAt(0)));

function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

type Import = (...values: number[]) => number;

/** Builds a module that exports `run`, from i32 parameters to an i32. The first must be 0; see `Address`. */
export class ModuleBuilder {
  readonly parameters: readonly Local[];
  private readonly localTypes: number[] = [];
  private readonly imports: { readonly key: string; readonly arity: number; readonly apply: Import }[] = [];

  constructor(parameterCount: number) {
    this.parameters = Array.from({ length: parameterCount }, (_, index) => localAt(index));
  }

  local({ type }: { type: number }): Local {
    return localAt(this.parameters.length + this.localTypes.push(type) - 1);
  }

  /** A call of a JavaScript function from f64 to f64. Calls with one key share an import. */
  call(key: string, apply: Import, operands: readonly Code[]): Code {
    let index = this.imports.findIndex((known) => known.key === key && known.arity === operands.length);
    if (index < 0) index = this.imports.push({ key, arity: operands.length, apply }) - 1;
    return [operands, 0x10, unsigned(index)];
  }

  /** Compiles the module, and gives a way to make its function for a memory. */
  compile(body: Code): (memory: WebAssembly.Memory) => (...parameters: number[]) => number {
    const { imports } = this;
    const signature = (count: number, type: number): Code => [0x60, list(new Array<number>(count).fill(type)), 1, type];
    const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];
    const own = unsigned(imports.length);
    const bytes = flatten([
      [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, [
        ...imports.map(({ arity }) => signature(arity, f64.type)),
        signature(this.parameters.length, i32.type),
      ]),
      section(2, [
        ...imports.map((_, index) => [name('call'), name(String(index)), 0x00, unsigned(index)]),
        [name('host'), name('memory'), 0x02, 0, 0],
      ]),
      section(3, [own]),
      section(7, [[name('run'), 0x00, own]]),
      section(10, [sized([list(this.localTypes.map((type) => [1, type])), body, END])]),
    ]);
    const module = new WebAssembly.Module(Uint8Array.from(bytes));
    const call = Object.fromEntries(imports.map(({ apply }, index) => [index, apply]));
    return (memory) => new WebAssembly.Instance(module, { call, host: { memory } }).exports.run as Import;
  }
}

export function memoryFor(bytes: number): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: Math.ceil(bytes / 65536) });
}

/** The sum as a balanced tree, which a processor can work through in parallel. */
export function sumOf(terms: readonly Code[]): Code {
  if (terms.length <= 1) return terms[0] ?? f64x2.zero;
  const half = terms.length >> 1;
  return f64x2.add(sumOf(terms.slice(0, half)), sumOf(terms.slice(half)));
}
