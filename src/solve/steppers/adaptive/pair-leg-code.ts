import { type Address, type Code, f64, f64x2, flow, i32, i64x2, type Local } from '../../../codegen/wasm/binary';
import { type Compiled, FunctionBuilder, importOf } from '../../../codegen/wasm/function';
import type { PairProgram } from './pair-program';
import { AIM, LEAST_RETREAT, MOST_FACTOR, REACH, type Stretch, TINY } from './sizes';

/** The numbers that pass between a leg's code and its caller. */
export const LEG_REGISTERS = [
  'time',
  'direction',
  'longest',
  'room',
  'perTime',
  'perLength',
  'least',
  'calibration',
  'horizon',
  'length',
  'wanted',
  'covered',
  'carry',
  'lastLength',
  'shortest',
  'widest',
  'used',
  'ratio',
  'taken',
  'rejected',
  'wasRejected',
] as const;
type Name = (typeof LEG_REGISTERS)[number];
export const LegRegister = Object.fromEntries(LEG_REGISTERS.map((name, index) => [name, index])) as Record<
  Name,
  number
>;

/** Why the code returned. */
export const LegExit = { paused: 0, full: 1, failed: 2 } as const;

export interface LegMemory {
  readonly registers: Float64Array;
  readonly peaks: Float64Array;
  readonly floors: Float64Array;
  /** For each step of a call, the time covered and then the state. */
  readonly trail: Float64Array;
}

/** The bits of 2^e (1 + m) spell e + m + 1023, where log2 has up to 0.086 more. This is half of that. */
const EXPONENT_BIAS = 1023;
const MEAN_SAG = 0.043;

const { add, sub, mul, div, of } = f64;
const lesser = (a: Code, b: Code): Code => f64x2.lane(f64x2.lesser(f64x2.both(a), f64x2.both(b)), 0);
const greater = (a: Code, b: Code): Code => f64x2.lane(f64x2.greater(f64x2.both(a), f64x2.both(b)), 0);

/** Writes the loop of an explicit pair: the counterpart of `ExplicitStepper`, `Scales` and `PredictiveController`. */
class LegCode {
  /** Its parameters are 0, for addresses to be counted from, and the number of steps. */
  readonly code = new FunctionBuilder([i32, i32], i32);
  /** The largest magnitude in each field at the end of the attempt. */
  private readonly fieldEnds = new Map<Stretch, Code>();

  constructor(
    private readonly program: PairProgram,
    private readonly memory: LegMemory,
    private readonly stretches: readonly Stretch[],
    private readonly order: number,
  ) {}

  write(): void {
    const { code, program } = this;
    const [, left] = code.parameters;
    const slot = code.variable(i32.of(0), i32);
    const body = code.block(() => {
      const length = code.hold(this.get('length'), f64);
      const end = add(this.get('covered'), length);
      code.emit(flow.when(f64.gt(end, this.get('room')), flow.leave(i32.of(LegExit.full))));
      const hasMoved = i32.lt(i32.of(0), slot.get);
      code.emit(flow.when(i32.and(hasMoved, f64.gt(end, this.get('horizon'))), flow.leave(i32.of(LegExit.paused))));
      const ratio = this.attempt(length);
      const factor = code.hold(this.factor(ratio), f64);
      const fails = code.hold(i32.not(f64.le(ratio, of(1))), i32);
      code.emit(
        flow.when(
          fails,
          code.block(() => this.reject(length, ratio, factor, hasMoved)),
        ),
        flow.when(
          i32.not(fails),
          code.block(() => {
            this.call(program.accept);
            this.accept(length, ratio, factor);
            this.record(slot);
            code.emit(left.set(i32.sub(left.get, i32.of(1))));
          }),
        ),
      );
    });
    code.emit(flow.repeat(body, left.get), i32.of(LegExit.paused));
  }

  private at(vector: Float64Array, index = 0, pointer?: Code): Address {
    return { offset: vector.byteOffset + 8 * index, pointer };
  }

  private get(name: Name): Code {
    return f64.load(this.at(this.memory.registers, LegRegister[name]));
  }

  private set(name: Name, value: Code): void {
    this.code.emit(f64.store(this.at(this.memory.registers, LegRegister[name]), value));
  }

