import type { AdaptiveStepper } from '../steppers/adaptive/stepper';
import type { Extras, Work } from '../steppers/stepper';

/** Where a run stands. Lengths are positive. */
export interface RunState {
  readonly time: number;
  readonly state: Float64Array;
  readonly elapsed: number;
  readonly remaining: number;
  /** Accepted steps so far, and those of them that an event or a landing cut short. */
  readonly steps: number;
  readonly cuts: number;
  /** The length that the next step would have, and the longest that any may have. */
  readonly length: number;
  readonly longest: number;
  /** The size of each component. */
  sizes(): Float64Array;
  /** About the shortest time in which a component changes by its own size. */
  timeScale(): number;
  /** Whether another stepper, started here, could take a step of this length. */
  passes(stepper: AdaptiveStepper, length: number): boolean;
}

/** Says which stepper takes the steps. */
export interface StepperPolicy {
  readonly stepper: AdaptiveStepper;
  /** The method of most of the run. */
  readonly method: AdaptiveStepper['method'];
  /** What was chosen for the user, in a sentence. */
  readonly choice?: string;
  /** The steps that may pass before `review`. */
  readonly interval: number;
  /** May change the stepper. It then gives the length for the new one to begin with. */
  review(now: RunState): number | undefined;
  /** Changes to a stepper that assumes less. */
  fallBack(): void;
  /** A second stepper like the present one. */
  twin(): AdaptiveStepper;
  /** A spare explicit stepper, if the present one needs new coefficients for a shorter step, and how many steps they cost. */
  bridge?(): { stepper: AdaptiveStepper; mostSteps: number } | undefined;
  /** Of all its steppers. The cost is in nanoseconds. */
  work(): Work & { readonly cost: number };
  extras(): Extras;
  release(): void;
}

/** Always the same stepper. */
export function fixedPolicy(create: () => AdaptiveStepper, choice?: string): StepperPolicy {
  const stepper = create();
  let twin: AdaptiveStepper | undefined;
  return {
    stepper,
    method: stepper.method,
    choice,
    interval: Infinity,
    review: () => undefined,
    fallBack() {},
    twin: () => (twin ??= create()),
    work: () => stepper,
    extras: () => stepper.extras?.() ?? {},
    release: () => [stepper, twin].forEach((one) => one?.release()),
  };
}
