import type { Solution } from '../analysis/findings';
import { maxNorm } from '../numerics/vector';
import { escapeTime } from '../views/escape';
import type { Summary } from './page-messages';

/** What the page needs to know of a run, without its long arrays. */
export function summaryOfRun(
  solution: Pick<Solution, 'run' | 'findings'>,
): Omit<Summary, 'compileSeconds' | 'sliders' | 'moves' | 'diagnostics'> {
  const {
    plot,
    crossings: _crossings,
    checkpoints: _checkpoints,
    events,
    end,
    diagnostics: _found,
    ...run
  } = solution.run;
  const { diagram: _diagram, anchors: _anchors, ...findings } = solution.findings;
  return {
    run,
    eventTimes: events && Float64Array.from(events, ({ t }) => t),
    findings,
    endTime: end.t,
    size: plot && Math.max(...plot.solution.flatMap(({ min, max }) => [maxNorm(min), maxNorm(max)])),
    escapeTime: plot && escapeTime(plot),
  };
}
