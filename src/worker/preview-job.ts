import type { Findings, Solution } from '../analysis/findings';
import type { Diagram } from '../analysis/follow/types';
import { solveProblem } from '../analysis/solve-problem';
import { type Diagnostic, hasErrors, isError, type TextEdit } from '../language/diagnostic';
import { figureEdits } from '../language/figure';
import type { FileContents } from '../language/settings';
import { parse } from '../language/syntax/parse';
import { editorDiagnostics, isHint } from '../service/editor-diagnostics';
import type { Plot, Run } from '../solve/run';
import { type Answer, answers, PLOT_WIDTH, type Question, spanOf } from '../views/answers';
import { diagramPicture } from '../views/branches';
import { CsvWriter } from '../views/csv';
import { samples } from '../views/samples';
import { seriesCount } from '../views/series';
import { editsFor, type Move } from '../views/sliders';
import { startEdits } from '../views/start-edits';
import type { SweepTask } from '../views/sweep-results';
import { overridesOf } from '../views/tuner';
import type { Extent } from '../views/view-settings';
import { checkingBeside } from './check-job';
import { locate } from './locate';
import type { JobContext } from './messages';
import type { PreviewUpdate, Status, Summary } from './page-messages';
import { reportingProgress } from './progress';
import { type Input, solvedSubject, subjectOf, tunerFor } from './subjects';
import { summaryOfRun } from './summary';
import { sweepTaskOf } from './sweep-job';

/** All that any worker needs to draw more of a run. */
export interface Solved extends Input {
  readonly run: Run;
  readonly findings: Findings;
}

/** What stands for a long run if it is cancelled. */
export interface RunSoFar {
  readonly solved: Solved;
  readonly summary: Summary;
}

export interface PreviewReport {
  readonly updates: readonly PreviewUpdate[];
  /** A run that replaces the last. With `isBare`, this job will not draw it. */
  readonly solved?: Solved;
  readonly isBare?: boolean;
  readonly sweep?: SweepTask;
  readonly soFar?: RunSoFar;
  /** As far as it has been followed. */
  readonly diagram?: Diagram;
}

/** A shorter run appears whole, which is calmer. */
const DRAW_AS_IT_GOES_MILLISECONDS = 400;

/** The numbers that an exported table may hold. */
const MOST_CELLS = 1e7;

const statusOf = (status: Status): PreviewUpdate => ({ type: 'status', status });

