import { dampedNewton, type NewtonLimits } from '../../numerics/newton';
import { maxNorm } from '../../numerics/vector';
import type { Tick } from '../trials';
import type { Border, Linearisation, MeshCollocation } from './collocation';
import { type Mesh, STAGES } from './mesh';

/** Equations that some linear conditions complete. */
export interface Bordered {
  readonly units: Float64Array;
  residual(x: Float64Array, borders: readonly Border[]): number;
  linearise(x: Float64Array, borders: readonly Border[]): Linearisation;
}

export interface Corrected {
  readonly x: Float64Array;
  readonly iterations: number;
  readonly linear: Linearisation;
}

/** The equations are left with a larger residual only where a singular Jacobian hides that they have no solution. */
const CONSISTENT = 1e-7;
const ROUNDING = 1e-14;

/** Newton's method from a guess. The last Jacobian is that of a point within 1e-9 of the solution. */
export function corrected(
  equations: Bordered,
  guess: Float64Array,
  borders: readonly Border[],
  limits: NewtonLimits,
): Corrected | undefined {
  const x = guess.slice();
  let linear!: Linearisation;
  const residuals: number[] = [];
  const move = (share: number): number => {
    // In an ill-conditioned problem the corrections of rounding are large, and never end.
    if (share === 1 && residuals.length > 3 && residuals.at(-1)! < ROUNDING) return 0;
    let change = 0;
    for (let at = 0; at < x.length; at++) {
      x[at] += share * linear.correction[at];
      change = Math.max(change, Math.abs(linear.correction[at]) / (equations.units[at] + 1e-5 * Math.abs(x[at])));
    }
    return change;
  };
  const { converged, iterations, residual } = dampedNewton(
    {
      residual: () => residuals[residuals.push(equations.residual(x, borders)) - 1],
      solve: () => void (linear = equations.linearise(x, borders)),
      move,
    },
    { last: 1e-9, stalled: 1e-6, ...limits },
  );
  const size = Math.max(1, maxNorm(x.map((value, at) => value / equations.units[at])));
  return converged && residual <= CONSISTENT * size ? { x, iterations, linear } : undefined;
}

const INTERVALS = { least: 10, most: 3000 };
/** An interval is at most this many times as wide as its neighbour, and grows at most so much at a time. */
const GRADING = 3;

/** How many intervals should stand in the place of each, for the highest terms to be this small. */
export function sharesFor(collocation: MeshCollocation, target: number): Float64Array {
  const { mesh } = collocation;
  const densities = collocation.errors().map((error, j) => {
    const share = Math.min(2 * GRADING, Math.max(1 / GRADING, (error / target) ** (1 / STAGES)));
    return Math.max(INTERVALS.least, share / mesh.width(j));
  });
  for (let j = 1; j < densities.length; j++) densities[j] = Math.max(densities[j], densities[j - 1] / GRADING);
  for (let j = densities.length - 2; j >= 0; j--) densities[j] = Math.max(densities[j], densities[j + 1] / GRADING);
  const shares = densities.map((density, j) => density * mesh.width(j));
  const excess = Math.max(1, shares.reduce((a, b) => a + b) / INTERVALS.most);
  return shares.map((share) => share / excess);
}

/** The largest magnitude of each component, or with `swing` the distance between its extremes. */
export function sizesOn({ count }: Mesh, x: Float64Array, n: number, swing = false): Float64Array {
  return new Float64Array(n).map((_, i) => {
    let [low, high] = [Infinity, -Infinity];
    for (let at = i; at < count * n; at += n) [low, high] = [Math.min(low, x[at]), Math.max(high, x[at])];
    return swing ? high - low : Math.max(-low, high);
  });
}

export interface OnMesh {
  readonly collocation: MeshCollocation;
  readonly x: Float64Array;
}

/** How a problem is set up for a guess on some mesh. */
export type Setup = (mesh: Mesh, guess: Float64Array) => { collocation: MeshCollocation; borders: Border[] };

const MOST_MESHES = 14;
/** A mesh is good enough if no interval should be cut into more than this many. */
export const LARGEST_SHARE = 1.4;

/** Solves on ever better meshes, until the highest terms are this small. `isResolved` says whether they are. */
export function solveOnMeshes(
  setup: Setup,
  first: Mesh,
  guess: Float64Array,
  {
    target,
    kept,
    tick,
    mostFailures = 3,
  }: { target: number; kept?: readonly number[]; tick: Tick; mostFailures?: number },
): (OnMesh & { isResolved: boolean }) | undefined {
  let [mesh, x, failures] = [first, guess, 0];
  let best: OnMesh | undefined;
  for (let round = 0; round < MOST_MESHES && failures < (best ? 3 : mostFailures); round++) {
    tick();
    const { collocation, borders } = setup(mesh, x);
    const found = corrected(collocation, x, borders, { iterations: 25 });
    const shares = found && sharesFor(collocation, target);
    if (found) best = { collocation, x: (x = found.x) };
    else if ((failures++, 2 * mesh.intervals > INTERVALS.most)) break;
    if (shares && maxNorm(shares) <= LARGEST_SHARE)
      return { ...best!, isResolved: maxNorm(collocation.errors()) <= 100 * target };
    const finer = shares ? mesh.adapted(shares, kept) : mesh.halved();
    [mesh, x] = [finer, finer.takeOver(mesh, x, collocation.problem.size)];
  }
  return best && { ...best, isResolved: false };
}
