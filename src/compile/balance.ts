import type { Memory } from '../codegen/memory';
import { once, remember } from '../numerics/memo';
import { maxNorm, scattered } from '../numerics/vector';
import { TimeDerivative } from '../program/derivative';
import { type Expr, type Table, TIME, VELOCITY } from '../program/expression';
import { LimitError } from '../program/limits';
import { mapValues, stretch, sumOver } from '../program/rewrite';
import { SteadyPart } from '../program/steady';
import { Conservative, type Energy, plusIntegral, type Point } from './conservative';
import type { Model } from './model';
import { derived, Routine } from './routine';
import type { Balance, VectorFunction } from './system';

/** The bound on rounding is of first order, and leaves out that of the file's constants. */
const ROUNDING = 100 * Number.EPSILON;

/** Whether a power is zero, to rounding, at the start and at points with no symmetry around it. */
function vanishes(power: VectorFunction, { t, x, v }: Point): boolean {
  const [value, bound] = [new Float64Array(1), new Float64Array(1)];
  const reach = maxNorm(x) || maxNorm(v) || 1;
  return [0, 0.01, 0.3, -1].every((offset, trial) => {
    const [near, moving] = [x, v].map((part, which) =>
      part.map((one, at) => one + offset * (maxNorm(part) || reach) * scattered(2 * at + which + 7 * trial + 1)),
    );
    power.evaluate(t, near, moving, value);
    power.rounding().evaluate(t, near, moving, bound);
    return !(Math.abs(value[0]) > ROUNDING * bound[0]);
  });
}

/** The energy of a damped or driven system, and the power of the forces that change it. */
export class Balances {
  private readonly steady: () => Table;
  private readonly conservative: () => Conservative;
  /** Of all forces but the steady ones. */
  private readonly work: Routine;
  /** Of the energy that the file declares, along its equations. */
  private readonly rate: Routine;
  private readonly energies = new Map<Expr, Routine>();

  constructor(private readonly model: Model) {
    const { problem, dynamics, workshop } = model;
    const { g } = problem;
    const { x, v } = problem.inputs;
    const part = new SteadyPart(g);
    this.steady = derived(g, () => {
      const { size, combine, fills } = dynamics.force();
      return g.table(
        size,
        combine,
        mapValues(fills, (value) => part.of(value)),
      );
    });
    this.conservative = once(() => new Conservative(problem, workshop, this.steady));
    this.work = new Routine(workshop, () =>
      g.list([sumOver(g, dynamics.force().fills, (force, at) => g.mul(g.load(v, at), g.sub(force, part.of(force))))]),
    );
    this.rate = new Routine(workshop, () => {
      const { highest } = dynamics;
      const ofX = g.table(x.size, 'set', [
        stretch(g, 0, v.size, (at) => g.load(v, at)),
        stretch(g, v.size, x.size - v.size, (at) => g.load(highest, g.offset(at, v.size))),
      ]);
      const rates = new TimeDerivative(g, (input, at) => g.load(input === x ? ofX : highest, at));
      return rates.table(g.list([model.solved(problem.energy!.value)]));
    });
  }

  /** `watched` is the energy that a run follows, if there is one. */
  at(memory: Memory, start: Point, watched: Energy): Balance | undefined {
    const { problem, dynamics, energies } = this.model;
    try {
      const isForced = !watched.formula && dynamics.force().depends & (TIME | VELOCITY);
      const { formula, integral } = isForced ? energies.mechanical(memory, start, this.conservative()) : watched;
      if (!formula) return undefined;
      const power = (problem.energy ? this.rate : this.work).bind(memory);
      const jumps = problem.resets.length + problem.impulses.size > 0;
      if (!isForced && !jumps && (!problem.energy || (!power.usesTime && vanishes(power, start)))) return undefined;
      const energy = remember(this.energies, formula, () => this.model.routineOf([formula])).bind(memory);
      return { energy: integral ? plusIntegral(energy, integral) : energy, power };
    } catch (error) {
      if (error instanceof LimitError) return undefined;
      throw error;
    }
  }
}
