import type { System } from '../../compile/system';
import type { Checkpoint } from '../run';
import { largestIn } from './parts';

/** Held to the size of its field, an element below this part of it has few digits or none. */
const FAINT = 1e-6;

/** Whether some element of a field stays that small from one checkpoint to the next, as it does ahead of a front. */
export function hasFaintElements({ fields }: System, checkpoints: readonly Checkpoint[]): boolean {
  return fields.some((field) => {
    const least = checkpoints.map(({ state }) => FAINT * largestIn(field, state));
    const isFaint = (at: number, i: number): boolean => Math.abs(checkpoints[at].state[i]) < least[at];
    for (let at = 1; at < checkpoints.length; at++) {
      for (let i = field.from; i < field.to; i++) if (isFaint(at - 1, i) && isFaint(at, i)) return true;
    }
    return false;
  });
}