  private call({ direct }: PairProgram['accept']): void {
    this.code.emit(this.code.invoke(importOf(direct!.compiled, [i32]), [i32.of(direct!.base)]));
  }

  /**
   * (AIM/ratio)^(1/order), near enough: the power is 1/8, or 3/32 for the higher orders. The next step waits for it, so
   * its fourth power is read off the bits of the ratio, which are nearly a logarithm. That leaves it within 2%.
   */
  private factor(ratio: Code): Code {
    const shifts = this.order <= 8 ? [1] : [2, 3];
    const power = shifts.reduce((sum, shift) => sum + 2 ** -shift, 0);
    const exponent = (1 + power) * (EXPONENT_BIAS - MEAN_SAG) + power * Math.log2(AIM);
    const whole = Math.floor(exponent);
    const atZero = f64x2.constant(2 ** (whole - EXPONENT_BIAS) * (1 + exponent - whole));
    const bits = this.code.hold(f64x2.both(ratio));
    const fourth = shifts.reduce((rest, shift) => i64x2.sub(rest, i64x2.shiftRight(bits, shift)), atZero);
    return f64.sqrt(f64.sqrt(f64x2.lane(fourth, 0)));
  }

  private attempt(length: Code): Code {
    const { code, program } = this;
    const step = code.hold(mul(length, this.get('direction')), f64);
    const time = add(this.get('time'), mul(this.get('covered'), this.get('direction')));
    code.emit([time, step, mul(step, step)].map((value, index) => f64.store(this.at(program.scalars, index), value)));
    code.emit(
      flow.when(
        f64.eq(this.get('wasRejected'), of(0)),
        code.block(() => this.call(program.firstStage)),
      ),
    );
    this.call(program.otherStages);
    const share = mul(mul(length, this.get('perTime')), lesser(of(1), mul(length, this.get('perLength'))));
    return this.ratio(code.hold(f64x2.both(greater(this.get('least'), share))));
  }

  /** Calls `write` for each pair of elements of a stretch. For a last one alone, both lanes hold it. */
  private cover(
    { from, to }: Pick<Stretch, 'from' | 'to'>,
    write: (
      load: (vector: Float64Array) => Code,
      store: (place: (pointer: Code) => Address, value: Code) => Code,
    ) => void,
  ): void {
    const { code } = this;
    const start = i32.add(code.parameters[0].get, i32.of(8 * from));
    code.traverse((to - from) >> 1, [[start, 16]], ([pointer]) =>
      write(
        (vector) => f64x2.load(this.at(vector, 0, pointer)),
        (place, value) => f64x2.store(place(pointer), value),
      ),
    );
    if ((to - from) % 2 === 0) return;
    const last = i32.add(code.parameters[0].get, i32.of(8 * (to - 1)));
    write(
      (vector) => f64x2.loadBoth(this.at(vector, 0, last)),
      (place, value) => f64x2.storeFirst(place(last), value),
    );
  }

  private ratio(tolerance: Code): Code {
    const { code, program, memory } = this;
    const { abs, constant, greater: most, lesser: least } = f64x2;
    const across = (vector: Code): Code => code.hold(most(vector, f64x2.pick(vector, vector, 1, 0)));
    const [worst, probe] = [code.variable(f64x2.zero), code.variable(f64x2.zero)];
    const measure = (error: Code, start: Code, end: Code, peak: Code, tiny: Code, floor: Code): void => {
      const size = least(most(peak, end), f64x2.mul(constant(REACH), most(most(start, end), tiny)));
      const allowed = f64x2.add(f64x2.mul(tolerance, size), f64x2.add(floor, constant(TINY)));
      code.emit(worst.set(most(worst.get, f64x2.div(error, allowed))));
    };
    for (const stretch of this.stretches) {
      const largest = stretch.isShared ? [0, 1, 2].map(() => code.variable(f64x2.zero)) : [];
      this.cover(stretch, (load) => {
        const [start, end] = [program.origin, program.trial].map((vector) => code.hold(abs(load(vector))));
        let error = code.hold(abs(load(program.error)));
        code.emit(probe.set(f64x2.add(probe.get, f64x2.mul(f64x2.add(end, error), f64x2.zero))));
        if (program.rough.length > 0) {
          const part = code.hold(f64x2.div(load(program.rough), f64x2.add(error, constant(1e-300))));
          error = f64x2.div(
            error,
            f64x2.sqrt(f64x2.add(constant(1), f64x2.mul(constant(0.01), f64x2.mul(part, part)))),
          );
        }
        if (stretch.isShared)
          code.emit([error, start, end].map((value, at) => largest[at].set(most(largest[at].get, value))));
        else measure(error, start, end, load(memory.peaks), constant(TINY), load(memory.floors));
      });
      if (!stretch.isShared) continue;
      const [error, start, end] = largest.map(({ get }) => across(get));
      const peak = code.hold(f64x2.loadBoth(this.at(memory.peaks, stretch.from)));
      const tiny = most(f64x2.mul(peak, constant(Number.EPSILON)), constant(TINY));
      measure(error, start, end, peak, tiny, f64x2.loadBoth(this.at(memory.floors, stretch.from)));
      this.fieldEnds.set(stretch, end);
    }
    const flaw = add(f64x2.lane(probe.get, 0), f64x2.lane(probe.get, 1));
    return code.hold(add(mul(this.get('calibration'), f64x2.lane(across(worst.get), 0)), flaw), f64);
  }

