import { tabulate } from '../../numerics/vector';
import type { Arena } from '../arena';
import { compileFourier } from '../fourier';
import { NATIVE_PARAMETERS } from '../native';
import { perform, type VectorOperation } from '../vector-operation';
import { type Address, type Code, f64, f64x2, i32, sumOf } from './binary';
import { Emitter, FREE_REGISTERS } from './emitter';
import { type Compiled, type Import, importOf } from './function';

type Operation<Name> = Extract<VectorOperation, { op: Name }>;

/** Up to this many pairs of elements are written out; more get a loop that takes `PAIRS_IN_A_LOOP` at a time. */
const MOST_PAIRS_UNROLLED = 6;
const PAIRS_IN_A_LOOP = 4;

/** `direct` is for other generated code to call, with `base` as its argument, if it needs no JavaScript. */
export type VectorProgram = (() => void) & { readonly direct?: { readonly compiled: Compiled; readonly base: number } };

/** The calls into JavaScript of the program that is running. */
let calls: readonly (() => void)[] = [];
const CALL: Import = { key: 'vector program', parameters: [i32], apply: (index) => calls[index]() };

export function vectorsIn(operation: VectorOperation): Float64Array[] {
  switch (operation.op) {
    case 'sum':
      return [operation.out, ...operation.groups.flatMap(({ vectors }) => vectors)];
    case 'complex-sum':
      return [operation.out, ...operation.weights, ...operation.vectors];
    case 'fourier':
      return [operation.input, operation.out];
    case 'compensated-add':
      return [operation.state, operation.carry, operation.change];
    case 'evaluate':
      return [operation.x, operation.v, operation.out];
  }
}

/** Two neighbouring elements of any vector, or its last one alone. */
interface Lanes {
  load(vector: Float64Array): Code;
  store(vector: Float64Array, value: Code): Code;
}

type Stored = Record<'pairs' | 'singles', Map<number, Code>>;

const nothingStored = (): Stored => ({ pairs: new Map(), singles: new Map() });

class VectorCode {
  readonly code = new Emitter([i32]);
  readonly calls: (() => void)[] = [];
  private weightCount = 0;
  /** Operations take turns with two sets of locals for their results. */
  private readonly carriers = tabulate(2, () => tabulate(MOST_PAIRS_UNROLLED, () => this.code.local(f64x2)));
  private turn = 0;
  /**
   * What the last operation has stored, by address: pairs, and single numbers in both lanes. A chain of stages waits for
   * each result, and reading it back from memory takes as long as three multiplications.
   */
  private latest: Stored = nothingStored();
  private stored: Stored = nothingStored();

  /** The function's parameter is `base`, below every address. The first pair of `weights` is scratch. */
  constructor(
    private readonly base: number,
    private readonly scalars: Float64Array,
    private readonly weights: Float64Array,
  ) {}

  write(operation: VectorOperation): void {
    [this.latest, this.stored] = [this.stored, nothingStored()];
    this.turn = 1 - this.turn;
    this.code.scope(() => {
      if (operation.op === 'sum') this.sum(operation);
      else if (operation.op === 'complex-sum') this.complexSum(operation);
      else if (operation.op === 'fourier') this.fourier(operation);
      else if (operation.op === 'compensated-add') this.compensatedAdd(operation);
      else this.evaluate(operation);
    });
  }

  private at(vector: Float64Array, index: number, pointer?: Code): Address {
    return { offset: vector.byteOffset - this.base + 8 * index, pointer };
  }

  /** Weights are read from memory, since a constant vector takes four instructions to make. A pair loads in one. */
  private weight(value: number): Code {
    const index = 2 * ++this.weightCount;
    this.weights.fill(value, index, index + 2);
    return f64x2.load(this.at(this.weights, index));
  }

  private lanesAt(index: number, count: number, pointer?: Code): Lanes {
    return {
      load: (vector) => {
        const place = this.at(vector, index, pointer);
        const known = pointer ? undefined : this.latest[count === 2 ? 'pairs' : 'singles'].get(place.offset);
        return known ?? (count === 2 ? f64x2.load : f64x2.loadBoth)(place);
      },
      store: (vector, value) => (count === 2 ? f64x2.store : f64x2.storeFirst)(this.at(vector, index, pointer), value),
    };
  }

