import { tabulate } from '../../../numerics/vector';
import { STATE_INPUTS } from '../../linear/basis';
import { Outcome } from '../stepper';
import type { Pair } from '../../stages/layout';
import { LEAST_SIZE, weighsModes } from '../../stages/workspace';
import { addressOf, Emitter } from '../../../codegen/wasm/emitter';
import type { Compiled } from '../../../codegen/wasm/function';
import type { KernelMemory, KernelShape } from './memory';
import { lanes, StageCode } from './stage-code';
import { type Code, f64, f64x2, flow, i32, sumOf } from '../../../codegen/wasm/binary';

/** Writes the whole stepping loop: the counterpart of `takeStep` and `Observer.see`. */
class LoopCode {
  private readonly stages: StageCode;

  constructor(
    private readonly code: Emitter,
    private readonly shape: KernelShape,
    private readonly memory: KernelMemory,
  ) {
    this.stages = new StageCode(code, shape, memory);
  }

  /** The body of a function from the address of its memory and the number of steps, at least one, to an `Outcome`. */
  write(): Code {
    const { code, stages } = this;
    const { layout } = this.shape;
    const [, left] = code.parameters;
    return code.block(() => {
      const units = code.hold(f64x2.of(f64.of(1), f64.load(stages.register('step'))));
      const step = code.block(() => {
        this.begin(units);
        stages.explicit(layout.before);
        stages.implicit();
        stages.explicit(layout.after);
        this.estimate();
        this.observe(this.finish(units));
        code.emit(left.set(i32.add(left.get, i32.of(-1))));
      });
      code.emit(flow.repeat(step, left.get), i32.of(Outcome.done));
    });
  }

  private state(): Code[] {
    return tabulate(this.shape.basis.size, (mode) =>
      this.code.hold(f64x2.load(addressOf(this.memory.work.state, 2 * mode))),
    );
  }

  private begin(units: Code): void {
    const { code, stages } = this;
    const { reused, implicit } = this.shape.layout;
    const state = this.state();
    state.forEach((vector, mode) => {
      const scaled = code.hold(f64x2.mul(vector, units));
      code.emit(f64x2.store(stages.input(mode, 0), scaled));
      const carried = code.hold(f64x2.loadBoth(addressOf(this.memory.work.carried, mode)));
      for (const { first, count } of reused ? [reused, ...implicit] : implicit) {
        code.emit(lanes(count).store(stages.input(mode, STATE_INPUTS + first), carried));
      }
      if (!weighsModes(state.length, this.shape.layout)) return;
      const size = sumOf([scaled, code.spread(scaled, 1), carried, f64x2.constant(LEAST_SIZE)].map(f64x2.abs));
      code.emit(f64x2.storeFirst(addressOf(this.memory.work.weight, mode), f64x2.div(f64x2.constant(1), size)));
    });
    code.emit(
      f64x2.storeFirst(
        stages.register('extent'),
        state.map(f64x2.abs).reduce((a, b) => f64x2.greater(a, b)),
      ),
    );
  }

  private keepLarger(rows: Pair | undefined, out: Float64Array): Code[] | undefined {
    const { code } = this;
    return (
      rows &&
      this.stages.mix(rows).map((both, mode) => {
        // The comparison passes over NaN, but this product does not.
        const larger = code.hold(f64x2.add(code.greaterLane(f64x2.abs(both)), f64x2.mul(both, f64x2.zero)));
        code.emit(f64x2.storeFirst(addressOf(out, mode), larger));
        return larger;
      })
    );
  }

