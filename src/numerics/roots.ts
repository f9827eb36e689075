import { GOLDEN } from './vector';

/** A point of a scalar function. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

const MOST_ROUNDS = 60;

/** Where `f` changes sign between two points, to within `resolution`: the Anderson-Bjorck form of regula falsi. */
export function bracketedRoot(f: (x: number) => number, first: Point, second: Point, resolution: number): Point {
  let [kept, latest] = [first, second];
  let best = Math.abs(first.y) < Math.abs(second.y) ? first : second;
  for (let round = 0; round < MOST_ROUNDS && best.y !== 0 && Math.abs(latest.x - kept.x) > resolution; round++) {
    const secant = latest.x - (latest.y * (latest.x - kept.x)) / (latest.y - kept.y);
    if (round > 0 && Math.abs(secant - latest.x) <= resolution) break;
    // Halving now and then bounds the work at a jump or a pole.
    const x = round >= 8 && round % 2 === 0 ? (latest.x + kept.x) / 2 : secant;
    const next = { x, y: f(x) };
    if (Math.abs(next.y) <= Math.abs(best.y)) best = next;
    const shrink = 1 - next.y / latest.y;
    kept = next.y < 0 === latest.y < 0 ? { x: kept.x, y: kept.y * (shrink > 0 ? shrink : 1 / 2) } : latest;
    latest = next;
  }
  return best;
}

/** The vertex of the parabola through three points. It is not finite if they lie on a line. */
export function vertexOf(a: Point, b: Point, c: Point): Point {
  const slope = (b.y - a.y) / (b.x - a.x);
  const bend = ((c.y - b.y) / (c.x - b.x) - slope) / (c.x - a.x);
  const x = (a.x + b.x) / 2 - slope / (2 * bend);
  return { x, y: a.y + (x - a.x) * (slope + bend * (x - b.x)) };
}

/** The least value of `f` between two ends, by golden sections. It stops early at any value below `enough`. */
export function leastBetween(
  f: (x: number) => number,
  from: number,
  to: number,
  enough = -Infinity,
  rounds = 32,
): Point {
  const at = (x: number): Point => ({ x, y: f(x) });
  let best = at(from + GOLDEN * (to - from));
  // `best` stays nearer to `to` than to `from`.
  for (let round = 0; round < rounds && !(best.y < enough); round++) {
    const trial = at(from + GOLDEN * (best.x - from));
    if (trial.y < best.y) [to, best] = [best.x, trial];
    else [from, to] = [to, trial.x];
  }
  return best;
}

/** The last point from `good` towards `bad` at which something holds, to a relative precision. */
export function boundary(holds: (x: number) => boolean, good: number, bad: number, precision = 1e-11): number {
  let [inside, outside] = [good, bad];
  while (Math.abs(outside - inside) > precision * Math.abs(outside)) {
    const middle = (inside + outside) / 2;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return inside;
}
