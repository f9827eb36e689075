import { phi } from '../numerics/phi';
import { besselJ, eccentricAnomaly, erf, jacobi } from '../numerics/special';
import { entryOf, intervalAt } from './lookup';

function modulo(a: number, b: number): number {
  const remainder = a % b;
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder + 0;
}

/** The meaning of every operation on numbers. */
export const OPERATIONS = {
  add: (a: number, b: number): number => a + b,
  sub: (a: number, b: number): number => a - b,
  mul: (a: number, b: number): number => a * b,
  div: (a: number, b: number): number => a / b,
  neg: (a: number): number => -a,
  lt: (a: number, b: number): number => Number(a < b),
  le: (a: number, b: number): number => Number(a <= b),
  eq: (a: number, b: number): number => Number(a === b),
  ne: (a: number, b: number): number => Number(a !== b),
  select: (condition: number, a: number, b: number): number => (condition !== 0 ? a : b),
  /** Its operand, which derivatives treat as a constant. */
  hold: (a: number): number => a,
  /** An impulse where its operand is 0. It adds nothing between such instants; at them the solver applies it. */
  dirac: (_: number): number => 0,
  /** A real and an imaginary part. The two are taken apart before any code is made. */
  complex: (_re: number, _im: number): number => NaN,
  interval: intervalAt,
  entry: entryOf,
  erf,
  mod: modulo,
  round: (a: number): number => Math.sign(a) * Math.round(Math.abs(a)),
  pow: Math.pow,
  sqrt: Math.sqrt,
  cbrt: Math.cbrt,
  abs: Math.abs,
  sign: Math.sign,
  min: Math.min,
  max: Math.max,
  floor: Math.floor,
  ceil: Math.ceil,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  besselj: besselJ,
  sn: (u: number, m: number): number => jacobi(u, m).sn,
  cn: (u: number, m: number): number => jacobi(u, m).cn,
  dn: (u: number, m: number): number => jacobi(u, m).dn,
  kepler: eccentricAnomaly,
  phi: (k: number, v: number): number => (Number.isInteger(k) && k >= 0 && k <= 170 ? phi(k, v) : NaN),
};

export type Operation = keyof typeof OPERATIONS;

export function meaningOf(operation: Operation): (...values: number[]) => number {
  return OPERATIONS[operation];
}

export function isOperation(name: string): name is Operation {
  return Object.hasOwn(OPERATIONS, name);
}

export const COMPARISONS: ReadonlySet<string> = new Set(['lt', 'le', 'eq', 'ne']);
export const ODD: ReadonlySet<string> = new Set(['sin', 'tan', 'sinh', 'tanh', 'sign']);
export const EVEN: ReadonlySet<string> = new Set(['cos', 'cosh', 'abs']);

const CHEAP = new Set([
  'add',
  'sub',
  'mul',
  'neg',
  'select',
  'hold',
  'dirac',
  'entry',
  'abs',
  'min',
  'max',
  ...COMPARISONS,
]);
const MODERATE = new Set(['div', 'mod', 'sqrt', 'floor', 'ceil', 'round', 'sign']);
const ITERATIVE = new Set(['besselj', 'sn', 'cn', 'dn', 'kepler', 'phi']);

/** Roughly how many additions an operation is worth. */
export function costOf(operation: Operation): number {
  return CHEAP.has(operation) ? 1 : MODERATE.has(operation) ? 4 : ITERATIVE.has(operation) ? 500 : 20;
}
