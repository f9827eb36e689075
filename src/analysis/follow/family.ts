// What continuation needs to know of the solutions that it follows, whether they are equilibria or orbits.

import type { System } from '../../compile/system';
import type { NewtonLimits } from '../../numerics/newton';
import { dotProduct } from '../../numerics/vector';
import type { Border, Linearisation } from '../mesh/collocation';
import { type Bordered, corrected } from '../mesh/solve';
import type { Tick } from '../trials';

/** An eigenvalue of an equilibrium, or the logarithm of a multiplier. */
export interface Exponent {
  readonly growth: number;
  /** Of a multiplier, it is pi for a negative one. */
  readonly angle: number;
  /** A growth below this is none. */
  readonly noise: number;
}

/** A solution on a branch. Its last unknown is the parameter. */
export interface BranchPoint {
  readonly equations: Discretised;
  readonly x: Float64Array;
  /** Of length 1. */
  readonly tangent: Float64Array;
  /** Without those that a flow or an invariant makes 0. The fastest growing is first. Absent if they are in doubt. */
  readonly exponents?: readonly Exponent[];
  readonly iterations: number;
}

/** The equations of a family, with one mesh and one set of scales. */
export interface Discretised extends Bordered {
  readonly kind: 'equilibrium' | 'periodic';
  /** The square of a length is the sum of these times the squares of the unknowns. */
  readonly metric: Float64Array;
  /** The conditions that fix the phase near a guess. */
  anchoring(guess: Float64Array): Border[];
  /** At the x of the last linearisation. */
  exponents(x: Float64Array): Exponent[] | undefined;
  /** The equations that suit a point, as of the last linearisation. They may be these. */
  adapted(x: Float64Array): Discretised;
  /** On a finer mesh, if there is a mesh. */
  refined(): Discretised;
  /** A point or a direction of other equations of the family. */
  takeOver(from: Discretised, x: Float64Array): Float64Array;
}

export function parameterOf({ x }: Pick<BranchPoint, 'x'>): number {
  return x[x.length - 1];
}

/** How fast the parameter moves along the branch, from -1 to 1. */
export function slopeOf({ equations, tangent }: BranchPoint): number {
  return tangent[tangent.length - 1] / equations.units[tangent.length - 1];
}

export function inner({ metric }: Discretised, a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += metric[at] * a[at] * b[at];
  return sum;
}

export function normalised(equations: Discretised, direction: Float64Array): Float64Array {
  const length = Math.sqrt(inner(equations, direction, direction));
  return direction.map((value) => value / length);
}

export function along(x: Float64Array, direction: Float64Array, distance: number): Float64Array {
  return x.map((value, at) => value + distance * direction[at]);
}

/** The direction in which only the parameter changes. */
export function parameterAxis({ units }: Discretised, sign = 1): Float64Array {
  return units.map((unit, at) => (at === units.length - 1 ? sign * unit : 0));
}

/** Across a direction. */
export function linearisedAt({
  equations,
  x,
  tangent,
}: Pick<BranchPoint, 'equations' | 'x' | 'tangent'>): Linearisation {
  const borders = [
    ...equations.anchoring(x),
    { row: tangent.map((value, at) => value * equations.metric[at]), value: 0 },
  ];
  equations.residual(x, borders);
  return equations.linearise(x, borders);
}

export function exponentsAt(equations: Discretised, x: Float64Array): Exponent[] | undefined {
  return equations.exponents(x)?.sort((a, b) => b.growth - a.growth || b.angle - a.angle);
}

/** Just beyond a sharp turn there is no solution, and Newton's method stalls there with small corrections. */
const CORRECTOR = { iterations: 8, isLocal: true, stalled: 1e-8 };

/** The solution in the plane through a guess that is normal to a direction. Its tangent points that way. */
export function pointNear(
  equations: Discretised,
  guess: Float64Array,
  normal: Float64Array,
  limits: NewtonLimits = CORRECTOR,
): BranchPoint | undefined {
  const row = normal.map((value, at) => value * equations.metric[at]);
  const found = corrected(
    equations,
    guess,
    [...equations.anchoring(guess), { row, value: dotProduct(row, guess) }],
    limits,
  );
  const tangent = found && normalised(equations, found.linear.tangent());
  if (!found || !tangent!.every(Number.isFinite)) return undefined;
  const exponents = exponentsAt(equations, found.x);
  return { equations, x: found.x, tangent: tangent!, exponents, iterations: found.iterations };
}

export function unstableCount({ exponents = [] }: BranchPoint): number {
  return exponents.filter(({ growth, noise }) => growth > noise).length;
}

/** The parameter that is followed, and the system at each of its values. */
export interface Course {
  readonly from: number;
  readonly to: number;
  readonly systemAt: (value: number) => System | undefined;
  readonly tick: Tick;
}

/** A range over several decades is gone through by parts of the value. */
export function parameterScale({ from, to }: Pick<Course, 'from' | 'to'>, value: number): number {
  const width = Math.abs(to - from) || Math.abs(value) || 1;
  return from * to > 0 ? Math.min(width, 8 * Math.abs(value) || width) : width;
}
