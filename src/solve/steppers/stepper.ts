import type { Run } from '../run';

/** Why a stepper returned. The state is always that after the last good step. */
export const Outcome = { done: 0, notConverged: 1, notFinite: 2, rejected: 3 } as const;
export type Outcome = (typeof Outcome)[keyof typeof Outcome];

/** What only some steppers have to count. */
export type Extras = Pick<Run, 'extraEvaluations' | 'cappedSteps' | 'laws' | 'modulation'>;

export interface Work {
  /** Of the right-hand side. */
  readonly evaluations: number;
  /** Of the solver for the implicit stages. */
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
  readonly denseOutput?: DenseOutput;
  extras(): Extras;
  /** Gives back what can serve another stepper. This one must not be used again. */
  release?(): void;
}

export interface DenseOutput {
  /** How many points a step needs: enough for its oscillations, and `forSmoothness` if the curve is the method's own. */
  pointsWanted(forSmoothness: number): number;
  /** Visits about `count` inner points in order. `v` is empty unless asked for; in first-order form `x` is all of y. */
  trace(points: TracePoints, visit: (theta: number, x: Float64Array, v: Float64Array) => void): void;
}

export interface TracePoints {
  readonly count: number;
  /** Uneven points do not keep step with an oscillation that they are too few for. */
  readonly even: boolean;
  readonly withVelocity?: boolean;
}
