import { identity, multiplyDense, product } from './dense';
import { maxNorm } from './vector';

/** With |A| h below 1/4, a Taylor series of this many terms is exact to rounding. */
const TERMS = 12;

/** The spectral radius of |A|, which bounds that of A and does not depend on the units of y. */
export function perronRoot(a: Float64Array, n: number): number {
  const magnitudes = a.map(Math.abs);
  let [x, next] = [new Float64Array(n).fill(1), new Float64Array(n)];
  let logarithm = 0;
  // The first rounds forget the units, and an even number of the others evens out a cycle.
  for (let round = 0; round < 24; round++) {
    multiplyDense(magnitudes, x, next);
    const growth = maxNorm(next);
    if (growth === 0) return 0;
    if (round >= 12) logarithm += Math.log(growth) / 12;
    [x, next] = [next.map((value) => value / growth), x];
  }
  return Math.exp(logarithm);
}

/** How often a span must be halved for a series to serve. */
export function levelsFor(rate: number, span: number): number {
  return Math.max(6, Math.ceil(Math.log2(8 * rate * Math.abs(span))));
}

/**
 * The flow of y' = A y over any part of a span, by scaling and squaring (Higham 2008, section 10.3). It keeps
 * exp(h A) - I for every halving of the span, since in that form a slow mode keeps its digits beside a fast one.
 */
export class LinearFlow {
  /** From the shortest on. */
  private readonly changes: Float64Array[] = [];
  private readonly term: Float64Array;
  private readonly next: Float64Array;
  private readonly sum: Float64Array;
  /** The time of the shortest, with its sign. */
  readonly unit: number;
  products = 0;

  constructor(
    private readonly a: Float64Array,
    n: number,
    span: number,
    readonly levels: number,
  ) {
    [this.term, this.next, this.sum] = [0, 1, 2].map(() => new Float64Array(n));
    this.unit = span / 2 ** levels;
    const [scaled, one] = [a.map((entry) => entry * this.unit), identity(n)];
    let change: Float64Array = new Float64Array(n * n);
    for (let k = TERMS; k > 0; k--)
      change = product(
        scaled,
        change.map((entry, at) => (one[at] + entry) / k),
        n,
      );
    for (this.changes.push(change); this.changes.length <= levels; this.changes.push(change)) {
      const half = change;
      change = product(half, half, n).map((entry, at) => entry + 2 * half[at]);
    }
  }

  /** Moves y on by 2^level units. */
  leap(level: number, y: Float64Array): void {
    const { next } = this;
    multiplyDense(this.changes[level], y, next);
    for (let i = 0; i < y.length; i++) y[i] += next[i];
    this.products++;
  }

  /** Moves y on by a time of the span's sign. */
  advance(time: number, y: Float64Array): void {
    const { term, next, sum } = this;
    let units = time / this.unit;
    for (let level = this.levels; level >= 0; level--)
      for (; units >= 2 ** level; units -= 2 ** level) this.leap(level, y);
    if (units === 0) return;
    term.set(y);
    sum.fill(0);
    for (let k = 1; k <= TERMS; k++) {
      multiplyDense(this.a, term, next);
      for (let i = 0; i < y.length; i++) sum[i] += term[i] = (next[i] * units * this.unit) / k;
    }
    for (let i = 0; i < y.length; i++) y[i] += sum[i];
    this.products += TERMS;
  }
}
