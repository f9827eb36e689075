// Functions along a branch that change sign at a bifurcation.

import { add, polar } from '../../numerics/complex';
import { vertexOf } from '../../numerics/roots';
import { type BranchPoint, type Exponent, slopeOf } from './family';

export type TestName = 'one' | 'minusOne' | 'pair' | 'collision' | 'turn';
export type Test = (point: BranchPoint, nearby: BranchPoint) => number;

/** A factor that is smaller counts as this much, and as stable: an eigenvalue that is always critical marks nothing. */
const TINY = 1e-6;
const LIGHT = 0.05;

/** The product of λ over an equilibrium's eigenvalues, or of μ - `point` over an orbit's multipliers, up to a constant sign. */
function determinant({ equations, exponents = [] }: BranchPoint, point: 1 | -1): { sign: number; log: number } {
  const isOrbit = equations.kind === 'periodic';
  let [sign, log] = [1, 0];
  for (const { growth, angle, noise } of isOrbit || point > 0 ? exponents : []) {
    const isReal = isOrbit ? Math.abs(Math.sin(angle)) < 1e-14 && point * Math.cos(angle) > 0 : angle === 0;
    if (isReal && growth > noise) sign = -sign;
    // |μ - 1|² = (e^g - 1)² + 4 e^g sin²(θ/2). The changes of a huge multiplier would drown those of the others.
    const g = Math.min(growth, 10);
    const distance = isOrbit
      ? Math.hypot(Math.expm1(g), 2 * Math.exp(g / 2) * Math.sin((angle - (point < 0 ? Math.PI : 0)) / 2))
      : Math.hypot(growth, angle);
    log += Math.log(isReal && Math.abs(growth) <= noise ? TINY * (noise || 1) : distance);
  }
  return { sign, log };
}

/** In units of its size at a point nearby, since it may be too large for a number. */
function scaledDeterminant(point: 1 | -1): Test {
  return (here, nearby) => {
    const { sign, log } = determinant(here, point);
    return sign * Math.exp(Math.max(-300, Math.min(300, log - determinant(nearby, point).log)));
  };
}

export function isComplexPair({ equations }: BranchPoint, { angle }: Exponent): boolean {
  return equations.kind === 'periodic' ? Math.abs(Math.sin(angle)) > 1e-6 : angle !== 0;
}

/** Of the complex pair that is nearest to being critical, unless that is neutral as in a conservative system. */
function pairGrowth(point: BranchPoint): number {
  const pairs = point.exponents?.filter((one) => isComplexPair(point, one) && Math.abs(one.growth) > one.noise) ?? [];
  return pairs.reduce((nearest, { growth }) => (Math.abs(growth) < Math.abs(nearest) ? growth : nearest), Infinity);
}

/** Of the two lightly damped pairs that are nearest to each other: negative where they have met and split, as in flutter. */
function collision(point: BranchPoint): number {
  const isOrbit = point.equations.kind === 'periodic';
  const pairs = point.exponents!.filter(
    (one) => one.angle > 0 && isComplexPair(point, one) && Math.abs(one.growth) < LIGHT * (isOrbit ? 1 : one.angle),
  );
  const gaps = pairs.flatMap((a, at) =>
    pairs
      .slice(at + 1)
      .map((b) => ((a.angle - b.angle) ** 2 - (a.growth - b.growth) ** 2) / (isOrbit ? 1 : a.angle * b.angle)),
  );
  // Those that symmetry makes equal never split.
  return Math.min(...gaps.filter((gap) => Math.abs(gap) > 1e-14));
}

export const TESTS: Record<TestName, Test> = {
  one: scaledDeterminant(1),
  minusOne: scaledDeterminant(-1),
  pair: pairGrowth,
  collision,
  turn: slopeOf,
};

export function changesSign(name: TestName, a: BranchPoint, b: BranchPoint): boolean {
  return TESTS[name](a, a) < 0 !== TESTS[name](b, a) < 0;
}

/**
 * How far the next step may go without passing over two roots at once. Where the parabola through the last three
 * values of a test dips towards 0, the steps close in on its vertex.
 */
export function stepToNearMiss(recent: readonly { readonly at: number; readonly point: BranchPoint }[]): number {
  if (recent.length < 3 || recent.some(({ point }) => !point.exponents)) return Infinity;
  const reaches = (['one', 'minusOne', 'pair', 'collision'] as const).map((name) => {
    const [a, b, c] = recent.slice(-3).map(({ at, point }) => ({ x: at, y: TESTS[name](point, recent[0].point) }));
    const vertex = vertexOf(a, b, c);
    return vertex.x > c.x && vertex.y / c.y < 1 / 2 ? 0.7 * (vertex.x - c.x) : Infinity;
  });
  return Math.min(...reaches);
}

/** The farthest that a multiplier near the unit circle has moved. */
export function multiplierMove(a: BranchPoint, b: BranchPoint): number {
  if (a.equations.kind !== 'periodic' || !a.exponents || !b.exponents) return 0;
  const distance = (p: Exponent, q: Exponent): number =>
    Math.hypot(...add(polar(Math.exp(p.growth), p.angle), polar(-Math.exp(Math.min(q.growth, 5)), q.angle)));
  const near = b.exponents.filter(({ growth }) => Math.abs(growth) < 1);
  return Math.max(0, ...near.map((one) => Math.min(...a.exponents!.map((other) => distance(one, other)))));
}
