import type { Integrator } from './integrator';

/** Something that looks at an integrator as it goes. */
export interface Listener {
  /** Called before steps of this length. Gives how many may pass before `look` is due: at least one. */
  allow(integrator: Integrator, step: number): number;
  /** Called after them. */
  look(integrator: Integrator, from: number): void;
  /** Called after every step that has a path, which is cheaper than allowing one at a time. */
  follow?(integrator: Integrator): void;
  /** Called when the integrator has finished or failed. */
  finish?(integrator: Integrator): void;
  /** Once this is true the integrator is left where it is. */
  readonly hasSeenEnough?: boolean;
}

/** The whole steps that fit between now and a time, but at least one. */
export function stepsUntil(integrator: Integrator, step: number, time: number): number {
  return Math.max(1, Math.floor((time - integrator.time) / step + 1e-9));
}

function hasSeenEnough(listener: Listener): boolean {
  return listener.hasSeenEnough === true;
}

/**
 * Runs an integrator to its end. `pause` is called after about every batch of steps, and stops the integrator by giving false.
 * Coming back from the kernel that often also lets the engine swap in its optimised code.
 */
export function integrate(
  integrator: Integrator,
  listeners: readonly Listener[],
  nextBatch: () => number,
  pause: () => boolean,
): void {
  const followers = listeners.filter((listener) => listener.follow !== undefined);
  const afterStep = (): void => {
    for (let at = 0; at < followers.length; at++) followers[at].follow!(integrator);
  };
  let sincePause = 0;
  while (!integrator.finished && !integrator.failure) {
    const step = integrator.nextStep();
    if (integrator.failure || integrator.finished) break;
    const { time, elapsed } = integrator;
    const batch = nextBatch();
    let limit = batch;
    for (let at = 0; at < listeners.length; at++) limit = Math.min(limit, listeners[at].allow(integrator, step));
    integrator.advance(limit, followers.length > 0 ? afterStep : undefined);
    const covered = integrator.elapsed - elapsed;
    if (listeners.length > 0 && (covered !== 0 || integrator.path?.isTaken)) {
      for (let at = 0; at < listeners.length; at++) listeners[at].look(integrator, time);
      if (listeners.some(hasSeenEnough)) return;
    }
    sincePause += Math.max(1, Math.min(limit, covered / Math.abs(step)));
    if (sincePause < batch - 1 / 2) continue;
    sincePause = 0;
    if (!pause()) return;
  }
  for (const listener of listeners) listener.finish?.(integrator);
}
