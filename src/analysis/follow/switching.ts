// From a bifurcation onto the branch that splits off there.

import { eigensystem } from '../../numerics/eigen/eigenvectors';
import { maxNorm, tabulate } from '../../numerics/vector';
import { MOST_COMPONENTS } from '../../solve/periodicity';
import { Mesh } from '../mesh/mesh';
import { sizesOn } from '../mesh/solve';
import { featuresOf } from './continuation';
import { Equilibria } from './equilibria';
import { along, type BranchPoint, type Discretised, linearisedAt, normalised, parameterOf, pointNear } from './family';
import type { Mark } from './marks';
import { type OrbitKind, Orbits } from './orbits';

/** A solution at a bifurcation, and the direction in which others leave it. */
interface Departure {
  readonly x: Float64Array;
  readonly direction: Float64Array;
  /** The equations for a guess that has gone some way in that direction. */
  equationsFor(guess: Float64Array, offset: Float64Array): Discretised;
  /** Of the solution that is left. */
  readonly units: Float64Array;
}

/** A new branch starts with scales of this many times its first amplitude, unless its parent has larger ones. */
const HEADROOM = 10;

function onOrbits(
  family: OrbitKind,
  mesh: Mesh,
  x: Float64Array,
  direction: Float64Array,
  units: Float64Array,
  sizes?: Float64Array,
): Departure {
  const equationsFor = (guess: Float64Array, offset: Float64Array): Orbits =>
    new Orbits(
      family,
      mesh,
      guess,
      sizesOn(mesh, offset, family.size).map((size, i) => Math.max(HEADROOM * size, sizes?.[i] ?? 0)),
    );
  return { x, direction, units, equationsFor };
}

/** x + ε Re(v exp(2πis)), with the period of the critical pair. */
function atHopf({ equations, x }: BranchPoint, target: number): Departure | undefined {
  const { course, units } = equations as Equilibria;
  const n = x.length - 1;
  const found = eigensystem((equations as Equilibria).jacobian(x), n);
  const pairs = tabulate(n, (k) => k).filter((k) => found && found.imaginary[k] > 0);
  const [k] = pairs.sort(
    (a, b) => Math.abs(found!.real[a] / found!.imaginary[a]) - Math.abs(found!.real[b] / found!.imaginary[b]),
  );
  if (!found || k === undefined || n > MOST_COMPONENTS) return undefined;
  // Where two pairs meet, as in undamped flutter, no single cycle leaves.
  if (
    pairs.some(
      (other) =>
        other !== k &&
        Math.hypot(found.real[other], found.imaginary[other] - found.imaginary[k]) < 1e-3 * found.imaginary[k],
    )
  )
    return undefined;
  const mesh = Mesh.even(12);
  const { real, imaginary } = found.vectors;
  const wave = (s: number): number[] =>
    tabulate(n, (i) => real[k * n + i] * Math.cos(2 * Math.PI * s) - imaginary[k * n + i] * Math.sin(2 * Math.PI * s));
  const rest = mesh.sample(() => x.subarray(0, n), n, [(2 * Math.PI) / found.imaginary[k], x[n]]);
  const family = { course, size: n, winding: new Float64Array(n), held: [], target };
  return onOrbits(
    family,
    mesh,
    rest,
    mesh.sample(wave, n, [0, 0]),
    mesh.sample(() => units.subarray(0, n), n, [1, 1]),
  );
}

/** The null vector that the Jacobian has beside the tangent. */
function secondNullVector(equations: Discretised, x: Float64Array, tangent: Float64Array): Float64Array {
  return linearisedAt({ equations, x, tangent }).nullVector();
}

/** The orbit run twice has a branch point. */
function atDoubling({ equations, x, tangent }: BranchPoint): Departure {
  const { family, mesh, sizes } = equations as Orbits;
  const { size: n, laps, winding } = family;
  const doubled = { ...family, laps: laps && 2 * laps, winding: winding.map((turn) => 2 * turn) };
  const twice = new Mesh(
    Float64Array.of(...mesh.points.map((s) => s / 2), ...mesh.points.subarray(1).map((s) => (1 + s) / 2)),
  );
  const [again, direction] = [x, tangent].map((vector) => {
    const half = mesh.count - 1;
    const valueAt = (_: number, index: number): Float64Array =>
      vector
        .slice((index % half) * n, ((index % half) + 1) * n)
        .map((value, i) => value + (vector === x ? Math.floor(index / half) * winding[i] : 0));
    return twice.sample(
      valueAt,
      n,
      vector.slice(mesh.count * n).map((value, k) => (k === 0 && !laps ? 2 * value : value)),
    );
  });
  const parent = new Orbits(doubled, twice, again, sizes);
  return onOrbits(
    doubled,
    twice,
    again,
    secondNullVector(parent, again, normalised(parent, direction)),
    parent.units,
    sizes,
  );
}

