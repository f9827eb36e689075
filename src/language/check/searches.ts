import { volumeOf } from '../../numerics/vector';
import { type Expr, STATE } from '../../program/expression';
import type { Resolved } from '../names/resolve';
import { refuse } from '../refusal';
import type { Interval, Name, NameSymbol, Node, Setting } from '../syntax/tree';
import { argumentOf } from '../syntax/walk';
import { constantOf, type Context, lowerScalar, quote } from './context';
import type { Quantity } from './observed';
import type { Bound } from './settings';
import type { State } from './state';

// The settings that ask for something to be found: `shoot:`, and those of a control problem.

/** `shoot:`. Its value is the left side of the condition less the right. */
export interface ShootSetting extends Quantity {
  readonly variable: string;
  readonly ends: Bound<[number, number]>;
}

export interface ControlSetting {
  readonly controls: readonly {
    readonly name: string;
    readonly offset: number;
    readonly ends: Bound<[number, number]>;
  }[];
  /** The objective, and then each constraint's left side less its right, as what stands under the mean. */
  readonly integrands: readonly Quantity[];
  /** The names of the unknowns that need not be periodic. */
  readonly free: readonly string[];
}

function lowerEnds(context: Context, interval: Interval, what: string): Bound<[number, number]> {
  const ends = [interval.first, interval.last].map((node) => constantOf(context, node, what));
  const bound: Bound<[number, number]> = (memory) => {
    const [first, last] = ends.map((end) => memory.number(end));
    if (!Number.isFinite(last - first)) refuse('not-finite', interval, `${what} must be finite.`);
    if (first >= last) refuse('bad-setting', interval, `${what} must go from a smaller to a greater number.`);
    return [first, last];
  };
  bound(context.constants.memory);
  return bound;
}

/** The name that `sweep:` or `shoot:` varies. */
export function requireVariable({ name }: Setting, variable: Name): void {
  if (variable.symbol?.shape?.length !== 0 || !variable.symbol.value) {
    refuse('bad-setting', variable, `${name}: varies a constant number, and ${variable.name} is not one.`);
  }
}

export function lowerShoot(context: Context, { settings }: Resolved): ShootSetting | undefined {
  const setting = settings.find(({ name }) => name === 'shoot');
  if (setting?.value.form !== 'variation' || !setting.value.until) return undefined;
  const { variable, interval, until } = setting.value;
  return context.scheduler.attempt(setting, () => {
    requireVariable(setting, variable);
    const isSwept = settings.some(
      ({ name, value }) => name === 'sweep' && value.form === 'variation' && value.variable.name === variable.name,
    );
    if (isSwept) refuse('conflicting-settings', variable, `sweep: already varies ${variable.name}.`);
    const [left, right] = [until.left, until.right].map((side) =>
      lowerScalar(context, side, context.top, 'Each side of the condition'),
    );
    const value = context.g.sub(left, right);
    if (!value.depends) refuse('bad-setting', until, 'Nothing in this condition depends on the run.');
    const ends = lowerEnds(context, interval, 'The range of shoot:');
    return { name: quote(context, until), value, range: setting.valueRange, variable: variable.name, ends };
  });
}

/** A constant is its own mean. */
function integrandOf(context: Context, node: Node): Expr {
  const inside = argumentOf(node, 'mean');
  const value = lowerScalar(context, inside ?? node, context.top, 'What is averaged');
  if (!inside && value.depends) refuse('bad-setting', node, 'This must be mean(...) of a formula, or a constant.');
  return value;
}

function lowerIntegrand(context: Context, { name, value, valueRange: range }: Setting): Quantity {
  const sides = value.form === 'relation' ? [value.relation.left, value.relation.right] : [];
  const [left, right = context.g.zero] = (value.form === 'expressions' ? value.items : sides).map((side) =>
    integrandOf(context, side),
  );
  const integrand = context.g.sub(left, right);
  if (!(integrand.depends & STATE))
    refuse('bad-setting', range, `Nothing in this ${name}: depends on an unknown or a control.`);
  return { name: quote(context, range), value: integrand, range };
}

export function lowerControl(context: Context, { settings }: Resolved, state: State): ControlSetting | undefined {
  const each = <T>(wanted: string, lower: (setting: Setting) => T | T[]): T[] =>
    settings
      .filter(({ name }) => name === wanted)
      .flatMap((setting) => context.scheduler.attempt(setting, () => lower(setting)) ?? []);
  const offsetOf = (symbol?: NameSymbol): number | undefined =>
    [...state.offsets].find(([{ declaration }]) => declaration.symbol === symbol)?.[1];

  const controls = each('control', ({ value }) => {
    if (value.form !== 'variation') return [];
    const { variable, interval } = value;
    const offset = offsetOf(variable.symbol);
    if (offset === undefined) return [];
    if (volumeOf(variable.symbol!.shape ?? []) > 1) {
      refuse('shape-mismatch', variable, `A control is a scalar, but a matrix multiplies ${variable.name}.`);
    }
    return { name: variable.name, offset, ends: lowerEnds(context, interval, 'The bounds of a control') };
  });
  const integrands = ['minimize', 'constraint'].flatMap((name) => each(name, (one) => lowerIntegrand(context, one)));
  const free = each('free', ({ value }) =>
    (value.form === 'expressions' ? value.items : []).map((item) =>
      item.kind === 'name' && item.symbol?.kind === 'unknown' && !item.symbol.isControl
        ? item.name
        : refuse('bad-setting', item, 'free: names unknowns that have an equation.'),
    ),
  );
  return controls.length > 0 ? { controls, integrands, free } : undefined;
}
