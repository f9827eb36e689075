import { factorial } from './phi';

/** The real and the imaginary part. */
export type Complex = readonly [number, number];

const ONE: Complex = [1, 0];

export function add([a, b]: Complex, [c, d]: Complex): Complex {
  return [a + c, b + d];
}

export function multiply([a, b]: Complex, [c, d]: Complex): Complex {
  return [a * c - b * d, a * d + b * c];
}

export function scale(factor: number, [a, b]: Complex): Complex {
  return [factor * a, factor * b];
}

export function divide(z: Complex, [c, d]: Complex): Complex {
  return scale(1 / (c * c + d * d), multiply(z, [c, -d]));
}

export function polar(radius: number, angle: number): Complex {
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
}

const exp = ([a, b]: Complex): Complex => polar(Math.exp(a), b);
const log = ([a, b]: Complex): Complex => [Math.log(Math.hypot(a, b)), Math.atan2(b, a)];
const sin = ([a, b]: Complex): Complex => [Math.sin(a) * Math.cosh(b), Math.cos(a) * Math.sinh(b)];
const cos = ([a, b]: Complex): Complex => [Math.cos(a) * Math.cosh(b), -Math.sin(a) * Math.sinh(b)];
const tan = (z: Complex): Complex => divide(sin(z), cos(z));
const timesI = ([a, b]: Complex): Complex => [-b, a];
const overI = ([a, b]: Complex): Complex => [b, -a];

function pow(z: Complex, w: Complex): Complex {
  if (w[1] !== 0) return exp(multiply(w, log(z)));
  return polar(Math.hypot(...z) ** w[0], w[0] * Math.atan2(z[1], z[0]));
}

const sqrt = (z: Complex): Complex => pow(z, [0.5, 0]);
const asinh = (z: Complex): Complex => log(add(z, sqrt(add(ONE, multiply(z, z)))));
const asin = (z: Complex): Complex => overI(asinh(timesI(z)));

function phi([k]: Complex, V: Complex): Complex {
  if (Math.hypot(...V) > Math.max(1, k * k)) {
    const x = sqrt(V);
    if (k < 2) return k === 0 ? cos(x) : divide(sin(x), x);
    return divide(add([1 / factorial(k - 2), 0], scale(-1, phi([k - 2, 0], V))), V);
  }
  let nested = ONE;
  for (let j = 16 + k; j >= 1; j--) {
    nested = add(ONE, scale(-1 / ((2 * j + k) * (2 * j + k - 1)), multiply(V, nested)));
  }
  return scale(1 / factorial(k), nested);
}

/** The operations of the language that are analytic, on their principal branches. */
export const ANALYTIC: Readonly<Record<string, (a: Complex, b: Complex) => Complex>> = {
  add,
  mul: multiply,
  pow,
  cbrt: (z) => pow(z, [1 / 3, 0]),
  exp,
  log,
  log10: (z) => scale(Math.LOG10E, log(z)),
  sin,
  cos,
  tan,
  sinh: (z) => overI(sin(timesI(z))),
  cosh: (z) => cos(timesI(z)),
  tanh: (z) => overI(tan(timesI(z))),
  asin,
  acos: (z) => add([Math.PI / 2, 0], scale(-1, asin(z))),
  asinh,
  atan: (z) => scale(1 / 2, overI(log(divide(add(ONE, timesI(z)), add(ONE, overI(z)))))),
  phi,
};
