import { maxNorm } from '../../numerics/vector';
import type { Driver } from '../driver';
import { AdaptiveIntegrator } from '../integrator/adaptive';
import type { Integrator } from '../integrator/integrator';
import type { Checkpoint } from '../run';
import { exactError } from '../stages/observer';
import { evaluationCost } from '../steppers/adaptive/costs';
import type { CheckBeside } from './beside';
import { type Effort, effortFor } from './effort';
import { peaksOf } from './parts';
import { halvedRun, independentRun, type SecondRun, someOf } from './second-run';
import { underflowIn } from './underflow';
import { trustHorizon, type Verdict, verdictOn } from './verdict';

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
}

function checkAfter(driver: Driver, checkpoints: readonly Checkpoint[], effort: Effort): SecondRun {
  const due = (index: number): number => (index < checkpoints.length - 1 ? checkpoints[index].elapsed : Infinity);
  return { ...independentRun(driver, { ...effort, due, mostCost: () => effort.mostCost }), checkpoints };
}

function bySecondRun(driver: Driver, { integrator, checkpoints, tolerance, step, beside }: Judged): Verdict {
  const { system, method } = driver.plan;
  const { steps, evaluations } = integrator.statistics();
  const counted = integrator instanceof AdaptiveIntegrator && step === undefined;
  const cost = counted ? integrator.cost : evaluations * (evaluationCost(system.firstOrder) + 4 * system.size);
  const effort = effortFor(cost, tolerance, counted ? integrator.usedShare : 1);
  let second =
    beside?.result(effort.mostCost, (fraction) => driver.report('checking', fraction)) ??
    checkAfter(driver, someOf(checkpoints, steps), effort);
  const isUnchecked = !second.finished && !second.hasFailed;
  if (isUnchecked && step !== undefined) second = halvedRun(driver, integrator, checkpoints, step);
  const verdict = verdictOn(system, driver.span.start, second, step !== undefined || method !== undefined);
  if (!isUnchecked) return { ...verdict, underflow: underflowIn(system, checkpoints, second.peaks) };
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
  const second = bySecondRun(driver, judged);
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
