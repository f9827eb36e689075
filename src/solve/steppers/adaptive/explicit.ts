import type { Field, System } from '../../../compile/system';
import type { Method } from '../../../methods/method';
import { once, remember } from '../../../numerics/memo';
import { horner, lagrangeCoefficients } from '../../../numerics/polynomial';
import { Outcome } from '../stepper';
import { evaluationCost, NANOSECONDS } from './costs';
import { acquire } from './callee';
import { type Pair, PairProgram } from './pair-program';
import { RoundingFloor } from './rounding-floor';
import { legLoopOf, PairLeg } from './pair-leg';
import { stretchesOf } from './sizes';
import type { AdaptiveStepper, Bend, ErrorNorm, Leg, LegPlan } from './stepper';

/** An explicit pair, and how to steer it. */
export interface ExplicitScheme {
  readonly method: Method;
  readonly pair: Pair;
  readonly errorOrder: number;
  /** The error of a step, as a part of its estimate. */
  readonly calibration: number;
}

/** Unless forces are in balance, their rounding is below this part of a step's change, and harmless to the estimate. */
const ORDINARY_ROUNDING = 64 * Number.EPSILON;

/** The last stage with a weight at each node, and the integrals of the Lagrange polynomials of those nodes. */
interface Polynomials {
  readonly stages: readonly number[];
  /** From theta^1 up. */
  readonly integrals: readonly Float64Array[];
}

const polynomials = new WeakMap<Pair, Polynomials>();

function polynomialsOf(pair: Pair): Polynomials {
  return remember(polynomials, pair, () => {
    const stages = [...new Map(pair.c.flatMap((c, j) => (pair.b[j] === 0 ? [] : [[c, j]]))).values()];
    const basis = lagrangeCoefficients(stages.map((j) => pair.c[j]));
    return { stages, integrals: basis.map((terms) => terms.map((term, power) => term / (power + 1))) };
  });
}

function fieldFor({ pair }: ExplicitScheme, system: System): Field {
  return 'bbar' in pair ? system.secondOrder!.acceleration : system.firstOrder;
}

export function explicitStepCost(scheme: ExplicitScheme, system: System): number {
  const { a, b } = scheme.pair;
  const field = fieldFor(scheme, system);
  const terms = a.reduce((count, row) => count + 3 + row.filter(Boolean).length, 4 * b.length);
  const ofLoop = NANOSECONDS.step + NANOSECONDS.component * system.initial.length;
  return ofLoop + b.length * evaluationCost(field) + NANOSECONDS.vectorTerm * terms * field.outputs;
}

/** An explicit Runge-Kutta or Nystrom pair on the equations as they are written. */
export class ExplicitStepper implements AdaptiveStepper {
  readonly method: Method;
  readonly errorOrder: number;
  readonly leastShare = 1e-6;
  readonly drifts: boolean;
  readonly stepCost: number;
  readonly iterations = 0;
  readonly state: Float64Array;
  readonly origin: Float64Array;
  readonly trial: Float64Array;
  readonly error: Float64Array;
  readonly release: () => void;
  evaluations = 0;
  private attempts = 0;
  private readonly program: PairProgram;
  private readonly polynomials: Polynomials;
  private readonly floor: () => RoundingFloor;
  private readonly legLoop: () => ReturnType<typeof legLoopOf>;
  private isNew = true;
  private time = 0;
  private step = 0;
  /** For each component, those of its polynomial in theta. They are found when a step is first looked into. */
  private coefficients?: Float64Array;
  private hasCoefficients = false;

  constructor(
    private readonly scheme: ExplicitScheme,
    system: System,
  ) {
    const field = fieldFor(scheme, system);
    ({ method: this.method, errorOrder: this.errorOrder } = scheme);
    const { method, pair } = scheme;
    [this.program, this.release] = acquire(
      method.name,
      { field, system, calls: pair.c.length },
      (calleeIn) => new PairProgram(pair, field.outputs, calleeIn),
    );
    ({ state: this.state, origin: this.origin, trial: this.trial, error: this.error } = this.program);
    this.polynomials = polynomialsOf(pair);
    this.drifts = !field.isAffine();
    this.legLoop = once(() => legLoopOf(this.program, stretchesOf(system), system.size, this.errorOrder));
    this.stepCost = explicitStepCost(scheme, system);
    this.floor = once(() => new RoundingFloor(field, this.state.length));
  }

  get cost(): number {
    return this.stepCost * this.attempts;
  }

  start(_time: number, y: Float64Array): void {
    this.state.set(y);
    this.program.carry.fill(0);
    this.isNew = true;
  }

