import type { Solution } from '../analysis/findings';
import { maxNorm } from '../numerics/vector';
import { escapeTime } from '../views/escape';
import type { Summary } from './page-messages';

/** What the page needs to know of a run, without its long arrays. */
export function summaryOfRun(
  solution: Solution,
): Omit<Summary, 'compileSeconds' | 'sliders' | 'moves' | 'diagnostics'> {
  const { plot, crossings: _crossings, checkpoints, events, end, diagnostics: _found, ...run } = solution.run;
  const { diagram: _diagram, anchors: _anchors, ...findings } = solution.findings;
  const { initial, size } = solution.plan.system;
  // The plot has only some positions of a large system.
  const states = [initial, end.state, ...(checkpoints?.states ?? []).map(({ state }) => state)];
  const drawn = plot?.solution.flatMap(({ min, max }) => [maxNorm(min), maxNorm(max)]) ?? [];
  return {
    run,
    eventTimes: events && Float64Array.from(events, ({ t }) => t),
    findings,
    endTime: end.t,
    size: Math.max(...drawn, ...states.map((state) => maxNorm(state, size))),
    escapeTime: plot && escapeTime(plot),
  };
}
