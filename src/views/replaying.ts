import { Driver } from '../solve/driver';
import type { Plan } from '../solve/plan';
import { replay, type Replay } from '../solve/replay';
import type { Run } from '../solve/run';
import type { ViewOptions } from './types';

/** For a view that draws the points inside steps. */
export function replayFor(plan: Plan, run: Run, { window, onProgress }: ViewOptions, needsPath = false): Replay {
  const driver = new Driver(plan, onProgress);
  driver.resolvesPeriods = true;
  driver.needsPath ||= needsPath;
  return replay(driver, run, window);
}

/** Points times unknowns that a view may spend inside steps. */
const POINT_WORK = 1e7;

/** The points that each step can have, if the whole part is to have about this many, and fewer for a large system. */
export function pointsInAStep({ system }: Plan, run: Run, { span }: Replay, total: number): number {
  const steps = Math.max(1, Math.abs(span.end - span.start) / run.step);
  return Math.min(total, POINT_WORK / system.size) / steps;
}

/** The points that make a step of a collocation method smooth. Varying steps are always long; equal ones may not be. */
export function smoothPoints(plan: Plan, run: Run, again: Replay): number {
  return Math.max(run.stepRange ? 16 : 0, Math.min(64, pointsInAStep(plan, run, again, 20_000)));
}
