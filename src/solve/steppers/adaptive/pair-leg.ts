import type { Compiled } from '../../../codegen/wasm/function';
import { remember } from '../../../numerics/memo';
import { tabulate } from '../../../numerics/vector';
import { compileLeg, LEG_REGISTERS, LegExit, type LegMemory, LegRegister as R } from './pair-leg-code';
import type { PairProgram } from './pair-program';
import type { Stretch } from './sizes';
import { type Leg, type LegPlan, LegRecord } from './stepper';

/** The trail holds about this many numbers, and at most this many states. */
const TRAIL = { numbers: 8192, states: 64 };

interface LegLoop extends LegMemory {
  readonly run: Compiled;
  /** Each state of the trail, and its velocities. */
  readonly states: readonly (readonly [Float64Array, Float64Array])[];
}

const loops = new WeakMap<PairProgram, Map<string, LegLoop | undefined>>();

/** Nothing if a force is in JavaScript, or the heap has no room. `positions` is the length of x. */
export function legLoopOf(
  program: PairProgram,
  stretches: readonly Stretch[],
  positions: number,
  order: number,
): LegLoop | undefined {
  if (!program.firstStage.direct || !program.otherStages.direct || !program.accept.direct) return undefined;
  const known = remember(loops, program, () => new Map<string, LegLoop | undefined>());
  return remember(known, JSON.stringify([stretches, positions]), () => {
    const width = 1 + program.state.length;
    const count = Math.min(TRAIL.states, Math.ceil(TRAIL.numbers / width));
    const [registers, peaks, floors, trail] = [LEG_REGISTERS.length, width, width, count * width].map((length) =>
      program.arena.addressable(length),
    );
    if (!registers || !peaks || !floors || !trail) return undefined;
    const memory = { registers, peaks, floors, trail };
    const states = tabulate(count, (at) => {
      const y = trail.subarray(at * width + 1, (at + 1) * width);
      return [y, y.subarray(positions)] as const;
    });
    return { ...memory, states, run: compileLeg(program, memory, stretches, order) };
  });
}

/** Steps of an explicit pair, each as long as its error allows. */
export class PairLeg implements Leg {
  readonly record = new LegRecord();

  /** `onRun` hears how many steps and rejections each run has added. */
  constructor(
    private readonly program: PairProgram,
    private readonly loop: LegLoop,
    private readonly plan: LegPlan,
    calibration: number,
    private readonly onRun: (taken: number, rejected: number) => void,
  ) {
    const { registers, peaks, floors } = loop;
    registers.fill(0);
    for (const name of ['time', 'direction', 'longest', 'room', 'length'] as const) registers[R[name]] = plan[name];
    for (const name of ['perTime', 'perLength', 'least'] as const) registers[R[name]] = plan.allowance[name];
    registers[R.calibration] = calibration;
    registers[R.wanted] = NaN;
    registers[R.shortest] = Infinity;
    peaks.set(plan.peaks);
    floors.set(plan.norm.floors());
    this.record.length = plan.length;
  }

  run(count: number, horizon: number): void {
    const { record, loop, plan } = this;
    const { registers, states, trail } = loop;
    const { taken, rejected } = record;
    registers[R.horizon] = horizon;
    this.program.callee.activate();
    const exit = loop.run(0, Math.min(count, states.length, plan.steps - taken));
    record.taken = registers[R.taken];
    record.rejected = registers[R.rejected];
    record.covered = registers[R.covered];
    record.length = registers[R.length];
    record.lastLength = registers[R.lastLength];
    if (exit === LegExit.failed) record.failedWith = registers[R.ratio];
    record.isOver = exit !== LegExit.paused || record.taken === plan.steps;
    for (let at = 0; plan.observer && at < record.taken - taken; at++) {
      const time = plan.time + plan.direction * trail[at * (1 + states[at][0].length)];
      plan.observer.see(time, states[at][0], states[at][1]);
    }
    this.onRun(record.taken - taken, record.rejected - rejected);
  }

  close(): Float64Array {
    const { record, loop } = this;
    record.shortest = loop.registers[R.shortest];
    record.longest = loop.registers[R.widest];
    record.used = loop.registers[R.used];
    return loop.peaks;
  }
}
