import { replaced } from '../../compile/replace';
import { warningAt } from '../../language/diagnostic';
import { maxNorm } from '../../numerics/vector';
import { largestIn, partsOf, peaksOf } from '../../solve/estimate/parts';
import { type Plan, stepsIn } from '../../solve/plan';
import type { RunOptions } from '../../solve/run';
import { brief } from '../../text/numbers';
import type { Findings, Solution } from '../findings';
import { conclude, type Verdict, withRemarks } from '../trials';
import { anchored, anchorsOf } from './anchors';
import { corrected, type OnMesh, type Setup } from './solve';

/** The plan of a run through what a search has found: from this start, for this period, and with these anchors. */
export function planThrough(plan: Plan, { start, period, anchors }: Findings): Plan {
  const { settings, initial } = plan.system;
  const time = period === undefined ? settings.time : { ...settings.time, value: { start: 0, end: period } };
  const system = replaced(plan.system, { initial: start ?? initial, settings: { ...settings, time } });
  const steps = period !== undefined && settings.step ? stepsIn(period, settings.step.value) : plan.steps;
  return { ...plan, steps, system: anchors ? anchored(system, anchors) : system };
}

/** An error above this part of a component's size is a warning. */
const SIX_DIGITS = 1e-6;

/**
 * Runs along a solution on a mesh. Its error is the larger of two distances: from the solution on the halved mesh, and
 * from the run, which reaches each anchor and the end by another method.
 */
export function runAlong(
  given: Plan,
  found: OnMesh,
  finer: OnMesh | undefined,
  more: Findings,
  options: RunOptions,
  verdict: Verdict,
): Solution {
  const { collocation, x } = found;
  const span = more.period === undefined ? given.system.settings.time.value : { start: 0, end: more.period };
  const findings = { ...more, start: collocation.valueAt(x, 0), anchors: anchorsOf(found, span) };
  const plan = planThrough(given, findings);
  const { events = [], ...run } = conclude(plan, { ...options, skipError: true }, verdict);
  if (options.endOnly || options.skipError) return { plan, run, findings };

  const pairs = [
    ...events.map(({ state, before }) => [state, before]),
    ...Array.from(finer ? collocation.mesh.points : [], (s) => [
      collocation.valueAt(x, s),
      finer!.collocation.valueAt(finer!.x, s),
    ]),
    [run.end.state, collocation.valueAt(x, 1)],
  ];
  const errors = peaksOf(pairs.map(([a, b]) => a.map((value, i) => value - b[i])));
  const relative = maxNorm(
    errors.map((error, i) => error / Math.max(collocation.scales[i], Math.abs(findings.start[i]))),
  );
  const unknowns = Object.fromEntries(partsOf(plan.system).map((part) => [part.name, largestIn(part, errors)]));
  const largest = maxNorm(errors, plan.system.size);
  const message = `This solution is known only to about ${brief(relative, 1)} of its size. Likely it has a layer or a kink that no mesh resolves.`;
  const isPoor = plan.steps === undefined && !(relative <= Math.max(SIX_DIGITS, 100 * plan.tolerance));
  const remarks = isPoor ? [warningAt('tolerance-missed', plan.system.settings.time.range, message)] : [];
  return {
    plan,
    run: withRemarks({ ...run, error: { kind: 'estimate', end: largest, max: largest, unknowns, relative } }, remarks),
    findings,
  };
}

/** A solution that changes by less on the halved mesh needs no finer one. */
const SETTLED = 1e-8;
const MOST_INTERVALS = 2500;

/**
 * A solution, and the same on the halved mesh. Small highest terms do not always make a small error: a tail that is
 * tiny may decide the size of the rest. So the mesh is halved until the two agree.
 */
export function withHalvedMesh(setup: Setup, found: OnMesh, before = Infinity): [OnMesh, OnMesh | undefined] {
  const { mesh, problem, scales } = found.collocation;
  const half = mesh.halved();
  const guess = half.takeOver(mesh, found.x, problem.size);
  const { collocation, borders } = setup(half, guess);
  const x = corrected(collocation, guess, borders, { iterations: 8 })?.x;
  if (!x) return [found, undefined];
  const change = maxNorm(
    x.subarray(0, half.count * problem.size).map((value, at) => (value - guess[at]) / scales[at % problem.size]),
  );
  const isSettled = change <= SETTLED || change > before / 2 || half.intervals > MOST_INTERVALS;
  return isSettled ? [found, { collocation, x }] : withHalvedMesh(setup, { collocation, x }, change);
}
