import { substitute } from '../../program/rewrite';
import { refuse } from '../refusal';
import type { Comprehension, List } from '../syntax/tree';
import { plainNumber } from '../syntax/walk';
import { type Context, enter, type Frame } from './context';
import { describe, elementsOf, fromElements, fromTable, sameShape, SHORT, tabulate, type Value } from './value';

export function lowerList(context: Context, node: List, frame: Frame): Value {
  const value = lowerElements(context, node, frame);
  if (value.shape.length > 1 || value.shape[0] === 1) return value;
  return { ...value, orientation: node.rows.length > 1 ? 'column' : 'row' };
}

function lowerElements(context: Context, node: List, frame: Frame): Value {
  const { g } = context;
  const { rows } = node;
  const width = rows[0].length;
  const ragged = rows.find((row) => row.length !== width);
  if (ragged) {
    const range = { start: ragged[0].start, end: ragged.at(-1)!.end };
    refuse('shape-mismatch', range, `The first row has length ${width}, but this one has length ${ragged.length}.`);
  }
  const shape = rows.length === 1 ? [width] : width === 1 ? [rows.length] : [rows.length, width];
  const items = rows.flat();
  // Pasted data can be very long, and needs no formula for each number.
  const numbers = Float64Array.from(items, (item) => plainNumber(item) ?? NaN);
  if (items.length > SHORT && !numbers.includes(NaN)) return fromTable(g, g.data(numbers), shape);

  const values = items.map((item) => context.lower(item, frame));
  const inner = values[0].shape;
  values.forEach((value, at) => {
    if (
      value.shape.length > 0 &&
      (shape.length > 1 || (width > 1 && node.spaced) || (rows.length > 1 && items[at].kind !== 'list'))
    ) {
      const message = 'This can join arrays end to end, or make them the rows of a matrix. For rows, write [a, b].';
      refuse('ambiguous-literal', items[at], message);
    }
    if (!sameShape(value.shape, inner)) {
      refuse(
        'shape-mismatch',
        items[at],
        `The first element is ${describe(inner)}, but this is ${describe(value.shape)}.`,
      );
    }
  });
  const whole = [...shape, ...inner];
  if (inner.length > 0 && values.length <= SHORT) {
    return tabulate(g, whole, ([row, ...rest]) => values[row.value].at(rest));
  }
  const data = values.map((value) => value.data);
  if (inner.length > 0 && data.every((row) => row !== undefined)) {
    const joined = new Float64Array(data.length * data[0].length);
    data.forEach((row, at) => joined.set(row, at * row.length));
    return fromTable(g, g.data(joined), whole);
  }
  const elements = values.flatMap((value) => elementsOf(g, value));
  return fromElements(g, whole, elements);
}

export function lowerComprehension(context: Context, node: Comprehension, outer: Frame): Value {
  const { g } = context;
  const { clause } = node;
  if (clause.condition) {
    refuse(
      'bad-index',
      clause.condition,
      'An array has an element for every index. Write if(condition, a, b) for the element.',
    );
  }
  const { loops, condition, frame } = enter(context, clause, outer);
  if (condition === g.zero) refuse('bad-index', clause, 'This range is empty, and an array needs an element.');
  const lengths = loops.map((loop, at) => {
    const distance = g.sub(loop.bounds![1], loop.bounds![0]);
    if (distance.op === 'number' && loop.bounds![0].loops.every((used) => !loops.includes(used))) {
      return distance.value + 1;
    }
    return refuse('not-constant', clause.loops[at].interval, 'The length of an array cannot depend on an index.');
  });
  const element = context.lower(node.element, frame);
  return tabulate(g, [...lengths, ...element.shape], (cell) => {
    const indices = loops.map((loop, at) => g.add(cell[at], loop.bounds![0]));
    return substitute(g, element.at(cell.slice(loops.length)), loops, indices);
  });
}
