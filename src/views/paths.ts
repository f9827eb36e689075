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

class PathTrail extends PacedTrail {
  readonly points: number[][] = [];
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
    if (this.points.length * values.length >= (POINTS.all * piece) / POINTS.pieces) {
      if (this.resumeAt === undefined)
        this.add(
          time,
          Array.from(values, () => NaN),
        );
      this.resumeAt = start + ((end - start) * piece) / POINTS.pieces;
      this.stride = 1;
      return;
    }
    this.resumeAt = undefined;
    this.travelled += moved;
    if (this.travelled < 1 && time !== end) return;
    this.add(time, Array.from(values));
    this.travelled = 0;
  }

  private add(time: number, point: number[]): void {
    this.times.push(time);
    this.points.push(point);
  }
}

/** Each pair or triple of series as a curve: a phase portrait, an orbit. */
export function paths(plan: Plan, run: Run, pairs: readonly (readonly Series[])[], options: ViewOptions = {}): Path[] {
  const again = replayFor(plan, run, options);
  const density = { most: plan.system.size > 100 ? 8 : 4096, forSmoothness: smoothPoints(plan, run, again) };
  const trail = new PathTrail(plan.system, run, again, pairs.flat(), density, PACE).begin();
  again.play([trail]);
  const column = (index: number): Float64Array => Float64Array.from(trail.points, (point) => point[index]);
  const t = Float64Array.from(trail.times);
  let next = 0;
  return pairs.map((pair) => {
    const [x, y, z] = pair.map(() => column(next++));
    return { x, y, t, ...(z && { z }) };
  });
}
