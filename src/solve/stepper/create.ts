import type { Method } from '../../methods/method';
import type { Equations } from './equation';
import type { Stepper } from './stepper';
import { type StepperOptions, TableauStepper } from './tableau-stepper';

/** The stepper that runs a method at a constant step. */
export function createStepper(equations: Equations, method: Method, options: StepperOptions): Stepper {
  return new TableauStepper(equations.in(method.form), method, options);
}
