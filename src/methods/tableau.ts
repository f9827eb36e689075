import { type Coefficient, plus, times } from '../numerics/coefficient';
import type { FunctionsOfV } from '../numerics/functions-of-v';

/**
 * A linear combination of the state and the stages' forces, free of dimensions. For a second-order form the state is
 * (q, h q') and the forces are h^2 f; for the first-order form they are (y) and h g. Missing entries are zero.
 */
export interface Row {
  readonly state: readonly Coefficient[];
  readonly force: readonly Coefficient[];
}

export interface Stage {
  /** The force is evaluated at the time t + c h. */
  readonly c: number;
  readonly position: Row;
  /** h times the stage's velocity, for a force that depends on q'. */
  readonly velocity?: Row;
  /** With j here the force is h^j times its j-th total derivative. The stage before has j - 1, at the same point. */
  readonly derivative?: number;
}

/** Rows, at most two in each, whose sizes measure the error of a step. */
export interface Estimate {
  /** The error itself, or the last terms of an expansion of the force. */
  readonly tail: readonly Row[];
  /** Terms half as far along the expansion. The decay from them to the tail is taken to go on twice as far again. */
  readonly middle?: readonly Row[];
}

/** One step of a method. Which stages are implicit follows from the zeros. */
export interface Tableau {
  readonly stages: readonly Stage[];
  /** What the step adds to each vector of the state. Increments, unlike new values, can be summed without loss. */
  readonly change: readonly Row[];
  readonly estimate?: Estimate;
}

/** All that the coefficients of a step may depend on. */
export interface StepContext {
  /** V is 0 unless the method's form is `adapted`. */
  readonly of: FunctionsOfV;
  /** The step times the fitted frequency. */
  readonly v: number;
  /** Whether that is a real exponent: the fitted functions are then exp(v t/h) and exp(-v t/h). */
  readonly isExponent?: boolean;
  /** Whether the stages need their velocities. */
  readonly withVelocity: boolean;
}

/** The position after the time c h on q'' + M q = 0, as coefficients of the state. */
export function flowPosition(of: FunctionsOfV, c: number): Coefficient[] {
  return [of.phi(0, c), times(c, of.phi(1, c))];
}

/** h times the velocity after the time c h on q'' + M q = 0. */
export function flowVelocity(of: FunctionsOfV, c: number): Coefficient[] {
  return [times(-c, of.V, of.phi(1, c)), of.phi(0, c)];
}

/** The change of a step that follows q'' + M q = 0 exactly, with these weights of the forces in q and in h q'. */
export function flowChange(of: FunctionsOfV, bbar: readonly Coefficient[], b: readonly Coefficient[]): Row[] {
  // phi_0 - 1, without its cancellation.
  const diagonal = times(-1, of.V, of.phi(2));
  const sinc = of.phi(1);
  return [
    { state: [diagonal, sinc], force: bbar },
    { state: [times(-1, of.V, sinc), diagonal], force: b },
  ];
}

/** The sum of weights[i] rows[i]. */
export function combineRows(weights: readonly Coefficient[], rows: readonly Row[]): Row {
  const sum = (parts: (readonly Coefficient[])[]): Coefficient[] =>
    Array.from({ length: Math.max(...parts.map(({ length }) => length)) }, (_, j) =>
      plus(...parts.map((part, i) => times(weights[i], part[j] ?? 0))),
    );
  return { state: sum(rows.map(({ state }) => state)), force: sum(rows.map(({ force }) => force)) };
}

/** The row of one stage's force. */
export function forceOf(stage: number): Row {
  return { state: [], force: [...new Array<number>(stage).fill(0), 1] };
}
