import type { Arena } from '../../../codegen/arena';
import type { Native } from '../../../codegen/native';
import { Recent } from '../../../codegen/recent';
import { spelling, type Tape, writeValues } from '../../../codegen/tape';
import type { Callable } from '../../../codegen/vector-operation';
import { serialOf } from '../../../codegen/wasm/function';
import type { System, VectorFunction } from '../../../compile/system';
import { remember } from '../../../numerics/memo';

/** A force is written into every stage while that makes no more instructions than this, and each is this short. */
const MOST_INLINED = { inAll: 4000, ofOne: 250 };

/** How a compiled step reaches a force: written into it, by a direct call, or through JavaScript. */
interface Linkage {
  readonly tape?: Tape;
  readonly native?: Native;
  /** Equal keys mean equal code. */
  readonly key: string;
}

function linkageOf(field: VectorFunction, calls: number): Linkage {
  const tape = field.work < 20 * MOST_INLINED.ofOne ? field.tape() : undefined;
  const length = tape?.instructions.reduce((sum, { op }) => sum + (op === 'call' ? 12 : 1), 0) ?? Infinity;
  if (tape && length <= MOST_INLINED.ofOne && length * calls <= MOST_INLINED.inAll)
    return { tape, key: spelling(tape) };
  const native = field.native?.();
  return { native, key: native ? `native ${serialOf(native.compiled)}` : 'plain' };
}

/** The force of a compiled step. It may be bound to any field with the same linkage. */
export class Callee implements Callable {
  evaluate: Callable['evaluate'] = () => {};
  readonly inline?: Callable['inline'];
  readonly native?: Callable['native'];
  private bound?: Native;

  constructor(arena: Arena, { tape, native }: Linkage) {
    this.inline = tape && { tape, values: arena.vector(tape.instructions.length) };
    this.native = native && { compiled: native.compiled, memory: arena.vector(1) };
  }

  bind(field: VectorFunction, system: System): void {
    this.bound = this.native && field.native?.();
    this.evaluate = this.bound?.evaluate ?? field.evaluate;
    if (this.inline) writeValues(field.tape()!, system.constants, this.inline.values);
  }

  /** Before each run of the step. */
  activate(): void {
    if (this.bound) this.native!.memory[0] = this.bound.activate();
  }
}

/** A compiled step with its memory. */
export interface Pooled {
  readonly arena: Arena;
  readonly callee: Callee;
}

/** Idle steps outlive a compilation, so an edit that changes only numbers finds its code compiled and optimised. */
const idle = new Recent<string, Pooled[]>(12, (steps) => steps.splice(0).forEach(({ arena }) => arena.release()));

/** A step of the kind that `name` stands for, which evaluates the field so often, and the way to give it back. */
export function acquire<Step extends Pooled>(
  name: string,
  { field, system, calls }: { field: VectorFunction; system: System; calls: number },
  create: (calleeIn: (arena: Arena) => Callee) => Step,
): [Step, () => void] {
  const linkage = linkageOf(field, calls);
  const pool = (): Pooled[] => remember(idle, `${name} ${field.outputs} ${linkage.key}`, () => []);
  const step = (pool().pop() as Step | undefined) ?? create((arena) => new Callee(arena, linkage));
  step.callee.bind(field, system);
  let isHeld = true;
  return [step, () => void (isHeld &&= !pool().push(step))];
}
