import { evenlySpread, volumeOf } from '../../numerics/vector';
import { isComplex } from '../../program/complex';
import type { Expr } from '../../program/expression';
import type { Resolved } from '../names/resolve';
import { refuse } from '../refusal';
import type { Node, Relation, Setting } from '../syntax/tree';
import { type Context, type Frame, lowerScalar, quote } from './context';
import type { Quantity } from './observed';
import { flatName } from './region';
import { originOf, unflatten } from './value';

/** One `plot:`, or one pair of elements of it. */
export interface Drawing {
  readonly items: readonly Quantity[];
  /** Absent for the time, or in a sweep for the swept value. */
  readonly against?: Quantity;
  /** The third coordinate of a curve in space. */
  readonly depth?: Quantity;
}

/** Of `section:`, `stop:` or `when:`. The crossing is a zero of `value`. */
export interface Surface extends Quantity {
  readonly direction?: 'rising' | 'falling';
}

/** Of a longer array, a few evenly spread elements are drawn. */
const ELEMENTS = { all: 16, some: 8 };

export function elementsToDraw(context: Context, node: Node, frame: Frame): Quantity[] {
  const value = context.lower(node, frame);
  const volume = volumeOf(value.shape);
  const count = volume > ELEMENTS.all ? ELEMENTS.some : volume;
  const written =
    node.kind === 'name' && node.symbol?.kind === 'unknown' && !node.written ? node.name : quote(context, node);
  const title = value.shape.length > 0 && node.kind !== 'name' ? `(${written})` : written;
  return evenlySpread(count, volume).map((flat) => {
    const indices = unflatten(flat, value.shape);
    const name = flatName(title, flat, value.shape, originOf(value));
    const element = value.at(indices.map((index) => context.g.number(index)));
    return isComplex(element)
      ? { name: `abs(${name})`, value: context.g.apply('abs', element), range: node }
      : { name, value: element, range: node };
  });
}

/** `byDefault` is drawn over the time if nothing else is. */
export function lowerDrawings(
  context: Context,
  { settings }: Resolved,
  frame: Frame,
  byDefault: readonly Node[] = [],
): Drawing[] {
  const lower = ({ name, value }: Setting): Drawing[] => {
    if (name !== 'plot' || value.form !== 'expressions') return [];
    const lists = value.items.map((item) => elementsToDraw(context, item, frame));
    const against = value.against && elementsToDraw(context, value.against, frame);
    if (against && value.depth) {
      const depth = elementsToDraw(context, value.depth, frame);
      if (frame.overRun) refuse('bad-setting', value.depth, 'A curve in space is drawn of one run only.');
      if (against.length !== depth.length || (depth.length > 1 && lists.some(({ length }) => length !== depth.length)))
        refuse('shape-mismatch', value.depth, 'The three coordinates of a curve in space must be of one size.');
      if (depth.length === 1) return [{ items: lists.flat(), against: against[0], depth: depth[0] }];
      return depth.map((one, at) => ({ items: lists.map((list) => list[at]), against: against[at], depth: one }));
    }
    if (!against || (against.length === 1 && against[0].value === context.g.time)) return [{ items: lists.flat() }];
    if (against.length === 1) return [{ items: lists.flat(), against: against[0] }];
    if (lists.some(({ length }) => length !== against.length)) {
      refuse(
        'shape-mismatch',
        against[0].range,
        'An array is drawn only against a scalar or an array of its own size.',
      );
    }
    return against.map((abscissa, at) => ({ items: lists.map((list) => list[at]), against: abscissa }));
  };
  const drawings = settings.flatMap((setting) => context.scheduler.attempt(setting, () => lower(setting)) ?? []);
  if (byDefault.length === 0 || drawings.some(({ against }) => !against)) return drawings;
  const items = byDefault.flatMap(
    (node) => context.scheduler.attempt(node, () => elementsToDraw(context, node, frame)) ?? [],
  );
  return [...drawings, { items }];
}

/** mod(a, b) jumps just where it meets 0, so its teeth are moved by half to pass through the value asked for. */
function distance({ g }: Context, left: Expr, right: Expr): Expr {
  if (left.op !== 'mod') return g.sub(left, right);
  const [phase, period] = left.operands;
  const half = g.scale(1 / 2, period);
  return g.sub(g.apply('mod', g.add(g.sub(phase, right), half), period), half);
}

export function surfaceOf(
  context: Context,
  setting: string,
  relation: Relation,
  frame: Frame,
): Omit<Quantity, 'range'> {
  const [left, right] = [relation.left, relation.right].map((side) =>
    lowerScalar(context, side, frame, `Each side of ${setting}:`),
  );
  const value = distance(context, left, right);
  if (!value.depends) refuse('bad-setting', relation, `Nothing in this ${setting}: changes with the time.`);
  return { name: quote(context, relation), value };
}

export function lowerSurface(context: Context, { settings }: Resolved, name: 'section' | 'stop'): Surface | undefined {
  const setting = settings.find((candidate) => candidate.name === name);
  if (setting?.value.form !== 'relation') return undefined;
  const { relation, direction } = setting.value;
  return context.scheduler.attempt(setting, () => ({
    ...surfaceOf(context, name, relation, context.top),
    direction,
    range: setting.valueRange,
  }));
}
