import type { Layout } from './layout';

/** The single numbers that pass between a stepper, its loop and a step controller. Forces are scaled as in a tableau. */
export const Register = {
  /** The time is origin + taken * step, so that rounding does not add up. */
  origin: 0,
  taken: 1,
  step: 2,
  /** The factor of a force: h^2, or h in first-order form. */
  forceScale: 3,
  evaluations: 4,
  iterations: 5,
  mostIterations: 6,
  /** The error in the forces at which an iteration may stop. At 0 it goes on to rounding. */
  iterationTarget: 7,
  /** The same for the changes times `Workspace.weight`. Only a tableau with an estimate has one. */
  weightedTarget: 8,
  /** The largest amplitude at the start of the last step. */
  extent: 9,
  /** The error ratio of the last attempt, and the largest of an accepted step until it is cleared. */
  lastRatio: 10,
  worstRatio: 11,
} as const;

/** The numbers that a stepping loop works on, as parts of one array so that they can live in WebAssembly memory. */
export interface Workspace {
  readonly registers: Float64Array;
  /** For each mode its position and velocity; in first-order form, y and a zero. */
  readonly state: Float64Array;
  /** What rounding has taken from the state so far. */
  readonly carry: Float64Array;
  /** For each mode the inputs of the last step: the state it began with, and its forces. */
  readonly inputs: Float64Array;
  /** The force of the layout's `carried` stage. */
  readonly carried: Float64Array;
  /** As `inputs`: where a pass keeps its new forces, if they are all to be found from the old ones. */
  readonly pending: Float64Array;
  /** The stages' c. */
  readonly nodes: Float64Array;
  /** For each mode the relative growth in a step that makes up for the rounding of its coefficients. */
  readonly gain: Float64Array;
  /** One over the size of each mode, or over its allowed error if the tableau has an estimate. */
  readonly weight: Float64Array;
  /** For each mode, the larger magnitude of the two rows of the estimate's `tail` and `middle`. */
  readonly tail: Float64Array;
  readonly middle: Float64Array;
  /** A kernel rejects a step if tail (direct + decay min(1, tail / middle)^2) is above 1 in any mode. */
  readonly direct: Float64Array;
  readonly decay: Float64Array;
}

/**
 * A pass converges faster if each pair of stages uses the newest forces of the others. But in a tiny system the pair
 * must then wait for them, and working on all pairs at once wins.
 */
function passesAtOnce(size: number): boolean {
  return size <= 2;
}

/** `take` gives an array of zeros. */
export function createWorkspace(size: number, layout: Layout, take: (length: number) => Float64Array): Workspace {
  return {
    registers: take(Object.keys(Register).length),
    state: take(2 * size),
    carry: take(2 * size),
    inputs: take(size * layout.inputs),
    carried: take(size),
    pending: take(passesAtOnce(size) ? size * layout.inputs : 0),
    nodes: take(layout.stages + 1),
    gain: take(size),
    weight: take(size),
    tail: take(size),
    middle: take(size),
    direct: take(size),
    decay: take(size),
  };
}

/** Multiples of the rounding unit that both stepping loops use. */
export const ROUNDING = {
  /** A change of the forces this small, relative to them, ends an iteration. */
  converged: Number.EPSILON,
  /** So does one that no longer shrinks and is this small, relative to the forces and the state. */
  stalled: 512 * Number.EPSILON,
};

/** A change that is at least this part of the one before has stopped shrinking. */
export const STALLING = 0.9;

/** Below this, numbers begin to lose digits. It also keeps the weight of a mode at rest finite. */
export const LEAST_SIZE = 1e-300;

/** Whether each step weighs the modes by their own sizes. In a larger system they are a field, and share one. */
export function weighsModes(size: number, { tail, implicit }: Layout): boolean {
  return !tail && implicit.length > 0 && size <= 64;
}

/** An iteration whose change grows to this multiple of its first is given up. */
export const DIVERGED = 16;
