/** Why a stepper returned. The state is always that after the last good step. */
export const Outcome = { done: 0, rejected: 1, notConverged: 2, notFinite: 3 } as const;
export type Outcome = (typeof Outcome)[keyof typeof Outcome];

export interface Work {
  /** Of the right-hand side. */
  readonly evaluations: number;
  /** Sweeps over the implicit stages. */
  readonly iterations: number;
}

/** Takes equal steps of one method, and shows each to the observer it was made with. */
export interface Stepper extends Work {
  readonly time: number;
  /** Negative when time runs backwards. */
  readonly step: number;
  /** Good steps since `start`. */
  readonly steps: number;
  /** Begins, or begins again, from the state y = (x, v). */
  start(time: number, state: Float64Array, step: number): void;
  advance(count: number): Outcome;
  /** A new copy of y. */
  state(): Float64Array;
  /** After a failed step: turns to a stronger way of solving the stages, if there is one left. */
  tryHarder?(): boolean;
  /** The positions inside the last step, for drawing, if the method knows more than a straight line. */
  readonly curve?: Curve;
  /** Gives back what can serve another stepper. This one must not be used again. */
  release?(): void;
}

export interface Curve {
  /** How many points a step needs to look smooth. Those for its oscillations come on top of `smoothLimit`. */
  pointsWanted(smoothLimit: number): number;
  /** Visits about `count` inner points in order, evenly spaced or, against aliasing, not. `x` is overwritten. */
  trace(count: number, even: boolean, visit: (theta: number, x: Float64Array) => void): void;
}
