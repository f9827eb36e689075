import type { System } from '../compile/system';
import type { Run } from '../solve/run';
import { formatTable, printable } from './output';
import { namedState, type Shaped } from './state';

const MOST_VALUES_SHOWN = 8;

/** The object of `run --json`, without its diagnostics. `Object.fromEntries` keeps `__proto__` an ordinary name. */
export function runAsJson(system: System, run: Run, compile: number): object {
  const {
    seconds,
    end,
    invariants,
    crossings,
    plot: _plot,
    checkpoints: _checkpoints,
    diagnostics: _diagnostics,
    ...figures
  } = run;
  return {
    ...figures,
    seconds: { compile, ...seconds },
    end: Object.fromEntries(namedState(system, end)),
    invariants: Object.fromEntries(invariants.map(({ name, ...report }) => [name, report])),
    crossings: crossings?.map((crossing) => Object.fromEntries(namedState(system, crossing))),
  };
}

export const rounded = (value: number, digits: number): string => String(Number(value.toPrecision(digits)));
const size = (value: number): string => (value === 0 ? '0' : value.toExponential(1));
const duration = (seconds: number): string =>
  seconds < 1 ? `${rounded(1000 * seconds, 2)} ms` : `${rounded(seconds, 3)} s`;

function formatValue(value: Shaped): string {
  if (!Array.isArray(value)) return rounded(value, 12);
  const shown = value.slice(0, MOST_VALUES_SHOWN).map(formatValue);
  return `[${shown.join(', ')}${value.length > shown.length ? `, ... ${value.length} in all` : ''}]`;
}

export function runAsSummary(system: System, run: Run, compile: number): string {
  const { step, stepRange, error, seconds } = run;
  const rows = [['method', run.method]];
  if (run.choice) rows.push(['', run.choice]);
  if (run.frequency !== undefined) rows.push(['frequency', rounded(run.frequency, 6)]);
  const lengths = stepRange ? `${rounded(stepRange.min, 3)} to ${rounded(stepRange.max, 3)}` : rounded(step, 6);
  rows.push(
    ['steps', `${run.steps} of length ${lengths}, with ${run.evaluations} evaluations`],
    ['time', `${duration(compile)} to compile, ${duration(seconds.setup + seconds.integrate)} to solve`],
  );
  if (error) {
    const trust =
      error.trustedUntil === undefined ? '' : `; not to be trusted beyond t = ${rounded(error.trustedUntil, 3)}`;
    rows.push(['error', `${size(error.end)} at the end (${error.kind === 'exact' ? 'true' : 'estimated'})${trust}`]);
  }
  for (const { name, start, drift } of run.invariants) {
    rows.push([name, `${rounded(start, 12)} at the start, changing by up to ${size(drift)}`]);
  }
  if (run.crossings) rows.push(['crossings', `${run.crossings.length} of ${system.section?.text}`]);
  if (run.stopped) rows.push(['stop', `reached ${system.stop?.text}`]);
  namedState(system, run.end).forEach(([name, value], index) => {
    rows.push([index > 0 ? '' : run.finished ? 'end' : 'stopped', `${name} = ${formatValue(value)}`]);
  });
  const { title } = system.settings;
  return (title ? `${printable(title)}\n` : '') + formatTable(rows);
}
