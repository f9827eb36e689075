import { Mesh } from '../analysis/mesh/mesh';
import { frequencyBound } from '../numerics/sparse';
import { tabulate } from '../numerics/vector';
import { Driver } from '../solve/driver';
import type { Span } from '../solve/integrator/integrator';
import type { ChosenFormulas } from '../solve/output/smooth-pieces';
import type { Plan } from '../solve/plan';
import { reachedPart, replay, type Replay } from '../solve/replay';
import type { Run, Snapshot } from '../solve/run';
import { smoothEnds } from './formulas';
import { replayFor } from './replaying';
import type { ViewOptions } from './types';

/** A few for each step, and at least this many in all. */
const PANELS = { perStep: 2, least: 64 };

/** Pieces of a run's time in which its solution is smooth, and turns by about a radian at most. */
export interface Panels {
  readonly span: Span;
  /** Their ends, as shares of the span. */
  readonly ends: Float64Array;
  /** Whether there would have been too many, so that they are longer than that. */
  readonly isCoarse: boolean;
}

/** Narrower than this part of the span, a panel could have a switch on either side of its nodes. */
const SLIVER = 1e-9;

/** The steps of a replay that draws every period are short enough for a polynomial. They also end at every event. */
function stepEnds({ play }: Replay): number[] {
  const times: number[] = [];
  play([{ allow: () => 1, look: ({ time }) => void times.push(time) }]);
  return times;
}

/** With `formulas`, these are smooth in each panel too. */
export function panelsOver(
  plan: Plan,
  run: Run,
  most: number,
  options: ViewOptions,
  formulas?: ChosenFormulas,
): Panels {
  const { secondOrder } = plan.system;
  const span = reachedPart(plan, run, options.window);
  const duration = span.end - span.start;
  const smooth =
    formulas && Math.abs(duration) / run.step <= most ? smoothEnds(plan, run, formulas, most, options) : undefined;
  const shares = [0];
  for (const time of smooth?.isWhole ? smooth.times : stepEnds(replayFor(plan, run, options))) {
    const [share, gap] = [(time - span.start) / duration, formulas ? SLIVER : 0];
    if (share > shares[shares.length - 1] + gap && share < 1 - gap) shares.push(share);
  }
  const steps = new Mesh(Float64Array.from([...shares, 1]));
  const turn = (secondOrder && !secondOrder.isMatrixDear ? frequencyBound(secondOrder.matrix) : 0) * Math.abs(duration);
  const wanted = tabulate(steps.intervals, (j) =>
    Math.ceil(Math.max(plan.steps ? 1 : PANELS.perStep, (PANELS.least + turn) * steps.width(j))),
  );
  const excess = Math.max(1, wanted.reduce((a, b) => a + b) / most);
  const { points } = steps.adapted(
    wanted.map((count) => count / excess),
    excess > 1 ? [] : [...steps.points],
  );
  return { span, ends: Float64Array.from(points), isCoarse: excess > 1 || smooth?.isWhole === false };
}

/** The same, if there are at most so many. A run that plainly has more is not even walked through. */
export function finePanels(
  plan: Plan,
  run: Run,
  most: number,
  options: ViewOptions,
  formulas?: ChosenFormulas,
): Panels | undefined {
  const { start, end } = options.window ?? { start: plan.system.settings.time.value.start, end: run.end.t };
  if (start === end || Math.abs(end - start) / run.step > most) return undefined;
  const panels = panelsOver(plan, run, most, options, formulas);
  return panels.isCoarse ? undefined : panels;
}

/** Gauss nodes: of order 12 for equal steps, which are short, and 24 for varying ones, which may be long. */
export function nodesInAPanel({ steps }: Plan): number {
  return steps === undefined ? 12 : 6;
}

export function timeAt({ span }: Panels, share: number): number {
  return span.start + (span.end - span.start) * share;
}

/** Visits the dense output at the same rising nodes, from 0 to 1, of each panel. */
export function visitNodes(
  plan: Plan,
  run: Run,
  panels: Panels,
  nodes: readonly number[],
  visit: (sample: Snapshot, panel: number, node: number) => void,
  { window, onProgress }: ViewOptions,
): void {
  const { ends } = panels;
  const at = (index: number): number => {
    const panel = Math.floor(index / nodes.length);
    return timeAt(panels, ends[panel] + nodes[index % nodes.length] * (ends[panel + 1] - ends[panel]));
  };
  let index = 0;
  const receive = (sample: Snapshot): void => visit(sample, Math.floor(index / nodes.length), index++ % nodes.length);
  const { driver, play } = replay(new Driver(plan, onProgress), run, window);
  play([driver.sampler({ count: nodes.length * (ends.length - 1), at }, receive)]);
}
