import { builtIn } from '../../methods/catalogue';
import type { Method } from '../../methods/method';
import { remember } from '../../numerics/memo';
import { ConstantMarch } from '../control/constant';
import { createStepper } from '../stepper/create';
import type { Equations } from '../stepper/equation';
import type { Stepper } from '../stepper/stepper';
import type { ShortStep } from './sampler';

const STAND_IN = builtIn('gauss', { s: 8 });

/**
 * A shorter step of the run's own method has that method's accuracy, and joins up with the next step. Where its new
 * coefficients would be dear, Gauss's method of order 16 stands in, with steps that resolve M.
 */
export function shortSteps(equations: Equations): ShortStep {
  const steppers = new Map<Method, Stepper>();
  return ({ method: own }, from, time) => {
    const { kind, topFrequency } = equations.in(own.form).basis;
    const method = kind === 'modes' ? own : STAND_IN;
    const steps = method === own ? 1 : Math.ceil((Math.abs(time - from.t) * topFrequency) / 3);
    const stepper = remember(steppers, method, () => createStepper(equations, method, { plain: true }));
    const march = new ConstantMarch(method, stepper, { start: from.t, end: time }, from.state, steps);
    while (!march.finished && !march.failure) march.advance(steps);
    return march.failure ? from.state.map(() => NaN) : march.state();
  };
}
