import { availableParallelism } from 'node:os';
import { isError } from '../language/diagnostic';
import { placeIn, sweepCsv, sweepTable, type SweepTask, sweepWarnings, type SweptPoint } from '../views/sweep-results';
import { locate } from '../worker/locate';
import { WorkerPool } from '../worker/pool';
import { reportingProgress } from '../worker/progress';
import { sweepThrough } from '../worker/spread';
import { solveAt, type SweepInput } from '../worker/sweep-job';
import { rounded } from './figures';
import type { Loaded } from './load';
import { formatDiagnostic, formatTable, print, printable, printError, printJson, showProgress } from './output';
import { runAsJson } from './run-report';

export interface SweepOutput {
  readonly format: 'json' | 'csv' | 'table';
  readonly endOnly: boolean;
}

interface Outcome {
  readonly point: SweptPoint;
  /** The run as `--json` prints it. */
  readonly json?: object;
}

/** The failures of more runs than this are only counted. */
const MOST_EXPLAINED = 5;

export const SWEEP_JOBS = {
  runAt({ format, endOnly, compileSeconds, ...input }: SweepInput & SweepOutput & { compileSeconds: number }): Outcome {
    const { point, solution } = solveAt(input, { endOnly });
    return {
      point,
      json: format === 'json' && solution ? runAsJson(solution, compileSeconds, input.source.text) : undefined,
    };
  },
};

export async function solveAll(task: SweepTask, output: SweepOutput, compileSeconds: number): Promise<Outcome[]> {
  const { values } = task;
  const size = availableParallelism();
  const pool = new WorkerPool<typeof SWEEP_JOBS>(__filename, { size });
  const onProgress = process.stderr.isTTY ? reportingProgress(showProgress) : undefined;
  const outcomes = new Array<Outcome>(values.length);
  let done = 0;
  await sweepThrough(task, size, async (input, index) => {
    const {
      point: { cycle, ...point },
      json,
    } = await pool.submit('runAt', { ...input, compileSeconds, ...output });
    outcomes[index] = { point, json };
    onProgress?.({ phase: 'solving', fraction: ++done / values.length });
    return cycle;
  }).finally(() => pool.dispose());
  return outcomes;
}

function asTable(task: SweepTask, points: readonly SweptPoint[]): string {
  const { names, rows } = sweepTable(task, points, false);
  const width = task.crossingNames.length;
  const hasWarnings = points.some(({ warnings }) => warnings.length > 0);
  const cells = rows.map((row, at) => [
    ...row.map((value) => (Number.isNaN(value) ? '-' : rounded(value, 8))),
    ...(width > 0 ? [String(points[at].crossings.length / width)] : []),
    ...(task.isPeriodic ? [points[at].stability ?? '-'] : []),
    ...(hasWarnings ? [points[at].warnings.map(({ code }) => code).join(', ')] : []),
  ]);
  return formatTable([
    [
      ...names,
      ...(width > 0 ? ['late crossings'] : []),
      ...(task.isPeriodic ? ['orbit'] : []),
      ...(hasWarnings ? ['warning'] : []),
    ],
    ...cells,
  ]);
}

/** Solves at every value of a sweep, on all cores, and prints the results. Returns the exit status. */
export async function runSweep(file: string, loaded: Loaded, task: SweepTask, output: SweepOutput): Promise<number> {
  const { text, seconds, system } = loaded;
  const outcomes = await solveAll(task, output, seconds);
  const points = outcomes.map(({ point }) => point);
  const failed = points.filter(({ finished }) => !finished);
  const reasons = failed.slice(0, MOST_EXPLAINED).flatMap((point) => {
    const error = point.diagnostics.find(isError);
    return error ? { ...error, message: `At ${placeIn(task, point)}: ${error.message}` } : [];
  });
  const diagnostics = locate([...loaded.diagnostics, ...reasons, ...sweepWarnings(task, points)], text);

  if (output.format === 'json') {
    const sweep = outcomes.map(({ point, json }) => ({
      value: point.value,
      values:
        task.second &&
        Object.fromEntries([
          [task.name, point.value],
          [task.second.name, point.other],
        ]),
      results: Object.fromEntries(task.results.map((name, at) => [name, point.results[at]])),
      ...json,
      finished: point.finished,
      diagnostics: locate(point.diagnostics, text),
    }));
    printJson({
      swept: task.second ? [task.name, task.second.name] : task.name,
      finished: failed.length === 0,
      sweep,
      diagnostics,
    });
  } else {
    if (output.format === 'table' && system?.settings.title) print(printable(system.settings.title));
    print((output.format === 'csv' ? sweepCsv : asTable)(task, points));
    for (const diagnostic of diagnostics) printError(formatDiagnostic(file, diagnostic));
    if (failed.length > MOST_EXPLAINED) printError(`In all, ${failed.length} of ${points.length} runs failed.`);
  }
  return failed.length === 0 ? 0 : 1;
}
