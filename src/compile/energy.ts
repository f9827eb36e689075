import type { Problem } from '../language/check/problem';
import { entryAt, forEachEntry, type SparseMatrix } from '../numerics/sparse';
import { gradient } from '../program/derivative';
import { type Expr, type Table, TIME, VELOCITY } from '../program/expression';
import { SparseJacobian } from '../program/jacobian';
import { LimitError } from '../program/limits';
import type { Memory } from '../program/memory';
import { Replacement, sumOver } from '../program/rewrite';
import { candidatePotential } from './antiderivative';
import type { Dynamics } from './dynamics';
import { lineIntegral } from './line-integral';
import { once } from './once';
import { derived, Routine, type Workshop } from './routine';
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
const ADVICE = 'To watch one, add a line energy: ...';

function none(reason: string): Energy {
  return { whyNot: `No energy was found, because ${reason}. ${ADVICE}` };
}

/** Adds a line integral to the first output. */
export function plusIntegral(values: VectorFunction, integral: (x: Float64Array) => number): VectorFunction {
  const { outputs, usesTime, usesVelocity, evaluate } = values;
  const sum: VectorFunction['evaluate'] = (t, x, v, out) => {
    evaluate(t, x, v, out);
    out[0] += integral(x);
  };
  return { outputs, usesTime, usesVelocity, evaluate: sum, tape: () => undefined };
}

/** Points with no symmetry: near the start, at its scale and beyond, where a wall or a weak term would show. */
function genericPoints({ x, v }: Point): Float64Array[] {
  const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const scale = largest(x) || largest(v) || 1;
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

function isSymmetric(matrix: SparseMatrix): boolean {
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

/** Looks for the U of a force that is -grad U. */
class Conservative {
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
    if (jacobian && !points.every((x) => isSymmetric(jacobian(0, x, x)))) {
      return none('the force is not a gradient with the masses as they are written');
    }
    // Only on a line is a straight path from the start sure to stay where the solution has been.
    const origin = new Float64Array(start.x.length);
    for (const base of start.x.length === 1 ? [origin, start.x] : [origin]) {
      const integral = lineIntegral(force, base);
      if ([start.x, points[0]].every((x) => Number.isFinite(integral(x))))
        return { formula: this.problem.g.zero, integral };
    }
    return none('the force is a gradient, but its potential has no simple formula and cannot be integrated from 0');
  }

  private verified(
    memory: Memory,
    force: VectorFunction,
    points: readonly Float64Array[],
    start: Point,
  ): Expr | undefined {
    const candidate = this.candidate();
    if (!candidate) return undefined;
    const slope = candidate.slope.bind(memory);
    const fits = (x: Float64Array): boolean => {
      const [wanted, got] = [valueAt(force, x), valueAt(slope, x)];
      const scale = wanted.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      return wanted.every((value, at) => Math.abs(value + got[at]) <= AGREEMENT * Math.abs(value) + 1e-13 * scale);
    };
    const isRight = points.every(fits) && Number.isFinite(valueAt(candidate.value.bind(memory), start.x)[0]);
    return isRight ? candidate.formula : undefined;
  }
}

/** The energy of a problem, and the potential of its f. Whether they exist can depend on the parameters. */
export class Energies {
  private readonly whole: Conservative;
  private readonly perturbation: Conservative;
  private readonly masses: () => SparseJacobian;
  private readonly kinetic: () => Expr;
  private readonly potentials = new Map<Expr, Routine>();

  constructor(
    private readonly problem: Problem,
    private readonly dynamics: Dynamics,
    private readonly workshop: Workshop,
  ) {
    const { g, inputs } = problem;
    this.whole = new Conservative(problem, workshop, dynamics.force);
    this.perturbation = new Conservative(problem, workshop, dynamics.perturbation);
    const momentum = once(() =>
      new Replacement(g, inputs.highest, (index) => g.load(inputs.v, index)).table(dynamics.inertia()),
    );
    this.masses = derived(g, () => new SparseJacobian(g, momentum(), inputs.v));
    this.kinetic = derived(g, () =>
      g.scale(
        0.5,
        sumOver(g, momentum().fills, (value, index) => g.mul(g.load(inputs.v, index), value)),
      ),
    );
  }

  energy(memory: Memory, start: Point): Energy {
    const { g, energy, inputs } = this.problem;
    if (energy) return { formula: energy.value };
    if (inputs.v.size < inputs.x.size) return none('there is an equation of first order');
    if (this.dynamics.massesVary) return none('the factors of the second derivatives are not constant');
    return withinLimits(() => {
      const potential = this.whole.potential(memory, start);
      if (!potential.formula) return potential;
      if (this.dynamics.isCoupled && !isSymmetric(this.masses().bind(memory)(0, start.x, start.v))) {
        return none('the matrix of the masses is not symmetric');
      }
      return { ...potential, formula: g.add(this.kinetic(), potential.formula) };
    });
  }

  potential(memory: Memory, start: Point, matrix: SparseMatrix): VectorFunction | undefined {
    const { g } = this.problem;
    if (!isSymmetric(matrix)) return undefined;
    const { formula, integral } = withinLimits(() => this.perturbation.potential(memory, start));
    if (!formula) return undefined;
    if (!this.potentials.has(formula))
      this.potentials.set(formula, new Routine(this.workshop, () => g.list([formula])));
    const values = this.potentials.get(formula)!.bind(memory);
    return integral ? plusIntegral(values, integral) : values;
  }
}

function withinLimits(find: () => Energy): Energy {
  try {
    return find();
  } catch (error) {
    if (error instanceof LimitError) return none('the problem is too large to look for a potential');
    throw error;
  }
}
