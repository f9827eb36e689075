import type { Field, VectorFunction } from '../../../compile/system';
import type { Method, Procedure } from '../../../methods/method';
import { functionsOf } from '../../../numerics/functions-of-v';
import { maxDistance, tabulate } from '../../../numerics/vector';
import type { Stages } from '../../stages/stages';
import { OwnForceStages } from './own-force';

function derivativeOf(field: Field, order: number): VectorFunction {
  return order === 0 ? field : field.totalDerivative(order);
}

/** For Filon-type methods: the force of a stage is h^j times the j-th total derivative of f. */
export class DerivativeStages extends OwnForceStages {
  private readonly orders: number[];
  /** For each order its function, and where it was last evaluated with what result. */
  private readonly derivatives: { of: VectorFunction; x: Float64Array; v: Float64Array; value: Float64Array }[];

  constructor(plain: Stages, method: Method) {
    super(plain);
    const { field, basis } = this.equation;
    const { stages } = method.tableau({ of: functionsOf(0), v: 0, withVelocity: true });
    const unknown = (): Float64Array => new Float64Array(basis.size).fill(NaN);
    this.orders = stages.map(({ derivative = 0 }) => derivative);
    this.derivatives = tabulate(1 + Math.max(...this.orders), (order) => ({
      of: derivativeOf(field, order),
      x: unknown(),
      v: unknown(),
      value: unknown(),
    }));
  }

  protected force(stage: number, x: Float64Array, v: Float64Array, out: Float64Array): number {
    const order = this.orders[stage];
    const last = this.derivatives[order];
    // The first pass of fam looks at the old state again, which is free for an autonomous f.
    const isKnown = !last.of.usesTime && maxDistance(x, last.x) === 0 && maxDistance(v, last.v) === 0;
    if (!isKnown) {
      last.of.evaluate(this.timeOf(stage), x, v, last.value);
      last.x.set(x);
      last.v.set(v);
    }
    const scale = this.step ** order;
    for (let i = 0; i < out.length; i++) out[i] = scale * last.value[i];
    return isKnown ? 0 : 1;
  }
}

/** For a method that steps along a weighted sum of y', y'', ... at the start of the step. */
export class TaylorStages extends OwnForceStages {
  private readonly derivatives: VectorFunction[] = [];
  private readonly value = new Float64Array(this.equation.basis.size);

  constructor(
    plain: Stages,
    private readonly procedure: Extract<Procedure, { kind: 'taylor' }>,
  ) {
    super(plain);
  }

  protected force(stage: number, y: Float64Array, v: Float64Array, out: Float64Array): number {
    const { value, derivatives } = this;
    const time = this.timeOf(stage);
    let evaluations = 0;
    out.fill(0);
    this.procedure.weights(time, this.step).forEach((weight, order) => {
      if (weight === 0) return;
      (derivatives[order] ??= derivativeOf(this.equation.field, order)).evaluate(time, y, v, value);
      for (let i = 0; i < out.length; i++) out[i] += weight * value[i];
      evaluations++;
    });
    return evaluations;
  }
}
