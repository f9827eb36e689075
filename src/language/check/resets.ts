import type { Expr } from '../../program/expression';
import type { Range } from '../diagnostic';
import type { Resolved } from '../names/resolve';
import { ALREADY_REPORTED, refuse } from '../refusal';
import type { Clause, Node, Relation, ResetValue } from '../syntax/tree';
import { referenceIn } from '../syntax/walk';
import { type Context, enter, type Frame, quote, requireConstant, requireReal } from './context';
import { type Surface, surfaceOf } from './drawn';
import type { Inputs } from './state';
import { fitted } from './unknown';
import { elementsOf, scalar, type Value } from './value';

/** One `when:`, or one value of its indices. Every value is that just before the event, and has no loops. */
export interface Reset {
  readonly surface: Surface;
  readonly range: Range;
  /** Each index is into y = (x, v). */
  readonly assignments: readonly { readonly index: number; readonly value: Expr }[];
}

/** A frame for each value of a clause's indices, in which these are numbers. */
export function framesOf(context: Context, clause: Clause | undefined): Frame[] {
  const { g, top, constants } = context;
  if (!clause) return [top];
  const { loops, condition, frame } = enter(context, clause, top);
  requireConstant(condition, 'The condition of a for', clause.condition ?? clause);
  const frames: Frame[] = [];
  constants.enumerate(loops, frame.guard, (values) => {
    g.budget.write(1);
    const locals = clause.loops.map(({ variable }, at) => [variable.symbol!, scalar(g.number(values[at]))] as const);
    frames.push({ ...top, locals: new Map(locals) });
  });
  return frames;
}

function indexInState(context: Context, { x, v, highest }: Inputs, element: Expr, target: Node): number {
  const name = quote(context, target);
  if (element.table === highest) {
    refuse('bad-reset', target, `The equation gives ${name}, so when: cannot set it. Set a lower derivative.`);
  }
  if (element.table !== x && element.table !== v) {
    refuse('bad-reset', target, `${name} has no equation, so it is no part of the state that when: can set.`);
  }
  return element.operands[0].value + (element.table === v ? x.size : 0);
}

function lowerAssignments(
  context: Context,
  inputs: Inputs,
  relations: readonly Relation[],
  frame: Frame,
): Reset['assignments'] {
  const { g } = context;
  const assigned = new Set<number>();
  return relations.flatMap(({ left, right }) => {
    if (left.kind === 'invalid') throw ALREADY_REPORTED;
    const name = quote(context, left);
    const symbol = referenceIn(left)?.name.symbol;
    if (symbol?.kind !== 'unknown' || symbol.isControl) {
      const advice = symbol && !symbol.isControl ? ` To let it jump, make it one by ${symbol.name}' = 0.` : '';
      refuse('bad-reset', left, `when: sets unknowns and their velocities, and ${name} is not one.${advice}`);
    }
    const target = context.lower(left, frame);
    const partsOf = (value: Value): Expr[] =>
      elementsOf(g, value).flatMap((z) => (symbol.isComplex ? g.parts(z) : requireReal(z, `The new ${name}`, right)));
    const values = partsOf(fitted(context.lower(right, frame), target.shape, `The new ${name}`, right));
    return partsOf(target).map((element, at) => {
      const index = indexInState(context, inputs, element, left);
      if (assigned.has(index)) refuse('bad-reset', left, `This when: sets ${name} twice.`);
      assigned.add(index);
      return { index, value: values[at] };
    });
  });
}

export function lowerResets(context: Context, { settings }: Resolved, inputs: Inputs): Reset[] {
  const lower = ({ relation, direction, assignments, clause }: ResetValue, range: Range): Reset[] =>
    framesOf(context, clause).map((frame) => ({
      surface: { ...surfaceOf(context, 'when', relation, frame), direction, range },
      range,
      assignments: lowerAssignments(context, inputs, assignments, frame),
    }));
  return settings.flatMap((setting) => {
    const { value, valueRange } = setting;
    return value.form === 'reset' ? (context.scheduler.attempt(setting, () => lower(value, valueRange)) ?? []) : [];
  });
}
