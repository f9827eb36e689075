import { isComplex } from '../../program/complex';
import { type Expr, HIGHEST, POSITION, type Table, tablesIn, tablesOf, TIME } from '../../program/expression';
import { Replacement } from '../../program/rewrite';
import { counted } from '../../text/words';
import type { Range } from '../diagnostic';
import type { Assignment } from '../names/outline';
import { refuse } from '../refusal';
import type { Name, Node, Relation } from '../syntax/tree';
import type { Context, Frame } from './context';
import { elementwise } from './elementwise';
import { framesOf } from './resets';
import type { State } from './state';
import { elementsOf, type Value } from './value';

/** Conditions on both ends, as functions of an input that holds y at the start and then y at the end. */
export interface TwoPointSetting {
  readonly ends: Table;
  readonly misses: readonly Expr[];
}

/** Reads the unknowns at either end of the range. */
export class Ends {
  readonly table: Table;
  private readonly sides: Replacement[][];

  constructor(
    private readonly context: Context,
    private readonly state: State,
  ) {
    const { g } = context;
    const { x, v } = state.inputs;
    const n = x.size + v.size;
    this.table = g.input('x', 2 * n, POSITION);
    this.sides = [0, n].map((base) =>
      [x, v].map(
        (input) =>
          new Replacement(g, input, (index) => g.load(this.table, g.offset(index, base + (input === v ? x.size : 0)))),
      ),
    );
  }

  at(value: Value, isAtEnd: boolean, range: Range): Value {
    if (value.depends & HIGHEST)
      refuse('order-too-high', range, 'A condition cannot hold a highest derivative: the equation gives it.');
    return elementwise(this.context, [value], range, ([element]) =>
      this.sides[Number(isAtEnd)].reduce((now, side) => side.of(now), element),
    );
  }

  /** Each condition's left side less its right. `given` are the statements such as y(1) = 2, with whether they are at the end. */
  lower(given: readonly (readonly [Assignment, boolean])[], others: readonly Relation[]): TwoPointSetting | undefined {
    const { context, state } = this;
    const { g, scheduler, report } = context;
    const missesOf = (left: Value, right: Node, frame: Frame, isComplexUnknown = false): Expr[] => {
      const value = context.lower(right, frame);
      const tables = tablesOf(tablesIn(elementsOf(g, value)), () => true);
      if (value.depends & TIME || tables.some((table) => table.input && table !== this.table)) {
        refuse('not-constant', right, 'A condition holds the unknowns only at the start or at the end, as in y(0).');
      }
      const misses = elementsOf(
        g,
        elementwise(context, [left, value], right, ([a, b]) => g.sub(a, b)),
      );
      return misses.flatMap((miss) => (isComplex(miss) || isComplexUnknown ? g.parts(miss) : miss));
    };
    const ofGiven = ([
      { target, targetRange, primes, indices, clause, value },
      isAtEnd,
    ]: (typeof given)[number]): Expr[] =>
      framesOf(context, clause).flatMap((frame) => {
        const array: Name = { ...target, primes };
        const left = context.lower(
          indices.length > 0 ? { kind: 'index', array, indices, ...targetRange } : array,
          frame,
        );
        return missesOf(this.at(left, isAtEnd, targetRange), value, frame, target.symbol!.isComplex);
      });
    const ofOther = ({ left, right, clause }: Relation): Expr[] =>
      framesOf(context, clause).flatMap((frame) => missesOf(context.lower(left, frame), right, frame));
    const lists = [
      ...given.map((one) => scheduler.attempt(one[0], () => ofGiven(one))),
      ...others.map((one) => scheduler.attempt(one, () => ofOther(one))),
    ];
    if (lists.includes(undefined)) return undefined;
    const misses = lists.flatMap((list) => list!);
    const wanted = state.inputs.x.size + state.inputs.v.size;
    if (misses.length === wanted) return { ends: this.table, misses };
    const [atEnd] = given.find(([, isAtEnd]) => isAtEnd) ?? [others[0] ?? given[0][0]];
    const message = `With a condition at the end this is a two-point problem, which needs ${counted(wanted, 'condition')} in all, and the file gives ${misses.length}.`;
    report.note('error', 'initial-time', 'time' in atEnd ? atEnd.time! : atEnd, message);
    return undefined;
  }
}
