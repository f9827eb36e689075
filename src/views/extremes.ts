import type { Sweep, VectorFunction } from '../compile/system';
import { leastBetween, type Point, vertexOf } from '../numerics/roots';
import { Trail } from '../solve/output/trail';
import type { Plan } from '../solve/plan';
import type { Replay } from '../solve/replay';
import type { Run, Snapshot } from '../solve/run';
import { replayFor } from './replaying';
import type { ViewOptions } from './types';

/** A peak between points, with its height as a parabola tells it, and what it takes to look there again. */
interface Peak {
  readonly height: number;
  readonly from: number;
  readonly to: number;
  readonly ends: readonly Snapshot[];
}

/** More than one is looked at again, since beside a jump a parabola overshoots. */
const PEAKS_KEPT = 3;

/** The search for the greatest value of one output, or of its negative. */
interface Search {
  readonly output: number;
  readonly sign: number;
  readonly recent: Point[];
  /** The highest value at the end of a step. */
  atSteps: number;
  /** The highest first. */
  readonly peaks: Peak[];
}

class ExtremeTrail extends Trail {
  readonly searches: Search[];
  private readonly size: number;
  private readonly values: Float64Array;

  constructor(
    { from, driver }: Replay,
    private readonly code: VectorFunction,
    kinds: Sweep['reductions'],
    private readonly looksInside: boolean,
  ) {
    super(from, { most: looksInside ? 2 ** 14 : 0, forSmoothness: 8 }, driver.shortSteps());
    this.size = driver.plan.system.size;
    this.values = new Float64Array(code.outputs);
    this.searches = kinds.map((kind, output) => ({
      output,
      sign: kind === 'min' ? -1 : 1,
      recent: [],
      peaks: [],
      atSteps: -Infinity,
    }));
    this.visit(from.t, from.state);
  }

  valuesAt(time: number, state: Float64Array): Float64Array {
    this.code.evaluate(time, state, state.subarray(this.size), this.values);
    return this.values;
  }

  extremeOf({ output, sign, atSteps, peaks }: Search): number {
    const heights = peaks.map(
      ({ from, to, ends }) =>
        -leastBetween((time) => -sign * this.valuesAt(time, this.stateAt(time, ends))[output], from, to).y,
    );
    return sign * Math.max(atSteps, ...heights);
  }

  protected visit(time: number, state: Float64Array): void {
    const values = this.valuesAt(time, state);
    for (const search of this.searches) {
      const { recent, peaks, sign, output } = search;
      const point = { x: time, y: sign * values[output] };
      if (state === this.ends.at(-1)?.state) search.atSteps = Math.max(search.atSteps, point.y);
      if (recent.push(point) > 3) recent.shift();
      const [a, b, c] = recent;
      if (!this.looksInside || !c || !(b.y > a.y && b.y >= c.y)) continue;
      const height = vertexOf(a, b, c).y;
      if (height <= peaks[PEAKS_KEPT - 1]?.height) continue;
      peaks.push({ height, from: a.x, to: c.x, ends: [...this.ends] });
      peaks.sort((one, other) => other.height - one.height).splice(PEAKS_KEPT);
    }
  }
}

/**
 * The numbers that a sweep keeps of a run. Extremes are those of the solution's curve; but with a step given in the
 * file they are taken over the steps, so that the error of an invariant is the method's own.
 */
export function reduceRun(plan: Plan, run: Run, sweep: Sweep, options: ViewOptions = {}): number[] {
  if (sweep.reductions.length === 0) return [];
  const again = replayFor(plan, run, options);
  const trail = new ExtremeTrail(again, sweep.reduced(), sweep.reductions, plan.steps === undefined);
  if (sweep.reductions.some((kind) => kind !== 'last')) again.play([trail]);
  else again.integrator.release();
  return sweep.reductions.map((kind, output) =>
    kind === 'last' ? trail.valuesAt(run.end.t, run.end.state)[output] : trail.extremeOf(trail.searches[output]),
  );
}
