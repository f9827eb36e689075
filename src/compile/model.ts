import { SparseJacobian } from '../codegen/jacobian';
import type { Memory } from '../codegen/memory';
import { TapeWriter } from '../codegen/tapes';
import type { Problem } from '../language/check/problem';
import { sameShape } from '../language/check/value';
import type { Range } from '../language/diagnostic';
import { once, remember } from '../numerics/memo';
import { volumeOf } from '../numerics/vector';
import { TimeDerivative } from '../program/derivative';
import { type Expr, HIGHEST, POSITION, type Table, tablesOf, VELOCITY } from '../program/expression';
import { LinearSplit } from '../program/linear';
import { mapValues, Replacement, stretch } from '../program/rewrite';
import { Balances } from './balance';
import { type Dynamics, solveForHighest } from './dynamics';
import { Energies } from './energy';
import { type Fields, hybridOf, roughSectionOf, sectionOf } from './hybrid';
import { pointwiseCopier } from './pointwise';
import { requestsOf } from './requests';
import { derived, FieldRoutine, type Flow, Routine, type Workshop } from './routine';
import { searchesOf } from './searches';
import { indicatorsIn } from './switches';
import type { PeriodicGrid, Places, Requests, Searches, Switches, System } from './system';

/** An array with more elements than this, and at least this many for each of its equations, is a field. */
const FIELD = { elements: 16, perEquation: 4 };

/** A problem as code for all values of its parameters. Each part is derived and generated when it is first used. */
export class Model {
  readonly workshop: Workshop;
  readonly dynamics: Dynamics;
  readonly isSecondOrder: boolean;
  /** The highest derivatives, laid out like x. */
  readonly highest: FieldRoutine;
  readonly perturbation: FieldRoutine;
  readonly firstOrder: FieldRoutine;
  readonly stiffness: () => SparseJacobian;
  readonly switches: () => Switches;
  readonly places = once(() => this.findPlaces());
  readonly energies: Energies;
  readonly balances = once(() => new Balances(this));
  readonly requests: (memory: Memory) => Requests;
  readonly searches: (memory: Memory) => Searches;
  readonly grid = once(() => this.findGrid());
  readonly hybrid: () => ReturnType<typeof hybridOf>;
  readonly literal: () => ReturnType<typeof hybridOf>;
  readonly section: () => ReturnType<typeof sectionOf>;
  readonly roughSection: () => ReturnType<typeof roughSectionOf>;
  readonly semilinear = once(() => {
    const { g } = this.problem;
    const split = new LinearSplit(g, POSITION, new Set());
    const { size, combine, fills } = this.firstOrder.table();
    const part = (which: 'linear' | 'rest'): Routine =>
      new Routine(this.workshop, () =>
        g.table(
          size,
          combine,
          mapValues(fills, (value) => split.of(value)[which]),
        ),
      );
    return { linear: part('linear'), rest: part('rest') };
  });
  readonly implicitForm = once(() => {
    const { dynamics, problem } = this;
    problem.g.budget.renew();
    const masses = new SparseJacobian(problem.g, dynamics.inertia(), problem.inputs.highest);
    return { masses, force: this.fieldsOf(dynamics.force(), dynamics.force).firstOrder };
  });
  readonly fields = once(() => this.findFields());
  private readonly flow: Flow;
  private readonly solution = once(() => {
    const { g, inputs } = this.problem;
    return new Replacement(g, inputs.highest, (index) => g.load(this.dynamics.highest, index));
  });
  private readonly resized = new Map<number, FieldRoutine | undefined>();
  private readonly watched = new Map<Expr | undefined, Routine>();

  /** Refuses equations that cannot be solved for the highest derivatives. */
  constructor(readonly problem: Problem) {
    const { g, inputs } = problem;
    const { x, v } = inputs;
    g.budget.renew();
    const workshop = (this.workshop = { g, tapes: new TapeWriter(g) });
    const dynamics = (this.dynamics = solveForHighest(problem));
    const { highest } = dynamics;
    this.isSecondOrder = v.size === x.size;

    const flow: Flow = {
      x,
      v,
      rates: once(
        () => new TimeDerivative(g, (input, index) => g.load(input === x && this.isSecondOrder ? v : highest, index)),
      ),
    };
    this.flow = flow;
    ({
      highest: this.highest,
      perturbation: this.perturbation,
      firstOrder: this.firstOrder,
    } = this.fieldsOf(highest, dynamics.perturbation));
    this.hybrid = derived(g, () => hybridOf(this, false));
    this.literal = derived(g, () => hybridOf(this, true));
    this.section = derived(g, () => sectionOf(this));
    this.roughSection = derived(g, () => roughSectionOf(this));
    this.stiffness = derived(g, () => new SparseJacobian(g, new Routine(workshop, dynamics.stiffness).executable(), x));
    this.switches = derived(g, () => {
      const { inTime, inState } = indicatorsIn(g, highest);
      return { inTime: inTime.length > 0, inState };
    });
    this.energies = new Energies(problem, dynamics, workshop);
    this.requests = requestsOf(this);
    this.searches = searchesOf(problem, workshop, (values) => this.routineOf(values));
  }

