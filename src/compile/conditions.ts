import type { Memory } from '../codegen/memory';
import type { Problem } from '../language/check/problem';
import { once } from '../numerics/memo';
import { volumeOf } from '../numerics/vector';
import { TimeDerivative } from '../program/derivative';
import { type Expr, type Fill, loopsOf, POSITION, spanOf, STATE, type Table, VELOCITY } from '../program/expression';
import { positionIn, Replacement } from '../program/rewrite';
import type { Conditions, Role } from './events';
import type { Freeze, Partitioned } from './freeze';
import { landmarksIn, peaksIn } from './landmarks';
import { Routine, type Workshop } from './routine';

/** A condition before its parameters have values. */
export interface Watch extends Partitioned {
  role(memory: Memory): Role;
}

/** How many elements an expression has, over its loops. */
export function countOf(value: Expr): number {
  return volumeOf(loopsOf([value]).map(spanOf));
}

export function usesState({ value }: Partitioned): boolean {
  return (value.depends & STATE) !== 0;
}

/** The conditions of the switches and impulses in a frozen program. */
export function switchesOf({ impulses, equations }: Problem, freeze: Freeze): Watch[] {
  return freeze.conditions.map(({ firstMode, impulse, value, cells }) => {
    const range = (impulse && impulses.get(impulse)) ?? equations[0].range;
    return { value, cells, role: () => ({ kind: impulse ? 'impulse' : 'switch', firstMode, range }) };
  });
}

/** The conditions that keep a step from passing over a smooth pulse in some expressions. */
export function guardsOf({ g }: Problem, roots: readonly Expr[]): Watch[] {
  return [
    ...landmarksIn(g, roots).map((found): Watch => ({ ...found, role: () => ({ kind: 'landmark' }) })),
    ...peaksIn(g, roots).map((found): Watch => ({ ...found, role: () => ({ kind: 'peak' }) })),
  ];
}

/** Code for some conditions, if there are any. `highest` gives the highest derivatives along a solution. */
export function conditionsOf(
  { g, inputs: { x, v } }: Problem,
  workshop: Workshop,
  watches: readonly Watch[],
  highest: Table,
): (memory: Memory) => Conditions | undefined {
  if (watches.length === 0) return () => undefined;
  const table = once(() => {
    let size = 0;
    const fills = watches.map(({ value }): Fill => {
      const loops = loopsOf([value]);
      const index = g.offset(positionIn(g, loops), size);
      size += countOf(value);
      return { loops, writes: [{ index, value }] };
    });
    return g.table(size, fills.some(({ loops }) => loops.length > 1) ? 'add' : 'set', fills);
  });
  const [y, direction] = [g.input('x', x.size + v.size, POSITION), g.input('v', x.size + v.size, VELOCITY)];
  const ofY = (source: Table): Table =>
    new Replacement(g, v, (index) => g.load(y, g.offset(index, x.size))).table(
      new Replacement(g, x, (index) => g.load(y, index)).table(source),
    );
  const along = (source: Table): Table =>
    new TimeDerivative(g, (_, index) => g.load(direction, index)).table(ofY(source));
  const rateOfInput = (input: Table, index: Expr): Expr =>
    input === x && v.size > 0
      ? g.select(g.within(index, 0, v.size - 1), g.load(v, index), g.load(highest, index))
      : g.load(highest, index);

  const values = new Routine(workshop, () => ofY(table()));
  const rates = new Routine(workshop, () => along(table()));
  const secondRates = new Routine(workshop, () => along(new TimeDerivative(g, rateOfInput).table(table())));
  return (memory) => ({
    items: watches.map(({ value, cells, role }) => ({ cells, count: countOf(value), role: role(memory) })),
    values: values.bind(memory),
    usesState: watches.some(usesState),
    isAffine: values.isAffine,
    rates: once(() => rates.bind(memory)),
    secondRates: once(() => secondRates.bind(memory)),
  });
}
