// Just enough of WebAssembly's instructions for a function over f64, f64x2 and i32.

/** Bytes, nested as they were put together. */
export type Code = number | readonly Code[];

export function unsigned(value: number): Code {
  return value < 128 ? value : [(value & 127) | 128, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -64 && value < 64 ? value & 127 : [(value & 127) | 128, signed(value >> 7)];
}

export function flatten(code: Code, bytes: number[] = []): number[] {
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
const simd = (opcode: number): Code => [0xfd, ...flatten(unsigned(opcode))];

/**
 * A place in memory: a fixed number of bytes beyond a pointer. The default pointer is the function's first parameter.
 * With a constant in its place, V8 works out every address ahead of the loop and then spills them all.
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

const scratch = new Float64Array(1);
const scratchBytes = new Uint8Array(scratch.buffer);

function bytesOf(value: number): Code {
  scratch[0] = value;
  return Array.from(scratchBytes);
}

export const i32 = {
  type: 0x7f,
  of: (value: number): Code => [0x41, signed(value)],
  load: ({ offset, pointer }: Address): Code => [pointer ?? localAt(0).get, 0x28, 2, unsigned(offset)],
  /** Of an f64, towards zero. It never traps. */
  truncate: unary([0xfc, 2]),
  add: binary(0x6a),
  sub: binary(0x6b),
  mul: binary(0x6c),
  remainder: binary(0x70),
  lt: binary(0x48),
  /** As unsigned numbers, so that a negative one is below nothing. */
  below: binary(0x49),
  le: binary(0x4c),
  select: (condition: Code, a: Code, b: Code): Code => [a, b, condition, 0x1b],
  and: binary(0x71),
  or: binary(0x72),
  not: unary(0x45),
};

export const f64 = {
  type: 0x7c,
  of: (value: number): Code => [0x44, bytesOf(value)],
  ofInteger: unary(0xb7),
  load: load(0x2b),
  store: store(0x39),
  eq: binary(0x61),
  ne: binary(0x62),
  lt: binary(0x63),
  gt: binary(0x64),
  le: binary(0x65),
  ge: binary(0x66),
  add: binary(0xa0),
  sub: binary(0xa1),
  mul: binary(0xa2),
  div: binary(0xa3),
  sqrt: unary(0x9f),
  select: (condition: Code, a: Code, b: Code): Code => [a, b, condition, 0x1b],
};

const laneBytes = (lane: number): Code => [0, 1, 2, 3, 4, 5, 6, 7].map((byte) => 8 * lane + byte);

export const f64x2 = {
  type: 0x7b,
  zero: [simd(0x0c), new Array<number>(16).fill(0)] as Code,
  constant: (first: number, second = first): Code => [simd(0x0c), bytesOf(first), bytesOf(second)],
  load: load(simd(0x00)),
  /** A number from each of two places. */
  gather: (first: Address, second: Address): Code => store(simd(0x57), 1)(second, load(simd(0x5d))(first)),
  /** One number from memory in both lanes. */
  loadBoth: load(simd(0x0a)),
  store: store(simd(0x0b)),
  storeFirst: store(simd(0x5b), 0),
  storeSecond: store(simd(0x5b), 1),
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
  or: binary(simd(0x50)),
  xor: binary(simd(0x51)),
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

/** The same vectors, as two whole numbers of 64 bits. */
export const i64x2 = {
  add: binary(simd(0xce)),
  sub: binary(simd(0xd1)),
  shiftLeft: (a: Code, bits: number): Code => [a, i32.of(bits), simd(0xcb)],
  shiftRight: (a: Code, bits: number): Code => [a, i32.of(bits), simd(0xcd)],
};

const NO_RESULT = 0x40;
export const END = 0x0b;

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

export function localAt(index: number): Local {
  return { get: [0x20, unsigned(index)], set: (value) => [value, 0x21, unsigned(index)] };
}

/** The sum as a balanced tree, which a processor can work through in parallel. */
export function sumOf(terms: readonly Code[]): Code {
  if (terms.length <= 1) return terms[0] ?? f64x2.zero;
  const half = terms.length >> 1;
  return f64x2.add(sumOf(terms.slice(0, half)), sumOf(terms.slice(half)));
}
