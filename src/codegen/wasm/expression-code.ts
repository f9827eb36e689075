import { remember } from '../../numerics/memo';
import { type Expr, isFixed, isWhole, type Table } from '../../program/expression';
import { COMPARISONS, meaningOf, type Operation } from '../../program/operations';
import { type Address, type Code, f64, f64x2, i32 } from './binary';
import { applied } from './elementary';
import type { FunctionBuilder } from './function';
import { MARGIN } from './heap';

/** Where a program finds its numbers. */
export interface Places {
  readonly time: Code;
  ofTable(table: Table): Required<Address>;
  ofFixed(node: Expr): Address;
}

const NATIVE = new Set(['add', 'sub', 'mul', 'div', 'min', 'max', 'neg', 'abs', 'sqrt', 'floor', 'ceil']);

function isSmallWhole(node: Expr): boolean {
  return isWhole(node) && !node.depends && Math.max(-node.min, node.max) < 2 ** 28;
}

/** Expressions as vectors. With two lanes, those hold consecutive values of the innermost loop. */
export class ExpressionCode {
  constructor(
    private readonly code: FunctionBuilder,
    private readonly places: Places,
    private readonly counters: ReadonlyMap<Expr, Code> = new Map(),
    /** The loop that the lanes run along, if there are two. */
    private readonly along?: Expr,
    private readonly held = new Map<Expr, Code>(),
  ) {}

  /** For the body of a loop, whose values must not be used after it. */
  inside(loop: Expr, counter: Code, lanes: number): ExpressionCode {
    const counters = new Map(this.counters).set(loop, counter);
    return new ExpressionCode(this.code, this.places, counters, lanes === 2 ? loop : undefined, new Map(this.held));
  }

  get lanes(): number {
    return this.along ? 2 : 1;
  }

  /** Computes now all parts of an expression that the loops which are still to open do not change. */
  hoist(node: Expr, seen = new Set<Expr>()): void {
    if (seen.has(node)) return;
    seen.add(node);
    if (node.loops.every((loop) => this.counters.has(loop))) this.value(node);
    else if (!node.table && !isSmallWhole(node)) for (const operand of node.operands) this.hoist(operand, seen);
  }

  value(node: Expr): Code {
    return remember(this.held, node, () => this.code.hold(this.compute(node)));
  }

  /** By how much an index grows from the first lane to the second, if that is known. */
  strideOf(node: Expr): number | undefined {
    if (!this.along || !node.loops.includes(this.along)) return 0;
    if (node === this.along) return 1;
    const [a, b] = node.operands;
    const [first, second] = node.op === 'add' || node.op === 'mul' ? [this.strideOf(a), this.strideOf(b)] : [];
    if (first === undefined || second === undefined) return undefined;
    if (node.op === 'add') return first + second;
    return a.op === 'number' ? a.value * second : b.op === 'number' ? b.value * first : undefined;
  }

  /** Of an element, for one lane. An index that a branch not taken could put far outside its table is set to 0. */
  address(table: Table, index: Expr, lane: number): Address {
    const { offset, pointer } = this.places.ofTable(table);
    const isNear = index.min > -MARGIN / 16 && index.max < table.size + MARGIN / 16;
    const [constant, rest] = isNear ? this.split(index, lane) : [0, this.code.hold(this.whole(index, lane), i32)];
    const safe = rest && !isNear ? i32.select(i32.below(rest, i32.of(table.size)), rest, i32.of(0)) : rest;
    const moved = safe ? i32.add(pointer, i32.mul(safe, i32.of(8))) : pointer;
    const bytes = offset + 8 * constant;
    // An offset is added without wrapping round, so the pointer must stay within the memory by itself.
    return bytes >= 0 && constant <= MARGIN / 16 + Math.max(0, index.min)
      ? { offset: bytes, pointer: moved }
      : { offset: 0, pointer: i32.add(moved, i32.of(bytes)) };
  }

  /** A whole number as an i32. */
  whole(node: Expr, lane: number): Code {
    const [a, b] = node.operands;
    if (node.op === 'number') return i32.of(node.value);
    if (node.op === 'loop') {
      const counter = this.counters.get(node)!;
      return node === this.along && lane === 1 ? i32.add(counter, i32.of(1)) : counter;
    }
    if (!this.isIntegral(node)) return i32.truncate(f64x2.lane(this.value(node), lane));
    const [x, y] = [this.whole(a, lane), this.whole(b, lane)];
    if (node.op !== 'mod') return i32[node.op as 'add' | 'mul'](x, y);
    return i32.remainder(i32.add(x, i32.of(b.value * Math.max(0, Math.ceil(-a.min / b.value)))), y);
  }

  private isIntegral(node: Expr): boolean {
    const isArithmetic =
      node.op === 'add' || node.op === 'mul' || (node.op === 'mod' && node.operands[1].op === 'number');
    return isArithmetic && [node, ...node.operands].every(isSmallWhole);
  }

  /** An index as a constant and the rest. */
  private split(index: Expr, lane: number): [number, Code | undefined] {
    if (index.op === 'number') return [index.value, undefined];
    if (index.op !== 'add' || !this.isIntegral(index)) return [0, this.whole(index, lane)];
    const [[c, x], [d, y]] = index.operands.map((operand) => this.split(operand, lane));
    return [c + d, x && y ? i32.add(x, y) : (x ?? y)];
  }

  private compute(node: Expr): Code {
    const { op, table } = node;
    const [a, b, c] = node.operands;
    const lanes = this.along && node.loops.includes(this.along) ? 2 : 1;
    if (op === 'number') return f64x2.constant(node.value);
    if (isFixed(node)) return f64x2.loadBoth(this.places.ofFixed(node));
    if (op === 'time') return f64x2.both(this.places.time);
    if (op === 'loop' || this.isIntegral(node)) {
      const inLane = (lane: number): Code => f64.ofInteger(this.whole(node, lane));
      return lanes === 2 ? f64x2.of(inLane(0), inLane(1)) : f64x2.both(inLane(0));
    }
    if (table) {
      const stride = this.strideOf(a);
      if (stride === 0) return f64x2.loadBoth(this.address(table, a, 0));
      const isInside = a.min >= 0 && a.max < table.size;
      if (stride === 1 && isInside) return f64x2.load(this.address(table, a, 0));
      return f64x2.gather(this.address(table, a, 0), this.address(table, a, 1));
    }
    if (op === 'select') return f64x2.select(this.mask(a), this.value(b), this.value(c));
    if (COMPARISONS.has(op)) return f64x2.and(this.mask(node), f64x2.constant(1));
    const operands = node.operands.map((operand) => this.value(operand));
    if (NATIVE.has(op)) return f64x2[op as 'add'](operands[0], operands[1]);
    return applied(this.code, { name: op, apply: meaningOf(op as Operation) }, operands, lanes);
  }

  /** All ones in a lane where a condition holds. */
  mask(node: Expr): Code {
    if (!COMPARISONS.has(node.op) || isFixed(node)) return f64x2.ne(this.value(node), f64x2.zero);
    return f64x2[node.op as 'lt'](this.value(node.operands[0]), this.value(node.operands[1]));
  }
}
