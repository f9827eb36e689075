import type { Equation, Row } from '../language/check/equations';
import type { Problem } from '../language/check/problem';
import { refuse } from '../language/refusal';
import { once } from '../numerics/memo';
import { type Expr, type Fill, HIGHEST, POSITION, type Table } from '../program/expression';
import { LinearSplit, matrixOf } from '../program/linear';
import { partialsOf } from '../program/partials';
import { hasInverse, isSparse, solverFor, sparseSolverFor } from './masses';

/** The terms of a scalar equation that hold highest derivatives, moved to its left. */
interface Inertia {
  readonly inertia: Expr;
  /** The factor of the equation's own highest derivative, if it holds no other. */
  readonly mass?: Expr;
}

/** The equations, solved for the highest derivatives. Each table is laid out like x, and made when it is first used. */
export interface Dynamics {
  readonly highest: Table;
  /** M x. */
  readonly stiffness: () => Table;
  /** f. */
  readonly perturbation: () => Table;
  /** The two sides of inertia = force, with the masses as written. */
  readonly inertia: () => Table;
  readonly force: () => Table;
  /** Whether the masses depend on the time or the state. */
  readonly massesVary: boolean;
  /** Whether equations share highest derivatives. */
  readonly isCoupled: boolean;
  /** Whether the masses are constant and many, so that M is full where they and the stiffness are sparse. */
  readonly hasSparseMasses: boolean;
  /** Of a term as written, the part that is in f. */
  readonly partInForce: (term: Expr, isLeft: boolean) => Expr;
}

export function solveForHighest({ g, equations, inputs, gradients }: Problem): Dynamics {
  const byHighest = new LinearSplit(g, HIGHEST, new Set());
  const byPosition = new LinearSplit(g, POSITION, gradients);
  const tableOf = (value: (row: Row) => Expr): Table => {
    const fillOf = ({ loops, condition, rows }: Equation): Fill => ({
      loops,
      condition,
      writes: rows.map((row) => ({ index: row.index, value: value(row) })),
    });
    return g.table(inputs.x.size, 'set', equations.map(fillOf));
  };

  const inertias = new Map<Row, Inertia>();
  for (const { rows, range } of equations) {
    for (const row of rows) {
      const [left, right] = [byHighest.of(row.left), byHighest.of(row.right)];
      if ((left.rest.depends | right.rest.depends) & HIGHEST) {
        refuse('nonlinear-in-derivative', range, 'An equation must be linear in the highest derivatives.');
      }
      const inertia = g.sub(left.linear, right.linear);
      if (inertia === g.zero) refuse('singular-mass', range, 'The highest derivative drops out of this equation.');
      const factors = partialsOf(g, inertia, HIGHEST);
      inertias.set(row, {
        inertia,
        mass: factors.size === 1 ? factors.get(g.load(inputs.highest, row.index)) : undefined,
      });
    }
  }
  const isCoupled = [...inertias.values()].some(({ mass }) => !mass);
  const varies = ({ inertia }: Inertia): boolean => inertia.depends !== HIGHEST;
  const massesVary = [...inertias.values()].some(varies);

  const inertia = once(() => tableOf((row) => inertias.get(row)!.inertia));
  const hasSparseMasses = isCoupled && !massesVary && isSparse(inertia());

  // Divided by a mass that varies, no term has a constant coefficient. Without an inverse M cannot be written down.
  const canHaveStiffness = (row: Row): boolean =>
    isCoupled ? !massesVary && hasInverse(inputs.x.size) : !varies(inertias.get(row)!);
  const partsOf = (side: Expr): { linear: Expr; rest: Expr } => byPosition.of(byHighest.of(side).rest);
  const isOnLeft = once(() =>
    [...inertias.keys()].some((row) => canHaveStiffness(row) && partsOf(row.left).linear !== g.zero),
  );
  const forceOf = ({ left, right }: Row): Expr => g.sub(byHighest.of(right).rest, byHighest.of(left).rest);
  const split = (row: Row): { stiffness: Expr; force: Expr } => {
    if (!canHaveStiffness(row)) return { stiffness: g.zero, force: forceOf(row) };
    const { linear, rest } = partsOf(isOnLeft() ? row.left : row.right);
    return isOnLeft()
      ? { stiffness: linear, force: g.sub(byHighest.of(row.right).rest, rest) }
      : { stiffness: g.neg(linear), force: g.sub(rest, byHighest.of(row.left).rest) };
  };

  const solve = !isCoupled
    ? undefined
    : hasSparseMasses
      ? sparseSolverFor(g, inertia(), inputs.highest)
      : solverFor(g, matrixOf(g, inertia(), inputs.highest));
  const solved = (side: (row: Row) => Expr): Table =>
    solve ? solve(tableOf(side)) : tableOf((row) => g.div(side(row), inertias.get(row)!.mass!));
  const hasStiffness = once(() => [...inertias.keys()].some((row) => split(row).stiffness !== g.zero));
  const highest = solved(forceOf);
  return {
    highest,
    stiffness: once(() => (hasStiffness() ? solved((row) => split(row).stiffness) : g.table(inputs.x.size, 'add', []))),
    perturbation: once(() => (hasStiffness() ? solved((row) => split(row).force) : highest)),
    inertia,
    force: once(() => tableOf(forceOf)),
    massesVary,
    isCoupled,
    hasSparseMasses,
    partInForce: (term, isLeft) => (hasStiffness() && isLeft === isOnLeft() && !massesVary ? partsOf(term).rest : term),
  };
}
