import type { Card } from '../../../webview/charts/drawing';
import { changeFrom } from '../../../webview/state';
import { Store } from '../../../webview/store';
import { TabPlots } from '../../../webview/views/tabs';
import type { Solution } from '../../analysis/findings';
import { solveProblem } from '../../analysis/solve-problem';
import type { Diagnostic } from '../../language/diagnostic';
import type { Plan } from '../../solve/plan';
import { answers, PLOT_WIDTH } from '../../views/answers';
import { diagramPicture } from '../../views/branches';
import { type Outline, outlineOf } from '../../views/outline';
import type { Tab } from '../../views/view-settings';
import { checkingBeside } from '../../worker/check-job';
import type { PreviewUpdate } from '../../worker/page-messages';
import { reportingProgress } from '../../worker/progress';
import { summaryOfRun } from '../../worker/summary';
import { sweepTaskOf } from '../../worker/sweep-job';
import { sweepPicture } from '../../worker/sweep-picture';
import type { Loaded } from '../load';
import { showProgress } from '../output';
import { solveAll } from '../sweep';

/** A file solved once, whose tabs can then be drawn as the preview would draw them. */
export class Figures {
  private readonly solution: Solution;
  readonly outline: Outline;
  /** What the run has found, and what its sweep has. */
  readonly diagnostics: readonly Diagnostic[];
  readonly warnings: string[] = [];

  constructor(
    private readonly loaded: Loaded,
    private readonly plan: Plan,
  ) {
    const { text, overrides } = loaded;
    this.solution = solveProblem(plan, {
      plotWidth: PLOT_WIDTH.full,
      startCheck: checkingBeside(__filename, { text, overrides }),
      onProgress: process.stderr.isTTY ? reportingProgress(showProgress) : undefined,
    });
    this.outline = outlineOf(this.solution.plan, plan);
    this.diagnostics = this.solution.run.diagnostics;
  }

  async cardsOf(tab: Tab): Promise<Card[]> {
    const { solution, outline } = this;
    const { text, overrides, seconds } = this.loaded;
    const { files, set = new Map() } = overrides;
    const subject = { text, files, set, moves: [], diagnostics: [], plan: solution.plan, outline };
    const { diagram } = solution.findings;
    const summary = { ...summaryOfRun(solution), compileSeconds: seconds, sliders: [], moves: [], diagnostics: [] };
    const updates: PreviewUpdate[] = [
      { type: 'restore', viewSettings: { tab }, moves: [] },
      { type: 'outline', outline },
      { type: 'summary', summary },
      { type: 'status', status: { kind: 'done' } },
      { type: 'branches', diagram: diagram && diagramPicture(diagram) },
      ...answers(subject, solution.run, { viewSettings: { tab }, role: 'full' }, () => {}),
      ...(tab === 'sweep' ? await this.sweep() : []),
    ];
    const store = new Store(
      () => {},
      () => {},
    );
    for (const update of updates)
      store.state = { ...store.state, ...changeFrom(store.state, { ...update, runNumber: 1 }) };
    const plots = new TabPlots(store);
    return plots.of(tab, outline).flatMap((group) => plots.cards(group, outline));
  }

  private async sweep(): Promise<PreviewUpdate[]> {
    const { text, overrides, seconds } = this.loaded;
    const task = sweepTaskOf(this.plan.system, text, overrides);
    if (!task) return [];
    const sweep = sweepPicture(task, await solveAll(task, { format: 'table', endOnly: false }, seconds), false);
    this.warnings.push(...[sweep.failure ?? [], sweep.warnings].flat());
    return [{ type: 'sweep', sweep }];
  }
}