function atBranchPoint({ equations, x, tangent }: BranchPoint): Departure {
  const direction = secondNullVector(equations, x, tangent);
  const { units } = equations;
  if (equations instanceof Orbits)
    return onOrbits(equations.family, equations.mesh, x, direction, units, equations.sizes);
  const { course, sizes } = equations as Equilibria;
  const equationsFor = (guess: Float64Array, offset: Float64Array): Equilibria =>
    new Equilibria(
      course,
      guess,
      sizes.map((size, i) => Math.max(size, HEADROOM * Math.abs(offset[i]))),
    );
  return { x, direction, units, equationsFor };
}

/** The first step moves the parameter by just over this part of its scale, since a fold may follow at once. */
const FIRST_MOVE = 1e-6;
/** The size of a zero solution says nothing, so the amplitude is searched over many decades. */
const AMPLITUDE = { first: 0.02, factor: 4, tries: 60, growths: 24 };

/**
 * The first point on one side. The amplitude is fixed, since it is not known which way the parameter goes. Nothing if
 * the parameter stays at any amplitude, as in a linear equation.
 */
function firstPoint({ x, direction, units, equationsFor }: Departure, side: number): BranchPoint | undefined {
  const unit = side / maxNorm(direction.map((value, at) => value / units[at]));
  const pointAt = (amplitude: number): { point?: BranchPoint; move: number } => {
    const offset = direction.map((value) => amplitude * unit * value);
    const guess = along(x, offset, 1);
    const equations = equationsFor(guess, offset);
    const point = pointNear(equations, guess, normalised(equations, offset), { iterations: 12, isLocal: true });
    return {
      point,
      move: point ? Math.abs(parameterOf(point) - parameterOf({ x })) / equations.units.at(-1)! : Infinity,
    };
  };
  let amplitude = AMPLITUDE.first;
  let last = pointAt(amplitude);
  for (let round = 0; round < AMPLITUDE.tries && last.move >= FIRST_MOVE; round++) {
    const smaller = pointAt((amplitude /= AMPLITUDE.factor));
    // Rounding is a floor for the move, and the point above it is the best.
    if (last.point && (smaller.move < FIRST_MOVE || (last.move < 100 * FIRST_MOVE && smaller.move > last.move / 2)))
      return last.point;
    last = smaller;
  }
  for (let round = 0; round < AMPLITUDE.growths && last.move < FIRST_MOVE; round++) {
    const larger = pointAt((amplitude *= AMPLITUDE.factor));
    if (!larger.point) break;
    last = larger;
  }
  return last.move > 1e-9 ? last.point : undefined;
}

/** Where the branch that splits off at a mark begins: on one side, or on both if they are no mirror images. */
export function departuresFrom({ kind, point }: Mark, target: number): BranchPoint[] {
  const departure =
    kind === 'hopf' ? atHopf(point, target) : kind === 'period-doubling' ? atDoubling(point) : atBranchPoint(point);
  const [first, second] = (kind === 'branch-point' ? [1, -1] : [1]).map(
    (side) => departure && firstPoint(departure, side),
  );
  if (!first || !second) return [first ?? second ?? []].flat();
  const [p, q] = [first, second].map((one) => parameterOf(one) - parameterOf(point));
  if (Math.abs(p - q) > 1e-3 * Math.abs(p)) return [second, first];
  // Of two mirror images, the one that lies higher.
  const [a, b] = [first, second].map(featuresOf);
  const differing = a.findIndex(
    (value, at) => Math.abs(value - b[at]) > 1e-4 * first.equations.units[at % (a.length / 2)],
  );
  return [differing >= 0 && b[differing] > a[differing] ? second : first];
}