/** Solves a file and reports what the page shows as it becomes known. Returns what the run itself found. */
function preview(asked: Input & Question, context: JobContext<PreviewReport>): readonly Diagnostic[] {
  const { text, files, role } = asked;
  const started = performance.now();
  const tuner = tunerFor(asked);
  const tuned = tuner.tune(asked.moves);
  const { plan, moves } = tuned;
  if (!plan) {
    const found = editorDiagnostics(asked, tuned.diagnostics);
    const errors = locate(hasErrors(found) ? found.filter(isError) : found.filter(isHint), text);
    context.report({ updates: [statusOf({ kind: 'refused', errors })] });
    return [];
  }
  const compileSeconds = (performance.now() - started) / 1000;
  const stated = subjectOf(tuner, tuned, plan);
  const isDraft = role === 'draft';

  const summaryOf = (solution: Solution): Summary => ({
    ...summaryOfRun(solution),
    compileSeconds,
    sliders: tuner.sliders(solution.run.step, plan.system),
    moves,
    diagnostics: locate([...solution.run.diagnostics, ...tuned.diagnostics], text),
  });
  let first: Run | undefined;
  /** The answers that can wait until the error is known. */
  let rest: (checked: Run) => Iterable<Answer> = () => [];
  const show = (solution: Solution): void => {
    const { run } = solution;
    const { diagram, ...findings } = solution.findings;
    const subject = solution.plan === plan ? stated : subjectOf(tuner, tuned, solution.plan);
    first = run;
    // A draft is quick to replay from its start, and hundreds of checkpoints would slow every frame down.
    const checkpoints = isDraft ? { ...run.checkpoints, states: [] } : run.checkpoints;
    const solved = { text, files, moves, findings, run: { ...run, checkpoints, events: undefined } };
    const views = answers(subject, run, { ...asked, isHurried: true }, context.throwIfCancelled);
    const known: string[] = [];
    rest = (checked) => answers(subject, checked, { ...asked, known }, context.throwIfCancelled);
    const updates: PreviewUpdate[] = [
      { type: 'outline', outline: subject.outline },
      { type: 'summary', summary: summaryOf(solution) },
    ];
    if (plan.system.follow) updates.push({ type: 'branches', diagram: diagram && diagramPicture(diagram) });
    if (isDraft)
      return context.report({ updates: [...updates, ...views, statusOf({ kind: 'draft' })], solved, diagram });
    const sweep = sweepTaskOf(plan.system, tuned.text, overridesOf(tuned));
    const picture = views.next();
    context.report({ updates: picture.done ? updates : [...updates, picture.value], solved, sweep, diagram });
    if (!picture.done) known.push(picture.value.key);
    for (const view of views) {
      known.push(view.key);
      context.report({ updates: [view] });
    }
  };
  let nextRunSoFar = 0;
  const onPartialPlot = (plot: Plot, runSoFar: () => Run): void => {
    const now = performance.now();
    if (now < started + DRAW_AS_IT_GOES_MILLISECONDS) return;
    const run = now >= nextRunSoFar && runSoFar();
    const solved = run && { text, files, moves, findings: {}, run: { ...run, events: undefined } };
    context.report({
      updates: [
        { type: 'outline', outline: stated.outline },
        { type: 'whole', key: '', plot },
      ],
      ...(solved && { soFar: { solved, summary: summaryOf({ plan, run, findings: {} }) } }),
    });
    // With many crossings it is dear to post, and may take a tenth of the time.
    if (run) nextRunSoFar = now + 10 * (performance.now() - now);
  };
  const onPartialDiagram = (diagram: Diagram): void => {
    const updates: PreviewUpdate[] = [
      { type: 'outline', outline: stated.outline },
      { type: 'branches', diagram: diagramPicture(diagram) },
    ];
    if (diagram.branches.length > 0) context.report({ updates, diagram });
  };
  const showProgress = reportingProgress((progress) =>
    context.report({ updates: [statusOf({ kind: 'running', progress })] }),
  );

  const solution = solveProblem(plan, {
    plotWidth: PLOT_WIDTH[role],
    skipError: role !== 'full',
    startCheck: context.script
      ? checkingBeside(context.script, { text: tuned.text, overrides: overridesOf(tuned) })
      : undefined,
    onPartialPlot: role === 'full' ? onPartialPlot : undefined,
    onPartialDiagram: role === 'full' ? onPartialDiagram : undefined,
    onFirstResult: (run) => show({ plan, run, findings: {} }),
    onProgress(progress) {
      context.throwIfCancelled();
      showProgress(progress);
    },
  });
  const { run, findings } = solution;
  // A search has only one result.
  if (!first) show(solution);
  // `auto` may have solved again, more finely.
  const again = run.plot !== first?.plot && { solved: { text, files, moves, findings, run }, isBare: true };
  if (isDraft) return run.diagnostics;
  context.report({ updates: [{ type: 'summary', summary: summaryOf(solution) }], ...again });
  for (const answer of again ? [] : rest(run)) context.report({ updates: [answer] });
  context.report({ updates: [statusOf({ kind: 'done' })] });
  return run.diagnostics;
}

/** Draws more of a run: another view, another choice of series, a part of its time. */
function look(asked: Solved & Question, context: JobContext<Answer>): void {
  for (const answer of answers(solvedSubject(asked), asked.run, asked, context.throwIfCancelled))
    context.report(answer);
}

/** A run as CSV: `count` equally spaced samples, or without that its crossings. */
function table(asked: Solved & { count?: number; window?: Extent }, context: JobContext<never>): Uint8Array {
  const { run, count, window } = asked;
  const { plan } = solvedSubject(asked);
  const columns = seriesCount(plan.system);
  if ((count ?? 0) * columns > MOST_CELLS) {
    throw new Error(
      `At most ${Math.floor(MOST_CELLS / columns)} rows fit. Zoom in to export a part of the time more finely.`,
    );
  }
  const parts: Buffer[] = [];
  const csv = new CsvWriter(plan.system, columns, (lines) => parts.push(Buffer.from(`${lines}\n`)));
  const options = { window: spanOf(plan.system, run, window), onProgress: context.throwIfCancelled };
  if (count) samples(plan, run, count, (sample) => csv.add(sample), options);
  else for (const crossing of run.crossings ?? []) csv.add(crossing);
  csv.flush();
  return Buffer.concat(parts);
}

function sliderEdits(input: Input): TextEdit[] {
  const edits = tunerFor(input).edits(input.moves);
  if (edits.length === 0) throw new Error('The file has errors, or no longer has these numbers.');
  return edits;
}

function startFrom(
  input: FileContents & { state: readonly number[]; moves: readonly Move[]; set?: readonly [string, number] },
): TextEdit[] {
  const edits = startEdits(input, Float64Array.from(input.state));
  if (!edits) throw new Error('The file has errors, or no longer has these unknowns.');
  const [name, value] = input.set ?? [];
  const moves = tunerFor(input)
    .inForce(input.moves)
    .filter((move) => move.name !== name);
  if (name && value !== undefined) moves.push({ name, written: NaN, value: Number(value.toPrecision(12)) });
  return [...edits, ...editsFor(parse(input.text).tree, moves)].sort((a, b) => a.range.start - b.range.start);
}

export const previewJobs = { preview, look, table, sliderEdits, figureEdits, startFrom };
