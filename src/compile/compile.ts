import { check, type Checked } from '../language/check/check';
import type { Problem } from '../language/check/problem';
import { type Diagnostic, hasErrors, NOWHERE, type Range } from '../language/diagnostic';
import { applyOverrides } from '../language/overrides';
import { diagnose, Refusal } from '../language/refusal';
import type { Overrides, Schedule } from '../language/settings';
import { parse } from '../language/syntax/parse';
import type { Tree } from '../language/syntax/tree';
import { LimitError } from '../program/limits';
import { bind, withParameters } from './bind';
import { Model } from './model';
import type { Compiled, Variants } from './system';

type Values = ReadonlyMap<string, number>;

function explain(error: unknown, range: Range): Diagnostic {
  if (error instanceof Refusal && error.diagnostic) return error.diagnostic;
  if (error instanceof LimitError) return diagnose('error', 'limit', range, error.message);
  if (error instanceof RangeError) {
    return diagnose('error', 'limit', range, 'The formulas are too large or too deeply nested.');
  }
  return diagnose('error', 'internal', range, `Oscilla failed on this file, which is its own fault: ${String(error)}`);
}

/** Moves the ranges within plain data. */
function relocated<T>(data: T, locate: (range: Range) => Range): T {
  if (Array.isArray(data)) return data.map((item: unknown) => relocated(item, locate)) as T;
  if (typeof data !== 'object' || data === null) return data;
  const entries = Object.entries(data).map(([key, value]) => [
    key,
    /^(idR|r)ange$/.test(key) ? locate(value as Range) : relocated(value, locate),
  ]);
  return Object.fromEntries(entries) as T;
}

function overriding(overrides: Overrides, values: Values): Overrides {
  const set = new Map(overrides.set);
  for (const [name, value] of values) set.set(name, String(value));
  return { ...overrides, set };
}

/** Turns a text into a system. It never throws. `onChecked` gets what a text without errors was read as. */
export function compile(
  text: string,
  overrides: Overrides = {},
  schedules: readonly Schedule[] = [],
  onChecked?: (tree: Tree, checked: Checked) => void,
): Compiled {
  let range = NOWHERE;
  let finish = (diagnostics: readonly Diagnostic[]): Diagnostic[] => [...diagnostics];
  try {
    const source = applyOverrides(parse(text), overrides);
    if (!source.complete) return { diagnostics: source.diagnostics.map(source.relocate) };
    const checked = check(source.tree, schedules);
    finish = (more) =>
      [...source.diagnostics, ...checked.diagnostics, ...more]
        .map(source.relocate)
        .sort((a, b) => a.range.start - b.range.start);
    if (!checked.problem || hasErrors(source.diagnostics)) return { diagnostics: finish([]) };

    const { settings } = checked.problem;
    const problem: Problem = { ...checked.problem, settings: (memory) => relocated(settings(memory), source.locate) };
    range = problem.equations[0].range;
    const model = new Model(problem);
    // A name that a formula defines is a parameter once it has been given a number.
    let reshaped: Compiled | undefined;
    const variantsAt = (values: Values): Variants => ({
      varied(name, value, ...more) {
        const all = new Map([...values, [name, value], ...more]);
        return rebind(all) ?? reshaped?.rebind?.(all) ?? (reshaped = compile(text, overriding(overrides, all)));
      },
      steered: (found) => compile(text, overriding(overrides, values), found),
    });
    const rebind = (values: Values): Compiled | undefined => {
      const memory = values.size === 0 ? problem.memory : withParameters(problem, values);
      try {
        return memory && { diagnostics: finish([]), system: bind(model, memory, variantsAt(values)), rebind };
      } catch (error) {
        return { diagnostics: finish([explain(error, range)]), rebind };
      }
    };
    onChecked?.(source.tree, checked);
    return rebind(new Map())!;
  } catch (error) {
    return { diagnostics: finish([explain(error, range)]) };
  }
}
