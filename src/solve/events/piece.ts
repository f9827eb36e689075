import { bracketedRoot, leastBetween, type Point } from '../../numerics/roots';
import { tabulate } from '../../numerics/vector';

/** This degree follows a whole period to 1e-7, and a function that it does not follow shows so in its last terms. */
const DEGREE = 12;

/** The Chebyshev-Lobatto points of [0, 1]. */
export const NODES = tabulate(DEGREE + 1, (j) => Math.sin((Math.PI * j) / (2 * DEGREE)) ** 2);

/** From the values to the Chebyshev coefficients, row by row. */
const TRANSFORM = new Float64Array((DEGREE + 1) ** 2).map((_, at) => {
  const [k, j] = [Math.floor(at / (DEGREE + 1)), at % (DEGREE + 1)];
  const halved = (index: number): number => (index % DEGREE === 0 ? 1 / 2 : 1);
  return ((2 * halved(k) * halved(j)) / DEGREE) * Math.cos((Math.PI * k * (DEGREE - j)) / DEGREE);
});

/** The slope is looked at this many times between two nodes. */
const LOOKS = 2;
const GRID = tabulate(LOOKS * DEGREE + 1, (j) => Math.sin((Math.PI * j) / (2 * LOOKS * DEGREE)) ** 2);

/** Of three slopes with one sign: whether a parabola through them might have two roots between the looks. */
function dipsTowardsZero(a: number, b: number, c: number): boolean {
  return a / b >= 1 && c / b >= 1 && (a + c) / b > 4;
}

/** The polynomial through the values of one function at the `NODES` of an interval. */
export class Piece {
  readonly values = new Float64Array(DEGREE + 1);
  low = 0;
  high = 0;
  /** How many of the values are not finite. */
  undefinedCount = 0;
  private readonly looks = new Float64Array(GRID.length);
  private readonly slope = new Float64Array(DEGREE + 2);

  /** Takes every `stride`-th sample from `first` on. */
  load(samples: Float64Array, first: number, stride: number): void {
    let [low, high, missing] = [Infinity, -Infinity, 0];
    for (let j = 0; j <= DEGREE; j++) {
      const value = (this.values[j] = samples[first + j * stride]);
      if (value < low) low = value;
      if (value > high) high = value;
      if (value - value !== 0) missing++;
    }
    this.low = low;
    this.high = high;
    this.undefinedCount = missing;
  }

  /** About how far the function is from the polynomial. */
  error(): number {
    return Math.abs(this.term(DEGREE)) + Math.abs(this.term(DEGREE - 1)) + Math.abs(this.term(DEGREE - 2)) / 4;
  }

  /** Where in (0, 1) the polynomial turns, in order. */
  turningPoints(): number[] {
    const { slope } = this;
    let others = 0;
    for (let k = DEGREE; k > 0; k--) slope[k - 1] = slope[k + 1] + 2 * k * this.term(k);
    for (let k = 1; k < DEGREE; k++) others += Math.abs(slope[k]);
    const points: number[] = [];
    if (!(Math.abs(slope[0] / 2) <= others)) return points;
    const slopeAt = (x: number): number => this.slopeAt(x);
    const addRoot = (from: Point, to: Point): unknown => points.push(bracketedRoot(slopeAt, from, to, 1e-12).x);
    const { looks } = this;
    const last = GRID.length - 1;
    const look = (j: number): Point => ({ x: GRID[j], y: looks[j] });
    for (let j = 0; j <= last; j++) looks[j] = this.slopeAt(GRID[j]);
    for (let j = 0; j <= last; j++) {
      if (j > 0 && looks[j - 1] < 0 !== looks[j] < 0) addRoot(look(j - 1), look(j));
      // Beyond an end, the slope is taken to mirror that inside.
      if (!dipsTowardsZero(looks[Math.abs(j - 1)], looks[j], looks[j < last ? j + 1 : j - 1])) continue;
      const [before, after] = [look(Math.max(0, j - 1)), look(Math.min(last, j + 1))];
      const sign = looks[j] < 0 ? -1 : 1;
      const { x, y } = leastBetween((u) => sign * slopeAt(u), before.x, after.x, 0);
      for (const end of y < 0 ? [before, after] : []) addRoot(end, { x, y: sign * y });
    }
    return points;
  }

  private term(k: number): number {
    const { values } = this;
    let sum = 0;
    for (let j = 1, at = k * (DEGREE + 1) + 1; j <= DEGREE; j++, at++) sum += TRANSFORM[at] * (values[j] - values[0]);
    return sum;
  }

  /** Clenshaw's recurrence. */
  private slopeAt(u: number): number {
    const x = 2 * u - 1;
    let [next, afterNext] = [0, 0];
    for (let k = DEGREE - 1; k > 0; k--) {
      const sum = 2 * x * next - afterNext + this.slope[k];
      afterNext = next;
      next = sum;
    }
    return x * next - afterNext + this.slope[0] / 2;
  }
}