  /** Stores a result of the operation under way, and keeps it for the next if the vector is short. */
  private result(vector: Float64Array, index: number, value: Code, lanes: Lanes): void {
    const { code, stored } = this;
    if (vector.length > 2 * MOST_PAIRS_UNROLLED) return code.emit(lanes.store(vector, value));
    const count = Math.min(2, vector.length - index);
    const { offset } = this.at(vector, index);
    const local = this.carriers[this.turn][index / 2];
    code.emit(local.set(value), lanes.store(vector, local.get));
    if (count === 2) stored.pairs.set(offset, local.get);
    for (let lane = 0; lane < count; lane++) stored.singles.set(offset + 8 * lane, code.spread(local.get, lane));
  }

  /** Calls `write` for groups of lanes that cover a length. */
  private cover(length: number, write: (group: readonly Lanes[]) => void): void {
    const { code } = this;
    const stride = 2 * PAIRS_IN_A_LOOP;
    const rounds = length > 2 * MOST_PAIRS_UNROLLED ? Math.floor(length / stride) : 0;
    code.traverse(rounds, [[code.parameters[0].get, 8 * stride]], ([pointer]) =>
      write(tabulate(PAIRS_IN_A_LOOP, (pair) => this.lanesAt(2 * pair, 2, pointer))),
    );
    const done = rounds * stride;
    const rest = tabulate(Math.ceil((length - done) / 2), (pair) => done + 2 * pair);
    if (rest.length > 0) write(rest.map((index) => this.lanesAt(index, Math.min(2, length - index))));
  }

  private sum({ out, groups }: Operation<'sum'>): void {
    const { code } = this;
    const weights = groups.map((group) => group.weights.map((value) => (value === 1 ? undefined : this.weight(value))));
    this.cover(out.length, (all) => {
      let totals: Code[] | undefined;
      let loaded = 0;
      groups.forEach(({ factor, vectors }, group) => {
        let sums: Code[] | undefined;
        let scale = factor === undefined ? undefined : code.hold(f64x2.loadBoth(this.at(this.scalars, factor)));
        const isMerged = scale && vectors.length === 1 && weights[group][0];
        vectors.forEach((vector, j) => {
          const own = weights[group][j];
          const weight = own && code.hold(isMerged ? f64x2.mul(scale!, own) : own);
          sums = all.map((lanes, at) => {
            const term = weight ? f64x2.mul(weight, lanes.load(vector)) : lanes.load(vector);
            return code.hold(sums ? f64x2.add(sums[at], term) : term);
          });
          // As in `weightedSums`: V8 loads all terms up to the next store at once, and would run out of registers.
          loaded += 1 + all.length;
          // The next term needs registers too, beside the sums and the totals.
          if (loaded + 1 + 3 * all.length <= FREE_REGISTERS) return;
          code.emit(sums.map((sum) => f64x2.store(this.at(this.weights, 0), sum)));
          loaded = 0;
        });
        if (isMerged) scale = undefined;
        const parts = sums?.map((sum) => (scale ? f64x2.mul(scale, sum) : sum));
        totals = parts?.map((part, at) => code.hold(totals ? f64x2.add(totals[at], part) : part)) ?? totals;
      });
      all.forEach((lanes, at) => this.result(out, 2 * at, totals?.[at] ?? sumOf([]), lanes));
    });
  }

  /** The products with the real and with the imaginary parts of the weights are summed apart, and joined once. */
  private complexSum({ out, weights, vectors }: Operation<'complex-sum'>): void {
    const { code } = this;
    code.traverse(out.length / 2, [[code.parameters[0].get, 16]], ([pointer]) => {
      const values = vectors.map((vector) => code.hold(f64x2.load(this.at(vector, 0, pointer))));
      const [real, imaginary] = [0, 1].map((part) =>
        code.hold(
          sumOf(values.map((value, j) => f64x2.mul(value, f64x2.loadBoth(this.at(weights[j], part, pointer))))),
        ),
      );
      const turned = f64x2.xor(f64x2.pick(imaginary, imaginary, 1, 0), f64x2.constant(-0, 0));
      code.emit(f64x2.store(this.at(out, 0, pointer), f64x2.add(real, turned)));
    });
  }

