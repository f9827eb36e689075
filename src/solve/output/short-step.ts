import { builtIn } from '../../methods/catalogue';
import type { Method } from '../../methods/method';
import { remember } from '../../numerics/memo';
import { frequencyBound } from '../../numerics/sparse';
import { ConstantIntegrator } from '../integrator/constant';
import { createStepper } from '../steppers/create';
import type { Equations } from '../stages/equation';
import type { Stepper } from '../steppers/stepper';
import type { Tuning } from '../tuning';
import type { ShortStep } from './sampler';

const STAND_IN = builtIn('gauss', { s: 8 });

/** A two-step method cannot change its step, and a shorter step might fall on a pole that the run's own has passed. */
function canStepShort({ procedure, hazards = [] }: Method): boolean {
  return procedure?.kind !== 'two-step' && hazards.every(({ kind }) => kind !== 'pole');
}

/**
 * A shorter step of the run's own method has that method's accuracy, and joins up with the next step. Where there is
 * none, or its new coefficients would be dear, Gauss's method of order 16 stands in, with steps that resolve M.
 * The tuning is that of the method `named`.
 */
export function shortSteps(equations: Equations, named: Method | undefined, tuning: Tuning): ShortStep {
  const steppers = new Map<Method, Stepper>();
  const { secondOrder } = equations.system;
  let topFrequency: number | undefined;
  return ({ method: own }, from, time, step, spent) => {
    const method = canStepShort(own) && equations.in(own.form).basis.kind === 'modes' ? own : STAND_IN;
    topFrequency ??= Math.max(secondOrder ? frequencyBound(secondOrder.matrix) : 0, tuning.frequency ?? 0);
    const steps = method === own ? 1 : Math.max(1, Math.ceil((Math.abs(step) * topFrequency) / 3));
    const options = { plain: true, steps, tuning: method === named ? tuning : { frequency: tuning.frequency } };
    const stepper = remember(steppers, method, () => createStepper(equations, method, options));
    const { evaluations, iterations } = stepper;
    const integrator = new ConstantIntegrator(
      method,
      stepper,
      { start: time, end: time + step },
      from,
      steps,
      undefined,
      step,
    );
    while (!integrator.finished && !integrator.failure) integrator.advance(steps);
    if (spent) {
      spent.evaluations += stepper.evaluations - evaluations;
      spent.iterations += stepper.iterations - iterations;
    }
    return integrator.failure ? from.map(() => NaN) : integrator.state();
  };
}
