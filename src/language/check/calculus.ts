// Derivatives of formulas: y' of a definition, V'(x) of a function, and ∂H/∂p.

import { remember } from '../../numerics/memo';
import { gradient, TimeDerivative } from '../../program/derivative';
import { type Expr, HIGHEST, POSITION, STATE, type Table, tablesIn, TIME } from '../../program/expression';
import { partialAt } from '../../program/partials';
import { Replacement } from '../../program/rewrite';
import type { Range } from '../diagnostic';
import { rewriteAs } from '../edits';
import { refuse } from '../refusal';
import type { Derivative, Prime } from '../syntax/tree';
import { HIGHEST_ORDER, isTime } from '../syntax/walk';
import { type Context, quote, requireReal, requireScalar } from './context';
import { elementwise } from './elementwise';
import { warnOfJump } from './jumps';
import type { Inputs } from './state';
import { scalar, type Value } from './value';

/** `inspect` sees each formula before it is differentiated. */
function repeated(rates: TimeDerivative, root: Expr, order: number, inspect: (formula: Expr) => void): Expr {
  if (order === 0) return root;
  inspect(root);
  return repeated(rates, rates.of(root), order - 1, inspect);
}

/** A derivative of a function of one number, at each element of an argument. */
export function derivativeAt(
  context: Context,
  formula: (argument: Value) => Value,
  order: number,
  argument: Value,
  range: Range,
): Value {
  const { g } = context;
  if (order > HIGHEST_ORDER) refuse('order-too-high', range, `A derivative has an order of at most ${HIGHEST_ORDER}.`);
  const variable = g.input('x', 1, POSITION);
  const slopes = new TimeDerivative(g, (input) => (input === variable ? g.one : g.zero), g.zero);
  const value = formula(scalar(g.load(variable, g.zero)));
  return elementwise(context, [value, argument], range, ([y, x]) => {
    const derivative = repeated(slopes, y, order, (one) =>
      warnOfJump(context, one, POSITION, range, g.load(variable, g.zero)),
    );
    if (x.loops.length > 0 && tablesIn([derivative]).some((table) => !table.input && table.depends)) {
      refuse('limit', range, 'A function with a long sum in it has a derivative only at a single number.');
    }
    return new Replacement(g, variable, () => requireReal(x, 'The argument of a derivative', range)).of(derivative);
  });
}

/** Derivatives along the solution, and by its unknowns. */
export class Calculus {
  private readonly gradients = new Map<string, Table>();

  constructor(
    private readonly context: Context,
    private readonly inputs: Inputs,
    private readonly rates: TimeDerivative,
  ) {}

  total(node: Prime, value: Value): Value {
    const { context } = this;
    if (!node.isSpelledOut && (value.shape.length > 0 || !value.depends)) {
      const operand = context.text.slice(node.operand.start, node.operand.end).replace(/['′’]+$/, '');
      const inner = node.operand.kind === 'group' ? operand : `(${operand})`;
      const fixes = [`d/dt${inner}`, value.shape.length === 2 ? `transpose${inner}` : operand];
      const message = 'On an array or a constant, a prime could be a transpose. For the derivative, write d/dt(...).';
      refuse('misplaced-prime', node, message, node.count === 1 ? fixes.map((fix) => rewriteAs(node, fix)) : []);
    }
    let result = value;
    for (let order = 0; order < node.count; order++) {
      if (result.depends & HIGHEST || order === HIGHEST_ORDER)
        refuse('order-too-high', node, 'This needs a higher derivative than the equations give.');
      const inspect = (formula: Expr): void => warnOfJump(context, formula, TIME | STATE, node);
      result = elementwise(context, [result], node, ([element]) => repeated(this.rates, element, 1, inspect));
    }
    return result;
  }

  partial(node: Derivative, value: Value, variable: Value): Value {
    const { context } = this;
    const { g } = context;
    if (isTime(node.variable)) {
      const explicit = new TimeDerivative(g, () => g.zero);
      const inspect = (formula: Expr): void => warnOfJump(context, formula, TIME, node);
      return elementwise(context, [value], node, ([element]) => repeated(explicit, element, node.order, inspect));
    }
    const formula = requireScalar(value, 'What is differentiated by an unknown', node.operand!);
    if (node.order > 1 && variable.shape.length > 0)
      refuse('bad-derivative', node, 'A higher derivative is by one scalar.');
    return elementwise(context, [variable], node, ([element]) => {
      const { table } = requireReal(element, 'The variable of a derivative', node.variable);
      if (table !== this.inputs.x && table !== this.inputs.v) {
        const message = `A derivative is by the independent variable, an unknown or a velocity, and ${quote(context, node.variable)} is none.`;
        refuse('bad-derivative', node.variable, message);
      }
      let result = formula;
      for (let order = 0; order < node.order; order++) result = this.by(result, element, node);
      return result;
    });
  }

  /** The energy of a Lagrangian: the sum of q' ∂L/∂q', less L. */
  legendre(lagrangian: Expr): Expr {
    const { g } = this.context;
    const { v } = this.inputs;
    const scaling = new TimeDerivative(g, (input, index) => (input === v ? g.load(v, index) : g.zero), g.zero);
    return g.sub(scaling.of(lagrangian), lagrangian);
  }

  private by(formula: Expr, element: Expr, range: Range): Expr {
    const { g } = this.context;
    warnOfJump(this.context, formula, element.depends, range, element);
    const direct = element.loops.length === 0 || formula.loops.length > 0 ? partialAt(g, formula, element) : undefined;
    if (direct) return direct;
    if (formula.loops.length > 0) {
      refuse(
        'bad-derivative',
        range,
        'This depends on an index and on a long sum. Differentiate the whole sum instead.',
      );
    }
    const input = element.table!;
    return g.load(
      remember(this.gradients, `${formula.id} ${input.id}`, () => gradient(g, formula, input)),
      element.operands[0],
    );
  }
}
