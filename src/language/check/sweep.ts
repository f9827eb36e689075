import type { Expr } from '../../program/expression';
import { grouped } from '../../text/numbers';
import type { Range } from '../diagnostic';
import type { Resolved } from '../names/resolve';
import { refuse } from '../refusal';
import type { Interval, Node } from '../syntax/tree';
import { referenceIn } from '../syntax/walk';
import { constantOf, type Context, type Frame, type OverRun, requireConstant } from './context';
import { type Drawing, lowerDrawings } from './drawn';
import type { Quantity } from './observed';
import { requireVariable } from './searches';
import type { Bound } from './settings';
import { fillOf } from './value';

/** Numbers that are read off a whole run. They are constants, in which each `max`, `mean` or the like is one more parameter. */
export interface ReadingsSetting {
  /** In the order of their parameters, which follow those of the file. */
  readonly reductions: readonly { readonly kind: OverRun; readonly value: Expr }[];
  readonly drawings: readonly Drawing[];
}

export interface SweepSetting extends ReadingsSetting {
  /** One, or the two of a chart. */
  readonly axes: readonly { readonly name: string; readonly values: Bound<number[]> }[];
}

export interface FollowSetting extends ReadingsSetting {
  readonly name: string;
  readonly range: Range;
  readonly ends: Bound<[number, number]>;
  /** The file's own value. An invariant has none. */
  readonly value?: Expr;
  /** A quantity that varies round an orbit is drawn by its greatest value. This is its least, under that. */
  readonly least: ReadonlyMap<Expr, Expr>;
}

const MOST_VALUES = 100_000;

/** A list of reductions, and the way to add one: it becomes a parameter that follows those of the file. */
export function newReductions({ g, constants }: Context): {
  reductions: ReadingsSetting['reductions'][number][];
  overRun: NonNullable<Frame['overRun']>;
} {
  const reductions: ReadingsSetting['reductions'][number][] = [];
  const overRun = (kind: OverRun, value: Expr): Expr =>
    g.parameter(constants.parameters.length + reductions.push({ kind, value }) - 1);
  return { reductions, overRun };
}

/** The plots, with a way to add further reductions. */
function lowerReadings(
  context: Context,
  resolved: Resolved,
): ReadingsSetting & { overRun: NonNullable<Frame['overRun']> } {
  const { reductions, overRun } = newReductions(context);
  return { reductions, overRun, drawings: lowerDrawings(context, resolved, { ...context.top, overRun }) };
}

function quantitiesIn(drawings: readonly Drawing[]): Quantity[] {
  return drawings.flatMap(({ items, against }) => (against ? [...items, against] : items));
}

function listedValues(context: Context, list: Node): Bound<number[]> {
  const value = requireConstant(context.lower(list, context.top), 'The values of a sweep', list);
  if (value.shape.length !== 1)
    refuse('bad-setting', list, 'A sweep goes over a range, as in 1 .. 2 by 0.1, or over a list, as in [1, 2, 5].');
  if (value.shape[0] > MOST_VALUES) refuse('limit', list, `A sweep has at most ${grouped(MOST_VALUES)} values.`);
  const table = context.g.table(value.shape[0], 'set', [fillOf(context.g, value)]);
  return (memory) => {
    const values = [...memory.table(table)];
    return values.every(Number.isFinite) && !table.parts
      ? values
      : refuse('not-finite', list, 'The values of a sweep must be finite and real.');
  };
}

function steppedValues(context: Context, interval: Interval, by: Node): Bound<number[]> {
  const ends = [interval.first, interval.last, by].map((node) => constantOf(context, node, 'The range of a sweep'));
  return (memory) => {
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
}

export function lowerSweep(context: Context, resolved: Resolved): SweepSetting | undefined {
  const settings = resolved.settings.filter(({ name }) => name === 'sweep');
  if (settings.length === 0) return undefined;
  const { constants, scheduler, report } = context;
  const { reductions, drawings } = lowerReadings(context, resolved);
  for (const { range } of quantitiesIn(drawings).filter(({ value }) => value.depends)) {
    report.note(
      'error',
      'not-constant',
      range,
      'A sweep draws one number for each run: write max, min, last, mean or rms of this.',
    );
  }
  const axes: SweepSetting['axes'][number][] = [];
  let runs = 1;
  for (const setting of settings) {
    scheduler.attempt(setting, () => {
      if (setting.value.form !== 'variation') return;
      const { variable, interval, by, list } = setting.value;
      if (axes.length === 2) refuse('duplicate-setting', setting.nameRange, 'A chart has two sweeps, and no more.');
      if (axes[0]?.name === variable.name)
        refuse('duplicate-setting', setting.nameRange, `${variable.name} is already swept.`);
      requireVariable(setting, variable);
      const values = list ? listedValues(context, list) : steppedValues(context, interval, by!);
      if ((runs *= values(constants.memory).length) > MOST_VALUES)
        refuse('limit', setting.valueRange, `A chart has at most ${grouped(MOST_VALUES)} runs.`);
      axes.push({ name: variable.name, values });
    });
  }
  return axes.length > 0 ? { axes, reductions, drawings } : undefined;
}

export function lowerFollow(context: Context, resolved: Resolved): FollowSetting | undefined {
  const setting = resolved.settings.find(({ name }) => name === 'follow');
  if (setting?.value.form !== 'variation') return undefined;
  const { variable, interval } = setting.value;
  const { reductions, drawings: written, overRun } = lowerReadings(context, resolved);
  const least = new Map<Expr, Expr>();
  const banded = (quantity: Quantity): Quantity => {
    if (!quantity.value.depends) return quantity;
    const value = overRun('max', quantity.value);
    least.set(value, overRun('min', quantity.value));
    return { ...quantity, value };
  };
  const drawings = written.map(({ items, against }) => ({
    items: [...items, ...(against ? [against] : [])].map(banded),
  }));
  return context.scheduler.attempt(setting, () => {
    const isInvariant =
      variable.symbol?.value === undefined && (!variable.symbol || variable.symbol.kind === 'definition');
    if (!isInvariant) requireVariable(setting, variable);
    const isEnergy = resolved.settings.some(
      ({ name, value }) =>
        name === 'energy' && value.form === 'relation' && referenceIn(value.relation.left)?.name.name === variable.name,
    );
    const [first, last] = [interval.first, interval.last].map((node) =>
      constantOf(context, node, 'The range of follow:'),
    );
    const ends: Bound<[number, number]> = (memory) => {
      const [from, to] = [memory.number(first), memory.number(last)];
      return Number.isFinite(to - from) && from !== to
        ? [from, to]
        : refuse('bad-setting', interval, 'The range of follow: must be finite, and not empty.');
    };
    ends(context.constants.memory);
    const value = isInvariant ? undefined : constantOf(context, variable, 'What is followed');
    return {
      name: isEnergy ? 'energy' : variable.name,
      range: setting.valueRange,
      ends,
      value,
      least,
      reductions,
      drawings,
    };
  });
}
