import { isDeepStrictEqual } from 'node:util';
import { ladder, slopeOf } from '../analysis/compare/ladder';
import { type Candidate, candidatesFor, chosenMethods } from '../analysis/compare/offer';
import { NoReference, referenceFor } from '../analysis/compare/reference';
import { Runner } from '../analysis/compare/runner';
import type { Contestant, Reference, WatchedTrial } from '../analysis/compare/types';
import { methodOn, NoSuchMethod } from '../analysis/named-method';
import { failure, isError, type TextEdit } from '../language/diagnostic';
import type { Overrides } from '../language/settings';
import { parse } from '../language/syntax/parse';
import { misfit } from '../methods/fit';
import type { Plan } from '../solve/plan';
import { type Preparation, prepare } from '../solve/prepare';
import { brief } from '../text/numbers';
import { locate, type LocatedDiagnostic } from './locate';
import type { JobContext } from './messages';

/** A problem, and how to measure on it. */
export interface Arena {
  readonly text: string;
  readonly overrides?: Overrides;
  readonly endOnly?: boolean;
  readonly repeat?: number;
}

export interface Refused {
  readonly errors: readonly LocatedDiagnostic[];
}

export interface Setup {
  readonly title?: string;
  readonly reference: Reference;
  readonly basis: string;
  readonly whyNoEnergy?: string;
  /** The methods that the file asks for, or a sensible set. */
  readonly methods: readonly string[];
  /** The count of steps over the whole run, if the file fixes the step. */
  readonly steps?: number;
}

interface Entry {
  readonly arena: Arena;
  readonly reference: Reference;
  readonly method: string;
}

/** An implicit method needs fewer iterations at a shorter step, so a cost is met by a few corrections, to this part. */
const COST = { corrections: 3, within: 0.03 };

let last: { key: unknown; prepared: Preparation } | undefined;

/** The file's own values are only where a search begins, so a run from them is not the file's solution. */
function withoutSearch(preparation: Preparation): Preparation {
  const { system, diagnostics } = preparation;
  const search =
    system?.shoot ??
    system?.follow ??
    (system?.settings.isPeriodic || system?.twoPoint ? system.settings.time : undefined);
  if (!search) return preparation;
  const message = 'Methods are compared on initial value problems. Write in what this search finds, and take it out.';
  const refusal = failure('not-comparable', search.range, message);
  return { ...preparation, plan: undefined, diagnostics: [...diagnostics, refusal] };
}

function prepared({ text, overrides }: Arena): Preparation {
  const key = [text, overrides];
  if (!isDeepStrictEqual(last?.key, key)) last = { key, prepared: withoutSearch(prepare(text, overrides)) };
  return last!.prepared;
}

function refused(arena: Arena): Refused {
  return { errors: locate(prepared(arena).diagnostics.filter(isError), arena.text) };
}

function basisOf({ kind, times, end, floor, misfit: gap }: Reference): string {
  const until = times[times.length - 1];
  const overRun = kind === 'exact' ? 'over the whole run' : `at ${times.length} uneven times that follow the solution`;
  const where = times.length > 1 ? overRun : 'at the end';
  const exact = gap ? `exact:, which the equations themselves miss by ${brief(gap, 2)}` : 'the exact solution';
  const against = kind === 'exact' ? exact : `a reference whose own error is about ${brief(floor, 1)}`;
  const cut =
    until === end
      ? ''
      : ` They and their costs are taken up to t = ${brief(until, 4)}, since no accurate solution can be found beyond.`;
  return `Errors are the largest of any position ${where}, against ${against}.${cut}`;
}

function compareSetup(arena: Arena, context: JobContext<never>): Setup | Refused {
  const { plan } = prepared(arena);
  if (!plan) return refused(arena);
  const { system, steps } = plan;
  const { title, time } = system.settings;
  try {
    const reference = referenceFor(plan, Boolean(arena.endOnly), context.throwIfCancelled);
    const share = (reference.end - reference.start) / (time.value.end - time.value.start);
    const whyNoEnergy = arena.endOnly ? 'Only the end is computed.' : system.whyNoEnergy;
    return {
      title,
      reference,
      basis: basisOf(reference),
      whyNoEnergy,
      methods: chosenMethods(system),
      steps: steps && Math.ceil(steps * share),
    };
  } catch (error) {
    if (!(error instanceof NoReference)) throw error;
    return {
      errors: locate([failure('no-reference', time.range, error.message)], arena.text),
    };
  }
}

function runnerFor({ arena, reference, method: name }: Entry, { throwIfCancelled }: JobContext<never>): Runner {
  const plan = prepared(arena).plan as Plan;
  const method = name === 'auto' ? undefined : methodOn(plan.system, name);
  const problem = method && misfit(method, plan.system);
  if (problem) throw new NoSuchMethod(`${name} ${problem.reason}.`);
  return new Runner(plan, method, reference, { ...arena, onProgress: throwIfCancelled });
}

/** Reports the method after each of its runs. */
function compareLadder(entry: Entry, context: JobContext<Contestant>): Contestant {
  let contestant: Contestant = { method: entry.method, trials: [], equal: {} };
  try {
    const runner = runnerFor(entry, context);
    for (const trial of ladder(runner, prepared(entry.arena).system?.settings.tolerance?.value)) {
      const trials = [...contestant.trials, trial];
      const measuredOrder = runner.method && slopeOf(trials, entry.reference);
      context.report((contestant = { ...contestant, order: runner.method?.order, trials, measuredOrder }));
    }
  } catch (error) {
    if (!(error instanceof NoSuchMethod)) throw error;
    return { ...contestant, refusal: error.message };
  }
  return contestant;
}

/** With this count of steps or, from there, with the count that takes about this many evaluations. */
function compareEqual(
  entry: Entry & { steps: number; evaluations?: number },
  context: JobContext<never>,
): WatchedTrial {
  const runner = runnerFor(entry, context);
  let { steps } = entry;
  for (let round = 0; entry.evaluations && round < COST.corrections; round++) {
    const ratio = entry.evaluations / Math.max(steps, runner.costOf(steps));
    if (Math.abs(ratio - 1) < COST.within) break;
    steps = Math.max(1, Math.round(steps * ratio));
  }
  return runner.watched(steps);
}

function compareOffer({ chosen, ...arena }: Arena & { chosen?: readonly string[] }): Candidate[] | Refused {
  const { plan } = prepared(arena);
  return plan ? candidatesFor(plan.system, chosen) : refused(arena);
}

/** Makes a method the file's `method:`. */
function methodEdit({ text, method }: { text: string; method: string }): TextEdit {
  const settings = parse(text).tree.statements.filter((statement) => statement.kind === 'setting');
  const present = settings.find(({ name }) => name === 'method');
  if (present) return { range: present.valueRange, text: method };
  const after = settings.find(({ name }) => name === 'time')?.end ?? text.length;
  const end = after + text.slice(after).search(/[\r\n]|$/);
  return { range: { start: end, end }, text: `\nmethod: ${method}` };
}

export const compareJobs = { compareOffer, compareSetup, compareLadder, compareEqual, methodEdit };
