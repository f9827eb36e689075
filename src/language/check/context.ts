import type { Algebra } from '../../program/algebra';
import { type ComplexAlgebra, isComplex } from '../../program/complex';
import { type Expr, isFixed } from '../../program/expression';
import { shortened } from '../../text/words';
import type { Range } from '../diagnostic';
import { refuse, type Report } from '../refusal';
import type { DataFiles } from '../settings';
import type { Clause, NameSymbol, Node } from '../syntax/tree';
import type { Constants } from './constants';
import type { Impulses } from './impulses';
import type { Scheduler } from './scheduler';
import { describe, type Domain, fillOf, scalar, type Value } from './value';

export type OverRun = 'max' | 'min' | 'last' | 'mean' | 'rms';

/** What is in force where a formula stands. */
export interface Frame {
  readonly locals: ReadonlyMap<NameSymbol, Value>;
  /** A constant that holds wherever the formula counts, so that an index need only be right there. */
  readonly guard: Expr;
  /** The unknown, or the element of one, that `grad` differentiates by. */
  readonly subject?: () => Value;
  /** In the coefficients of a method: h^2 M. */
  readonly V?: Expr;
  /** In the plot of a sweep: the constant that stands for a quantity's extreme or last value in a run. */
  readonly overRun?: (kind: OverRun, value: Expr) => Expr;
  /** Without a sweep, the max or min of an array is that of its elements, and still a function of the time. */
  readonly isOneRun?: boolean;
}

/** What every part of the checker works with. */
export interface Context {
  readonly g: ComplexAlgebra;
  readonly text: string;
  readonly files?: DataFiles;
  /** Whether the file has unknowns over a grid, whose products are not those of matrices. */
  readonly hasGrids: boolean;
  readonly report: Report;
  readonly constants: Constants;
  readonly scheduler: Scheduler;
  readonly impulses: Impulses;
  /** The frame of a statement. */
  readonly top: Frame;
  lower(node: Node, frame: Frame): Value;
  /** Whether a time lies between the start and the end, if there is one. */
  isWithinRun(time: number): boolean;
}

export function quote({ text }: Context, { start, end }: Range): string {
  return shortened(text.slice(start, end));
}

export function requireScalar(value: Value, what: string, range: Range): Expr {
  if (value.shape.length > 0) {
    refuse('shape-mismatch', range, `${what} must be a scalar, not ${describe(value.shape)}.`);
  }
  return requireReal(value.at([]), what, range);
}

export function requireReal(value: Expr, what: string, range: Range): Expr {
  if (isComplex(value)) refuse('not-real', range, `${what} must be real. Take re(...), im(...) or abs(...) of it.`);
  return value;
}

export function hasComplexElements({ g }: Context, value: Value): boolean {
  return g.hasComplex && !value.times && fillOf(g, value).writes.some((write) => isComplex(write.value));
}

export function lowerScalar(context: Context, node: Node, frame: Frame, what: string): Expr {
  return requireScalar(context.lower(node, frame), what, node);
}

export function requireConstant<T extends { readonly depends: number }>(value: T, what: string, range: Range): T {
  if (value.depends) refuse('not-constant', range, `${what} cannot depend on the time or on an unknown.`);
  return value;
}

export function lowerWhole(context: Context, node: Node, frame: Frame, what: string): Expr {
  return context.constants.whole(lowerScalar(context, node, frame, what), frame.guard, what, node);
}

/** The length of an axis. */
export function lengthOf(context: Context, value: Value, range: Range): number {
  const length = context.constants.whole(requireScalar(value, 'A size', range), context.g.one, 'A size', range);
  if (!isFixed(length)) refuse('not-constant', range, 'A size cannot depend on an index.');
  if (length.value < 1) refuse('wrong-arguments', range, `A size must be at least 1, not ${length.value}.`);
  return length.value;
}

/** Conditions are looked into this deep for their constant parts. */
const DEEPEST_CONDITION = 6;

/** A constant that holds wherever a condition can have this outcome: `i < N` for `i < N and u[i+1] > 0`. */
function possible(g: Algebra, condition: Expr, outcome: boolean, depth = 0): Expr {
  if (!condition.depends) return outcome ? condition : g.not(condition);
  if (condition.op !== 'select' || depth === DEEPEST_CONDITION) return g.one;
  const [test, a, b] = condition.operands;
  const through = (branch: Expr, taken: boolean): Expr =>
    g.and(possible(g, test, taken, depth + 1), possible(g, branch, outcome, depth + 1));
  return g.or(through(a, true), through(b, false));
}

export function guarded({ g }: Context, frame: Frame, condition: Expr): Frame {
  return { ...frame, guard: g.and(frame.guard, possible(g, condition, true)) };
}

/** The loops of a `for`, and the frame within them. An empty range is one pass under a condition that fails. */
export function enter(context: Context, clause: Clause | undefined, outer: Frame): Domain & { readonly frame: Frame } {
  const { g } = context;
  const locals = new Map(outer.locals);
  let frame: Frame = { ...outer, locals };
  let condition = g.one;
  const loops = (clause?.loops ?? []).map(({ variable, interval }) => {
    const [first, last] = [interval.first, interval.last].map((end) =>
      lowerWhole(context, end, frame, 'The end of a range'),
    );
    const isEmpty = last.max < first.min;
    if (isEmpty) [condition, frame] = [g.zero, guarded(context, frame, g.zero)];
    const loop = g.loop(first, isEmpty ? first : last);
    // A formula that does not use a loop is still idle where that loop is empty.
    frame = guarded(context, frame, g.apply('le', first, last));
    locals.set(variable.symbol!, scalar(loop));
    return loop;
  });
  if (clause?.condition) {
    const written = lowerScalar(context, clause.condition, frame, 'A condition');
    condition = g.and(condition, written.depends ? written : context.constants.freeze(written));
  }
  return { loops, condition, frame: guarded(context, frame, condition) };
}

export function constantOf(context: Context, node: Node, what: string): Expr {
  return requireConstant(lowerScalar(context, node, context.top, what), what, node);
}
