import type { Method } from '../../methods/method';
import { once } from '../../numerics/memo';
import { amplification, dampedAmplification, type FrozenStep, type StepMatrix, UNIT_STEP } from './amplification';
import { leadingTerms, type LeadingTerms } from './leading-terms';

export const Stability = { outside: 0, stable: 1, periodic: 2, unstable: 3 } as const;

/** A determinant this close to 1 is 1: the rest is rounding. */
const ROUNDING = 1e-11;
const MOST_ROUNDING = 1e-4;

/** Below this H^2 the leading term of the dissipation has its sign. */
const SHORT_STEP = 2.25;

function roundingOf({ trace, largestTerm }: StepMatrix): number {
  return ROUNDING * Math.max(1, trace * trace, largestTerm / 100);
}

function slackOf(matrix: StepMatrix): number {
  return Math.min(MOST_ROUNDING, roundingOf(matrix));
}

export function classify(matrix: StepMatrix): number {
  const { trace, determinant, thirdRoot = 0 } = matrix;
  const slack = slackOf(matrix);
  if (!(determinant <= 1 + slack && Math.abs(trace) <= 1 + determinant + slack && Math.abs(thirdRoot) <= 1 + slack))
    return Stability.unstable;
  return determinant >= 1 - slack ? Stability.periodic : Stability.stable;
}

export function spectralRadius({ trace, determinant, thirdRoot = 0 }: StepMatrix): number {
  const discriminant = (trace * trace) / 4 - determinant;
  return Math.max(
    Math.abs(thirdRoot),
    discriminant <= 0 ? Math.sqrt(determinant) : Math.abs(trace) / 2 + Math.sqrt(discriminant),
  );
}

/** One method on the linear test equations. */
export class Tested {
  /** Whether it tells V from z. Other methods see only their sum. */
  readonly seesV: boolean;
  readonly allowsDamping: boolean;
  private readonly atZero: (z: number) => StepMatrix;
  private readonly terms = once(() => leadingTerms(this.method, this.step));
  /** Whether the determinant is 1 at any step, so that nothing is damped. */
  readonly isConservative: boolean;

  constructor(
    readonly method: Method,
    readonly step: FrozenStep = UNIT_STEP,
  ) {
    this.seesV = method.form === 'adapted' || Boolean(method.fitted);
    this.allowsDamping = method.form === 'first-order' || Boolean(method.allowsVelocity);
    this.atZero = amplification(method, 0, step);
    // The last is long enough to show the dissipation of the highest orders.
    const matrices = [0.7, 4.3, method.order ** 2 + 0.1].map(this.at(0.9));
    this.isConservative = matrices.every((matrix) => Math.abs(matrix.determinant - 1) <= roundingOf(matrix));
  }

  get leadingTerms(): LeadingTerms | undefined {
    return this.terms();
  }

  /** The step's matrix at V, as a function of z. */
  at(V: number): (z: number) => StepMatrix {
    return this.seesV && V !== 0 ? amplification(this.method, V, this.step) : (z) => this.atZero(V + z);
  }

  /** The same as a function of sigma. */
  dampedAt(V: number, z = 0): (sigma: number) => StepMatrix {
    return dampedAmplification(this.method, V, z, this.step);
  }

  /** As `classify` without damping, but where the dissipation of a short step is below rounding its series decides. */
  kindOf(matrix: StepMatrix, V: number, z: number): number {
    const kind = classify(matrix);
    if (kind !== Stability.periodic || this.isConservative) return kind;
    const term = V + z < SHORT_STEP && this.leadingTerms?.dissipation;
    const r = z / (V + z);
    const dissipation = term
      ? term.polynomial.reduceRight((sum, coefficient) => sum * r + coefficient, 0)
      : this.firstDissipation(V, z);
    return dissipation > 0 ? Stability.stable : dissipation < 0 ? Stability.unstable : kind;
  }

  /** At orders so high that the series is lost too: the first dissipation that shows as the step grows. */
  private firstDissipation(V: number, z: number): number {
    for (let x = V + z; !this.seesV && x < 1e4; x *= 1.2) {
      const matrix = this.atZero(x);
      if (Math.abs(matrix.determinant - 1) > slackOf(matrix)) return 1 - matrix.determinant;
    }
    return 0;
  }
}
