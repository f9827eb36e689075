import type { Method } from '../methods/method';
import type { Condition, OrderCheck, Subject } from '../methods/order/conditions';
import { glyphsFor, inBrackets, type Tree } from '../methods/order/tree';
import { remember } from '../numerics/memo';
import { formatFraction } from './linear/formulas';

export interface Equation {
  /** Such as `b · c^2 = 1/3`. */
  readonly condition: string;
  /** The left side less the right. */
  readonly residual: number;
}

/** What a tree asks of a method of its order: `equations` joined by semicolons, with the largest of their residuals. */
export interface TreeCondition extends Equation {
  readonly order: number;
  /** In brackets. */
  readonly tree: string;
  readonly root: Tree;
  /** One for each row of weights, and each power of V in it. */
  readonly equations: readonly Equation[];
}

export function equationOf({ formula, expected, actual }: Condition): Equation {
  return { condition: `${formula} = ${formatFraction(expected)}`, residual: actual - expected };
}

/** By rising order. */
export function treeConditions({ form }: Method, { conditions }: OrderCheck): TreeCondition[] {
  const bySubject = new Map<Subject, Equation[]>();
  for (const one of conditions) if (one.subject) remember(bySubject, one.subject, () => []).push(equationOf(one));
  const glyphs = glyphsFor(form === 'first-order');
  const listed = [...bySubject].map(([{ order, tree }, equations]) => ({
    order,
    tree: inBrackets(tree, glyphs),
    condition: equations.map(({ condition }) => condition).join('; '),
    residual: equations.map(({ residual }) => residual).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)),
    root: tree,
    equations,
  }));
  return listed.sort((a, b) => a.order - b.order);
}

/** The 2-norm of the residuals of the next order, each over the symmetry of its tree. */
export function errorConstantOf({ failures }: OrderCheck): number | undefined {
  const squares = failures.map(
    ({ actual, expected, subject }) => ((actual - expected) / (subject?.symmetry ?? 1)) ** 2,
  );
  return failures.length > 0 ? Math.sqrt(squares.reduce((a, b) => a + b)) : undefined;
}
