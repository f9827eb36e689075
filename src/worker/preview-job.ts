import { stabilityRegion } from '../analysis/stability';
import type { Diagnostic } from '../language/diagnostic';
import { prepare } from '../solve/prepare';
import type { Run } from '../solve/run';
import { solve } from '../solve/solve';
import { locate } from './locate';
import type { JobContext } from './messages';
import type { PreviewUpdate } from './page-messages';
import { reportingProgress } from './progress';

/** Enough for a wide panel, so that resizing needs no new run. */
const PLOT_WIDTH = 1000;
const STABILITY_GRID = { columns: 180, rows: 180 };

/** Solves a file and reports what the page shows as it becomes known. Returns what the run itself found. */
export function preview({ text }: { text: string }, context: JobContext<PreviewUpdate>): readonly Diagnostic[] {
  const { diagnostics, plan, seconds: compileSeconds } = prepare(text);
  if (!plan) {
    const errors = locate(diagnostics, text).filter(({ severity }) => severity === 'error');
    context.report({ type: 'status', status: { kind: 'refused', errors } });
    return [];
  }
  const { settings, size, whyNoEnergy } = plan.system;
  const problem = { title: settings.title, time: settings.time.value, size, whyNoEnergy, compileSeconds };

  let shown: Run | undefined;
  const show = (run: Run): void => {
    context.throwIfCancelled();
    const found = locate([...run.diagnostics, ...diagnostics], text);
    context.report({ type: 'picture', picture: { ...problem, run, diagnostics: found } });
    if (run.method !== shown?.method || run.step !== shown.step) {
      context.report({ type: 'stability', region: stabilityRegion(plan, run, STABILITY_GRID) });
    }
    shown = run;
  };
  const showProgress = reportingProgress((progress) =>
    context.report({ type: 'status', status: { kind: 'running', progress } }),
  );

  const run = solve(plan, {
    plotWidth: PLOT_WIDTH,
    onFirstResult: show,
    onProgress(progress) {
      context.throwIfCancelled();
      showProgress(progress);
    },
  });
  show(run);
  context.report({ type: 'status', status: { kind: 'done' } });
  return run.diagnostics;
}
