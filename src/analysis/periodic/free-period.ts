// `period: auto`

import type { System } from '../../compile/system';
import { type Diagnostic, warningAt } from '../../language/diagnostic';
import type { PolarValue } from '../../numerics/eigen/product';
import { dotProduct, maxDistance, tabulate } from '../../numerics/vector';
import { peaksOf } from '../../solve/estimate/parts';
import type { Plan } from '../../solve/plan';
import type { RunOptions } from '../../solve/run';
import { brief } from '../../text/numbers';
import type { Flow } from '../collocation/elements';
import type { Cycle, Orbit, Solution } from '../findings';
import { freeOrbit, nearReturns, rateAt, setupOf, stepsFrom } from '../follow/first-orbit';
import { measured, withTrivial } from '../follow/measure';
import type { Orbits } from '../follow/orbits';
import { planThrough, runAlong, withHalvedMesh } from '../mesh/shown';
import { conclude, tickOf } from '../trials';
import { MESH_TARGET } from '../two-point';
import { unsolved } from '../unsolved';
import { onePeriod } from './guesses';
import { byDifferences, fixedPointOf, multipliersOf, scaledDistance } from './period-map';
import { HARMONIC_SAMPLES, shapeOf, stabilityOf } from './periodic';

const MOST_ITERATIONS = 20;
const CLOSED = 1e-9;

/** The Fourier series of an orbit on a mesh, and its extremes. */
function describe(orbits: Orbits, x: Float64Array, system: System): Pick<Orbit, 'harmonics' | 'amplitude'> {
  const point = { equations: orbits, x, tangent: x, iterations: 0 };
  const values = tabulate(HARMONIC_SAMPLES, (j) => orbits.valueAt(x, j / HARMONIC_SAMPLES));
  return { harmonics: shapeOf(system, values).harmonics, amplitude: measured(point, system).amplitude! };
}

/** What a multiplier of 1 beside the flow's own means. */
function familyRemarks({ settings }: System, values: readonly PolarValue[]): Diagnostic[] {
  const message =
    'A second Floquet multiplier is 1, so this orbit may be one of a family. If the system keeps a quantity, name it with invariant:.';
  return values.some(({ log, angle }) => Math.hypot(log, angle) < 1e-6)
    ? [warningAt('not-isolated', settings.time.range, message)]
    : [];
}

function onMesh(given: Plan, options: RunOptions, started: number): Solution | undefined {
  const { system } = given;
  const course = { from: 0, to: 0, systemAt: () => system, tick: tickOf(options) };
  const first = freeOrbit(system, { course, value: 0, target: MESH_TARGET });
  if (!first) return undefined;
  const { family, sizes } = first.collocation as Orbits;
  const [found, finer] = withHalvedMesh(setupOf(family, 0, sizes), first);
  const [orbits, { x }] = [found.collocation as Orbits, found];
  const floquet = orbits.floquet(x);
  const period = orbits.periodOf(x);
  const remarks = familyRemarks(system, floquet?.values ?? []);
  if (!floquet || Math.abs(floquet.alongFlow - 1) > 1e-4) {
    const message = `The multiplier along the flow comes out as ${brief(floquet?.alongFlow ?? NaN, 4)} and not as 1, so the others have few digits.`;
    remarks.push(warningAt('multipliers-swamped', system.settings.time.range, message));
  }
  const solution = runAlong(given, found, finer, { period }, options, { started, remarks });
  const multipliers = withTrivial(orbits.family, floquet?.values ?? []);
  const growth = floquet?.values[0]?.log ?? -Infinity;
  const isNeutral = orbits.family.held.length > 0 ? growth <= 1e-6 : Math.abs(growth) <= 1e-6;
  const orbit: Orbit = {
    period,
    periodError: finer && Math.max(Math.abs((finer.collocation as Orbits).periodOf(finer.x) - period), 1e-14 * period),
    multipliers,
    logMultipliers: [
      ...(floquet?.values ?? []).map(({ log }) => log),
      ...tabulate(multipliers.length - (floquet?.values.length ?? 0), () => 0),
    ].sort((a, b) => b - a),
    stability: isNeutral ? 'neutral' : growth < 0 ? 'stable' : 'unstable',
    ...describe(orbits, x, system),
    intervals: orbits.mesh.intervals,
    gap: maxDistance(solution.run.end.state, orbits.valueAt(x, 1)),
  };
  return { ...solution, findings: { ...solution.findings, orbit }, cycle: [solution.findings.start!] };
}

