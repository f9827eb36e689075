// Finds and locates the bifurcations between two points of a branch.

import { lagrangeValue } from '../../numerics/lagrange';
import { bracketedRoot } from '../../numerics/roots';
import {
  along,
  type BranchPoint,
  type Exponent,
  exponentsAt,
  inner,
  linearisedAt,
  normalised,
  parameterOf,
  pointNear,
  slopeOf,
  unstableCount,
} from './family';
import { changesSign, isComplexPair, type Test, TESTS } from './test-functions';

export type BifurcationKind = 'fold' | 'hopf' | 'period-doubling' | 'torus' | 'branch-point';

export interface Mark {
  readonly kind: BifurcationKind;
  /** Interpolated, since Newton's method is singular at a branch point. */
  readonly point: BranchPoint;
  readonly error: number;
  /** Whether the branch turns here without a multiplier crossing: it meets one of more symmetry, and is mirrored beyond. */
  readonly isJunction?: boolean;
}

interface Sample {
  readonly at: number;
  readonly point: BranchPoint;
}

/** The part of a branch between two of its points, which have the same equations. */
export class Segment {
  readonly ends: readonly [Sample, Sample];

  constructor(a: BranchPoint, b: BranchPoint) {
    this.ends = [
      { at: 0, point: a },
      { at: inner(a.equations, a.tangent, along(b.x, a.x, -1)), point: b },
    ];
  }

  /** From the cubic between two samples, which stays on the branch where another crosses it. */
  between(a: Sample, b: Sample, at: number): Sample | undefined {
    const { equations, tangent: normal } = this.ends[0].point;
    const [length, s] = [b.at - a.at, (at - a.at) / (b.at - a.at)];
    const [p, q] = [a, b].map(({ point }) => length / inner(equations, normal, point.tangent));
    // Close to a branch point the tangents are poor, and over so short a way the chord is as good.
    const bend = Math.abs(length) > 1e-4 ? s * (1 - s) : 0;
    const guess = a.point.x.map((value, i) => {
      const rise = b.point.x[i] - value;
      return (
        value + s * rise + bend * ((1 - s) * (p * a.point.tangent[i] - rise) - s * (q * b.point.tangent[i] - rise))
      );
    });
    const point = pointNear(equations, guess, normal);
    return point && { at, point };
  }
}

/** The polynomial through some values at the samples. */
function through(samples: readonly Sample[], values: readonly number[]): (at: number) => number {
  const nodes = samples.map(({ at }) => at);
  return (at) => values.reduce((sum, value, k) => sum + value * lagrangeValue(nodes, k, at), 0);
}

/** Of the scale of the parameter, or of its value if that is less. */
const LOCATED = 2e-9;
const VERIFIED = 1e-7;
const NARROWING = 8;
const MOST_ROUNDS = 60;

