import { answer } from '../analysis/answer';
import type { Answer, Findings } from '../analysis/findings';
import { compile } from '../compile/compile';
import type { System } from '../compile/system';
import { hasErrors } from '../language/diagnostic';
import type { Overrides } from '../language/settings';
import { planFor } from '../solve/prepare';
import type { Run, RunOptions } from '../solve/run';
import { reduceRun } from './extremes';
import { valuesAt } from './series';
import type { Series, SweepPoint } from './types';

export interface SweepRun {
  readonly point: SweepPoint;
  /** Absent if the file is refused at this value. */
  readonly run?: Run;
  readonly system?: System;
  readonly findings?: Findings;
}

export interface SweepOptions extends RunOptions {
  /** What `SweepPoint.crossings` holds, crossing by crossing. */
  readonly crossingSeries?: readonly Series[];
}

function lateCrossings(system: System, { crossings = [], end }: Run, series: readonly Series[]): Float64Array {
  const { start } = system.settings.time.value;
  const late = crossings.filter(({ t }) => (t - start) / (end.t - start) >= 1 / 2);
  const columns = valuesAt(system, late, series);
  return Float64Array.from(late.flatMap((_, row) => columns.map((column) => column[row])));
}

/**
 * Solves a file with `sweep:` at any of its values. It is compiled once, unless the swept name sets a size or a power.
 * A periodic solution starts from the last one that this runner found.
 */
export function sweepRunner(
  text: string,
  overrides: Overrides = {},
): (value: number, options?: SweepOptions) => SweepRun {
  const first = compile(text, overrides).system;
  if (!first?.sweep) throw new Error('The file has errors, or no sweep.');
  const { name, results } = first.sweep;
  let last: Answer | undefined;

  return (value, { crossingSeries = [], ...options } = {}) => {
    const { system: stated, diagnostics: found } = first.varied(name, value);
    const diagnostics = [...found];
    const given = stated && planFor(stated, (diagnostic) => diagnostics.push(diagnostic));
    const failed = {
      value,
      finished: false,
      results: new Float64Array(results.length).fill(NaN),
      invariants: [],
      crossings: new Float64Array(0),
      diagnostics,
    };
    if (!given || hasErrors(diagnostics)) return { point: failed };

    const answered = answer(given, options, last);
    const { plan, run, findings } = answered;
    const { system } = plan;
    diagnostics.push(...run.diagnostics);
    if (!run.finished || !system.sweep) return { point: failed, run, system, findings };
    last = answered;
    const onProgress = (): void => options.onProgress?.({ phase: 'checking', fraction: 1 });
    const point = {
      ...failed,
      finished: true,
      results: options.endOnly
        ? failed.results
        : system.sweep.resultsFrom(reduceRun(plan, run, system.sweep, { onProgress })),
      invariants: run.invariants,
      crossings: lateCrossings(system, run, crossingSeries),
    };
    return { point, run, system, findings };
  };
}