/** Across impacts, resets and jumps of the force no polynomial fits, so these orbits are found by shooting. */
function byShooting(given: Plan, options: RunOptions, started: number): Solution | undefined {
  const { system } = given;
  const tick = tickOf(options);
  const n = system.initial.length;
  for (const guess of nearReturns(system, tick)) {
    // From the middle of the longest step, which is clear of all events.
    const steps = stepsFrom(system, guess.start, guess.period, tick);
    const at = steps.reduce(
      (best, _, k) =>
        k > 2 &&
        k < steps.length - 2 &&
        steps[k + 2].t - steps[k - 2].t > (steps[best + 2].t - steps[best - 2].t) * 1.01
          ? k
          : best,
      Math.min(steps.length - 3, steps.length >> 2),
    );
    const [from, sizes] = [steps[at].state, peaksOf(steps.map(({ state }) => state)).map((size) => size || 1)];
    const normal = rateAt(system, from).map((rate, i) => rate / sizes[i] ** 2);
    const map = (z: Float64Array): Flow | undefined => {
      const flow = z[n] > 0 ? byDifferences(system, z[n], tick)(z.slice(0, n), sizes) : undefined;
      if (!flow) return undefined;
      // The last component is the period, which the map changes by the distance from the plane through the guess.
      const weight = guess.period / Math.sqrt(dotProduct(normal, rateAt(system, from)));
      const offset = weight * normal.reduce((sum, value, i) => sum + value * (z[i] - from[i]), 0);
      const columns = [
        ...flow.columns.map((column, k) => Float64Array.of(...column, weight * normal[k])),
        Float64Array.of(...rateAt(system, flow.state), 1),
      ];
      return {
        state: Float64Array.of(...flow.state.map((value, i) => value - guess.winding[i]), z[n] + offset),
        columns,
      };
    };
    const found = fixedPointOf(map, Float64Array.of(...from, guess.period), Float64Array.of(...sizes, guess.period), {
      iterations: MOST_ITERATIONS,
      closed: CLOSED,
    });
    const [start, period] = [found.start.slice(0, n), found.start[n]];
    if (!found.converged || period < guess.period / 2) continue;
    const plan = planThrough(given, { start, period });
    const values = onePeriod(plan.system, HARMONIC_SAMPLES, 1e-10, tick)?.slice(0, -1);
    if (!values || values.every((y) => scaledDistance(y, start, sizes) < 1e-5)) continue;
    const multipliers = multipliersOf(byDifferences(system, period, tick)(start, sizes)!);
    const trivial = multipliers.reduce((best, one) =>
      Math.hypot(one[0] - 1, one[1]) < Math.hypot(best[0] - 1, best[1]) ? one : best,
    );
    const run = conclude(plan, options, { started, remarks: [] });
    const others = multipliers.filter((one) => one !== trivial);
    const orbit = {
      period,
      multipliers,
      stability: others.length > 0 ? stabilityOf(others) : 'stable',
      ...shapeOf(system, values),
      gap: maxDistance(
        run.end.state,
        start.map((value, i) => value + guess.winding[i]),
      ),
    } as const;
    return { plan, run, findings: { orbit, start, period }, cycle: [start] };
  }
  return undefined;
}

/** A cycle of unknown period, near the initial values or the `last` one of a sweep. */
export function freePeriodSolution(asked: Plan, options: RunOptions, last?: Cycle): Solution {
  const started = performance.now();
  const isCarried = last?.[0].length === asked.system.initial.length && !asked.system.watched.invariants.length;
  const given = isCarried ? planThrough(asked, { start: last[0] }) : asked;
  const { jumps, switches, settings } = given.system;
  const found = (jumps || switches.inState ? byShooting : onMesh)(given, options, started);
  if (found) return found;
  const message =
    'No cycle was found near the initial values, nor where a run from them leads. That run may come to rest, escape or be chaotic: look at it with time:.';
  return unsolved(asked, options, started, settings.time.range, message);
}
