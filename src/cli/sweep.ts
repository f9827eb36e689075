import { availableParallelism } from 'node:os';
import type { Cycle } from '../analysis/findings';
import { isError } from '../language/diagnostic';
import { placeIn, sweepCsv, sweepTable, type SweepTask, sweepWarnings, type SweptPoint } from '../views/sweep-results';
import { locate } from '../worker/locate';
import { WorkerPool } from '../worker/pool';
import { reportingProgress } from '../worker/progress';
import { sweepThrough } from '../worker/spread';
import { solveAt, type SweepInput } from '../worker/sweep-job';
import { rounded } from './figures';
import type { Loaded } from './load';
import { formatDiagnostic, formatTable, jsonAt, print, printable, printError, showProgress, write } from './output';
import { runAsJson } from './run-report';

export interface SweepOutput {
  readonly format: 'json' | 'csv' | 'table';
  readonly endOnly: boolean;
}

interface Outcome {
  readonly point: SweptPoint;
  /** Its entry in the list that `--json` prints. */
  readonly json?: string;
}

interface RunInput extends SweepInput, SweepOutput {
  readonly compileSeconds: number;
  /** Of the swept values and of the results. */
  readonly names: { readonly swept: readonly string[]; readonly results: readonly string[] };
}

/** The failures of more runs than this are only counted. */
const MOST_EXPLAINED = 5;

export const SWEEP_JOBS = {
  runAt({ format, endOnly, compileSeconds, names, ...input }: RunInput): Outcome {
    const { point, solution } = solveAt(input, { endOnly, skipLargestError: format !== 'json' });
    if (format !== 'json') return { point };
    const { text } = input.source;
    const entry = {
      value: point.value,
      values:
        names.swept.length > 1
          ? Object.fromEntries(names.swept.map((name, at) => [name, at ? point.other : point.value]))
          : undefined,
      results: Object.fromEntries(names.results.map((name, at) => [name, point.results[at]])),
      ...(solution && runAsJson(solution, compileSeconds, text)),
      finished: point.finished,
      diagnostics: locate(point.diagnostics, text),
    };
    return { point, json: jsonAt(2, entry) };
  },
};

/** Entries of JSON are written as soon as those before them are, so that no more than a few are held at once. */
export async function solveAll(task: SweepTask, output: SweepOutput, compileSeconds: number): Promise<SweptPoint[]> {
  const { values, name, second, results } = task;
  const names = { swept: second ? [name, second.name] : [name], results };
  const size = availableParallelism();
  const pool = new WorkerPool<typeof SWEEP_JOBS>(__filename, { size });
  const onProgress =
    process.stderr.isTTY && !(output.format === 'json' && process.stdout.isTTY)
      ? reportingProgress(showProgress)
      : undefined;
  const points = new Array<SweptPoint>(values.length);
  const waiting = new Map<number, string>();
  const opening = `{\n  "swept": ${jsonAt(1, second ? names.swept : name)},\n  "sweep": [`;
  let [done, written] = [0, 0];
  const solve = async (input: SweepInput, index: number): Promise<Cycle | undefined> => {
    const {
      point: { cycle, ...point },
      json,
    } = await pool.submit('runAt', { ...input, compileSeconds, names, ...output });
    points[index] = point;
    if (json) waiting.set(index, json);
    for (; waiting.has(written); waiting.delete(written++))
      write(`${written > 0 ? ',' : opening}\n    ${waiting.get(written)}`);
    onProgress?.({ phase: 'solving', fraction: ++done / values.length });
    return cycle;
  };
  await sweepThrough(task, size, solve, [...values.keys()]).finally(() => pool.dispose());
  return points;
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
  const points = await solveAll(task, output, seconds);
  const failed = points.filter(({ finished }) => !finished);
  const reasons = failed.slice(0, MOST_EXPLAINED).flatMap((point) => {
    const error = point.diagnostics.find(isError);
    return error ? { ...error, message: `At ${placeIn(task, point)}: ${error.message}` } : [];
  });
  const diagnostics = locate([...loaded.diagnostics, ...reasons, ...sweepWarnings(task, points)], text);

  if (output.format === 'json') {
    print(`\n  ],\n  "finished": ${failed.length === 0},\n  "diagnostics": ${jsonAt(1, diagnostics)}\n}`);
  } else {
    if (output.format === 'table' && system?.settings.title) print(printable(system.settings.title));
    print((output.format === 'csv' ? sweepCsv : asTable)(task, points));
    for (const diagnostic of diagnostics) printError(formatDiagnostic(file, diagnostic));
    if (failed.length > MOST_EXPLAINED) printError(`In all, ${failed.length} of ${points.length} runs failed.`);
  }
  return failed.length === 0 ? 0 : 1;
}
