import { maxNorm } from '../../numerics/vector';
import type { Driver } from '../driver';
import { AdaptiveIntegrator } from '../integrator/adaptive';
import type { Integrator } from '../integrator/integrator';
import { Features } from '../output/features';
import type { Checkpoint } from '../run';
import { exactError } from '../stages/observer';
import { evaluationCost } from '../steppers/adaptive/costs';
import type { CheckBeside } from './beside';
import { errorBetween } from './between';
import { type Effort, effortFor } from './effort';
import { peaksOf } from './parts';
import { type CheckOptions, halvedRun, independentRun, type SecondRun, someOf } from './second-run';
import { underflowIn } from './underflow';
import { trustHorizon, type Verdict, verdictOn } from './verdict';

/** A long run of equal steps is first checked loosely. That will do if its error is soon above what this `resolves`. */
const GLANCE = { fromCost: 1e6, tolerance: 1e-8, resolves: 1e-7 };

/** In nanoseconds. */
const BESIDE_EXACT = 2e7;

/** A finished or failed run. */
export interface Judged {
  readonly integrator: Integrator;
  readonly checkpoints: readonly Checkpoint[];
  /** One of these two is given. */
  readonly tolerance?: number;
  readonly step?: number;
  /** The largest distance from `exact:` at the end of any step. */
  readonly largestExact?: number;
  readonly beside?: CheckBeside;
  readonly isElementwise?: boolean;
  readonly skipsLargest?: boolean;
}

function checkAfter(
  driver: Driver,
  checkpoints: readonly Checkpoint[],
  effort: Effort,
  options: Pick<CheckOptions, 'isElementwise' | 'listeners'>,
): SecondRun {
  const due = (index: number): number => (index < checkpoints.length - 1 ? checkpoints[index].elapsed : Infinity);
  return { ...independentRun(driver, { ...effort, ...options, due, mostCost: () => effort.mostCost }), checkpoints };
}

function bySecondRun(driver: Driver, judged: Judged, hasExact: boolean): Verdict {
  const { integrator, checkpoints, tolerance, step, beside, isElementwise, skipsLargest } = judged;
  const { system, method } = driver.plan;
  const { steps, evaluations } = integrator.statistics();
  const counted = integrator instanceof AdaptiveIntegrator && step === undefined;
  const cost = counted ? integrator.cost : evaluations * (evaluationCost(system.firstOrder) + 4 * system.size);
  const usual = effortFor(cost, tolerance, counted ? integrator.usedShare : 1);
  // Beside the true error, a check is worth no long wait.
  const effort = hasExact && step !== undefined ? { ...usual, mostCost: usual.allowance + BESIDE_EXACT } : usual;
  // The error of equal steps is a figure of the method, and a few checkpoints would miss its peaks.
  const compared = step === undefined ? someOf(checkpoints, steps) : checkpoints;
  const isOfMethod = step !== undefined || method !== undefined;
  let seen: (Effort & { features: Features }) | undefined;
  const check = (asked: Effort): SecondRun => {
    seen = isOfMethod && !hasExact && !skipsLargest ? { ...asked, features: new Features(system) } : undefined;
    return checkAfter(driver, compared, asked, { isElementwise, listeners: seen && [seen.features] });
  };
  const judge = (second: SecondRun): Verdict => verdictOn(system, driver.span.start, second, isOfMethod);
  const withPeaks = (verdict: Verdict): Verdict => {
    if (skipsLargest) return { ...verdict, max: undefined };
    // An error as large as the solution has nothing worse to hide.
    if (!seen || !(verdict.relativeMax! < 1)) return verdict;
    const between = errorBetween(driver, judged, { ...seen, checkpoints: compared });
    return { ...verdict, max: Math.max(verdict.max!, between) };
  };

  const isLong = step !== undefined && !hasExact && cost > GLANCE.fromCost;
  const glance = isLong ? check({ ...effort, tolerance: GLANCE.tolerance }) : undefined;
  const rough = glance?.finished ? judge(glance) : undefined;
  if (rough && rough.relativeEarly! > GLANCE.resolves) return withPeaks(rough);

  let second = beside?.result(effort.mostCost, (fraction) => driver.report('checking', fraction)) ?? check(effort);
  const isUnchecked = !second.finished && !second.hasFailed;
  if (isUnchecked && rough) return rough;
  if (isUnchecked && step !== undefined && !hasExact) second = halvedRun(driver, integrator, checkpoints, step);
  const verdict = judge(second);
  if (!isUnchecked) return { ...withPeaks(verdict), underflow: underflowIn(system, checkpoints, second.peaks) };
  return { ...verdict, isUnchecked, checkStoppedAt: second.hasFailed ? verdict.checkStoppedAt : undefined };
}

function byExactSolution({ plan: { system }, span }: Driver, { checkpoints, largestExact = 0 }: Judged): Verdict {
  const errors = checkpoints.map((checkpoint) => exactError(system, checkpoint));
  const end = errors[errors.length - 1];
  // A run that blows up must be judged by its size before it did, not by how large it gets.
  const size =
    Math.max(
      maxNorm(system.initial, system.size),
      ...checkpoints.map(
        ({ state }, at) =>
          Math.abs(maxNorm(state, system.size) - errors[at]) * Number(errors[at] < maxNorm(state, system.size) / 2) ||
          0,
      ),
    ) || maxNorm(peaksOf(checkpoints.map(({ state }) => state)), system.size);
  const relatives = errors.map((error) => (error === 0 ? 0 : error / size));
  const trustedUntil = trustHorizon(
    span.start,
    checkpoints.map(({ t }) => t),
    relatives,
  );
  return { kind: 'exact', end, max: Math.max(end, largestExact), relative: relatives[errors.length - 1], trustedUntil };
}

/** The error of a run: from a second one that shares as little with it as can be afforded, and from `exact:`. */
export function estimate(driver: Driver, judged: Judged): Verdict | undefined {
  if (judged.checkpoints.length === 0) return undefined;
  const exact = driver.plan.system.watched.hasExact ? byExactSolution(driver, judged) : undefined;
  if (!judged.integrator.finished) return exact;
  const second = bySecondRun(driver, judged, exact !== undefined);
  if (!exact) return second;
  // `exact:` gives one distance, in which a small unknown does not show.
  if (second.relative === undefined || second.isUnchecked) return exact;
  const isWorse = second.relative > 2 * exact.relative!;
  return {
    ...second,
    ...exact,
    relative: Math.max(exact.relative!, second.relative),
    worst: isWorse ? second.worst : undefined,
    trustedUntil: exact.trustedUntil ?? second.trustedUntil,
  };
}
