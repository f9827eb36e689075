import { builtIn } from '../../methods/catalogue';
import { DOP853, DPRKN12 } from '../../methods/families/dormand-prince';
import { gbsPair, stormerPair } from '../../methods/families/extrapolation';
import { once } from '../../numerics/memo';
import { type ExplicitScheme, explicitStepCost, ExplicitStepper } from '../steppers/adaptive/explicit';
import { gaussOffer } from './collocation-scheme';
import type { Offer, Request } from './strategy';

// The estimates are of lower order than the steps. Each calibration is measured by `npm run bench -- calibration`: it
// brings the median error of a seeded family of problems to about a tenth of the tolerance.

const NYSTROM = once((): ExplicitScheme => {
  return { method: builtIn('dprkn12', {}), pair: DPRKN12, errorOrder: 10, calibration: 0.03, interpolates: true };
});

const RUNGE_KUTTA = once((): ExplicitScheme => {
  const pair = { ...DOP853, error: DOP853.error5, rough: DOP853.error3 };
  return { method: builtIn('dop853', {}), pair, errorOrder: 7, calibration: 0.1, interpolates: true };
});

const STORMER = once((): ExplicitScheme => {
  const method = builtIn('stormer-extrapolation', { order: 12 });
  return { method, pair: stormerPair(12), errorOrder: 10, calibration: 0.03, interpolates: false };
});

const GRAGG = once((): ExplicitScheme => {
  return {
    method: builtIn('gbs', { order: 10 }),
    pair: gbsPair(10),
    errorOrder: 8,
    calibration: 0.03,
    interpolates: false,
  };
});

/** What every run begins with: a method that needs no preparation, and assumes nothing of the equations. */
export function plainOffer(request: Request): Offer {
  const { system } = request.equations;
  const isNystrom = system.secondOrder !== undefined && !system.secondOrder.acceleration.usesVelocity;
  const offerOf = (scheme: ExplicitScheme): Offer => ({
    key: 'plain',
    reason: 'since explicit steps cost least here',
    setup: 0,
    stepCost: explicitStepCost(scheme, system),
    create: () => new ExplicitStepper(scheme, system),
  });
  if (!request.isCheck) return offerOf(isNystrom ? NYSTROM() : RUNGE_KUTTA());
  if (!request.needsPath) return offerOf(isNystrom ? STORMER() : GRAGG());
  return isNystrom ? offerOf(RUNGE_KUTTA()) : gaussOffer(request);
}
