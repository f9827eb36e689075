import { volumeOf } from '../../numerics/vector';
import type { Expr } from '../../program/expression';
import type { Range } from '../diagnostic';
import type { Assignment } from '../names/outline';
import { refuse } from '../refusal';
import { type Context, quote } from './context';
import { checkedIndices } from './indexing';
import { type Box, boxOf, elementName, hullOf, overlap, place, type Placement, Region } from './region';
import type { Lazy } from './scheduler';
import { describe, fillOf, fromTable, sameShape, spread, type Subscript, tabulate, type Value } from './value';

/** Some elements of an array, with the formula for them. */
export interface Piece {
  readonly placement: Placement;
  readonly value: Lazy<Value>;
}

/** More pieces than this under one index share a table. Fewer are told apart by tests. */
const MOST_TESTED = 8;

export function pieceOf(
  context: Context,
  assignment: Assignment,
  accept: (value: Value, placement: Placement) => Value,
): Piece {
  const { clause, indices, targetRange, value } = assignment;
  const placement = place(context, clause, indices, targetRange);
  const lower = (): Value => accept(context.lower(value, placement.frame), placement);
  return { placement, value: context.scheduler.lazy(quote(context, targetRange), targetRange, lower) };
}

export function refuseDuplicate(element: string, { range }: Placement): never {
  refuse('duplicate-element', range, `${element} is given more than once.`);
}

/**
 * An array that several statements fill. A read needs only the statements that its index can reach, so these may use
 * each other's elements.
 */
export class ArrayAssembly {
  readonly rank: number;
  private readonly pieces: readonly Piece[];
  private readonly tables = new Map<Piece | string, Value>();

  constructor(
    private readonly context: Context,
    private readonly name: string,
    pieces: readonly Piece[],
    readonly region: Region,
    private readonly wraps: readonly boolean[] | undefined,
    /** Of an unknown: the elements that have equations. */
    private readonly core?: { readonly box: Box; readonly value: Value },
  ) {
    this.rank = region.box.origin.length;
    this.pieces = pieces.filter(({ placement }) => placement.box);
  }

  static of(context: Context, name: string, pieces: readonly Piece[], isPeriodic: boolean): ArrayAssembly {
    const placements = pieces.map(({ placement }) => placement);
    if (!placements.some(({ box }) => box)) {
      refuse('bad-index', placements[0].range, `This range is empty, so ${name} has no elements.`);
    }
    const region = new Region(name, placements, refuseDuplicate);
    return new ArrayAssembly(context, name, pieces, region, isPeriodic ? region.box.origin.map(() => true) : undefined);
  }

  read(subscript: Subscript): Value {
    return this.element(checkedIndices(this.context, this.name, this.region, this.wraps, subscript));
  }

  /** The whole array, which must have no gap. */
  whole(range: Range): Value {
    const { gap, box } = this.region;
    if (gap) {
      refuse(
        'index-out-of-range',
        range,
        `${this.name} is used as a whole, but ${elementName(this.name, gap)} is not defined.`,
      );
    }
    const { origin } = box;
    return { ...this.stored(this.pieces).value, origin, wraps: this.wraps, elements: this };
  }

  /** The element at indices that were checked. Where there is none it is 0. */
  element(indices: readonly Expr[]): Value {
    const { g } = this.context;
    const reach = boxOf(indices);
    g.budget.write(this.pieces.length / 64);
    const reached = this.pieces.filter(({ placement }) => overlap(placement.box!, reach));
    const groups = reached.length > MOST_TESTED ? [reached] : reached.map((piece) => [piece]);
    const sources = groups.map((group) => this.stored(group));
    if (this.core && (overlap(this.core.box, reach) || sources.length === 0)) sources.unshift(this.core);
    if (sources.length === 0) sources.push(this.stored(this.pieces.slice(0, 1)));

    const shape = this.elementShape(
      sources.map(({ value }) => value.shape.slice(this.rank)),
      reached.at(-1),
    );
    return tabulate(g, shape, (rest) => {
      const terms = sources.map(({ box: { origin, lengths }, value }) => {
        const places = indices.map((index, axis) => g.offset(index, -origin[axis]));
        const inside = places.reduce((all, at, axis) => g.and(all, g.within(at, 0, lengths[axis] - 1)), g.one);
        return g.select(inside, value.at([...places, ...rest]), g.zero);
      });
      return g.sum(terms);
    });
  }

  private elementShape(shapes: readonly (readonly number[])[], last: Piece | undefined): readonly number[] {
    const other = shapes.find((shape) => !sameShape(shape, shapes[0]));
    if (!other) return shapes[0];
    const message = `One element of ${this.name} is ${describe(shapes[0])}, and another is ${describe(other)}.`;
    refuse('shape-mismatch', last!.placement.range, message);
  }

  private stored(group: readonly Piece[]): { box: Box; value: Value } {
    const { g } = this.context;
    const box = hullOf(group.map(({ placement }) => placement.box!));
    const key = group.length === 1 ? group[0] : group.map(({ placement }) => placement.range.start).join();
    if (!this.tables.has(key)) this.tables.set(key, this.tableOf(group, box));
    g.budget.write(group.length / 8);
    return { box, value: this.tables.get(key)! };
  }

  private tableOf(group: readonly Piece[], box: Box): Value {
    const { g } = this.context;
    const values = group.map((piece) => piece.value());
    const inner = this.elementShape(
      values.map(({ shape }) => shape),
      group.at(-1),
    );
    const shape = [...box.lengths, ...inner];
    if (group.length === 1 && group[0].placement.loops.length === 0) {
      return { shape, depends: values[0].depends, at: (indices) => values[0].at(indices.slice(this.rank)) };
    }
    const fills = group.map(({ placement: { loops, condition, indices } }, at) => {
      const places = indices.map((index, axis) => g.offset(index, -box.origin[axis]));
      const fill = fillOf(g, spread(values[at], inner), g.scale(volumeOf(inner), g.flatIndex(places, box.lengths)));
      return { loops: [...loops, ...fill.loops], condition, writes: fill.writes };
    });
    return fromTable(g, g.table(volumeOf(shape), 'set', fills), shape);
  }
}