/** Closes in on a root from both sides, and then interpolates. */
function locate(segment: Segment, first: Sample, second: Sample, testBeside: Test): Pick<Mark, 'point' | 'error'> {
  const test = (point: BranchPoint): number => testBeside(point, first.point);
  const { equations, tangent: normal } = first.point;
  const samples = [first, second];
  let [low, high] = samples;
  const rootOf = (used: readonly Sample[]): number => {
    const curve = through(
      used,
      used.map(({ point }) => test(point)),
    );
    const ends = [low, high].map(({ at, point }) => ({ x: at, y: test(point) }));
    const { x } = bracketedRoot(curve, ends[0], ends[1], 1e-15);
    return Number.isFinite(x) ? x : (low.at + high.at) / 2;
  };
  const nearest = (count: number): Sample[] => {
    const middle = (low.at + high.at) / 2;
    return samples.toSorted((a, b) => Math.abs(a.at - middle) - Math.abs(b.at - middle)).slice(0, count);
  };
  const valueBy = (count: number): number =>
    through(
      nearest(count),
      nearest(count).map(({ point }) => parameterOf(point)),
    )(rootOf(nearest(count)));
  const scale = Math.min(
    equations.units.at(-1)!,
    Math.max(Math.abs(parameterOf(low.point)), 1e-2 * equations.units.at(-1)!),
  );
  const spread = (): number =>
    (high.at - low.at) * Math.max(...[low, high].map(({ point }) => Math.abs(point.tangent.at(-1)!)));
  const probe = (place: number): void => {
    const sample = place > low.at && place < high.at ? segment.between(low, high, place) : undefined;
    if (!sample?.point.exponents) return;
    samples.push(sample);
    if (test(sample.point) < 0 === test(low.point) < 0) low = sample;
    else high = sample;
  };
  let [error, isSmooth, misses] = [spread(), true, 0];
  // On a vertical branch the parameter is known long before the orbit is.
  const isOpen = (): boolean => error > LOCATED * scale || high.at - low.at > 1e-4;
  for (let round = 0, doubt = Infinity; round < MOST_ROUNDS && isOpen(); round++) {
    const [root, width, known] = [rootOf(nearest(4)), high.at - low.at, samples.length];
    // A polynomial is believed only once probes have shown its root to be right to within VERIFIED.
    const least = (width * VERIFIED * scale) / spread();
    const reach = doubt <= LOCATED * scale ? Math.min(least, width / (2 * NARROWING)) : width / (2 * NARROWING);
    const isLast = reach <= least;
    if (isSmooth) [root - reach, root + reach].forEach(probe);
    else probe(low.at + width / 2);
    // Newton's method is singular at a branch point, and may fail this close to one.
    if (samples.length === known) {
      error = isSmooth ? Math.min(error, Math.max(doubt, VERIFIED * scale)) : error;
      break;
    }
    const isForetold = isSmooth && high.at - low.at <= 2.01 * reach;
    doubt = isForetold ? Math.abs(valueBy(4) - valueBy(samples.length > 3 ? 3 : 2)) : Infinity;
    error = Math.min(spread(), isLast && misses < 2 ? doubt : Infinity);
    misses += Number(isSmooth && !isForetold);
    isSmooth = isForetold || !isSmooth;
  }

  const [used, root] = [nearest(4), rootOf(nearest(4))];
  const weights = used.map((_, k) =>
    lagrangeValue(
      used.map(({ at }) => at),
      k,
      root,
    ),
  );
  const x = low.point.x.map((_, i) => used.reduce((sum, { point }, k) => sum + weights[k] * point.x[i], 0));
  // Again on a finer mesh, from two points that are clear of the singularity.
  const finer = equations.refined();
  const clear = [-1, 1].map(
    (side) =>
      samples
        .filter(({ at }) => side * (at - root) > 0)
        .sort((a, b) => side * (a.at - b.at))
        .at(samples.length > 4 ? 1 : 0) ?? (side < 0 ? first : second),
  );
  const again =
    finer === equations
      ? []
      : clear.map(({ point }) =>
          pointNear(finer, finer.takeOver(equations, point.x), finer.takeOver(equations, normal)),
        );
  if (again.length > 0 && again.every((point) => point?.exponents)) {
    const changeOf = (read: (point: BranchPoint) => number): number =>
      through(
        clear,
        clear.map(({ point }, k) => read(again[k]!) - read(point)),
      )(root);
    const slopeOfAll = (read: (point: BranchPoint) => number): number =>
      (read(high.point) - read(low.point)) / (high.at - low.at);
    const shift = changeOf(parameterOf) - (slopeOfAll(parameterOf) * changeOf(test)) / slopeOfAll(test);
    if (Number.isFinite(shift)) [x[x.length - 1], error] = [x[x.length - 1] + shift, error + Math.abs(shift)];
  }
  const tangent = normalised(equations, along(second.point.x, first.point.x, -1));
  linearisedAt({ equations, x, tangent });
  const exponents = exponentsAt(equations, x) ?? low.point.exponents;
  return { point: { ...low.point, x, tangent, exponents }, error: Math.max(error, 1e-12 * scale) };
}

