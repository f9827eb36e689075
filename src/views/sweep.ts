import type { Cycle, Findings, Solution } from '../analysis/findings';
import { solveProblem } from '../analysis/solve-problem';
import { compile } from '../compile/compile';
import type { Sweep, System } from '../compile/system';
import type { Overrides } from '../language/settings';
import { type Complex, multiply } from '../numerics/complex';
import { tabulate } from '../numerics/vector';
import { explainMissedStop } from '../solve/explain';
import { planned } from '../solve/prepare';
import type { Run, RunOptions } from '../solve/run';
import { reduceRun } from './extremes';
import { valuesAt } from './series';
import type { Series, SweepPoint } from './types';

export interface SweepRun {
  readonly point: SweepPoint;
  /** Absent if the file is refused at this value. */
  readonly solution?: Solution;
}

export interface SweepOptions extends RunOptions {
  /** What `SweepPoint.crossings` holds, crossing by crossing. */
  readonly crossingSeries?: readonly Series[];
  /** The periodic solution to start from. */
  readonly last?: Cycle;
  /** In a chart, the value of the second sweep. */
  readonly other?: number;
}

/** What `plot:` asks of each run, and then what its search finds. */
export function resultNames({ shoot, control, settings }: System, { results }: Sweep): string[] {
  if (settings.lyapunov) return [...results, ...tabulate(settings.lyapunov.value, (k) => `Lyapunov exponent ${k + 1}`)];
  if (shoot) return [...results, shoot.name];
  if (control) return [...results, control.means[0].text];
  return [
    ...results,
    ...(settings.isPeriodic ? ['amplitude', 'largest multiplier'] : []),
    ...(settings.hasFreePeriod ? ['period'] : []),
  ];
}

function foundValues({ shot, policy, orbit, lyapunov, period }: Findings): readonly number[] {
  if (lyapunov) return lyapunov.exponents;
  if (shot) return [shot.value];
  if (policy) return [policy.objective];
  return orbit ? [orbit.amplitude, Math.hypot(...orbit.multipliers[0]), ...(period ? [period] : [])] : [];
}

function lateCrossings(system: System, { crossings = [], end }: Run, series: readonly Series[]): Float64Array {
  const { start } = system.settings.time.value;
  const late = crossings.filter(({ t }) => (t - start) / (end.t - start) >= 1 / 2);
  const columns = valuesAt(system, late, series);
  return Float64Array.from(late.flatMap((_, row) => columns.map((column) => column[row])));
}

/**
 * Solves a file with `sweep:` at any of its values. It is compiled once, unless the swept name sets a size or a power.
 */
export function sweepRunner(
  text: string,
  overrides: Overrides = {},
): (value: number, options?: SweepOptions) => SweepRun {
  const compiled = compile(text, overrides);
  const first = compiled.system;
  if (!first?.sweep) throw new Error('The file has errors, or no sweep.');
  const { name, second } = first.sweep;
  const ofTheFile = new Set(planned(compiled).diagnostics.map(({ message }) => message));
  const results = resultNames(first, first.sweep);

  return (value, { crossingSeries = [], last, other, ...options } = {}) => {
    const { plan: given, diagnostics } = planned(
      second && other !== undefined ? first.varied(name, value, [second.name, other]) : first.varied(name, value),
    );
    const failed = {
      value,
      other,
      finished: false,
      results: new Float64Array(results.length).fill(NaN),
      invariants: [],
      crossings: new Float64Array(0),
      diagnostics,
      warnings: [],
    };
    if (!given) return { point: failed };

    const solution = solveProblem(given, options, last);
    const { plan, run, findings } = solution;
    const { system } = plan;
    diagnostics.push(...run.diagnostics);
    if (!run.finished || !system.sweep) return { point: failed, solution };
    const missed = system.stop && !run.stopped ? [explainMissedStop(plan, run.end)] : [];
    diagnostics.push(...missed);
    const onProgress = (): void => options.onProgress?.({ phase: 'checking', fraction: 1 });
    const point = {
      ...failed,
      finished: true,
      results: options.endOnly
        ? failed.results
        : Float64Array.of(
            ...system.sweep.resultsFrom(reduceRun(plan, run, system.sweep, { onProgress })),
            ...foundValues(findings),
          ),
      warnings: diagnostics.filter((one) => one.severity === 'warning' && !ofTheFile.has(one.message)),
      stability: findings.orbit?.stability,
      determinants:
        findings.orbit &&
        [1, -1].map(
          (point) =>
            findings.orbit!.multipliers.reduce<Complex>((all, [a, b]) => multiply(all, [a - point, b]), [1, 0])[0],
        ),
      invariants: run.invariants,
      crossings: lateCrossings(system, run, crossingSeries),
    };
    return { point, solution };
  };
}
