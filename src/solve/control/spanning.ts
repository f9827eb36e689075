import { mostEnergetic } from '../frequency/of-matrix';
import type { Equation } from '../stages/equation';
import type { AdaptiveIntegrator } from './adaptive';
import type { Span } from '../integrator/integrator';
import { HARMONICS, LEAST_ANGLE, modulatedSteering, MOST_EIGENVALUES, stagesFor } from './modulation';
import type { Steering } from './policies';

/** A way to take steps over many periods of a fast frequency. */
export interface Spanning {
  readonly frequency: number;
  readonly harmonics: number;
  readonly steering: Steering;
  /** A shorter step gains nothing, or spans too few periods. */
  readonly shortest: number;
  /** The time beyond which it has repaid its coefficients. */
  readonly repaidAt: number;
}

/** A modulated step costs about one plain step for this many of its stages. */
const STAGES_FOR_A_STEP = 12;

/** Of its error bound, a trial may use far less than steps aim at, or they would never grow. */
const TRIAL_SHARE = 0.005;

/** The plain steps that cost as much as the coefficients of a modulated run. */
function setupCost(stages: number): number {
  return Math.max(4000, 3 * stages ** 2);
}

/** The ways that would save work over an integrator, if the solution allows them, from the cheapest on. */
export function spanningsFor(
  { basis, withVelocity }: Equation,
  current: AdaptiveIntegrator,
  { span, longestStep }: { span: Span; longestStep: number },
  inUse?: Spanning,
): Spanning[] {
  if (!basis.modes || basis.modes.eigenvalues.length > MOST_EIGENVALUES) return [];
  const y = current.state();
  const fast = mostEnergetic(
    basis,
    y.subarray(0, basis.size),
    y.subarray(basis.size),
    (LEAST_ANGLE / longestStep) ** 2,
  );
  if (!fast) return [];
  const frequency = Math.sqrt(fast);
  const timeOfAPlainStep = current.wishedStep / (inUse ? stagesFor(inUse.harmonics) / STAGES_FOR_A_STEP : 1);
  return HARMONICS.filter((harmonics) => harmonics > (inUse?.harmonics ?? 0)).flatMap((harmonics) => {
    const stages = stagesFor(harmonics);
    const shortest = Math.max(LEAST_ANGLE / frequency, (timeOfAPlainStep * stages) / STAGES_FOR_A_STEP);
    const setup = setupCost(stages) * timeOfAPlainStep;
    if (1.1 * shortest > longestStep || Math.abs(span.end - current.time) < setup) return [];
    const steering = modulatedSteering(withVelocity ? 'tfcv' : 'tfc', harmonics, 2 * shortest);
    return {
      frequency,
      harmonics,
      steering,
      shortest,
      repaidAt: current.time + Math.sign(span.end - span.start) * setup,
    };
  });
}

/** What is left out of the harmonics does as much harm at any step, so one step tells whether they will do. */
export function isAccurate(trial: AdaptiveIntegrator): boolean {
  trial.nextStep();
  trial.advance(1);
  return trial.stepper.steps === 1 && trial.usedShare <= TRIAL_SHARE;
}
