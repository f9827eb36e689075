import { Mesh } from '../analysis/mesh/mesh';
import { gaussRule } from '../numerics/legendre';
import { frequencyBound } from '../numerics/sparse';
import { tabulate } from '../numerics/vector';
import { Driver } from '../solve/driver';
import { listedTimes } from '../solve/output/sampler';
import type { Plan } from '../solve/plan';
import { replay } from '../solve/replay';
import type { Run, Snapshot } from '../solve/run';
import { replayFor } from './replaying';
import type { ViewOptions } from './types';

/** The Gauss points of each panel, and the panels: a few for each step, within these. */
const RULE = 6;
const PANELS = { perStep: 2, least: 64, work: 2e6 };

/** The means of some functions of the state over a run, or over a window of it, by Gauss quadrature between its events. */
export function meansOver(
  plan: Plan,
  run: Run,
  valuesAt: (sample: Snapshot) => Float64Array,
  { window, onProgress }: ViewOptions = {},
): Float64Array {
  const { system } = plan;
  // The steps of a replay that draws every period are short enough for a polynomial. They also end at every event.
  const walk = replayFor(plan, run, { window, onProgress });
  const { span } = walk;
  const ends: number[] = [];
  walk.play([
    { allow: () => 1, look: ({ time }) => void ((time - span.start) * (span.end - time) > 0 && ends.push(time)) },
  ]);
  const steps = new Mesh(
    Float64Array.from(
      new Set([span.start, ...ends, span.end].map((time) => (time - span.start) / (span.end - span.start))),
    ),
  );
  const turn =
    (system.secondOrder && !system.secondOrder.isMatrixDear ? frequencyBound(system.secondOrder.matrix) : 0) *
    Math.abs(span.end - span.start);
  const wanted = tabulate(steps.intervals, (j) =>
    Math.ceil(Math.max(plan.steps ? 1 : PANELS.perStep, (PANELS.least + turn) * steps.width(j))),
  );
  const excess = Math.max(1, (wanted.reduce((a, b) => a + b) * RULE * system.size) / PANELS.work / 10);
  const { points } = steps.adapted(
    wanted.map((count) => count / excess),
    excess > 1 ? [] : [...steps.points],
  );

  const { nodes, weights } = gaussRule(RULE);
  const widthOf = (index: number): number => points[Math.floor(index / RULE) + 1] - points[Math.floor(index / RULE)];
  const times = tabulate(
    RULE * (points.length - 1),
    (index) =>
      span.start + (span.end - span.start) * (points[Math.floor(index / RULE)] + nodes[index % RULE] * widthOf(index)),
  );
  const sums = valuesAt(run.end).fill(0);
  let index = 0;
  const { driver, play } = replay(new Driver(plan, onProgress), run, window);
  const add = (sample: Snapshot): void => {
    const weight = weights[index % RULE] * widthOf(index++);
    valuesAt(sample).forEach((value, i) => (sums[i] += weight * value));
  };
  play([driver.sampler(listedTimes(times), add)]);
  return sums;
}
