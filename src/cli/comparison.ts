import type { Comparison, Trial } from '../analysis/compare/types';
import { type Diagnostic, hasErrors, isError } from '../language/diagnostic';
import { withoutQuotedLine } from '../language/overrides';
import type { Overrides } from '../language/settings';
import { prepare } from '../solve/prepare';
import { resolveMethod } from '../solve/resolve-method';
import { compareJobs } from '../worker/compare-jobs';
import { compareMethods } from '../worker/comparing';
import { locate, type LocatedDiagnostic } from '../worker/locate';
import type { JobTable } from '../worker/messages';
import type { WorkerPool } from '../worker/pool';
import { UsageError } from './arguments';

export type TrialJson = Omit<Trial, 'energy'>;

export interface Compared extends Partial<Pick<Comparison, 'title' | 'verdict'>> {
  readonly finished: boolean;
  readonly diagnostics: readonly LocatedDiagnostic[];
  readonly reference?: Pick<Comparison['reference'], 'kind' | 'floor'> & { readonly until?: number };
  readonly methods?: readonly (Pick<Comparison['contestants'][number], 'method' | 'order' | 'measuredOrder'> & {
    /** From long steps to short ones. */
    readonly runs: readonly TrialJson[];
    readonly equalStep?: TrialJson;
    readonly equalCost?: TrialJson;
  })[];
}

/** One run at a time in this thread, so that none disturbs the timing of another. */
const IN_THIS_THREAD: Pick<WorkerPool<typeof compareJobs>, 'submit'> = {
  submit: async (job, input, { onUpdate = () => {} } = {}) =>
    (compareJobs as JobTable)[job](input as never, {
      report: onUpdate as (update: unknown) => void,
      throwIfCancelled() {},
    }) as never,
};

/** The name of a method with its parameters filled in, which may use the file's constants. */
function fullName(method: string, text: string, overrides: Overrides): string {
  const { system, diagnostics } = prepare(text, {
    ...overrides,
    method,
    step: undefined,
    tolerance: undefined,
    steps: '1',
  });
  const found = system ? [] : [...diagnostics];
  const call = system?.settings.method;
  if (call?.id === 'auto' && call.arguments.length === 0) return 'auto';
  const resolved = call && resolveMethod(call, system, (diagnostic) => found.push(diagnostic));
  if (resolved) return resolved.name;
  const { message } = found.find(isError)!;
  throw new UsageError(`--method ${method}: ${withoutQuotedLine(message)}`);
}

function asJson({ title, reference, contestants, verdict }: Comparison): Partial<Compared> {
  const methods = contestants.map(({ method, order, measuredOrder, trials, equal: { step, cost } }) => {
    const [equalStep, equalCost] = [step, cost].map((trial) => trial && { ...trial, energy: undefined });
    return { method, order, measuredOrder, runs: trials, equalStep, equalCost };
  });
  const { kind, floor, times } = reference;
  return { title, reference: { kind, floor, until: times.at(-1) }, methods, verdict };
}

export interface CompareRequest {
  readonly text: string;
  readonly overrides: Overrides;
  /** If there are none, those of the file, or else a set that suits it. */
  readonly methods: readonly string[];
  readonly repeat?: number;
  readonly endOnly?: boolean;
  readonly onChange?: (soFar: Comparison) => void;
}

export interface CompareOutcome {
  readonly comparison?: Comparison;
  readonly diagnostics: readonly LocatedDiagnostic[];
}

/** The file's own method must not refuse a step or a problem that is meant for others. */
export function overridesForComparing(overrides: Overrides, methods: readonly string[]): Overrides {
  return { ...overrides, method: methods.length > 0 ? 'auto' : undefined };
}

/** `found` is what preparing the text with these overrides has found. */
export async function compareHere(request: CompareRequest, found: readonly Diagnostic[]): Promise<CompareOutcome> {
  const { text, overrides, methods, repeat, endOnly = false, onChange = () => {} } = request;
  const remarks = locate(
    found.filter(({ code }) => code !== 'unused-setting'),
    text,
  );
  if (hasErrors(found)) return { diagnostics: remarks };
  const names = new Set(methods.map((method) => fullName(method, text, overrides)));
  const course = { methods: names.size > 0 ? [...names] : undefined, lanes: 1, onChange };
  const outcome = await compareMethods(IN_THIS_THREAD, { text, overrides, repeat, endOnly }, course);
  return 'errors' in outcome
    ? { diagnostics: [...remarks, ...outcome.errors] }
    : { comparison: outcome, diagnostics: remarks };
}

export function comparisonAsJson({ comparison, diagnostics }: CompareOutcome): Compared {
  return { ...(comparison && asJson(comparison)), finished: Boolean(comparison), diagnostics };
}