  /** A second rejection, or one with no estimate, is the integrator's to deal with. */
  private reject(length: Code, ratio: Code, factor: Code, hasMoved: Code): void {
    const { code } = this;
    this.set('rejected', add(this.get('rejected'), of(1)));
    this.set('ratio', ratio);
    const isGrave = i32.or(f64.ne(this.get('wasRejected'), of(0)), f64.ne(ratio, ratio));
    code.emit(flow.when(isGrave, flow.leave(i32.of(LegExit.failed))));
    this.set('wasRejected', of(1));
    this.set('length', mul(length, greater(of(1 / MOST_FACTOR), lesser(of(LEAST_RETREAT), factor))));
    // The caller was told another length for its first step.
    code.emit(flow.when(i32.not(hasMoved), flow.leave(i32.of(LegExit.paused))));
  }

  private accept(length: Code, ratio: Code, factor: Code): void {
    const { code } = this;
    const owed = code.hold(add(this.get('carry'), length), f64);
    const covered = code.hold(add(this.get('covered'), owed), f64);
    this.set('carry', add(owed, sub(this.get('covered'), covered)));
    this.set('covered', covered);
    this.set('lastLength', length);
    this.set('shortest', lesser(this.get('shortest'), length));
    this.set('widest', greater(this.get('widest'), length));
    this.set('used', add(this.get('used'), ratio));
    this.set('taken', add(this.get('taken'), of(1)));
    const wanted = code.hold(mul(length, lesser(factor, of(MOST_FACTOR))), f64);
    // With no earlier proposal that is NaN, which the comparison passes over.
    const trend = greater(of(1 / 2), lesser(of(1), div(wanted, this.get('wanted'))));
    const most = f64.select(f64.eq(this.get('wasRejected'), of(0)), this.get('longest'), length);
    this.set('length', lesser(most, mul(wanted, trend)));
    this.set('wanted', f64.select(f64.lt(factor, of(MOST_FACTOR)), wanted, of(NaN)));
    this.set('wasRejected', of(0));
  }

  private record(slot: Local): void {
    const { code, program, memory } = this;
    const { peaks, trail } = memory;
    code.emit(f64.store(this.at(trail, 0, slot.get), this.get('covered')));
    for (const stretch of this.stretches) {
      const end = this.fieldEnds.get(stretch);
      const first = this.at(peaks, stretch.from);
      if (end) code.emit(f64x2.storeFirst(first, f64x2.greater(f64x2.loadBoth(first), end)));
      this.cover(stretch, (load, store) => {
        const value = code.hold(load(program.state));
        code.emit(store((pointer) => this.at(trail, 1, i32.add(pointer, slot.get)), value));
        if (!end)
          code.emit(store((pointer) => this.at(peaks, 0, pointer), f64x2.greater(load(peaks), f64x2.abs(value))));
      });
    }
    code.emit(slot.set(i32.add(slot.get, i32.of(8 * (1 + program.state.length)))));
  }
}

export function compileLeg(
  program: PairProgram,
  memory: LegMemory,
  stretches: readonly Stretch[],
  order: number,
): Compiled {
  const writer = new LegCode(program, memory, stretches, order);
  writer.write();
  return writer.code.compile();
}
