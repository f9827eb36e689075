import type { Integrator } from '../solve/integrator/integrator';
import { stepsUntil } from '../solve/integrator/integrate';
import type { Plan } from '../solve/plan';
import type { Run } from '../solve/run';
import { PacedTrail } from './paced';
import { replayFor, smoothPoints } from './replaying';
import type { Path, Series, ViewOptions } from './types';

/** Points closer than this part of the picture's size are merged. */
const PACE = 1 / 200;

/** The run is cut into pieces of time, and each may add its share of the points. */
const POINTS = { all: 120_000, pieces: 40 };

/** The points in a step of a slider's draft. */
const ROUGH = 16;

class PathTrail extends PacedTrail {
  /** Point by point. */
  readonly values: number[] = [];
  readonly times: number[] = [];
  private travelled = Infinity;
  /** While the points are used up: the time at which there will be more. */
  private resumeAt?: number;

  override allow(integrator: Integrator, step: number): number {
    const seen = super.allow(integrator, step);
    return this.resumeAt === undefined ? seen : stepsUntil(integrator, step, this.resumeAt);
  }

  protected take(time: number, values: Float64Array, moved: number): void {
    const { start, end } = this.again.span;
    const piece = 1 + Math.floor((POINTS.pieces * (time - start)) / (end - start));
    if (this.values.length >= (POINTS.all * piece) / POINTS.pieces) {
      if (this.resumeAt === undefined)
        this.add(
          time,
          values.map(() => NaN),
        );
      this.resumeAt = start + ((end - start) * piece) / POINTS.pieces;
      this.stride = 1;
      return;
    }
    this.resumeAt = undefined;
    this.travelled += moved;
    if (this.travelled < 1 && time !== end) return;
    this.add(time, values);
    this.travelled = 0;
  }

  private add(time: number, point: Float64Array): void {
    this.times.push(time);
    for (let at = 0; at < point.length; at++) this.values.push(point[at]);
  }
}

/** Each pair or triple of series as a curve: a phase portrait, an orbit. */
export function paths(plan: Plan, run: Run, pairs: readonly (readonly Series[])[], options: ViewOptions = {}): Path[] {
  const again = replayFor(plan, run, options);
  const density = {
    most: plan.system.size > 100 ? 8 : 4096,
    forSmoothness: options.isRough ? Math.min(ROUGH, smoothPoints(plan, run, again)) : smoothPoints(plan, run, again),
  };
  const trail = new PathTrail(plan.system, run, again, pairs.flat(), density, PACE).begin();
  again.play([trail]);
  const t = new Float64Array(trail.times);
  const width = pairs.flat().length;
  const column = (index: number): Float64Array => t.map((_, at) => trail.values[at * width + index]);
  let next = 0;
  return pairs.map((pair) => {
    const [x, y, z] = pair.map(() => column(next++));
    return { x, y, t, ...(z && { z }) };
  });
}