/** A segment is halved at most this often to part bifurcations that lie close together. */
const MOST_HALVINGS = 7;
/** On a branch that is steeper than this, rounding can turn the parameter. */
const VERTICAL = 1e-7;

const turnsBetween = (a: BranchPoint, b: BranchPoint): boolean =>
  changesSign('turn', a, b) && Math.max(Math.abs(slopeOf(a)), Math.abs(slopeOf(b))) > VERTICAL;

/** Whether a bifurcation may lie between two points. */
export function isEventful(a: BranchPoint, b: BranchPoint): boolean {
  if (!a.exponents || !b.exponents) return false;
  return (
    unstableCount(a) !== unstableCount(b) ||
    changesSign('one', a, b) ||
    changesSign('minusOne', a, b) ||
    turnsBetween(a, b)
  );
}

/** The marks in their order. `onDoubt` hears of a change of stability that none explains. */
export function marksOn(
  segment: Segment,
  onDoubt: (point: BranchPoint) => void,
  [first, second] = segment.ends,
  depth = 0,
): Mark[] {
  const [a, b] = [first.point, second.point];
  if (!isEventful(a, b)) return [];
  const isOrbit = a.equations.kind === 'periodic';
  const [one, minusOne] = (['one', 'minusOne'] as const).map((name) => changesSign(name, a, b));
  const turns = turnsBetween(a, b);
  // In a canard the turn of the parameter is below its rounding.
  const isVertical = Math.max(Math.abs(slopeOf(a)), Math.abs(slopeOf(b))) <= VERTICAL;
  const counts = [unstableCount(a), unstableCount(b)];
  const change = Math.abs(counts[1] - counts[0]);
  const marked = (kind: BifurcationKind, test: Test, isJunction?: true): Mark[] => [
    { kind, isJunction, ...locate(segment, first, second, test) },
  ];
  if (change === 1 && one && !minusOne)
    return marked(turns || (isOrbit && isVertical) ? 'fold' : 'branch-point', TESTS.one);
  if (change === 1 && minusOne && !one && !turns) return marked('period-doubling', TESTS.minusOne);

  const critical = ({ exponents }: BranchPoint): Exponent => exponents![Math.min(...counts, exponents!.length - 1)];
  const growth = (point: BranchPoint): number =>
    critical(point).growth -
    (critical(a).growth * critical(b).growth < 0 &&
    Math.min(Math.abs(critical(a).growth), Math.abs(critical(b).growth)) > critical(point).noise
      ? 0
      : critical(point).noise);
  const isPair = [a, b].every((point) => isComplexPair(point, critical(point)));
  if (change === 2 && isPair && !one && !minusOne && !turns) return marked(isOrbit ? 'torus' : 'hopf', growth);

  const isJunction = change === 0 && !one && !minusOne;
  const middle =
    depth < (isJunction ? 1 : MOST_HALVINGS)
      ? segment.between(first, second, first.at + 0.47 * (second.at - first.at))
      : undefined;
  if (middle?.point.exponents)
    return [
      ...marksOn(segment, onDoubt, [first, middle], depth + 1),
      ...marksOn(segment, onDoubt, [middle, second], depth + 1),
    ];
  if (isJunction)
    return Math.min(Math.abs(slopeOf(a)), Math.abs(slopeOf(b))) > 10 * VERTICAL
      ? marked('branch-point', TESTS.turn, true)
      : [];
  // Beside a huge multiplier, a fold and a doubling can be closer than any step.
  if (one && minusOne && turns) return [...marked('period-doubling', TESTS.minusOne), ...marked('fold', TESTS.one)];
  // Symmetry makes several real ones cross together.
  if (change > 0 && !turns && Math.abs(growth(b) - growth(a)) < (isOrbit ? 0.1 : Infinity)) {
    const { angle } = critical(counts[0] > counts[1] ? a : b);
    const kind = isPair
      ? isOrbit
        ? 'torus'
        : 'hopf'
      : isOrbit && Math.abs(angle) > 3
        ? 'period-doubling'
        : 'branch-point';
    return marked(kind, growth);
  }
  onDoubt(b);
  return [];
}
