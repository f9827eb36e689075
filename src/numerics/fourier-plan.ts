import { type ArrayMap, type Factors, LARGEST_PRIME, type Pass, plainPasses, rootOfUnity } from './fourier-passes';
import { volumeOf } from './vector';

/** The middle axis of an array of the shape outer by length by inner. */
export interface Axis {
  readonly outer: number;
  readonly length: number;
  readonly inner: number;
}

/** What is to be computed. None of these divides by the number of points. */
export type FourierTask =
  /**
   * Of `count` arrays in a row, over all their axes; the exponent is negative unless it is the inverse. Of a real array's
   * spectrum, the last axis holds only the waves 0 to floor(n/2).
   */
  | {
      readonly kind: 'transform';
      readonly shape: readonly number[];
      readonly count: number;
      readonly real: boolean;
      readonly inverse: boolean;
    }
  /** out[m] = sum over n < size of input[n] exp(-2 pi i m n / period), for m < size. */
  | { readonly kind: 'partial'; readonly size: number; readonly period: number }
  /** The two halves of a spectral derivative of real numbers, for the period 2 pi. All orders share the first. */
  | { readonly kind: 'waves'; readonly axis: Axis }
  | { readonly kind: 'derivative'; readonly axis: Axis; readonly order: number; readonly sign: number };

type Complex = readonly [number, number];

const ONE = (): Complex => [1, 0];

function factorsOf(count: number, factor: (k: number) => Complex): Factors {
  const factors = new Float64Array(4 * count);
  for (let k = 0; k < count; k++) {
    const [re, im] = factor(k);
    factors[4 * k] = factors[4 * k + 1] = re;
    factors[4 * k + 2] = -im;
    factors[4 * k + 3] = im;
  }
  return factors;
}

function scaling({ outer, length, inner }: Axis, to: number, factor: (k: number) => Complex): Pass {
  return { kind: 'scaling', outer, inner, from: length, to, factors: factorsOf(Math.min(length, to), factor) };
}

/** The prime factors, if none is above `largest`. */
function smallFactors(n: number, largest: number): number[] | undefined {
  const primes: number[] = [];
  for (let p = 2; p <= largest; p++) for (; n % p === 0; n /= p) primes.push(p);
  return n === 1 ? primes : undefined;
}

/**
 * Between the spectrum X of 2 m real numbers and the spectrum Z of the m complex numbers that their pairs make. With
 * w = exp(-i pi k / m): 2 X[k] = (1 - i w) Z[k] + (1 + i w) conj Z[m - k]. The way back multiplies X by `weight` first.
 */
function folding(outer: number, m: number, sign: number, weight: (k: number) => Complex = ONE): Pass {
  const [from, to] = sign < 0 ? [m, m + 1] : [m + 1, m];
  const size = sign < 0 ? 1 / 2 : 1;
  const factors = factorsOf(2 * to, (at) => {
    const [k, side] = [at >> 1, at % 2 === 0 ? 1 : -1];
    const [cos, sin] = rootOfUnity(k, 2 * m);
    const [re, im] = [size * (1 - side * sin), size * side * sign * cos];
    const [a, b] = weight(side > 0 ? k : m - k);
    return [re * a - side * im * b, im * a + side * re * b];
  });
  for (let at = 0; at < 2 * to; at++) {
    // Every second factor takes the conjugate. The waves 0 and m of real numbers have no imaginary part.
    const ofImaginary = sign > 0 && at < 2 ? 0 : at % 2 === 0 ? 1 : -1;
    factors[4 * at + 1] *= ofImaginary;
    factors[4 * at + 2] *= ofImaginary;
  }
  return { kind: 'folding', outer, from, to, factors };
}

class Planner {
  /** `twosAtOnce` factors of 2 make the largest even radix. */
  constructor(private readonly twosAtOnce: number) {}

  complex(axis: Axis, sign: number): Pass[] {
    const primes = smallFactors(axis.length, LARGEST_PRIME);
    if (!primes) return this.bluestein(axis, axis.length, sign);
    const radices = primes.filter((prime) => prime > 2);
    let twos = primes.length - radices.length;
    for (let passes = Math.ceil(twos / this.twosAtOnce); passes > 0; passes--) {
      const taken = Math.floor(twos / passes);
      radices.push(2 ** taken);
      twos -= taken;
    }
    let [length, stride] = [axis.length, axis.inner];
    // The last pass has no twiddles, so the largest radix saves most there.
    return radices
      .sort((a, b) => a - b)
      .map((radix) => {
        const groups = length / radix;
        const twiddles = factorsOf(groups > 1 ? groups * (radix - 1) : 0, (at) =>
          rootOfUnity(sign * Math.floor(at / (radix - 1)) * (1 + (at % (radix - 1))), length),
        );
        const pass: Pass = { kind: 'butterflies', outer: axis.outer, radix, groups, stride, sign, twiddles };
        [length, stride] = [groups, stride * radix];
        return pass;
      });
  }

