// A Fourier transform as a list of passes, each from one array to another, and the plain code that makes them.
// Complex numbers are pairs of real and imaginary part, in arrays of the shape outer by length by inner.

import { tabulate } from './vector';

/** A butterfly of the prime p costs about p operations a point, and Bluestein's two padded transforms about 70. */
export const LARGEST_PRIME = 31;

/** Real 2 by 2 matrices, four numbers each: they take (x, y) to (f0 x + f2 y, f1 y + f3 x). */
export type Factors = Float64Array;

/**
 * A step of Stockham's algorithm, which needs no reordering (Van Loan 1992, section 1.7). For p < groups, q < stride:
 * out[q + stride (radix p + k)] = twiddle(p, k) sum_j in[q + stride (p + groups j)] exp(sign 2 pi i j k / radix).
 */
export interface Butterflies {
  readonly kind: 'butterflies';
  readonly outer: number;
  readonly radix: number;
  readonly groups: number;
  readonly stride: number;
  readonly sign: number;
  /** For each p, those of k = 1 and on. With one group they are all 1, and left out. */
  readonly twiddles: Factors;
}

/** out[k] = factors[k] in[k], along an axis that is cut off, or padded with zeros, to the length `to`. */
export interface Scaling {
  readonly kind: 'scaling';
  readonly outer: number;
  readonly inner: number;
  readonly from: number;
  readonly to: number;
  readonly factors: Factors;
}

/** out[k] = factors[2 k] in[k] + factors[2 k + 1] in[m - k]. The lengths are m and m + 1, and indices wrap. */
export interface Folding {
  readonly kind: 'folding';
  readonly outer: number;
  readonly from: number;
  readonly to: number;
  readonly factors: Factors;
}

/** From real numbers to complex ones, or back to their real parts. */
export interface Conversion {
  readonly kind: 'to-complex' | 'to-real';
  readonly count: number;
}

export type Pass = Butterflies | Scaling | Folding | Conversion;

/** Fills `out` from `input`. They may be one array. */
export type ArrayMap = (input: Float64Array, out: Float64Array) => void;

/** exp(2 pi i k / n). The angle is reduced as a whole number, so that both parts are right to rounding. */
export function rootOfUnity(k: number, n: number): [number, number] {
  const quarters = Math.round((4 * k) / n);
  const angle = (Math.PI * (4 * k - quarters * n)) / (2 * n);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  if (quarters & 1) return quarters & 2 ? [sin, -cos] : [-sin, cos];
  return quarters & 2 ? [-cos, -sin] : [cos, sin];
}

/** How many numbers a pass writes. */
export function lengthAfter(pass: Pass): number {
  if (pass.kind === 'butterflies') return 2 * pass.outer * pass.radix * pass.groups * pass.stride;
  if (pass.kind === 'scaling') return 2 * pass.outer * pass.to * pass.inner;
  if (pass.kind === 'folding') return 2 * pass.outer * pass.to;
  return pass.kind === 'to-complex' ? 2 * pass.count : pass.count;
}

/** The length of each of the two arrays that the passes go back and forth between. */
export function spareLength(passes: readonly Pass[]): number {
  return Math.max(0, ...passes.slice(0, -1).map(lengthAfter));
}

function put(y: Float64Array, to: number, re: number, im: number, factors: Factors, at: number): void {
  y[to] = factors[at] * re + factors[at + 2] * im;
  y[to + 1] = factors[at + 1] * im + factors[at + 3] * re;
}

/** The twiddles of a last pass of any radix. */
const ONES: Factors = new Float64Array(4 * LARGEST_PRIME).map((_, at) => Number(at % 4 < 2));

function fourfold({ outer, groups, stride, sign, twiddles }: Butterflies, x: Float64Array, y: Float64Array): void {
  const next = 2 * stride;
  const apart = next * groups;
  const factors = groups > 1 ? twiddles : ONES;
  for (let start = 0; start < 4 * outer * apart; start += 4 * apart) {
    for (let p = 0; p < groups; p++) {
      for (let q = start; q < start + next; q += 2) {
        const a = q + p * next;
        const b = a + apart;
        const c = b + apart;
        const d = c + apart;
        const evenRe = x[a] + x[c];
        const evenIm = x[a + 1] + x[c + 1];
        const oddRe = x[b] + x[d];
        const oddIm = x[b + 1] + x[d + 1];
        const gapRe = x[a] - x[c];
        const gapIm = x[a + 1] - x[c + 1];
        const turnedRe = sign * (x[d + 1] - x[b + 1]);
        const turnedIm = sign * (x[b] - x[d]);
        const to = q + 4 * p * next;
        y[to] = evenRe + oddRe;
        y[to + 1] = evenIm + oddIm;
        put(y, to + next, gapRe + turnedRe, gapIm + turnedIm, factors, 12 * p);
        put(y, to + 2 * next, evenRe - oddRe, evenIm - oddIm, factors, 12 * p + 4);
        put(y, to + 3 * next, gapRe - turnedRe, gapIm - turnedIm, factors, 12 * p + 8);
      }
    }
  }
}

