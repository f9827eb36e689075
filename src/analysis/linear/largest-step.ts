import { boundary } from '../../numerics/roots';
import type { StepMatrix } from './amplification';
import { withNarrowest } from './intervals';
import type { Mode } from './modes';
import { classify, spectralRadius, Stability, Tested } from './tested';

/** A problem as a stability region sees it. */
export interface Linearised {
  readonly modes: readonly Mode[];
  /** Absent if the file leaves it open. */
  readonly step?: number;
  /** Whether the step varies, and `step` is its mean. */
  readonly varies?: boolean;
  readonly duration: number;
  /** The frequency of a fitted method. */
  readonly frequency: number;
}

/** A mode at a step, on the test equation q'' + (V + z) q + sigma q' = 0. */
export interface Point {
  readonly V: number;
  readonly z: number;
  readonly sigma: number;
}

export interface StepLimit {
  /** The first step, going up, at which a mode grows. Absent if there is none up to `searched`. */
  readonly step?: number;
  readonly searched: number;
  /** Whether shorter steps amplify too, though less than twofold over the run. */
  readonly isWeak: boolean;
}

/** Steps are tried until the fastest mode turns this far in one, or a little further than at the given step. */
const SEARCH = { angle: 13, spacing: 0.2, mostAngle: 60 };

export function pointOf({ method, step }: Tested, { frequency }: Linearised, mode: Mode, h: number): Point {
  const V = h * h * (method.fitted ? (step.isExponent ? -1 : 1) * frequency ** 2 : mode.own);
  return { V, z: h * h * mode.stiffness - V, sigma: h * mode.damping };
}

export function matrixOf(tested: Tested, { V, z, sigma }: Point, h: number): StepMatrix {
  const { method, step } = tested;
  const atStep =
    method.procedure?.kind === 'taylor' ? new Tested(method, { ...step, length: Math.sign(step.length) * h }) : tested;
  return sigma > 0 && tested.allowsDamping ? atStep.dampedAt(V, z)(sigma) : atStep.at(V)(z);
}

/** Whether a mode grows enough to show: by a hundredth in a step, or twofold over the run. */
export function grows(matrix: StepMatrix, h: number, duration: number): boolean {
  if (classify(matrix) !== Stability.unstable) return false;
  return !(Math.log(spectralRadius(matrix)) <= Math.min(0.01, (Math.LN2 * h) / duration));
}

function speedOf({ stiffness, damping }: Mode): number {
  return Math.max(Math.sqrt(stiffness), damping);
}

/** Where each step costs a new tableau: the modes that are extreme in some way. */
function telling(tested: Tested, modes: readonly Mode[]): readonly Mode[] {
  if (!tested.seesV && modes.every(({ damping }) => damping === 0)) return modes.toReversed();
  const perturbation = ({ stiffness, own }: Mode): number => Math.abs(stiffness - own);
  const sizes = [
    speedOf,
    perturbation,
    (mode: Mode) => Math.sign(perturbation(mode)) * mode.stiffness,
    ({ damping }: Mode) => damping,
  ];
  return [...new Set(sizes.map((size) => modes.reduce((most, mode) => (size(mode) >= size(most) ? mode : most))))];
}

export function largestStableStep(tested: Tested, problem: Linearised): StepLimit | undefined {
  const { modes, step = 0, duration } = problem;
  if (modes.length === 0) return undefined;
  const top = Math.max(...modes.map(speedOf));
  const searched = Math.min(SEARCH.mostAngle, Math.max(SEARCH.angle, 1.2 * step * top)) / top;
  let limit: StepLimit = { searched, isWeak: false };
  for (const mode of telling(tested, modes)) {
    const at = (h: number): StepMatrix => matrixOf(tested, pointOf(tested, problem, mode, h), h);
    const spacing = SEARCH.spacing / top;
    const steps = Array.from(
      { length: Math.ceil((limit.step ?? searched) / spacing) + 1 },
      (_, n) => spacing * (n + 1),
    );
    let [before, lastStable, hasGrown] = [spacing * 1e-3, 0, false];
    for (const [h, matrix] of withNarrowest(steps, at)) {
      if (grows(matrix, h, duration)) {
        // Growth that sets in just before is an edge of the region, which is found exactly.
        const isWeak = lastStable < h - 2.5 * spacing || lastStable === 0;
        const holds = (x: number): boolean =>
          isWeak ? !grows(at(x), x, duration) : classify(at(x)) !== Stability.unstable;
        const found = boundary(holds, isWeak ? before : lastStable, h);
        if (found < (limit.step ?? Infinity)) limit = { step: found, searched, isWeak: isWeak || hasGrown };
        break;
      }
      if (classify(matrix) !== Stability.unstable)
        [lastStable, hasGrown] = [h, hasGrown || (before >= spacing && lastStable < before)];
      before = h;
    }
  }
  return limit;
}
