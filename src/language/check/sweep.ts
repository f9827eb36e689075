import type { Expr } from '../../program/expression';
import { grouped } from '../../text/numbers';
import type { Resolved } from '../names/resolve';
import { refuse } from '../refusal';
import { constantOf, type Context, type OverRun } from './context';
import { type Drawing, lowerDrawings } from './drawn';
import { requireVariable } from './searches';
import type { Bound } from './settings';

/** `sweep:` with its plots. These are constants, in which each `max`, `min` or `last` is one more parameter. */
export interface SweepSetting {
  readonly name: string;
  readonly values: Bound<number[]>;
  /** In the order of their parameters, which follow those of the file. */
  readonly reductions: readonly { readonly kind: OverRun; readonly value: Expr }[];
  readonly drawings: readonly Drawing[];
}

const MOST_VALUES = 100_000;

export function lowerSweep(context: Context, resolved: Resolved): SweepSetting | undefined {
  const setting = resolved.settings.find(({ name }) => name === 'sweep');
  if (setting?.value.form !== 'variation' || !setting.value.by) return undefined;
  const { g, constants, scheduler, top } = context;
  const { variable, interval, by } = setting.value;

  const reductions: SweepSetting['reductions'][number][] = [];
  const overRun = (kind: OverRun, value: Expr): Expr =>
    g.parameter(constants.parameters.length + reductions.push({ kind, value }) - 1);
  const drawings = lowerDrawings(context, resolved, { ...top, overRun });
  for (const { value, range } of drawings.flatMap(({ items, against }) => (against ? [...items, against] : items))) {
    if (!value.depends) continue;
    context.report.note(
      'error',
      'not-constant',
      range,
      'A sweep draws one number for each run: write max(...), min(...) or last(...).',
    );
  }

  return scheduler.attempt(setting, () => {
    requireVariable(setting, variable);
    const ends = [interval.first, interval.last, by].map((node) => constantOf(context, node, 'The range of a sweep'));
    const values: Bound<number[]> = (memory) => {
      const [first, last, stride] = ends.map((end) => memory.number(end));
      if (!Number.isFinite(last - first)) refuse('not-finite', interval, 'The range of a sweep must be finite.');
      if (!Number.isFinite(stride) || stride === 0) refuse('bad-setting', by, 'The values of a sweep must differ.');
      const count = 1 + Math.floor(Math.abs((last - first) / stride) + 1e-9);
      if (count > MOST_VALUES) refuse('limit', by, `A sweep has at most ${grouped(MOST_VALUES)} values.`);
      const step = Math.sign(last - first) * Math.abs(stride);
      // 0.1 + 2 * 0.1 should be the 0.3 that one would type, and -0.3 + 3 * 0.1 should be 0.
      const tidy = (value: number): number =>
        Math.abs(value) < 1e-12 * Math.abs(step) ? 0 : Number(value.toPrecision(15));
      return Array.from({ length: count }, (_, at) => tidy(first + at * step));
    };
    values(constants.memory);
    return {
      name: variable.name,
      values,
      reductions,
      drawings,
    };
  });
}
