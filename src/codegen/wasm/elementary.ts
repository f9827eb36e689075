import { once } from '../../numerics/memo';
import { factorial } from '../../numerics/phi';
import { tabulate } from '../../numerics/vector';
import { Arena } from '../arena';
import { type Code, f64x2, flow, i32, i64x2 } from './binary';
import type { FunctionBuilder } from './function';

// sin, cos and exp on both lanes: Cody and Waite's reduction, and a Taylor polynomial. They are right to 2 ulp.

/** Adding this rounds to a whole number, which then stands in the lowest bits. */
const ROUNDER = 3 * 2 ** 51;

/** The first parts have 33 bits, so their products with a whole number below 2^20 are exact. */
const PI_PARTS = [3.1415926534682512, 1.2154201012607932e-10, 4.044532497591901e-21];
const LN2_PARTS = [0.6931471803691238, 1.9082149292705877e-10];
const LARGEST = { sin: 2 ** 20, cos: 2 ** 20, exp: 700 };

/** On |r| <= pi/2 and |r| <= ln(2)/2 the first terms left out are below 1e-17. */
const SINE = tabulate(10, (k) => (-1) ** (k + 1) / factorial(2 * k + 3));
const EXPONENTIAL = tabulate(12, (k) => 1 / factorial(k + 2));

const { add, sub, mul } = f64x2;

const NUMBERS = [
  ROUNDER,
  1 / Math.PI,
  Math.LOG2E,
  1 / 2,
  1,
  ...PI_PARTS,
  ...LN2_PARTS,
  ...SINE,
  ...EXPONENTIAL,
  ...Object.values(LARGEST),
];
const table = once(() => {
  const vector = new Arena().addressable(NUMBERS.length);
  vector?.set(NUMBERS);
  return vector;
});

/** From memory, since a constant vector takes four instructions to make. */
function constant(value: number): Code {
  const place = table();
  return place
    ? f64x2.loadBoth({ pointer: i32.of(0), offset: place.byteOffset + 8 * NUMBERS.indexOf(value) })
    : f64x2.constant(value);
}

/** Estrin's scheme, whose chain of operations is short. */
function polynomial(code: FunctionBuilder, terms: readonly Code[], x: Code): Code {
  if (terms.length === 1) return terms[0];
  const pairs = tabulate(Math.ceil(terms.length / 2), (j) =>
    2 * j + 1 < terms.length ? add(terms[2 * j], mul(terms[2 * j + 1], x)) : terms[2 * j],
  );
  return polynomial(code, pairs, pairs.length > 1 ? code.hold(mul(x, x)) : x);
}

function reduced(code: FunctionBuilder, x: Code, multiple: Code, parts: readonly number[]): Code {
  return code.hold(parts.reduce((rest, part) => sub(rest, mul(multiple, constant(part))), x));
}

/** cos x is the sine of x less an odd multiple of pi/2, so both keep their digits near their zeros. */
function sine(code: FunctionBuilder, x: Code, isCosine: boolean): Code {
  const turns = mul(x, constant(1 / Math.PI));
  const rounded = code.hold(add(isCosine ? add(turns, constant(1 / 2)) : turns, constant(ROUNDER)));
  const whole = sub(rounded, constant(ROUNDER));
  const r = reduced(code, x, code.hold(isCosine ? sub(whole, constant(1 / 2)) : whole), PI_PARTS);
  const square = code.hold(mul(r, r));
  const rest = polynomial(
    code,
    SINE.map((term) => constant(term)),
    square,
  );
  return f64x2.xor(add(r, mul(mul(r, square), rest)), i64x2.shiftLeft(rounded, 63));
}

function exponential(code: FunctionBuilder, x: Code): Code {
  const rounded = code.hold(add(mul(x, constant(Math.LOG2E)), constant(ROUNDER)));
  const r = reduced(code, x, code.hold(sub(rounded, constant(ROUNDER))), LN2_PARTS);
  const rest = polynomial(
    code,
    EXPONENTIAL.map((term) => constant(term)),
    r,
  );
  return i64x2.add(add(constant(1), add(r, mul(mul(r, r), rest))), i64x2.shiftLeft(rounded, 52));
}

/** A function of held vectors. With one lane, the second is a copy of the first. */
export function applied(
  code: FunctionBuilder,
  { name, apply }: { readonly name: string; readonly apply: (...values: number[]) => number },
  operands: readonly Code[],
  lanes: number,
): Code {
  const inLane = (lane: number): Code =>
    code.call(
      name,
      apply,
      operands.map((operand) => f64x2.lane(operand, lane)),
    );
  const plain = lanes === 2 ? f64x2.of(inLane(0), inLane(1)) : f64x2.both(inLane(0));
  if (name !== 'sin' && name !== 'cos' && name !== 'exp') return plain;
  const [x] = operands;
  const result = code.local(f64x2);
  code.scope(() => code.emit(result.set(name === 'exp' ? exponential(code, x) : sine(code, x, name === 'cos'))));
  const isBeyond = code.hold(f64x2.lt(constant(LARGEST[name]), f64x2.abs(x)));
  code.emit(flow.when(f64x2.anyTrue(isBeyond), result.set(f64x2.select(isBeyond, plain, result.get))));
  return result.get;
}
