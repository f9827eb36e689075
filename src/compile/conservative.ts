import type { Problem } from '../language/check/problem';
import { entryAt, forEachEntry, type SparseMatrix } from '../numerics/sparse';
import { maxNorm } from '../numerics/vector';
import { gradient } from '../program/derivative';
import { type Expr, type Table, TIME, VELOCITY } from '../program/expression';
import { SparseJacobian } from '../codegen/jacobian';
import type { Memory } from '../codegen/memory';
import { candidatePotential } from './antiderivative';
import { lineIntegral } from './line-integral';
import { derived, Routine, type Workshop } from './routine';
import { indicatorsIn } from './switches';
import type { VectorFunction } from './system';

export interface Point {
  readonly t: number;
  readonly x: Float64Array;
  readonly v: Float64Array;
}

/** A formula, plus a line integral for what has no formula. Without a formula there is the reason why. */
export interface Energy {
  readonly formula?: Expr;
  readonly integral?: (x: Float64Array) => number;
  readonly whyNot?: string;
}

/** Two numbers that differ by less than this, beside the terms that they are made of, are taken as equal. */
const AGREEMENT = 1e-11;
/** Following paths costs thousands of evaluations, so it is kept to systems of this size. */
const LARGEST_FOLLOWED = 64;
const NO_GRADIENT = 'the force is not a gradient with the masses as they are written';
const ADVICE = 'To watch one, add a line energy: ...';

export function none(reason: string): Energy {
  return { whyNot: `No energy was found, because ${reason}. ${ADVICE}` };
}

/** Adds a line integral to the first output. */
export function plusIntegral(values: VectorFunction, integral: (x: Float64Array) => number): VectorFunction {
  const { outputs, usesTime, usesVelocity, work, rounding, evaluate } = values;
  const sum: VectorFunction['evaluate'] = (t, x, v, out) => {
    evaluate(t, x, v, out);
    out[0] += integral(x);
  };
  return { outputs, usesTime, usesVelocity, work, rounding, evaluate: sum, tape: () => undefined };
}

/** Points with no symmetry: near the start, at its scale and beyond, where a wall or a weak term would show. */
function genericPoints({ x, v }: Point): Float64Array[] {
  const scale = maxNorm(x) || maxNorm(v) || 1;
  let seed = 1;
  const random = (): number => (seed = (seed * 48271) % 2147483647) / 2 ** 30 - 1;
  for (let warmUp = 0; warmUp < 4; warmUp++) random();
  const offsets = x.length > 1000 ? [0.01, 1] : [0.01, 0.7, -0.9, 2, -3, 10, -10];
  return offsets.map((offset) =>
    x.map((value, at) => value + scale * offset * (at === 0 ? 1 + random() / 4 : random())),
  );
}

function valueAt(routine: VectorFunction, x: Float64Array): Float64Array {
  const out = new Float64Array(routine.outputs);
  routine.evaluate(0, x, x, out);
  return out;
}

export function isSymmetric(matrix: SparseMatrix): boolean {
  const scales = new Float64Array(matrix.size);
  forEachEntry(matrix, (row, _, value) => (scales[row] = Math.max(scales[row], Math.abs(value))));
  let agrees = true;
  forEachEntry(matrix, (row, column, value) => {
    const mirrored = entryAt(matrix, column, row);
    // Off the diagonal, rounding leaves an error in proportion to the largest entries of the two rows.
    const noise = AGREEMENT * Math.abs(value) + 1e-14 * Math.max(scales[row], scales[column]);
    if (Math.abs(value - mirrored) > noise) agrees = false;
  });
  return agrees;
}

/**
 * Whether the work between points is the difference of the potential. Derivatives cannot show this across a jump in the
 * force, or round a vortex.
 */
function holdsOnPaths(force: VectorFunction, potential: (x: Float64Array) => number, points: Float64Array[]): boolean {
  if (force.outputs > LARGEST_FOLLOWED) return true;
  const levels = points.map(potential);
  return points.slice(1).every((x, at) => {
    const miss = levels[at + 1] - levels[at] - lineIntegral(force, points[at])(x);
    return !(Math.abs(miss) > 1e-9 * (Math.abs(levels[at]) + Math.abs(levels[at + 1])));
  });
}

/** Looks for the U of a force that is -grad U. */
export class Conservative {
  private readonly force: Routine;
  private readonly jacobian: () => SparseJacobian;
  private readonly candidate: () => { formula: Expr; value: Routine; slope: Routine } | undefined;

  constructor(
    private readonly problem: Problem,
    workshop: Workshop,
    force: () => Table,
  ) {
    const { g, inputs, gradients } = problem;
    this.force = new Routine(workshop, force);
    this.jacobian = derived(g, () => new SparseJacobian(g, this.force.executable(), inputs.x));
    this.candidate = derived(g, () => {
      const formula = candidatePotential(g, force(), inputs.x, gradients);
      const routines =
        formula &&
        [() => g.list([formula]), () => gradient(g, formula, inputs.x)].map((build) => new Routine(workshop, build));
      return routines && { formula, value: routines[0], slope: routines[1] };
    });
  }

  potential(memory: Memory, start: Point): Energy {
    const { depends } = this.force.table();
    if (depends & VELOCITY) return none('the force depends on a velocity');
    if (depends & TIME) return none('the force depends on the time');
    const force = this.force.bind(memory);
    const points = genericPoints(start).filter((x) => valueAt(force, x).every(Number.isFinite));
    if (points.length === 0) return none('the force is not finite near the start');
    const formula = this.verified(memory, force, points, start);
    if (formula) return { formula };
    const jacobian = start.x.length > 1 ? this.jacobian().bind(memory) : undefined;
    if (jacobian && !points.every((x) => isSymmetric(jacobian(0, x, x)))) return none(NO_GRADIENT);
    // Only on a line is a straight path from the start sure to stay where the solution has been.
    const origin = new Float64Array(start.x.length);
    for (const base of start.x.length === 1 ? [origin, start.x] : [origin]) {
      const integral = lineIntegral(force, base);
      if (![start.x, points[0]].every((x) => Number.isFinite(integral(x)))) continue;
      const isRight = start.x.length === 1 || holdsOnPaths(force, integral, points);
      return isRight ? { formula: this.problem.g.zero, integral } : none(NO_GRADIENT);
    }
    return none('the force is a gradient, but its potential has no simple formula and cannot be integrated from 0');
  }

  private verified(memory: Memory, force: VectorFunction, points: Float64Array[], start: Point): Expr | undefined {
    const candidate = this.candidate();
    if (!candidate) return undefined;
    const slope = candidate.slope.bind(memory);
    const fits = (x: Float64Array): boolean => {
      const [wanted, got] = [valueAt(force, x), valueAt(slope, x)];
      const scale = maxNorm(wanted);
      return wanted.every((value, at) => Math.abs(value + got[at]) <= AGREEMENT * Math.abs(value) + 1e-13 * scale);
    };
    const value = candidate.value.bind(memory);
    const potential = (x: Float64Array): number => valueAt(value, x)[0];
    if (!points.every(fits) || !Number.isFinite(potential(start.x))) return undefined;
    const isSmooth = !indicatorsIn(this.problem.g, this.force.table()).inState;
    return isSmooth || holdsOnPaths(force, potential, points) ? candidate.formula : undefined;
  }
}
