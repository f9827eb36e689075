import type { Solution } from '../analysis/findings';
import { type NamedState, stateAsJson } from '../compile/state';
import type { Range } from '../language/diagnostic';
import { positionsIn } from '../language/position';
import { remember } from '../numerics/memo';
import type { InvariantReport, Run } from '../solve/run';
import type { SingleNumber } from '../views/single-numbers';
import { diagramAsText } from './diagram-report';
import { firstOf, rounded, size } from './figures';
import { findingsAsJson, findingsAsRows, type FindingsJson } from './findings-report';
import { formatTable, printable } from './output';
import { stateAsRows } from './state';

type Reshaped = 'seconds' | 'end' | 'invariants' | 'laws' | 'crossings' | 'events';

export interface RunJson extends FindingsJson, Omit<Run, Reshaped | 'plot' | 'checkpoints' | 'diagnostics'> {
  readonly seconds: Run['seconds'] & { readonly compile: number };
  readonly end: NamedState;
  readonly invariants: Readonly<Record<string, Omit<InvariantReport, 'name'>>>;
  readonly laws?: Readonly<Record<string, { readonly residual: number }>>;
  readonly crossings?: readonly NamedState[];
  /** With `when:` or `dirac`: each with its line in the file, and the state after it. */
  readonly events?: readonly { readonly t: number; readonly line: number; readonly state: NamedState }[];
}

/** The object of `run --json`, without its diagnostics. */
export function runAsJson(solution: Solution, compile: number, text: string, withOrbits = false): RunJson {
  const { system } = solution.plan;
  const {
    seconds,
    end,
    invariants,
    laws,
    crossings,
    events,
    plot: _plot,
    checkpoints: _checkpoints,
    diagnostics: _diagnostics,
    ...figures
  } = solution.run;
  const lines = new Map<number, number>();
  const lineOf = ({ start }: Range): number => remember(lines, start, () => positionsIn(text)(start).line);
  return {
    ...findingsAsJson(solution, withOrbits),
    ...figures,
    seconds: { compile, ...seconds },
    end: stateAsJson(system, end),
    invariants: Object.fromEntries(invariants.map(({ name, ...report }) => [name, report])),
    laws: laws && Object.fromEntries(laws.map(({ name, residual }) => [name, { residual }])),
    crossings: crossings?.map((crossing) => stateAsJson(system, crossing)),
    events: events?.map((event) => {
      const state = stateAsJson(system, event);
      return { ...state, line: lineOf(event.range), state };
    }),
  };
}

/** What `plot:` asks of the whole run, under the key that a run of a sweep has. */
export function numbersAsJson(numbers: readonly SingleNumber[]): object {
  const byName = (part: 'value' | 'error'): object => Object.fromEntries(numbers.map((one) => [one.name, one[part]]));
  return numbers.length > 0 ? { results: byName('value'), resultErrors: byName('error') } : {};
}

const duration = (seconds: number): string =>
  seconds < 1 ? `${rounded(1000 * seconds, 2)} ms` : `${rounded(seconds, 3)} s`;

function numberAsRow({ name, value, error }: SingleNumber): string[] {
  const digits = Math.max(1, Math.min(12, Math.ceil(Math.log10(Math.abs(value) / error)) || 1));
  return [
    name,
    `${rounded(value, digits)}, with an error of ${Number.isNaN(error) ? 'unknown size' : `about ${size(error)}`}`,
  ];
}

export function runAsSummary(solution: Solution, compile: number, numbers: readonly SingleNumber[] = []): string {
  const [{ system }, run] = [solution.plan, solution.run];
  const { step, stepRange, error, seconds } = run;
  const rows = [...findingsAsRows(solution), ...numbers.map(numberAsRow), ['method', run.method]];
  if (run.choice) rows.push(['', run.choice]);
  for (const name of ['frequency', 'exponent'] as const)
    if (run[name] !== undefined) rows.push([name, rounded(run[name], 6) + (run.refitted ? ' at the start' : '')]);
  const lengths = stepRange ? `${rounded(stepRange.min, 3)} to ${rounded(stepRange.max, 3)}` : rounded(step, 6);
  rows.push(
    [
      'steps',
      `${run.steps} of length ${lengths}, with ${run.evaluations} evaluations${run.iterations > 0 ? ` in ${run.iterations} iterations` : ''}`,
    ],
    ['time', `${duration(compile)} to compile, ${duration(seconds.setup + seconds.integrate)} to solve`],
  );
  if (error) {
    const trust =
      error.trustedUntil === undefined ? '' : `; not to be trusted beyond t = ${rounded(error.trustedUntil, 3)}`;
    const most = error.max === undefined ? '' : `, at most ${size(error.max)}`;
    rows.push([
      'error',
      `${size(error.end)} at the end${most} (${error.kind === 'exact' ? 'true' : 'estimated'})${trust}`,
    ]);
    const each = Object.entries(error.unknowns ?? {});
    if (system.unknowns.length > 1 && each.length > 0)
      rows.push(['', firstOf(each, ([name, own]) => `${name} ${size(own)}`)]);
  }
  for (const { name, start, drift } of run.invariants) {
    rows.push([
      name,
      `${rounded(start, 12)} at the start, changing by up to ${size(drift)}${run.events?.length ? ' between events' : ''}`,
    ]);
  }
  for (const { name, residual } of run.laws ?? [])
    rows.push(['law', `of ${name}, with a residual of up to ${size(residual)}`]);
  if (run.crossings) rows.push(['crossings', `${run.crossings.length} of ${system.section?.text}`]);
  if (run.events)
    rows.push([
      'events',
      `${run.events.length}${run.events.length > 0 ? `, the last at t = ${rounded(run.events.at(-1)!.t, 9)}` : ''}`,
    ]);
  if (run.stopped) rows.push(['stop', `reached ${system.stop?.text}`]);
  rows.push(...stateAsRows(run.finished ? 'end' : 'stopped', system, run.end));
  const { title } = system.settings;
  const { diagram } = solution.findings;
  return (title ? `${printable(title)}\n` : '') + (diagram ? diagramAsText(diagram) : formatTable(rows));
}