  private fourier(operation: Operation<'fourier'>): void {
    const { code } = this;
    const transform = compileFourier(operation.task);
    if (!transform) return this.callBack(operation);
    code.emit(
      code.invoke(importOf(transform, [i32, i32]), [this.pointerTo(operation.input), this.pointerTo(operation.out)]),
    );
  }

  private pointerTo(vector: Float64Array): Code {
    return i32.add(this.code.parameters[0].get, i32.of(vector.length > 0 ? vector.byteOffset - this.base : 0));
  }

  private callBack(operation: VectorOperation): void {
    const { code, scalars } = this;
    code.emit(code.invoke(CALL, [i32.of(this.calls.push(() => perform(operation, scalars)) - 1)]));
  }

  private compensatedAdd({ state, carry, change }: Operation<'compensated-add'>): void {
    const { code } = this;
    this.cover(state.length, (all) => {
      for (const { load, store } of all) {
        const [old, owed] = [load(state), f64x2.add(load(carry), load(change))].map((value) => code.hold(value));
        const next = code.hold(f64x2.add(old, owed));
        code.emit(store(carry, f64x2.add(owed, f64x2.sub(old, next))), store(state, next));
      }
    });
  }

  private evaluate(operation: Operation<'evaluate'>): void {
    const { code, scalars } = this;
    const { callable, time, x, v, out } = operation;
    if (!callable.inline && !callable.native) return this.callBack(operation);
    const [origin, step] = [time.origin, time.step].map((index) => f64x2.loadBoth(this.at(scalars, index)));
    const when = f64x2.add(origin, f64x2.mul(this.weight(time.c), step));
    if (!callable.inline) {
      const { compiled, memory } = callable.native!;
      const addresses = [
        ...[x, v, out].map((vector) => this.pointerTo(vector)),
        i32.truncate(f64.load(this.at(memory, 0))),
      ];
      return code.emit(code.invoke(importOf(compiled, NATIVE_PARAMETERS), [f64x2.lane(when, 0), ...addresses]));
    }
    const elements = (vector: Float64Array): Code[] => tabulate(vector.length, (i) => this.lanesAt(i, 1).load(vector));
    const { tape, values } = callable.inline;
    const results = code.run(tape, {
      time: when,
      x: elements(x),
      v: elements(v),
      values: { byteOffset: values.byteOffset - this.base },
      lanes: 1,
      isAwaited: true,
    });
    // A load of a pair would have to wait for two separate stores.
    for (let i = 0; i < results.length; i += 2) {
      const isLast = i + 1 === results.length;
      const value = isLast ? results[i] : f64x2.pick(results[i], results[i + 1], 0, 2);
      this.result(out, i, value, this.lanesAt(i, isLast ? 1 : 2));
    }
  }
}

/** The operations as WebAssembly, or nothing if the heap has no room for their weights. All vectors lie in the heap. */
export function compileOperations(
  arena: Arena,
  scalars: Float64Array,
  operations: readonly VectorOperation[],
): VectorProgram | undefined {
  const weights = arena.addressable(operations.reduce((sum, operation) => sum + 2 * vectorsIn(operation).length, 2));
  if (!weights) return undefined;
  const tapes = operations.flatMap(
    (one) => (one.op === 'evaluate' && (one.callable.inline?.values ?? one.callable.native?.memory)) || [],
  );
  const base = [scalars, weights, ...tapes, ...operations.flatMap(vectorsIn)].reduce(
    (least, { length, byteOffset }) => (length > 0 ? Math.min(least, byteOffset) : least),
    Infinity,
  );
  const writer = new VectorCode(base, scalars, weights);
  for (const operation of operations) writer.write(operation);
  const run = writer.code.compile();
  const own = writer.calls;
  const program = (): void => {
    calls = own;
    run(base);
  };
  return Object.assign(program, { direct: own.length === 0 ? { compiled: run, base } : undefined });
}