const held = new Float64Array(2 * LARGEST_PRIME);

/** By the defining sum. `roots` holds the powers of the radix's root of unity. */
function anyRadix(pass: Butterflies, roots: Float64Array, x: Float64Array, y: Float64Array): void {
  const { outer, radix, groups, stride, twiddles } = pass;
  const next = 2 * stride;
  const apart = next * groups;
  const factors = groups > 1 ? twiddles : ONES;
  for (let start = 0; start < radix * outer * apart; start += radix * apart) {
    for (let p = 0; p < groups; p++) {
      for (let q = start; q < start + next; q += 2) {
        for (let j = 0, from = q + p * next; j < 2 * radix; j += 2, from += apart) {
          held[j] = x[from];
          held[j + 1] = x[from + 1];
        }
        for (let k = 0, to = q + radix * p * next; k < radix; k++, to += next) {
          let re = held[0];
          let im = held[1];
          for (let j = 2, root = 0; j < 2 * radix; j += 2) {
            root += root + 2 * k < 2 * radix ? 2 * k : 2 * (k - radix);
            re += roots[root] * held[j] - roots[root + 1] * held[j + 1];
            im += roots[root] * held[j + 1] + roots[root + 1] * held[j];
          }
          put(y, to, re, im, k === 0 ? ONES : factors, k === 0 ? 0 : 4 * ((radix - 1) * p + k - 1));
        }
      }
    }
  }
}

function scale({ outer, inner, from, to, factors }: Scaling, x: Float64Array, y: Float64Array): void {
  const kept = Math.min(from, to);
  for (let line = 0; line < outer; line++) {
    let [source, target] = [2 * line * from * inner, 2 * line * to * inner];
    for (let k = 0; k < kept; k++) {
      for (let q = 0; q < inner; q++, source += 2, target += 2)
        put(y, target, x[source], x[source + 1], factors, 4 * k);
    }
    if (to > from) y.fill(0, target, 2 * (line + 1) * to * inner);
  }
}

function fold({ outer, from, to, factors: f }: Folding, x: Float64Array, y: Float64Array): void {
  const m = Math.min(from, to);
  for (let line = 0; line < outer; line++) {
    for (let k = 0; k < to; k++) {
      const a = 2 * (line * from + (k === from ? 0 : k));
      const b = 2 * (line * from + (m - k === from ? 0 : m - k));
      const at = 8 * k;
      y[2 * (line * to + k)] = f[at] * x[a] + f[at + 2] * x[a + 1] + (f[at + 4] * x[b] + f[at + 6] * x[b + 1]);
      y[2 * (line * to + k) + 1] = f[at + 1] * x[a + 1] + f[at + 3] * x[a] + (f[at + 5] * x[b + 1] + f[at + 7] * x[b]);
    }
  }
}

function plainPass(pass: Pass): ArrayMap {
  switch (pass.kind) {
    case 'butterflies': {
      if (pass.radix === 4) return (x, y) => fourfold(pass, x, y);
      const roots = Float64Array.from(tabulate(pass.radix, (k) => rootOfUnity(pass.sign * k, pass.radix)).flat());
      return (x, y) => anyRadix(pass, roots, x, y);
    }
    case 'scaling':
      return (x, y) => scale(pass, x, y);
    case 'folding':
      return (x, y) => fold(pass, x, y);
    case 'to-complex':
      return (x, y) => {
        for (let i = 0; i < pass.count; i++) put(y, 2 * i, x[i], 0, ONES, 0);
      };
    case 'to-real':
      return (x, y) => {
        for (let i = 0; i < pass.count; i++) y[i] = x[2 * i];
      };
  }
}

/** The passes in JavaScript. Only the last writes to `out`. */
export function plainPasses(passes: readonly Pass[]): ArrayMap {
  const maps = passes.map(plainPass);
  const spare = [0, 1].map(() => new Float64Array(spareLength(passes)));
  return (input, out) => {
    for (let at = 0; at < maps.length; at++) {
      maps[at](at === 0 ? input : spare[(at - 1) % 2], at === maps.length - 1 ? out : spare[at % 2]);
    }
  };
}
