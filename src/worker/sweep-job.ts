import { isDeepStrictEqual } from 'node:util';
import type { Cycle } from '../analysis/findings';
import type { System } from '../compile/system';
import type { Overrides } from '../language/settings';
import { eigenvaluesOf } from '../solve/linear/eigenvalues';
import { sectionPair } from '../views/choices';
import { seriesName } from '../views/series';
import { resultNames, type SweepOptions, type SweepRun, sweepRunner } from '../views/sweep';
import type { SweepSource, SweepTask, SweptPoint } from '../views/sweep-results';
import type { JobContext } from './messages';

export function sweepTaskOf(system: System, text: string, overrides: Overrides): SweepTask | undefined {
  if (!system.sweep) return undefined;
  const { name, values: own, second, plots: asked, results: written } = system.sweep;
  const values = second ? second.values.flatMap(() => own) : own;
  const results = resultNames(system, system.sweep);
  // A search is drawn by what it finds, unless plot: says otherwise.
  const plots = asked.length === 0 && results.length > written.length ? [{ series: [written.length] }] : asked;
  const set = new Map([...(overrides.set ?? [])].filter(([other]) => other !== name && other !== second?.name));
  const crossingSeries = system.section && !second ? sectionPair(system) : [];
  const crossingNames = crossingSeries.map((series) => seriesName(system, series));
  return {
    name,
    values,
    second,
    results,
    plots,
    crossingNames,
    isPeriodic: Boolean(system.settings.isPeriodic && !system.control),
    source: { text, overrides: { ...overrides, set }, crossingSeries },
  };
}

export interface SweepInput {
  readonly source: SweepSource;
  readonly value: number;
  readonly other?: number;
  readonly last?: Cycle;
}

let compiled: { source: SweepSource; runAt: ReturnType<typeof sweepRunner> } | undefined;

function hOmegaOf({ solution }: SweepRun): number | undefined {
  const [run, matrix] = [solution?.run, solution?.plan.system.secondOrder?.matrix];
  if (!run || !matrix || run.tolerance !== undefined || run.invariants.length === 0) return undefined;
  const largest = eigenvaluesOf(matrix)?.reduce((a, b) => Math.max(a, b), 0);
  return largest ? run.step * Math.sqrt(largest) : undefined;
}

/** One run of a sweep. A worker compiles the file for its first value only. */
export function solveAt(
  { source, value, other, last }: SweepInput,
  options: SweepOptions,
): SweepRun & { point: SweptPoint } {
  if (!compiled || !isDeepStrictEqual(compiled.source, source)) {
    compiled = { source, runAt: sweepRunner(source.text, source.overrides) };
  }
  const result = compiled.runAt(value, { ...options, last, other, crossingSeries: source.crossingSeries });
  return { ...result, point: { ...result.point, hOmega: hOmegaOf(result), cycle: result.solution?.cycle } };
}

export function sweepPoint(input: SweepInput, context: JobContext<never>): SweptPoint {
  return solveAt(input, { onProgress: context.throwIfCancelled, skipLargestError: true }).point;
}
