import type { System } from '../../compile/system';
import { NO_VECTOR } from '../../numerics/vector';
import type { Checkpoint } from '../run';
import { TINY } from '../steppers/adaptive/sizes';
import { nameOf, type Verdict } from './verdict';

/** Below this a value has lost digits that a run would otherwise keep. */
const LOST = 1e9 * TINY;
const SEED = 1e-200;

/** Each costs an evaluation at every checkpoint. */
const MOST_TRIED = 16;

/** A component that has decayed below the numbers that are followed, where its own equation would make it grow again. */
export function underflowIn(
  system: System,
  checkpoints: readonly Checkpoint[],
  peaks: Float64Array,
): Verdict['underflow'] {
  const { firstOrder, fields, settings } = system;
  const direction = Math.sign(settings.time.value.end - settings.time.value.start);
  const [here, there] = [new Float64Array(peaks.length), new Float64Array(peaks.length)];
  const hasLived = system.initial.map((value) => Number(Math.abs(value) > LOST));
  for (const { t, state } of checkpoints) {
    const lost: number[] = [];
    state.forEach((value, i) => {
      if (Math.abs(value) > LOST) hasLived[i] = 1;
      else if (hasLived[i] && value !== 0 && !fields.some(({ from, to }) => from <= i && i < to)) lost.push(i);
    });
    if (lost.length > 0) firstOrder.evaluate(t, state, NO_VECTOR, here);
    for (const i of lost.slice(0, MOST_TRIED)) {
      firstOrder.evaluate(t, state.with(i, SEED), NO_VECTOR, there);
      if (direction * (there[i] - here[i]) > 0) return { name: nameOf(system, i), t };
    }
  }
  return undefined;
}
