import { tabulate } from '../../../numerics/vector';
import { STATE_INPUTS, tableIndex } from '../../linear/basis';
import { type Group, type Pair, stageCount } from '../../stages/layout';
import { Outcome } from '../stepper';
import type { IterationSizes } from '../../stages/iteration-sizes';
import { DIVERGED, LEAST_SIZE, Register, ROUNDING, STALLING } from '../../stages/workspace';
import { addressOf, type Emitter, inBatches } from '../../../codegen/wasm/emitter';
import { type KernelMemory, type KernelShape, slotCount } from './memory';
import { type Address, type Code, f64, f64x2, flow, i32, type Local } from '../../../codegen/wasm/binary';

/** How far a loop over the implicit pairs has come, as the kernel's address plus some bytes: through the table, and through the stages. */
interface Pointers {
  readonly table?: Code;
  readonly stage?: Code;
}

type Sizes<T> = Record<keyof IterationSizes, T>;

function sizesBy<T>(make: (name: keyof IterationSizes) => T): Sizes<T> {
  return { change: make('change'), weighted: make('weighted'), force: make('force') };
}

/** How to move the numbers of one stage, or of two. */
export function lanes(count: number): Pick<typeof f64x2, 'load' | 'store'> {
  return count === 2 ? f64x2 : { load: f64x2.loadBoth, store: f64x2.storeFirst };
}

/** Writes the code for the stages of a step: the counterpart of `Stages` and `fixedPointSolver`. */
export class StageCode {
  private readonly slots: number;

  constructor(
    private readonly code: Emitter,
    private readonly shape: KernelShape,
    private readonly memory: KernelMemory,
  ) {
    this.slots = slotCount(shape.basis);
  }

  register(name: keyof typeof Register): Address {
    return addressOf(this.memory.work.registers, Register[name]);
  }

  count(name: keyof typeof Register, amount: number): void {
    this.code.emit(f64.store(this.register(name), f64.add(f64.load(this.register(name)), f64.of(amount))));
  }

  input(mode: number, input: number, pointer?: Code): Address {
    return addressOf(this.memory.work.inputs, mode * this.shape.layout.inputs + input, pointer);
  }

  /** origin + (taken + c) step. */
  timeAt(c: Code): Code {
    const both = (name: keyof typeof Register): Code => f64x2.loadBoth(this.register(name));
    return f64x2.add(both('origin'), f64x2.mul(f64x2.add(both('taken'), c), both('step')));
  }

  /** For each mode, a vector with the values of the pair's two rows. */
  mix({ index, used }: Pair, pointer?: Code): Code[] {
    const { basis, layout } = this.shape;
    // The state comes last, so that the small forces are not rounded to its size one by one.
    const inputs = [...used].sort((a, b) => Number(a < STATE_INPUTS) - Number(b < STATE_INPUTS));
    const start = (slot: number): number => tableIndex({ slots: this.slots, inputs: layout.inputs }, index, slot);
    const weightsOf = (slot: number): Code[] =>
      inputs.map((input) => f64x2.load(addressOf(this.memory.table, start(slot) + 2 * input, pointer)));
    const inputsOf = (mode: number): Code[] => inputs.map((input) => f64x2.loadBoth(this.input(mode, input)));
    const all = tabulate(basis.size, (mode) => mode);
    if (!basis.modes) {
      return all.flatMap((row) =>
        this.code.weightedSums(
          all.flatMap((column) => weightsOf(row * basis.size + column)),
          [all.flatMap(inputsOf)],
        ),
      );
    }
    const { eigenvalues, slotOf } = basis.modes;
    const mixed: Code[] = [];
    eigenvalues.forEach((_, slot) => {
      for (const modes of inBatches(all.filter((mode) => slotOf[mode] === slot))) {
        this.code.weightedSums(weightsOf(slot), modes.map(inputsOf)).forEach((sum, at) => (mixed[modes[at]] = sum));
      }
    });
    return mixed;
  }

  explicit(groups: readonly Group[]): void {
    for (const group of groups) this.update(group, {});
    if (groups.length > 0) this.count('evaluations', stageCount(groups));
  }

  /** Iterates until the implicit stages have converged, or leaves the function. */
  implicit(): void {
    const { code } = this;
    const groups = this.shape.layout.implicit;
    if (groups.length === 0) return;
    const [pass, first, change, weighted] = [0, NaN, NaN, NaN].map((value) => code.variable(f64.of(value), f64));
    const unfinished = code.local(i32);
    const body = code.block(() => {
      const sizes = sizesBy(() => code.variable(f64x2.zero));
      this.pass(groups, sizes);
      this.count('evaluations', stageCount(groups));
      this.count('iterations', 1);
      const now = sizesBy((name) => code.hold(f64x2.lane(code.greaterLane(sizes[name].get), 0), f64));
      code.emit(
        pass.set(f64.add(pass.get, f64.of(1))),
        unfinished.set(i32.not(this.hasConverged(now, { change: change.get, weighted: weighted.get }))),
        flow.when(
          i32.and(
            unfinished.get,
            i32.or(
              f64.ge(pass.get, f64.load(this.register('mostIterations'))),
              f64.gt(now.change, f64.mul(f64.of(DIVERGED), first.get)),
            ),
          ),
          flow.leave(i32.of(Outcome.notConverged)),
        ),
        flow.when(f64.eq(pass.get, f64.of(1)), first.set(f64.add(now.change, now.force))),
        change.set(now.change),
        weighted.set(now.weighted),
      );
    });
    code.emit(flow.repeat(body, unfinished.get));
  }

