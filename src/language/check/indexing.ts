import type { Expr } from '../../program/expression';
import { counted } from '../../text/words';
import { refuse } from '../refusal';
import type { Context } from './context';
import { type Box, boxName, boxOf, elementName, encloses } from './region';
import { describe, type Subscript, tabulate, type Value } from './value';

/** The elements that an array has. */
export interface Extent {
  readonly box: Box;
  readonly gap?: readonly number[];
  has(point: readonly number[]): boolean;
}

export function fullExtent(box: Box): Extent {
  return {
    box,
    has: (point) =>
      point.every((index, axis) => index >= box.origin[axis] && index < box.origin[axis] + box.lengths[axis]),
  };
}

/** Wraps the indices on the periodic axes, and refuses one that has no element. */
export function checkedIndices(
  { g, constants }: Context,
  name: string,
  extent: Extent,
  wraps: readonly boolean[] | undefined,
  { indices: written, guard, range }: Subscript,
): Expr[] {
  const { origin, lengths } = extent.box;
  const indices = written.slice(0, origin.length).map((index, axis) => {
    if (!wraps?.[axis]) return index;
    return g.offset(g.apply('mod', g.offset(index, -origin[axis]), g.number(lengths[axis])), origin[axis]);
  });
  if (!extent.gap && encloses(extent.box, boxOf(indices))) return indices;
  const check = (point: number[]): void => {
    if (extent.has(point)) return;
    const element = elementName(name, point);
    const advice = written.some(({ loops }) => loops.length > 0)
      ? ` Define ${element}, or write periodic: ${name}.`
      : '';
    const present = extent.gap ? '' : `: there is ${boxName(name, extent.box)}`;
    refuse(
      'index-out-of-range',
      range,
      `There is no element ${element}${present}.${/^[^\s([]+$/.test(name) ? advice : ''}`,
    );
  };
  const isPoint = indices.every(({ op }) => op === 'number');
  if (!isPoint || !extent.has(indices.map(({ value }) => value))) constants.enumerate(indices, guard, check);
  return indices;
}

/** An element or a row of an array. */
export function indexed(context: Context, name: string, array: Value, subscript: Subscript): Value {
  const { g } = context;
  const { indices, range } = subscript;
  const { shape, elements } = array;
  if (elements && indices.length >= elements.rank) return indexedFurther(context, name, elements, subscript);
  if (indices.length > shape.length) {
    const given = shape.length === 0 ? 'no index' : `at most ${counted(shape.length, 'index', 'indices')}`;
    const advice = array.becomesVector ? ' An initial value such as zeros(n) makes it a vector.' : '';
    refuse('bad-index', range, `${name} is ${describe(shape)}, and takes ${given}.${advice}`);
  }
  const origin = indices.map((_, axis) => array.origin?.[axis] ?? 1);
  if (origin.some(Number.isNaN)) {
    refuse('bad-index', range, `${name} combines arrays whose indices begin at different numbers.`);
  }
  const extent = fullExtent({ origin, lengths: shape.slice(0, indices.length) });
  const leading = checkedIndices(context, name, extent, array.wraps, subscript).map((index, axis) =>
    g.offset(index, -origin[axis]),
  );
  const row = tabulate(g, shape.slice(indices.length), (rest) => array.at([...leading, ...rest]));
  return row.shape.length === 0
    ? row
    : { ...row, origin: array.origin?.slice(indices.length), wraps: array.wraps?.slice(indices.length) };
}

/** Reads an element of an array that statements fill, and indexes that element by the indices that remain. */
export function indexedFurther(
  context: Context,
  name: string,
  elements: NonNullable<Value['elements']>,
  subscript: Subscript,
): Value {
  const element = elements.read(subscript);
  const indices = subscript.indices.slice(elements.rank);
  return indices.length === 0 ? element : indexed(context, `${name}[...]`, element, { ...subscript, indices });
}
