import type { March } from '../control/march';

/** Something that looks at a march as it goes. */
export interface Listener {
  /** Called before steps of this length. Gives how many may pass before `look` is due: at least one. */
  allow(march: March, step: number): number;
  /** Called after them, unless the first was rejected. */
  look(march: March, from: number): void;
  /** Once this is true the march is left where it is. */
  readonly hasSeenEnough?: boolean;
}

/** The whole steps that fit between now and a time, but at least one. */
export function stepsUntil(march: March, step: number, time: number): number {
  return Math.max(1, Math.floor((time - march.time) / step + 1e-9));
}

function hasSeenEnough(listener: Listener): boolean {
  return listener.hasSeenEnough === true;
}

/**
 * Runs a march to its end. `pause` is called after every `batch` steps or so, and stops the march by giving false.
 * Coming back from the kernel that often also lets the engine swap in its optimised code.
 */
export function follow(march: March, listeners: readonly Listener[], batch: number, pause: () => boolean): void {
  let sincePause = 0;
  while (!march.finished && !march.failure) {
    const step = march.nextStep();
    if (march.failure) return;
    const from = march.time;
    let limit = batch;
    for (let at = 0; at < listeners.length; at++) limit = Math.min(limit, listeners[at].allow(march, step));
    march.advance(limit);
    const covered = march.time - from;
    if (listeners.length > 0 && (covered !== 0 || march.finished)) {
      for (const listener of listeners) listener.look(march, from);
      if (listeners.some(hasSeenEnough)) return;
    }
    sincePause += Math.max(1, covered / step);
    if (sincePause < batch - 1 / 2) continue;
    sincePause = 0;
    if (!pause()) return;
  }
}
