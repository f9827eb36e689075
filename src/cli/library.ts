import { solveProblem } from '../analysis/solve-problem';
import { type NamedState, stateAsJson } from '../compile/state';
import type { Overrides } from '../language/settings';
import { catalogue, describeMethod, type MethodDescription } from '../methods/catalogue';
import { prepare } from '../solve/prepare';
import { samples } from '../views/samples';
import { singleNumbers } from '../views/single-numbers';
import { decodeData } from '../worker/data-files';
import { locate, type LocatedDiagnostic } from '../worker/locate';
import { describeSystem, type SystemJson } from './check-report';
import { type Compared, compareHere, comparisonAsJson, overridesForComparing } from './comparison';
import { numbersAsJson, type NumbersJson, runAsJson, type RunJson } from './run-report';

// What the package exports: the command line's work, on texts in place of files.

export type { NamedState as State, Shaped as Value } from '../compile/state';
export type { Compared, TrialJson as Trial } from './comparison';
export type { LocatedDiagnostic as Diagnostic, MethodDescription as Method };

/** A number, or a formula as the file would have it. */
export type Formula = number | string;

/** Each replaces the file's setting. Any one of step, steps and tolerance replaces all three. */
export interface Settings {
  readonly step?: Formula;
  readonly steps?: Formula;
  readonly tolerance?: Formula;
  readonly frequency?: Formula;
  readonly exponent?: Formula;
  /** As in `'0 .. 10'`. */
  readonly time?: Formula;
  readonly iteration?: string;
  readonly phi?: string;
  /** New values for definitions of the file. */
  readonly set?: Readonly<Record<string, Formula>>;
  /** What `load` may read, by the names that the text gives. The library itself reads no file. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** Leaves out all that needs more than the end state. */
  readonly endOnly?: boolean;
}

export interface SolveOptions extends Settings {
  readonly method?: string;
  /** The number of equally spaced states to return, both ends included. */
  readonly samples?: number;
  /** With `follow:`, adds the states round each orbit. */
  readonly orbits?: boolean;
}

export interface CompareOptions extends Settings {
  /** In place of the file's `compare:`. */
  readonly methods?: readonly string[];
}

/** Beside the diagnostics, the fields are present if the problem itself has no error. */
export interface Checked extends Partial<SystemJson> {
  readonly diagnostics: readonly LocatedDiagnostic[];
}

/** The other fields are present if the run began. */
export interface Solved extends Partial<RunJson>, NumbersJson {
  /** False if the file has an error or the run stopped early. The diagnostics then say why. */
  readonly finished: boolean;
  readonly diagnostics: readonly LocatedDiagnostic[];
  readonly samples?: readonly NamedState[];
}

const SETTINGS = ['method', 'step', 'steps', 'tolerance', 'frequency', 'exponent', 'time', 'iteration', 'phi'] as const;

function overridesOf(options: SolveOptions): Overrides {
  const given = SETTINGS.filter((name) => options[name] !== undefined).map((name) => [name, String(options[name])]);
  const set = new Map(Object.entries(options.set ?? {}).map(([name, value]) => [name, String(value)]));
  const files = Object.entries(options.files ?? {}).map(
    ([name, data]) => [name, typeof data === 'string' ? data : decodeData(data)] as const,
  );
  return { ...Object.fromEntries(given), set, files: new Map(files) };
}

/** What is wrong with the text of a file, and what it states. */
export function check(text: string, options: Settings = {}): Checked {
  const { system, diagnostics } = prepare(text, overridesOf(options));
  return { ...(system && describeSystem(system)), diagnostics: locate(diagnostics, text) };
}

/** Solves the text of a file, in this thread. Of a sweep it solves one run: choose its value with `set`. */
export function solve(text: string, options: SolveOptions = {}): Solved {
  const { samples: count, endOnly } = options;
  if (count !== undefined && (!Number.isInteger(count) || count < 2 || endOnly)) {
    throw new RangeError('samples must be a whole number from 2 on, and does not go with endOnly.');
  }
  const { plan, diagnostics: found, seconds } = prepare(text, overridesOf(options));
  if (!plan) return { finished: false, diagnostics: locate(found, text) };
  const solution = solveProblem(plan, { endOnly });
  const { run, plan: solved } = solution;
  const states: NamedState[] = [];
  if (count) samples(solved, run, count, (sample) => states.push(stateAsJson(solved.system, sample)));
  return {
    ...runAsJson(solution, seconds, text, options.orbits),
    ...numbersAsJson(endOnly ? [] : singleNumbers(solved, run)),
    finished: run.finished,
    samples: count ? states : undefined,
    diagnostics: locate([...found, ...run.diagnostics], text),
  };
}

/** Compares methods by their work and precision, in this thread. It rejects if one of `methods` cannot be used. */
export async function compare(text: string, options: CompareOptions = {}): Promise<Compared> {
  const { methods = [], endOnly } = options;
  const overrides = overridesForComparing(overridesOf(options), methods);
  return comparisonAsJson(
    await compareHere({ text, overrides, methods, endOnly }, prepare(text, overrides).diagnostics),
  );
}

export function methods(): readonly MethodDescription[] {
  return catalogue.map((record) => describeMethod(record));
}
