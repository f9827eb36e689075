import type { Method } from '../../methods/method';
import { fitsExponent } from '../fitting';
import { ChosenIteration, whateverConverges } from '../nonlinear/solver';
import { AccelerationStages } from './special/acceleration';
import { DerivativeStages, TaylorStages } from './special/derivatives';
import { CoordinateIncrementGradient, MidpointGradient } from './special/discrete-gradient';
import { mayHaveWaves } from '../linear/waves';
import { EqualExponentialSteps } from './special/exponential';
import { LawStepper } from './special/laws';
import { isImplicit, needsVelocities, type Tuning, whyNotBy } from '../tuning';
import { TwoStepStepper } from './two-step/two-step-stepper';
import type { Equation, Equations } from '../stages/equation';
import { fixedPointSolver, type StageSolver } from '../nonlinear/fixed-point';
import type { Stages } from '../stages/stages';
import type { Stepper } from './stepper';
import { type StepperOptions, TableauStepper } from './tableau-stepper';

/** The problem as a method takes it, with the file's frequency and phi functions. */
export function equationFor(equations: Equations, method: Method, tuning: Tuning): Equation {
  const equation = equations.in(method.form);
  return {
    ...equation,
    withVelocity: needsVelocities(method, equations.system),
    frequency: method.fitted ? (tuning.frequency ?? 0) : 0,
    isExponent: fitsExponent(equations.system),
    functionsOf: tuning.functionsOf ?? equation.functionsOf,
  };
}

function tableauStepper(equation: Equation, method: Method, given: StepperOptions, steps: number): Stepper {
  const { grid, laws } = equation.system;
  const options = grid && !given.solver ? { ...given, solver: whateverConverges } : given;
  return options.observer && laws.length > 0
    ? new LawStepper(equation, method, options, steps)
    : new TableauStepper(equation, method, options);
}

/** The stepper that takes this many equal steps of a method. */
export function createStepper(
  equations: Equations,
  method: Method,
  { steps, tuning = {}, ...options }: StepperOptions & { readonly steps: number; readonly tuning?: Tuning },
): Stepper {
  const equation = equationFor(equations, method, tuning);
  const { procedure } = method;
  const { iteration } = tuning;
  const { system } = equations;
  if (method.followsWaves && mayHaveWaves(system) && system.laws.length === 0) {
    return new EqualExponentialSteps(system, method.order / 2, options.observer);
  }
  const solver =
    iteration && isImplicit(method, equations.system) && !whyNotBy(iteration, method)
      ? (stages: Stages): StageSolver => new ChosenIteration(stages, method, iteration)
      : undefined;
  const withOwn = (ownStages: StepperOptions['ownStages'], byDefault = fixedPointSolver): Stepper =>
    new TableauStepper(equation, method, { ...options, ownStages, solver: solver ?? byDefault });

  switch (procedure?.kind) {
    case undefined:
      return tableauStepper(equation, method, { ...options, solver }, steps);
    case 'two-step':
      return new TwoStepStepper(equation, method, steps, options.observer);
    case 'derivatives':
      return withOwn((plain) => new DerivativeStages(plain, method));
    case 'own-acceleration':
      return withOwn((plain) => new AccelerationStages(plain), whateverConverges);
    case 'taylor':
      return withOwn((plain) => new TaylorStages(plain, procedure));
    case 'discrete-gradient': {
      const Gradient = procedure.gradient === 'midpoint' ? MidpointGradient : CoordinateIncrementGradient;
      return withOwn((plain) => new Gradient(plain, method.form === 'adapted'), whateverConverges);
    }
  }
}