  /** As in `nonlinear/convergence.ts`. A kernel is never given an `iterationTarget`. */
  private hasConverged({ change, weighted, force }: Sizes<Code>, previous: Omit<Sizes<Code>, 'force'>): Code {
    const target = f64.load(this.register('weightedTarget'));
    const times = (factor: number, value: Code): Code => f64.mul(f64.of(factor), value);
    const isWithin = i32.or(
      f64.le(weighted, target),
      i32.and(
        f64.lt(weighted, previous.weighted),
        f64.le(f64.mul(weighted, weighted), f64.mul(target, f64.sub(previous.weighted, weighted))),
      ),
    );
    const isRounding = i32.or(
      f64.le(change, f64.add(times(ROUNDING.converged, force), f64.of(LEAST_SIZE))),
      i32.and(
        f64.ge(change, times(STALLING, previous.change)),
        f64.le(change, times(ROUNDING.stalled, f64.add(force, f64.load(this.register('extent'))))),
      ),
    );
    const isSettled = i32.or(
      f64.le(weighted, f64.of(ROUNDING.converged)),
      f64.ge(weighted, times(STALLING, previous.weighted)),
    );
    return i32.or(i32.and(f64.gt(target, f64.of(0)), isWithin), i32.and(isRounding, isSettled));
  }

  /** One loop serves all full pairs, so the force stands in the code at most twice. */
  private pass(groups: readonly Group[], sizes: Sizes<Local>): void {
    const { code } = this;
    const pairs = groups.filter(({ count }) => count === 2);
    if (pairs.length > 0) {
      const base = code.parameters[0].get;
      const [table, stage] = tabulate(2, () => code.variable(base, i32));
      const stride =
        8 * tableIndex({ slots: this.slots, inputs: this.shape.layout.inputs }, pairs[0].velocity ? 2 : 1, 0);
      const body = code.block(() => {
        this.update(pairs[0], { table: table.get, stage: stage.get }, sizes);
        code.emit(table.set(i32.add(table.get, i32.of(stride))), stage.set(i32.add(stage.get, i32.of(16))));
      });
      code.emit(flow.repeat(body, i32.lt(stage.get, i32.add(base, i32.of(16 * pairs.length)))));
    }
    for (const single of groups.slice(pairs.length)) this.update(single, {}, sizes);
    if (this.memory.work.pending.length === 0) return;
    for (const { first, count } of groups) {
      for (let mode = 0; mode < this.shape.basis.size; mode++) {
        const place = this.input(mode, STATE_INPUTS + first);
        code.emit(lanes(count).store(place, lanes(count).load(this.pendingFor(place))));
      }
    }
  }

  private pendingFor({ offset, pointer }: Address): Address {
    const { inputs, pending } = this.memory.work;
    return { offset: pending.length > 0 ? offset - inputs.byteOffset + pending.byteOffset : offset, pointer };
  }

  private update(group: Group, pointers: Pointers, sizes?: Sizes<Local>): void {
    const { code, memory } = this;
    const { first, count, position, velocity } = group;
    const located = (pair: Pair): readonly Code[] => code.transform(memory.fromModes, this.mix(pair, pointers.table));
    const step = f64x2.loadBoth(this.register('step'));
    const outputs = code.run(this.shape.force, {
      x: located(position),
      v: velocity ? located(velocity).map((scaled) => f64x2.div(scaled, step)) : [],
      time: this.timeAt(f64x2.load(addressOf(memory.work.nodes, first, pointers.stage))),
      values: memory.forceValues,
      lanes: count,
    });
    const { load, store } = lanes(count);
    code.transform(memory.toModes, outputs).forEach((output, mode) => {
      const scaled = code.hold(f64x2.mul(output, f64x2.loadBoth(this.register('forceScale'))));
      const place = this.input(mode, STATE_INPUTS + first, pointers.stage);
      if (sizes) {
        const force = count === 2 ? scaled : code.hold(code.spread(scaled, 0));
        const change = code.hold(f64x2.abs(f64x2.sub(force, load(place))));
        const weight = f64x2.loadBoth(addressOf(memory.work.weight, mode));
        code.emit(
          sizes.change.set(f64x2.greater(sizes.change.get, change)),
          sizes.weighted.set(f64x2.greater(sizes.weighted.get, f64x2.mul(change, weight))),
          sizes.force.set(f64x2.greater(sizes.force.get, f64x2.abs(force))),
        );
      }
      code.emit(store(sizes ? this.pendingFor(place) : place, scaled));
    });
  }
}