  /** Leaves the function if the error is too large. */
  private estimate(): void {
    const { code, stages } = this;
    const { work } = this.memory;
    const [tails, middles] = (['tail', 'middle'] as const).map((part) =>
      this.keepLarger(this.shape.layout[part], work[part]),
    );
    if (!tails) return;
    const errors = tails.map((tail, mode) => {
      const part = middles
        ? code.hold(f64x2.lesser(f64x2.constant(1), f64x2.div(tail, middles[mode])))
        : f64x2.constant(1);
      const [direct, decay] = [work.direct, work.decay].map((weights) => f64x2.loadBoth(addressOf(weights, mode)));
      return f64x2.mul(tail, f64x2.add(direct, f64x2.mul(decay, f64x2.mul(part, part))));
    });
    const ratio = code.hold(errors.reduce((a, b) => f64x2.greater(a, b)));
    const worst = stages.register('worstRatio');
    code.emit(
      f64x2.storeFirst(stages.register('lastRatio'), ratio),
      flow.when(f64.gt(f64x2.lane(ratio, 0), f64.of(1)), flow.leave(i32.of(Outcome.rejected))),
      f64x2.storeFirst(worst, f64x2.greater(f64x2.loadBoth(worst), ratio)),
    );
  }

  /** Accepts the step or leaves the function. Gives the new state. */
  private finish(units: Code): Code[] {
    const { code, stages } = this;
    const { layout } = this.shape;
    const { work } = this.memory;
    const changes = stages
      .mix(layout.change)
      .map((scaled) => (layout.secondOrder ? code.hold(f64x2.div(scaled, units)) : scaled));
    const state = this.state();
    const rough = state.map((vector, mode) => code.hold(f64x2.add(vector, changes[mode])));
    const probe = sumOf(rough.map((vector) => f64x2.mul(vector, f64x2.zero)));
    code.emit(flow.when(f64x2.anyTrue(f64x2.ne(probe, f64x2.zero)), flow.leave(i32.of(Outcome.notFinite))));
    stages.count('taken', 1);
    return state.map((old, mode) => {
      const carry = addressOf(work.carry, 2 * mode);
      const added = code.hold(f64x2.sub(rough[mode], old));
      const lost = f64x2.add(f64x2.sub(old, f64x2.sub(rough[mode], added)), f64x2.sub(changes[mode], added));
      const gained = f64x2.mul(f64x2.loadBoth(addressOf(work.gain, mode)), rough[mode]);
      const owed = code.hold(f64x2.add(f64x2.add(f64x2.load(carry), lost), gained));
      const next = code.hold(f64x2.add(rough[mode], owed));
      code.emit(
        f64x2.store(addressOf(work.state, 2 * mode), next),
        f64x2.store(carry, f64x2.sub(owed, f64x2.sub(next, rough[mode]))),
      );
      if (layout.carried !== undefined) {
        code.emit(
          f64.store(addressOf(work.carried, mode), f64.load(stages.input(mode, STATE_INPUTS + layout.carried))),
        );
      }
      return next;
    });
  }

  private observe(modes: readonly Code[]): void {
    const { code, memory } = this;
    const { watch, layout } = this.shape;
    if (!watch) return;
    const state = code.transform(memory.fromModes, modes);
    const x = state.slice(0, watch.size);
    const v = layout.secondOrder ? state.map((vector) => code.spread(vector, 1)) : state.slice(watch.size);
    const watched = code.run(watch.tape, {
      x,
      v,
      time: this.stages.timeAt(f64x2.zero),
      values: memory.watchValues,
      lanes: 1,
    });
    [...x, ...watched].forEach((value, index) => {
      const [last, min, max] = [memory.last, memory.min, memory.max].map((array) => addressOf(array, index));
      code.emit(
        f64x2.storeFirst(last, value),
        f64x2.storeFirst(min, f64x2.lesser(f64x2.loadBoth(min), value)),
        f64x2.storeFirst(max, f64x2.greater(f64x2.loadBoth(max), value)),
      );
    });
  }
}

/** Compiles the loop for any place in the heap. `memory` shows where each part lies beyond that place. */
export function compileLoop(shape: KernelShape, memory: KernelMemory): Compiled {
  const code = new Emitter([i32, i32], i32);
  code.emit(new LoopCode(code, shape, memory).write());
  return code.compile();
}
