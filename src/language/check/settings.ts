import type { Memory } from '../../codegen/memory';
import { listedInFull } from '../../text/words';
import type { Expr } from '../../program/expression';
import { type Range, span } from '../diagnostic';
import { readFigure } from '../figure';
import type { Resolved } from '../names/resolve';
import { rivalsOf } from '../overrides';
import { ALREADY_REPORTED, refuse } from '../refusal';
import type { Call, CallArgument, Located, OwnMethod, Settings } from '../settings';
import type { Argument, MethodCall, Setting } from '../syntax/tree';
import { FITTING_SETTINGS } from '../vocabulary';
import { constantOf, type Context, lowerScalar, requireConstant } from './context';
import { describe, elementsOf } from './value';

/** Gives a part of the settings at some values of the parameters, or refuses these. */
export type Bound<T> = (memory: Memory) => T;

const MAY_REPEAT = new Set([
  'invariant',
  'plot',
  'figure',
  'periodic',
  'compare',
  'law',
  'control',
  'constraint',
  'free',
  'when',
  'sweep',
]);

const REQUIREMENTS = {
  step: { holds: (value: number): boolean => value > 0, wording: 'positive, also when time runs backwards' },
  steps: {
    holds: (value: number): boolean => value >= 1 && Number.isSafeInteger(value),
    wording: 'a positive whole number',
  },
  lyapunov: {
    holds: (value: number): boolean => value >= 1 && Number.isInteger(value),
    wording: 'a positive whole number',
  },
  tolerance: { holds: (value: number): boolean => value > 0, wording: 'positive' },
  period: { holds: (value: number): boolean => value > 0, wording: 'positive' },
  frequency: { holds: (value: number): boolean => value >= 0, wording: 'zero or positive' },
  exponent: { holds: (): boolean => true, wording: 'real' },
};

function finite(memory: Memory, expr: Expr, range: Range): number {
  const value = memory.number(expr);
  return Number.isFinite(value) ? value : refuse('not-finite', range, `This is ${value}, not a finite number.`);
}

function lowerArgument(context: Context, { name, value: node }: Argument): Bound<CallArgument> {
  const range = span(name ?? node, node);
  const label = name ? { name: name.name } : {};
  const isWord = node.kind === 'name' && !node.symbol && !['t', 'e', 'pi'].includes(node.name);
  if (isWord) return () => ({ ...label, value: node.name, range });
  const value = requireConstant(context.lower(node, context.top), 'A parameter of a method', node);
  if (value.shape.length > 1) {
    refuse('shape-mismatch', node, `This must be a scalar or a vector, not ${describe(value.shape)}.`);
  }
  const elements = elementsOf(context.g, value);
  return (memory) => {
    const numbers = elements.map((element) => finite(memory, element, node));
    return { ...label, value: value.shape.length === 0 ? numbers[0] : numbers, range };
  };
}

function lowerCall(context: Context, call: MethodCall): Bound<Call> {
  const list = call.arguments.map((argument) => lowerArgument(context, argument));
  return (memory) => ({
    id: call.id,
    idRange: call.idRange,
    arguments: list.map((bound) => bound(memory)),
    range: span(call, call),
  });
}

