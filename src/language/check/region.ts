import { volumeOf } from '../../numerics/vector';
import { type Expr, spanOf } from '../../program/expression';
import { requireElements } from '../../program/limits';
import { counted } from '../../text/words';
import type { Range } from '../diagnostic';
import { refuse } from '../refusal';
import type { Clause, Node } from '../syntax/tree';
import { type Context, enter, type Frame, lowerWhole, requireConstant } from './context';
import { type Domain, unflatten } from './value';

/** The indices from `origin` on, `lengths` of them on each axis. */
export interface Box {
  readonly origin: readonly number[];
  readonly lengths: readonly number[];
}

/** The elements that a statement is about. */
export interface Placement extends Domain {
  readonly frame: Frame;
  readonly indices: readonly Expr[];
  readonly range: Range;
  /** The least box round them. Absent if there are none. */
  readonly box?: Box;
  /** Their indices one after another, unless they fill the box. */
  readonly points?: readonly number[];
}

export function elementName(name: string, indices: readonly number[]): string {
  return indices.length === 0 ? name : `${name}[${indices.join(', ')}]`;
}

/** The name of the element at a place in an array that is stored row by row. */
export function flatName(name: string, flat: number, shape: readonly number[], origin: readonly number[]): string {
  return elementName(
    name,
    unflatten(flat, shape).map((index, axis) => index + origin[axis]),
  );
}

export function boxName(name: string, { origin, lengths }: Box): string {
  const last = origin.map((first, axis) => first + lengths[axis] - 1);
  return volumeOf(lengths) === 1
    ? `only ${elementName(name, origin)}`
    : `${elementName(name, origin)} to ${elementName(name, last)}`;
}

export function hullOf(boxes: readonly Box[]): Box {
  return boxes.reduce((a, b) => {
    const origin = a.origin.map((first, axis) => Math.min(first, b.origin[axis]));
    const endOf = (box: Box, axis: number): number => box.origin[axis] + box.lengths[axis];
    return { origin, lengths: origin.map((first, axis) => Math.max(endOf(a, axis), endOf(b, axis)) - first) };
  });
}

export function boxOf(indices: readonly Pick<Expr, 'min' | 'max'>[]): Box {
  return { origin: indices.map(({ min }) => min), lengths: indices.map(({ min, max }) => max - min + 1) };
}

export function overlap(a: Box, b: Box): boolean {
  return a.origin.every(
    (first, axis) => first < b.origin[axis] + b.lengths[axis] && b.origin[axis] < first + a.lengths[axis],
  );
}

export function encloses(outer: Box, inner: Box): boolean {
  return hullOf([outer, inner]).lengths.every((length, axis) => length === outer.lengths[axis]);
}

export function place(context: Context, clause: Clause | undefined, written: readonly Node[], range: Range): Placement {
  const { g, constants } = context;
  const domain = enter(context, clause, context.top);
  const { loops, condition, frame } = domain;
  requireConstant(condition, 'The condition of a statement', clause?.condition ?? range);
  const indices = written.map((index) => lowerWhole(context, index, frame, 'An index'));
  const placement = { ...domain, indices, range };
  if (condition === g.zero) return placement;

  const runners = indices.filter(({ op }) => op !== 'number');
  const isShiftedLoop = (index: Expr, loop: Expr): boolean => g.sub(index, loop).op === 'number';
  const isOwnAxis = (loop: Expr): boolean =>
    loop.bounds!.every(({ op }) => op === 'number') && runners.some((index) => isShiftedLoop(index, loop));
  requireElements(volumeOf(loops.map(spanOf)));
  if (condition === g.one && runners.length === loops.length && loops.every(isOwnAxis)) {
    return { ...placement, box: boxOf(indices) };
  }

  const points: number[] = [];
  const extents = indices.map(() => ({ min: Infinity, max: -Infinity }));
  const visit = (values: number[]): void =>
    values.forEach((value, axis) => {
      points.push(value);
      extents[axis].min = Math.min(extents[axis].min, value);
      extents[axis].max = Math.max(extents[axis].max, value);
    });
  constants.enumerate(indices, condition, visit, loops);
  return points.length === 0 ? placement : { ...placement, box: boxOf(extents), points };
}

/** The elements that several statements are about, each element once. */
export class Region {
  readonly box: Box;
  /** Absent if the box is full. */
  private readonly present?: Uint8Array;

  /** At least one placement has a box. */
  constructor(
    name: string,
    all: readonly Placement[],
    describeDuplicate: (element: string, later: Placement) => never,
  ) {
    const placements = all.filter(({ box }) => box);
    const rank = placements[0].indices.length;
    const odd = placements.find(({ indices }) => indices.length !== rank);
    if (odd) refuse('bad-index', odd.range, `Elsewhere ${name} has ${counted(rank, 'index', 'indices')}.`);
    this.box = hullOf(placements.map(({ box }) => box!));
    if (placements.length === 1 && !placements[0].points) return;

    requireElements(volumeOf(this.box.lengths));
    const present = new Uint8Array(volumeOf(this.box.lengths));
    for (const placement of placements) {
      forEachPoint(placement, (point) => {
        if (present[this.flat(point)]++) describeDuplicate(elementName(name, point), placement);
      });
    }
    if (present.includes(0)) this.present = present;
  }

  /** An index in the box that has no element. */
  get gap(): number[] | undefined {
    const { origin, lengths } = this.box;
    return this.present && unflatten(this.present.indexOf(0), lengths).map((index, axis) => index + origin[axis]);
  }

  has(point: readonly number[]): boolean {
    const flat = this.flat(point);
    return flat >= 0 && this.present?.[flat] !== 0;
  }

  private flat(point: readonly number[]): number {
    const { origin, lengths } = this.box;
    let flat = 0;
    for (let axis = 0; axis < lengths.length; axis++) {
      const index = point[axis] - origin[axis];
      if (!(index >= 0 && index < lengths[axis])) return -1;
      flat = flat * lengths[axis] + index;
    }
    return flat;
  }
}

function forEachPoint({ box, points }: Placement, visit: (point: readonly number[]) => void): void {
  const { origin, lengths } = box!;
  const rank = origin.length;
  const point = [...origin];
  for (let at = 0, count = points ? points.length / rank : volumeOf(lengths); at < count; at++) {
    if (points) for (let axis = 0; axis < rank; axis++) point[axis] = points[at * rank + axis];
    visit(point);
    for (let axis = rank - 1; axis >= 0 && ++point[axis] === origin[axis] + lengths[axis]; axis--) {
      point[axis] = origin[axis];
    }
  }
}
