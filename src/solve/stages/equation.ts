import type { Field, System } from '../../compile/system';
import type { Form } from '../../methods/method';
import type { Coefficient } from '../../numerics/coefficient';
import { functionsOf, type FunctionsOfV } from '../../numerics/functions-of-v';
import { once } from '../../numerics/memo';
import type { Basis } from '../linear/basis';
import { basisOf, plainBasis } from '../linear/choose';

/** A problem in the form that a method takes it. */
export interface Equation {
  readonly system: System;
  readonly field: Field;
  readonly basis: Basis;
  /** Whether the field reads a stage's velocity. */
  readonly withVelocity: boolean;
  /** The fitted frequency, or 0. */
  readonly frequency: number;
  /** Whether that is a real exponent. */
  readonly isExponent?: boolean;
  readonly functionsOf: (V: Coefficient) => FunctionsOfV;
}

/** The forms of one system, each made once: finding the basis of M can be the dearest part of a run. */
export class Equations {
  private readonly made: Partial<Record<Form, Equation>> = {};

  constructor(
    readonly system: System,
    private readonly basisOfM = once(() => basisOf(system.secondOrder!.matrix)),
  ) {}

  /** Of a system with the same M. */
  of(system: System): Equations {
    return system === this.system ? this : new Equations(system, this.basisOfM);
  }

  in(form: Form): Equation {
    return (this.made[form] ??= this.make(form));
  }

  private make(form: Form): Equation {
    const { system } = this;
    const common = { system, frequency: 0, functionsOf };
    if (form === 'first-order') {
      return { ...common, field: system.firstOrder, basis: plainBasis(system.initial.length), withVelocity: false };
    }
    if (!system.secondOrder) throw new Error('A first-order problem has no second-order form.');
    const adapted = form === 'adapted';
    const field = adapted ? system.secondOrder.perturbation : system.secondOrder.acceleration;
    const basis = adapted ? this.basisOfM() : plainBasis(system.size);
    return { ...common, field, basis, withVelocity: field.usesVelocity };
  }
}