function lowerSetting(
  context: Context,
  { name, value, valueRange: range }: Setting,
): Bound<Partial<Settings>> | undefined {
  const standIn = { value: { start: 0, end: 1 }, range };
  if (name === 'period' && value.form === 'text')
    return () => ({ time: standIn, isPeriodic: true, hasFreePeriod: true });
  if (name === 'figure' && value.form === 'text') {
    const { id, style } = readFigure(value.text, range);
    return () => ({ figures: { [id]: style } });
  }
  if (value.form === 'text') return () => (value.text.trim() === '' ? {} : { title: value.text.trim() });
  if (value.form === 'calls') {
    const calls = value.calls.map((call) => lowerCall(context, call));
    return (memory) => ({ [name]: name === 'compare' ? calls.map((call) => call(memory)) : calls[0](memory) });
  }
  if (value.form === 'interval') {
    const ends = [value.first, value.last].map((end) => (end ? constantOf(context, end, 'A time') : context.g.zero));
    return (memory) => {
      const [start, end] = ends.map((expr) => finite(memory, expr, range));
      if (start === end) refuse('bad-setting', range, 'The interval of time is empty.');
      if (!Number.isFinite(end - start)) refuse('not-finite', range, 'The interval of time is too long.');
      return { time: { value: { start, end }, range } };
    };
  }
  if (value.form !== 'expressions' || !Object.hasOwn(REQUIREMENTS, name)) return undefined;
  const { holds, wording } = REQUIREMENTS[name as keyof typeof REQUIREMENTS];
  const expr = lowerScalar(context, value.items[0], context.top, `${name}:`);
  if (expr.depends && FITTING_SETTINGS.includes(name)) return undefined;
  requireConstant(expr, `${name}:`, value.items[0]);
  return (memory) => {
    const number = finite(memory, expr, range);
    const rounded =
      name === 'steps' && Math.abs(number - Math.round(number)) < 1e-13 * number ? Math.round(number) : number;
    if (!holds(rounded)) refuse('bad-setting', range, `${name}: must be ${wording}, not ${number}.`);
    if (name === 'period') return { time: { value: { start: 0, end: number }, range }, isPeriodic: true };
    return { [name]: { value: rounded, range } satisfies Located<number> };
  };
}

/** A `frequency:` or an `exponent:` that changes during the run. */
export interface VaryingFit {
  readonly isExponent: boolean;
  readonly value: Expr;
  readonly range: Range;
}

/** For a file whose settings have no error. */
export function lowerVaryingFit(context: Context, { settings }: Resolved): VaryingFit | undefined {
  const setting = settings.find(({ name }) => FITTING_SETTINGS.includes(name));
  if (setting?.value.form !== 'expressions') return undefined;
  const { name, valueRange: range, value: written } = setting;
  const value = context.scheduler.attempt(setting, () =>
    lowerScalar(context, written.items[0], context.top, `${name}:`),
  );
  return value?.depends ? { isExponent: name === 'exponent', value, range } : undefined;
}

/** The settings of a run. Nothing comes of them if one has an error or the time is missing. */
export function lowerSettings(
  context: Context,
  { settings, variable }: Resolved,
  ownMethods: Bound<OwnMethod[]>,
): Bound<Settings> {
  const { scheduler, constants } = context;
  const seen = new Set<string>();
  const parts = settings.flatMap((setting) => {
    const { name, nameRange } = setting;
    const rival = rivalsOf(name).find((other) => other !== name && seen.has(other));
    const isRepeated = seen.has(name) && !MAY_REPEAT.has(name);
    seen.add(name);
    const lower = (): Bound<Partial<Settings>> | undefined => {
      if (isRepeated) refuse('duplicate-setting', nameRange, `${name}: is already given.`);
      if (rival) {
        refuse(
          'conflicting-settings',
          nameRange,
          `${rival}: is already given. Give only one of ${listedInFull(rivalsOf(name))}.`,
        );
      }
      const part = lowerSetting(context, setting);
      part?.(constants.memory);
      return part;
    };
    return scheduler.attempt(setting, lower) ?? [];
  });
  // An equilibrium that is followed has no range of time.
  const followed = seen.has('time') || seen.has('period') ? undefined : settings.find(({ name }) => name === 'follow');
  const withoutTime = followed && { value: { start: 0, end: 1 }, range: followed.valueRange };
  return (memory) => {
    const values = parts.map((part) => part(memory));
    const { time = withoutTime, ...others } = values.reduce(
      (all, part) => ({ ...all, ...part, ...(part.figures && { figures: { ...all.figures, ...part.figures } }) }),
      {},
    );
    if (!time) throw ALREADY_REPORTED;
    return {
      ...others,
      time,
      variable,
      compare: values.flatMap(({ compare }) => compare ?? []),
      ownMethods: ownMethods(memory),
    };
  };
}
