import type { Expr, Table } from '../../program/expression';
import { type Code, f64x2, flow, i32, type Local } from './binary';
import type { ExpressionCode } from './expression-code';
import type { FunctionBuilder } from './function';

export interface Store {
  readonly table: Table;
  readonly index: Expr;
  readonly value: Expr;
}

/** Loops, outermost first, that make some stores where the condition holds. */
export interface Nest {
  readonly loops: readonly Expr[];
  readonly condition?: Expr;
  readonly stores: readonly Store[];
}

function combined({ combine }: Table, old: Code, value: Code): Code {
  return combine === 'set' ? value : f64x2[combine](old, value);
}

/** Writes a nest. Its innermost loop takes two values at a time, and sums are kept in registers. */
export class NestCode {
  private readonly sums = new Map<Store, Local>();

  constructor(
    private readonly code: FunctionBuilder,
    private readonly nest: Nest,
  ) {}

  write(outer: ExpressionCode, depth = 0): void {
    const { code, nest, sums } = this;
    const { loops, condition, stores } = nest;
    if (depth === loops.length) return this.body(outer);
    const seen = new Set<Expr>();
    for (const { value } of stores) outer.hoist(value, seen);
    const loop = loops[depth];
    const isInnermost = depth === loops.length - 1;
    const summed = stores.filter(
      ({ table, index }) =>
        isInnermost &&
        table.combine !== 'set' &&
        !index.loops.includes(loop) &&
        index.min >= 0 &&
        index.max < table.size,
    );
    for (const store of summed) sums.set(store, code.variable(f64x2.zero));

    const [first, last] = loop.bounds!.map((bound) => outer.whole(bound, 0));
    const [counter, end] = [code.variable(first, i32), code.hold(last, i32)];
    const takesTwo = isInnermost && (!condition || summed.length === stores.length);
    const isEven = loop.bounds!.every(({ op }) => op === 'number') && (loop.max - loop.min) % 2 === 1;
    for (const lanes of takesTwo ? (isEven ? [2] : [2, 1]) : [1]) {
      const goesOn = lanes === 2 ? i32.lt(counter.get, end) : i32.le(counter.get, end);
      const body = code.block(() => {
        code.scope(() => this.write(outer.inside(loop, counter.get, lanes), depth + 1));
        code.emit(counter.set(i32.add(counter.get, i32.of(lanes))));
      });
      code.emit(flow.when(goesOn, flow.repeat(body, goesOn)));
    }
    for (const store of summed) {
      const sum = sums.get(store)!.get;
      const place = outer.address(store.table, store.index, 0);
      const total = combined(store.table, sum, f64x2.pick(sum, sum, 1, 0));
      code.emit(f64x2.storeFirst(place, combined(store.table, f64x2.loadBoth(place), total)));
    }
  }

  private body(here: ExpressionCode): void {
    const { code } = this;
    const { condition, stores } = this.nest;
    const mask = condition && code.hold(here.mask(condition));
    const storeAll = (): void => stores.forEach((store) => this.store(here, store, mask));
    if (!mask || here.lanes === 2) storeAll();
    else code.emit(flow.when(f64x2.anyTrue(mask), code.block(storeAll)));
  }

  private store(here: ExpressionCode, store: Store, mask?: Code): void {
    const { code } = this;
    const { table, index } = store;
    const value = here.value(store.value);
    const sum = this.sums.get(store);
    if (sum) {
      const term = here.lanes === 1 ? f64x2.pick(value, f64x2.zero, 0, 2) : mask ? f64x2.and(value, mask) : value;
      return code.emit(sum.set(combined(table, sum.get, term)));
    }
    const isInside = index.min >= 0 && index.max < table.size;
    if (here.lanes === 2 && here.strideOf(index) === 1 && isInside) {
      const place = here.address(table, index, 0);
      return code.emit(f64x2.store(place, combined(table, f64x2.load(place), value)));
    }
    for (let lane = 0; lane < here.lanes; lane++) {
      const place = here.address(table, index, lane);
      const stored = (lane === 0 ? f64x2.storeFirst : f64x2.storeSecond)(
        place,
        combined(table, f64x2.loadBoth(place), value),
      );
      // The derivative of a branch that is not taken may aim outside its table.
      code.emit(isInside ? stored : flow.when(i32.below(here.whole(index, lane), i32.of(table.size)), stored));
    }
  }
}