  /** m n = (m^2 + n^2 - (m - n)^2) / 2 turns the transform into a convolution with a chirp (Bluestein 1970). */
  private bluestein(axis: Axis, period: number, sign: number): Pass[] {
    const { length } = axis;
    let padded = 8 * Math.ceil((2 * length - 1) / 8);
    while (!smallFactors(padded, 5)) padded += 8;
    const chirp = (n: number): Complex => rootOfUnity(sign * ((n * n) % (2 * period)), 2 * period);
    const filter = new Float64Array(2 * padded);
    for (let n = 0; n < length; n++) {
      const [re, im] = chirp(n);
      for (const at of [2 * n, 2 * ((padded - n) % padded)]) [filter[at], filter[at + 1]] = [re / padded, -im / padded];
    }
    plainFourier({ kind: 'partial', size: padded, period: padded })(filter, filter);
    const long = { ...axis, length: padded };
    return [
      scaling(axis, padded, chirp),
      ...this.complex(long, -1),
      scaling(long, padded, (k) => [filter[2 * k], filter[2 * k + 1]]),
      ...this.complex(long, 1),
      scaling(long, length, chirp),
    ];
  }

  partial(size: number, period: number): Pass[] {
    const axis = { outer: 1, length: size, inner: 1 };
    if (period === size) return this.complex(axis, -1);
    if (period < size || period > 4 * size || !smallFactors(period, LARGEST_PRIME)) {
      return this.bluestein(axis, period, -1);
    }
    const whole = { ...axis, length: period };
    return [scaling(axis, period, ONE), ...this.complex(whole, -1), scaling(whole, size, ONE)];
  }

  private fromReal(outer: number, length: number): Pass[] {
    const axis = { outer, length, inner: 1 };
    if (length % 2 === 0) return [...this.complex({ ...axis, length: length / 2 }, -1), folding(outer, length / 2, -1)];
    const waves = (length + 1) / 2;
    return [{ kind: 'to-complex', count: outer * length }, ...this.complex(axis, -1), scaling(axis, waves, ONE)];
  }

  private toReal(outer: number, length: number, weight: (k: number) => Complex = ONE): Pass[] {
    const axis = { outer, length, inner: 1 };
    if (length % 2 === 0) {
      return [folding(outer, length / 2, 1, weight), ...this.complex({ ...axis, length: length / 2 }, 1)];
    }
    // A wave and its conjugate add up to twice the real part.
    const doubled = (k: number): Complex => (k === 0 ? weight(0) : [2 * weight(k)[0], 2 * weight(k)[1]]);
    return [
      scaling({ ...axis, length: (length + 1) / 2 }, length, doubled),
      ...this.complex(axis, 1),
      { kind: 'to-real', count: outer * length },
    ];
  }

  transform(shape: readonly number[], count: number, real: boolean, sign: number): Pass[] {
    const last = shape[shape.length - 1];
    const lengths = real ? shape.with(-1, (last >> 1) + 1) : shape;
    const outerOf = (axis: number): number => count * volumeOf(shape.slice(0, axis));
    const passes = (real ? shape.slice(0, -1) : shape).flatMap((length, axis) =>
      this.complex({ outer: outerOf(axis), length, inner: volumeOf(lengths.slice(axis + 1)) }, sign),
    );
    if (!real) return passes;
    return sign < 0 ? [...this.fromReal(outerOf(-1), last), ...passes] : [...passes, ...this.toReal(outerOf(-1), last)];
  }

  /** A derivative is real, so two neighbouring lines can go through it as the parts of a complex one. */
  waves(axis: Axis): Pass[] {
    const { outer, length, inner } = axis;
    if (inner === 1) return this.fromReal(outer, length);
    if (inner % 2 === 0) return this.complex({ ...axis, inner: inner / 2 }, -1);
    return [{ kind: 'to-complex', count: outer * length * inner }, ...this.complex(axis, -1)];
  }

  derivative(axis: Axis, order: number, sign: number): Pass[] {
    const { outer, length, inner } = axis;
    const symbol = (k: number): Complex => {
      // The wave that only alternates has the derivative 0, which keeps the matrix real and skew.
      const size = 2 * k === length ? 0 : (sign * (2 * k < length ? k : k - length)) ** order / length;
      const [re, im] = rootOfUnity(order, 4);
      return [size * re, size * im];
    };
    if (inner === 1) return this.toReal(outer, length, symbol);
    const lines = inner % 2 === 0 ? { ...axis, inner: inner / 2 } : axis;
    const passes = [scaling(lines, length, symbol), ...this.complex(lines, 1)];
    return lines === axis ? [...passes, { kind: 'to-real', count: outer * length * inner }] : passes;
  }
}

/** At least one pass. No even radix is above 2^twosAtOnce. */
export function passesOf(task: FourierTask, twosAtOnce: number): Pass[] {
  const planner = new Planner(twosAtOnce);
  const orCopy = (passes: Pass[], count: number): Pass[] =>
    passes.length > 0 ? passes : [scaling({ outer: 1, length: 1, inner: count }, 1, ONE)];
  switch (task.kind) {
    case 'transform':
      return orCopy(planner.transform(task.shape, task.count, task.real, task.inverse ? 1 : -1), task.count);
    case 'partial':
      return orCopy(planner.partial(task.size, task.period), 1);
    case 'waves':
      return orCopy(planner.waves(task.axis), (task.axis.outer * task.axis.inner) / 2);
    case 'derivative':
      return planner.derivative(task.axis, task.order, task.sign);
  }
}

/** How many numbers lie between the two halves of a derivative. */
export function wavesLength({ outer, length, inner }: Axis): number {
  return outer * (inner === 1 ? 2 * ((length >> 1) + 1) : length * inner * (1 + (inner % 2)));
}

/** The task in JavaScript. */
export function plainFourier(task: FourierTask): ArrayMap {
  return plainPasses(passesOf(task, 2));
}
