import { Arena } from '../../../codegen/arena';
import type { VectorOperation } from '../../../codegen/vector-operation';
import { compileVectorProgram } from '../../../codegen/vector-program';
import type { Field, System } from '../../../compile/system';
import { builtIn } from '../../../methods/catalogue';
import { SRKN19A } from '../../../methods/families/splittings';
import { NO_VECTOR, tabulate } from '../../../numerics/vector';
import { Outcome } from '../stepper';
import { acquire, type Callee, type Pooled } from './callee';
import { evaluationCost, NANOSECONDS } from './costs';
import { fastestRate } from './fastest-rate';
import { itself, sum } from './pair-program';
import { RoundingFloor } from './rounding-floor';
import type { AdaptiveStepper, ErrorNorm } from './stepper';

const { drifts, kicks } = SRKN19A;
const ORDER = 8;

/** The error is measured at each new length, and then in one step of this many. */
const STEPS_PER_MEASURE = 12;

/** Measured as those of the explicit pairs are. The errors of a symplectic method largely cancel from step to step. */
const CALIBRATION = 0.1;

/** From the angle pi on, a splitting resonates with a mode, which unmeasured steps would let grow. */
const WIDEST_ANGLE = 2.5;

/** Drifts and kicks, in place, on the state in `trial`. */
class SplittingProgram implements Pooled {
  readonly arena = new Arena();
  readonly callee: Callee;
  readonly trial: Float64Array;
  private readonly scalars = this.arena.vector(2);
  private readonly run: () => void;

  constructor(size: number, calleeIn: (arena: Arena) => Callee) {
    const { arena } = this;
    const callable = (this.callee = calleeIn(arena));
    const y = (this.trial = arena.vector(2 * size));
    const [x, v, force] = [y.subarray(0, size), y.subarray(size), arena.vector(size)];
    const move = (out: Float64Array, weight: number, by: Float64Array): VectorOperation =>
      sum(out, { factor: 1, weights: [weight], vectors: [by] }, itself(out));
    const stages = kicks.flatMap((kick, i): VectorOperation[] => [
      move(x, drifts[i], v),
      { op: 'evaluate', callable, time: { origin: 0, step: 1, c: 0 }, x, v: NO_VECTOR, out: force },
      move(v, kick, force),
    ]);
    this.run = compileVectorProgram(arena, this.scalars, [...stages, move(x, drifts[kicks.length], v)]);
  }

  step(length: number): void {
    this.scalars[1] = length;
    this.callee.activate();
    this.run();
  }
}

export function splittingStepCost(field: Field): number {
  const step = kicks.length * (evaluationCost(field) + 2 * NANOSECONDS.vectorTerm * field.outputs);
  return step * (1 + 2 / STEPS_PER_MEASURE) + 2 * NANOSECONDS.component * field.outputs;
}

/**
 * An optimised splitting for a large autonomous lattice, where a pair spends most of its time on the sums of its
 * stages. It has no embedded formula, so its error comes from two half steps now and then (Richardson).
 */
export class SplittingStepper implements AdaptiveStepper {
  readonly method = builtIn('srkn19a');
  readonly errorOrder = ORDER;
  readonly leastShare = 1e-5;
  readonly lengths = { perOctave: 8, cost: 2 };
  readonly iterations = 0;
  readonly stepCost: number;
  readonly state: Float64Array;
  readonly origin: Float64Array;
  readonly trial: Float64Array;
  readonly error: Float64Array;
  readonly release: () => void;
  evaluations = 0;
  private readonly field: Field;
  private readonly program: SplittingProgram;
  private readonly floor: RoundingFloor;
  /** The forces at both ends of the last attempt, once it has been looked into. */
  private ends?: Float64Array[];
  private step = 0;
  /** Whether the last attempt has not been accepted. */
  private isPending = false;
  private measured = { step: 0, age: 0 };

  constructor(private readonly system: System) {
    const field = (this.field = system.secondOrder!.acceleration);
    const create = (calleeIn: (arena: Arena) => Callee): SplittingProgram =>
      new SplittingProgram(system.size, calleeIn);
    [this.program, this.release] = acquire('splitting', { field, system, calls: kicks.length }, create);
    this.trial = this.program.trial;
    [this.state, this.origin, this.error] = tabulate(3, () => new Float64Array(2 * system.size));
    this.floor = new RoundingFloor(field, 2 * system.size);
    this.stepCost = splittingStepCost(field);
  }

  get cost(): number {
    return (this.stepCost * this.evaluations) / (kicks.length * (1 + 2 / STEPS_PER_MEASURE));
  }

  start(_time: number, y: Float64Array): void {
    this.state.set(y);
    this.measured.step = 0;
  }

  attempt(_time: number, step: number, norm: ErrorNorm): Outcome {
    const { state, trial, error, measured } = this;
    [this.step, this.ends] = [step, undefined];
    this.origin.set(state);
    this.take(step, 1);
    // A shorter step, to a landing, has a smaller error still.
    if (Math.abs(step) <= Math.abs(measured.step) && ++measured.age < STEPS_PER_MEASURE && !this.isPending) {
      this.isPending = true;
      return Outcome.done;
    }
    const angle = Math.abs(step) * fastestRate(this.system.firstOrder, 0, state, norm.sizes());
    if (angle > WIDEST_ANGLE) return Outcome.notConverged;
    error.set(trial);
    this.take(step / 2, 2);
    for (let i = 0; i < error.length; i++) error[i] = CALIBRATION * (error[i] - trial[i]);
    this.measured = { step, age: 0 };
    this.isPending = true;
    return Outcome.done;
  }

  rounding(out: Float64Array): void {
    this.floor.over(this.step, 0, this.origin, out);
    // Each of the drifts and kicks rounds the state itself.
    for (let i = 0; i < out.length; i++) out[i] += Number.EPSILON * Math.abs(this.origin[i]) * 8;
  }

  accept(): void {
    this.state.set(this.trial);
    this.isPending = false;
  }

  /** The quintic through the positions, velocities and forces at both ends. */
  interpolate(theta: number, out: Float64Array): void {
    const { origin, trial, step: h, field } = this;
    const size = field.outputs;
    const [first, last] = (this.ends ??= [origin, trial].map((y) => {
      const force = new Float64Array(size);
      this.program.callee.evaluate(0, y, NO_VECTOR, force);
      return force;
    }));
    for (let i = 0; i < size; i++) {
      const [slope, bend] = [h * origin[size + i], (h * h * first[i]) / 2];
      const miss = trial[i] - origin[i] - slope - bend;
      const slopeMiss = h * trial[size + i] - slope - 2 * bend;
      const bendMiss = (h * h * last[i]) / 2 - bend;
      const c3 = 10 * miss - 4 * slopeMiss + bendMiss;
      const c4 = 7 * slopeMiss - 15 * miss - 2 * bendMiss;
      const c5 = 6 * miss - 3 * slopeMiss + bendMiss;
      out[i] = origin[i] + theta * (slope + theta * (bend + theta * (c3 + theta * (c4 + theta * c5))));
      out[size + i] = (slope + theta * (2 * bend + theta * (3 * c3 + theta * (4 * c4 + theta * 5 * c5)))) / h;
    }
  }

  private take(step: number, count: number): void {
    this.trial.set(this.state);
    for (let taken = 0; taken < count; taken++) this.program.step(step);
    this.evaluations += count * kicks.length;
  }
}