  attempt(time: number, step: number): Outcome {
    const { program, error } = this;
    const { calibration } = this.scheme;
    program.attempt(time, step, this.isNew);
    this.evaluations += program.forces.length - (this.isNew ? 0 : 1);
    this.attempts++;
    this.time = time;
    this.step = step;
    this.isNew = this.hasCoefficients = false;
    const { rough } = program;
    if (rough.length === 0) for (let i = 0; i < error.length; i++) error[i] *= calibration;
    // Hairer, Norsett and Wanner 1993, II.10.17, but for each component by itself.
    for (let i = 0; i < rough.length; i++) {
      const ratio = rough[i] / error[i];
      if (error[i] !== 0) error[i] *= calibration / Math.sqrt(1 + 0.01 * ratio * ratio);
    }
    return Outcome.done;
  }

  rounding(out: Float64Array, norm: ErrorNorm): void {
    const floor = this.floor();
    floor.over(this.step, floor.timeIn(this.time, this.step, this.origin), this.origin, out);
    const sizes = norm.sizes();
    const { change } = this.program;
    let moved = 0;
    for (let i = 0; i < out.length; i++) moved = Math.max(moved, Math.abs(change[i]) / sizes[i] || 0);
    const ordinary = ORDINARY_ROUNDING * Math.min(1, moved);
    for (let i = 0; i < out.length; i++) if (out[i] > ordinary * sizes[i]) return;
    out.fill(0);
  }

  accept(): void {
    this.program.accept();
    this.isNew = true;
  }

  openLeg(plan: LegPlan): Leg | undefined {
    const { program } = this;
    const loop = this.legLoop();
    const stages = program.forces.length;
    return (
      loop &&
      new PairLeg(program, loop, plan, this.scheme.calibration, (taken, rejected) => {
        this.evaluations += stages * (taken + rejected) - rejected;
        this.attempts += taken + rejected;
        this.time = program.scalars[0];
        this.step = program.scalars[1];
        this.isNew = true;
        this.hasCoefficients = false;
      })
    );
  }

  interpolate(theta: number, out: Float64Array): void {
    if (!this.hasCoefficients) this.findCoefficients();
    const coefficients = this.coefficients!;
    const count = coefficients.length / out.length;
    for (let i = 0; i < out.length; i++) out[i] = horner(coefficients, i * count, count, theta);
  }

  /** Twice what the forces at the stages allow, as the largest may lie between two. */
  bend({ components, stray, tilt }: Bend): boolean {
    const { forces } = this.program;
    const h = Math.abs(this.step);
    const first = this.state.length - forces[0].length;
    for (let at = 0; at < components.length; at++) {
      const isPosition = components[at] < first;
      const i = isPosition ? components[at] : components[at] - first;
      let low = Infinity;
      let high = -Infinity;
      for (let j = 0; j < forces.length; j++) {
        const force = forces[j][i];
        if (force < low) low = force;
        if (force > high) high = force;
      }
      tilt[at] = isPosition ? h * h * Math.max(high, -low) : 2 * h * (high - low);
      stray[at] = tilt[at] / 4;
    }
    return true;
  }

  /** Integrates the polynomial through the forces. Its last term makes up what that lacks at the step's end. */
  private findCoefficients(): void {
    const { origin, change, forces } = this.program;
    const { stages, integrals } = this.polynomials;
    const h = this.step;
    const size = forces[0].length;
    const count = stages.length + 2;
    const first = origin.length - size;
    const all = (this.coefficients ??= new Float64Array(origin.length * count));
    for (let i = 0, at = first * count; i < size; i++, at += count) {
      all[at] = origin[first + i];
      all[at + 1] = h * forces[0][i];
      for (let power = 2; power < count; power++) all[at + power] = 0;
      // Differences keep a constant force exact, though the coefficients of the basis are large.
      for (let j = 1; j < stages.length; j++) {
        const rise = h * (forces[stages[j]][i] - forces[0][i]);
        if (rise === 0) continue;
        const integral = integrals[j];
        for (let power = 1; power < integral.length; power++) all[at + power + 1] += rise * integral[power];
      }
      if (first === 0) continue;
      all[i * count] = origin[i];
      for (let power = 1; power < count; power++) all[i * count + power] = (h * all[at + power - 1]) / power;
    }
    for (let i = 0; i < origin.length; i++) {
      all[(i + 1) * count - 1] += change[i] - horner(all, i * count + 1, count - 1, 1);
    }
    this.hasCoefficients = true;
  }
}
