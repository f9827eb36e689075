import { solveProblem } from '../analysis/solve-problem';
import { namedState } from '../compile/state';
import type { Overrides } from '../language/settings';
import { catalogue, describeMethod } from '../methods/catalogue';
import { prepare } from '../solve/prepare';
import { samples } from '../views/samples';
import { decodeData } from '../worker/data-files';
import { locate } from '../worker/locate';
import { describeSystem } from './check-report';
import { compareHere, comparisonAsJson, overridesForComparing } from './comparison';
import type * as Library from './library-types';
import { runAsJson } from './run-report';

// What the package exports: the command line's work, on texts in place of files.

const SETTINGS = ['method', 'step', 'steps', 'tolerance', 'frequency', 'exponent', 'time', 'iteration', 'phi'] as const;

function overridesOf(options: Library.SolveOptions): Overrides {
  const given = SETTINGS.filter((name) => options[name] !== undefined).map((name) => [name, String(options[name])]);
  const set = new Map(Object.entries(options.set ?? {}).map(([name, value]) => [name, String(value)]));
  const files = Object.entries(options.files ?? {}).map(
    ([name, data]) => [name, typeof data === 'string' ? data : decodeData(data)] as const,
  );
  return { ...Object.fromEntries(given), set, files: new Map(files) };
}

export const check: typeof Library.check = (text, options = {}) => {
  const { system, diagnostics } = prepare(text, overridesOf(options));
  return { ...(system && describeSystem(system)), diagnostics: locate(diagnostics, text) };
};

export const solve: typeof Library.solve = (text, options = {}) => {
  const { samples: count, endOnly } = options;
  if (count !== undefined && (!Number.isInteger(count) || count < 2 || endOnly)) {
    throw new RangeError('samples must be a whole number from 2 on, and does not go with endOnly.');
  }
  const { plan, diagnostics: found, seconds } = prepare(text, overridesOf(options));
  if (!plan) return { finished: false, diagnostics: locate(found, text) };
  const solution = solveProblem(plan, { endOnly });
  const { run, plan: solved } = solution;
  const states: Library.State[] = [];
  if (count)
    samples(solved, run, count, (sample) =>
      states.push({ t: sample.t, ...Object.fromEntries(namedState(solved.system, sample)) }),
    );
  return {
    ...runAsJson(solution, seconds, text, options.orbits),
    finished: run.finished,
    samples: count ? states : undefined,
    diagnostics: locate([...found, ...run.diagnostics], text),
  };
};

export const compare: typeof Library.compare = async (text, options = {}) => {
  const { methods = [], endOnly } = options;
  const overrides = overridesForComparing(overridesOf(options), methods);
  return comparisonAsJson(
    await compareHere({ text, overrides, methods, endOnly }, prepare(text, overrides).diagnostics),
  );
};

export const methods: typeof Library.methods = () => catalogue.map((record) => describeMethod(record));
