import type { Field } from './system';

/** A system, or a form of one, with other parts. Spreading it would work out all that it leaves until it is asked. */
export function replaced<Whole extends object>(whole: Whole, parts: Partial<Whole>): Whole {
  const properties = { ...Object.getOwnPropertyDescriptors(whole), ...Object.getOwnPropertyDescriptors(parts) };
  return Object.defineProperties({}, properties) as Whole;
}

/** A field whose values come from a plain function, and so have no generated code. */
export function withEvaluate(field: Field, evaluate: Field['evaluate']): Field {
  const { outputs, usesTime, usesVelocity, work, rounding, jacobian, totalDerivative } = field;
  return {
    outputs,
    usesTime,
    usesVelocity,
    work,
    rounding,
    jacobian,
    totalDerivative,
    isAffine: () => false,
    evaluate,
    tape: () => undefined,
  };
}
