import { builtIn } from '../../methods/catalogue';
import { DOP853, DPRKN12 } from '../../methods/families/dormand-prince';
import { once } from '../../numerics/memo';
import { type ExplicitScheme, explicitStepCost, ExplicitStepper } from '../steppers/adaptive/explicit';
import type { Candidate, Request } from './strategy';

// The estimates are of lower order than the steps. Each calibration is measured by `npm run bench -- calibration`: it
// brings the median error of a seeded family of problems to about a tenth of the tolerance.

const NYSTROM = once((): ExplicitScheme => {
  return { method: builtIn('dprkn12', {}), pair: DPRKN12, errorOrder: 10, calibration: 0.03 };
});

const RUNGE_KUTTA = once((): ExplicitScheme => {
  const pair = { ...DOP853, error: DOP853.error5, rough: DOP853.error3 };
  return { method: builtIn('dop853', {}), pair, errorOrder: 7, calibration: 0.1 };
});

/** What every run begins with: a method that needs no preparation, and assumes nothing of the equations. */
export function plainCandidate({ equations: { system } }: Request): Candidate {
  const isNystrom = system.secondOrder !== undefined && !system.secondOrder.acceleration.usesVelocity;
  const scheme = isNystrom ? NYSTROM() : RUNGE_KUTTA();
  return {
    key: 'plain',
    reason: 'since explicit steps cost least here',
    setup: 0,
    stepCost: explicitStepCost(scheme, system),
    create: () => new ExplicitStepper(scheme, system),
  };
}
