import { volumeOf } from '../../numerics/vector';
import { HIGHEST, spanOf, type Table } from '../../program/expression';
import { positionIn } from '../../program/rewrite';
import type { Range } from '../diagnostic';
import type { Resolved } from '../names/resolve';
import { refuse } from '../refusal';
import type { Relation } from '../syntax/tree';
import { argumentOf } from '../syntax/walk';
import { type Context, enter, quote, requireReal } from './context';
import { added, elementwise, negated } from './elementwise';
import type { State } from './state';
import { fillOf, type Value } from './value';

/** `law: ddt(density) + rest = 0`, with one element of each table for each point. */
export interface LawSetting {
  readonly name: string;
  readonly range: Range;
  readonly density: Table;
  readonly rest: Table;
}

function lowerLaw(context: Context, relation: Relation): LawSetting {
  const { g } = context;
  const { left, right, clause, start, end } = relation;
  const [first, ...others] = left.kind === 'sum' ? left.terms : [{ negative: false, node: left }];
  const inside = first.negative ? undefined : argumentOf(first.node, 'ddt');
  if (!inside) refuse('bad-setting', first.node, 'A law begins with the rate of its density: ddt(G) + ... = 0.');
  const { loops, condition, frame } = enter(context, clause, context.top);
  const density = context.lower(inside, frame);
  if (density.depends & HIGHEST) refuse('order-too-high', inside, 'A density cannot hold a derivative in time.');
  const terms = [...others, { negative: true, node: right }].map(({ negative, node }) => {
    const value = context.lower(node, frame);
    return negative ? negated(context, value, node) : value;
  });
  const sides = [density, added(context, terms, relation)];
  const [densities, rests] = sides.map((_, side) => {
    const value: Value = elementwise(context, sides, relation, (elements) => elements[side]);
    const size = volumeOf(value.shape);
    const fill = fillOf(g, value, g.scale(size, positionIn(g, loops)));
    const fills = [{ loops: [...loops, ...fill.loops], condition, writes: fill.writes }];
    for (const write of fill.writes) requireReal(write.value, 'Each term of a law', relation);
    return g.table(size * volumeOf(loops.map(spanOf)), 'add', fills);
  });
  return { name: quote(context, inside), range: { start, end }, density: densities, rest: rests };
}

export function lowerLaws(context: Context, { settings }: Resolved, { inputs }: State): LawSetting[] {
  return settings.flatMap((setting) => {
    const { name, nameRange, value } = setting;
    if (name !== 'law' || value.form !== 'relation') return [];
    const lower = (): LawSetting =>
      inputs.v.size > 0
        ? refuse(
            'bad-setting',
            nameRange,
            'law: is for equations of order 1. Give each velocity an equation of its own.',
          )
        : lowerLaw(context, value.relation);
    return context.scheduler.attempt(setting, lower) ?? [];
  });
}
