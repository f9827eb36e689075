import { type Analysis, analyzeMethod } from '../analysis/analyze';
import { fittedFrequency } from '../analysis/compare/runner';
import { type Fact, linearFacts } from '../analysis/linear/facts';
import { type Framing, stabilityPicture, type StabilityPicture } from '../analysis/linear/picture';
import { Tested } from '../analysis/linear/tested';
import { findMethod, NoSuchMethod, ownMethodsIn } from '../analysis/named-method';
import { linearised, testedIn } from '../analysis/stability';
import type { FileContents } from '../language/settings';
import { buildMethod, catalogue } from '../methods/catalogue';
import { misfit, traitsOf } from '../methods/fit';
import { ownRecord } from '../methods/own';
import { prepare } from '../solve/prepare';
import { locate, type LocatedDiagnostic } from './locate';

export interface MethodChoice {
  readonly name: string;
  readonly order: number;
  readonly family: string;
  readonly use: string;
  /** Whether it is the file's `method:`. */
  readonly isInUse: boolean;
}

/** The text is empty without a file. */
export interface MethodQuestion extends Framing, FileContents {
  readonly method: string;
  /** Whether to take the file's `method:` instead, if it names one. */
  readonly followsFile: boolean;
  readonly overlay?: string;
  readonly withAnalysis: boolean;
}

export interface MethodReport {
  readonly picture: StabilityPicture;
  readonly analysis?: Analysis;
  /** For each layer of the picture. */
  readonly details: readonly {
    readonly facts: readonly Fact[];
    readonly legend: string;
    readonly whyNoModes?: string;
  }[];
}

export interface MethodAnswer {
  readonly report?: MethodReport;
  readonly errors: readonly LocatedDiagnostic[];
  /** Why there is no report. */
  readonly refusal?: string;
}

/** Those of a Runge-Kutta method of order 8. */
const MOST_CONDITIONS = 200;

const GRID = { stability: { columns: 300, rows: 300 }, analysis: { columns: 180, rows: 180 } };

/** The method under the cursor comes first, then the file's `method:`, its own methods, and the catalogue. */
function methodChoices({ text, files, offset }: FileContents & { offset?: number }): MethodChoice[] {
  const { ownMethods } = ownMethodsIn(text);
  const inUse = prepare(text, { files }).plan?.method;
  const lineStart = offset === undefined ? NaN : text.lastIndexOf('\n', offset - 1) + 1;
  const choices = [...ownMethods.map(ownRecord), ...catalogue].map((record, at) => {
    const isInUse = inUse?.name.split('(')[0] === record.id;
    const { name, order } = isInUse ? inUse : buildMethod(record);
    const isAtCursor = at < ownMethods.length && text.lastIndexOf('\n', ownMethods[at].range.start) + 1 === lineStart;
    return {
      rank: isAtCursor ? 2 : Number(isInUse),
      choice: { name, order, family: record.family, use: record.use, isInUse },
    };
  });
  const sorted = choices.sort((a, b) => b.rank - a.rank).map(({ choice }) => choice);
  return sorted.filter(({ name }, at) => sorted.findIndex((other) => other.name === name) === at);
}

function methodReport(question: MethodQuestion): MethodAnswer {
  const { text, files, overlay, withAnalysis } = question;
  const { ownMethods, errors: found } = ownMethodsIn(text);
  const errors = locate(found, text);
  const prepared = prepare(text, { files });
  // A method that its file refuses to run, for its order or its step, is the very one to look at.
  const plan = prepared.plan ?? (prepared.system && prepare(text, { files, method: 'auto' }).plan);
  const call = prepared.system?.settings.method;
  const written = question.followsFile && call && call.id !== 'auto' && text.slice(call.range.start, call.range.end);
  try {
    const first = (question.followsFile && prepared.plan?.method?.name) || written || question.method;
    const named = [first, ...(overlay ? [overlay] : [])].map((name) => findMethod(name, ownMethods));
    const methods = named.map(({ record, given }) => buildMethod(record, given, plan && traitsOf(plan.system)));
    const misfits = methods.map((method) => plan && misfit(method, plan.system));
    const { start = 0, end = 1 } = plan?.system.settings.time.value ?? {};
    const step = plan?.steps && Math.abs(end - start) / plan.steps;
    const tested = methods.map((method) => (plan ? testedIn(plan, method, step) : new Tested(method)));
    const problems = methods.map(({ fitted }, at) =>
      plan && !misfits[at] ? linearised(plan, fitted ? fittedFrequency(plan) : 0, step) : undefined,
    );
    const grid = GRID[withAnalysis ? 'analysis' : 'stability'];
    const picture = stabilityPicture(tested, { plane: question.plane, window: question.window, grid, problems });
    const details = tested.map((one, at) => {
      const { facts, legend } = linearFacts(one);
      const reason = misfits[at]
        ? `the method ${misfits[at].reason}`
        : 'none is found that oscillates or decays at the start';
      return { facts, legend, whyNoModes: plan && `No mode of this problem is marked: ${reason}.` };
    });
    const options = { conditions: MOST_CONDITIONS, functionsOf: prepared.plan?.functionsOf };
    return {
      errors,
      report: { picture, details, analysis: withAnalysis ? analyzeMethod(named[0], options) : undefined },
    };
  } catch (error) {
    if (!(error instanceof NoSuchMethod)) throw error;
    return { errors, refusal: errors.length > 0 ? undefined : error.message };
  }
}

export const methodJobs = { methodChoices, methodReport };