  /** The energy, if there is one, then the invariants and the distance from the exact solution. */
  watching(energy: Expr | undefined): Routine {
    const { invariants, error } = this.problem;
    const others = [...invariants, ...(error ? [error] : [])].map(({ value }) => value);
    return remember(this.watched, energy, () => this.routineOf(energy ? [energy, ...others] : others));
  }

  /** An expression of the file, in which a highest derivative means what the equations give for it. */
  solved(value: Expr): Expr {
    return this.solution().of(value);
  }

  routineOf(values: readonly Expr[]): FieldRoutine {
    const build = (): Table => this.problem.g.list(values.map((value) => this.solved(value)));
    return new FieldRoutine(this.workshop, build, this.flow);
  }

  /** The right-hand side in each of its forms. */
  fieldsOf(solved: Table, perturbation: () => Table): Fields {
    const { workshop, flow } = this;
    const highest = new FieldRoutine(workshop, () => solved, flow);
    return {
      highest,
      perturbation: new FieldRoutine(workshop, perturbation, flow),
      firstOrder: this.problem.inputs.v.size === 0 ? highest : this.asFirstOrder(solved),
    };
  }

  /** f on another number of points, if it is pointwise. */
  pointwise(size: number): FieldRoutine | undefined {
    return remember(this.resized, size, () => {
      const copy = pointwiseCopier(this.problem.g, this.perturbation.table());
      return copy && new FieldRoutine(this.workshop, () => copy(size), this.flow);
    });
  }

  private asFirstOrder(solved: Table): FieldRoutine {
    const { g, inputs } = this.problem;
    const [size, velocities] = [inputs.x.size, inputs.v.size];
    const y = g.input('x', size + velocities, POSITION);
    const build = (): Table => {
      const withY = new Replacement(g, inputs.x, (index) => g.load(y, index)).table(solved);
      const velocity = (index: Expr): Expr => g.load(y, g.offset(index, size));
      const highest = new Replacement(g, inputs.v, velocity).table(withY);
      return g.table(size + velocities, 'set', [
        stretch(g, 0, velocities, velocity),
        stretch(g, velocities, size - velocities, (index) => g.load(highest, g.offset(index, velocities))),
        stretch(g, size, velocities, (index) => g.load(highest, index)),
      ]);
    };
    const rates = once(() => new TimeDerivative(g, (_, index) => g.load(field.table(), index)));
    const field: FieldRoutine = new FieldRoutine(this.workshop, build, { x: y, rates });
    return field;
  }

  private findFields(): System['fields'] {
    const { unknowns, equations, inputs } = this.problem;
    return unknowns.flatMap(({ offset: from, shape, order }) => {
      const to = from + volumeOf(shape);
      const own = equations.filter(({ rows: [{ index }] }) => index.max >= from && index.min < to);
      if (to - from <= Math.max(FIELD.elements, FIELD.perEquation * own.length)) return [];
      return [0, inputs.x.size].slice(0, order).map((shift) => ({ from: from + shift, to: to + shift }));
    });
  }

  private findGrid(): PeriodicGrid | undefined {
    const [{ shape }, ...others] = this.problem.unknowns;
    const tables = tablesOf([this.dynamics.highest], ({ depends }) => depends !== 0);
    const pointsInCell = tables.flatMap(({ fills }) => fills).find((fill) => fill.pointsInCell)?.pointsInCell;
    if (!pointsInCell || !others.every((other) => sameShape(other.shape, shape))) return undefined;
    return shape.length === 2 && pointsInCell === shape[1]
      ? { cells: [shape[0]], pointsInCell }
      : { cells: shape, pointsInCell: 1 };
  }

  private findPlaces(): Places {
    const { dynamics, problem } = this;
    const terms = problem.equations.flatMap((equation) => equation.terms);
    const { depends } = this.isSecondOrder ? this.perturbation.table() : dynamics.highest;
    const first = (bits: number, of: 'position' | 'velocity'): Range | undefined => {
      if (!(depends & bits)) return undefined;
      const inForce = (value: Expr, isLeft: boolean): Expr =>
        this.isSecondOrder && !(value.depends & HIGHEST) ? dynamics.partInForce(value, isLeft) : value;
      const term = terms.find(({ values, isLeft }) => values().some((value) => inForce(value, isLeft).depends & bits));
      return term?.firstUse(of) ?? problem.equations[0].range;
    };
    const [position, velocity] = [first(POSITION, 'position'), first(VELOCITY, 'velocity')];
    const state =
      position && velocity ? (position.start < velocity.start ? position : velocity) : (position ?? velocity);
    return { ...(velocity && { velocity }), ...(state && { state }) };
  }
}
