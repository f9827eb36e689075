// The orbit that a file's initial values are near.

import { replaced } from '../../compile/replace';
import type { System } from '../../compile/system';
import { orthogonalFactors } from '../../numerics/small-systems';
import { dotProduct, maxNorm, NO_VECTOR, scattered, tabulate } from '../../numerics/vector';
import { peaksOf } from '../../solve/estimate/parts';
import type { Snapshot } from '../../solve/run';
import { stretched } from '../mesh/boundary-problem';
import { fastestRate } from '../mesh/linear-step';
import { Mesh } from '../mesh/mesh';
import { type OnMesh, type Setup, sizesOn, solveOnMeshes } from '../mesh/solve';
import { scaledDistance } from '../periodic/period-map';
import { statesAt, stepsOf, type Tick } from '../trials';
import { breaksOf } from '../two-point';
import { type Course, parameterAxis } from './family';
import { breaksIn, gradientOf, type OrbitKind, Orbits, watchedValues } from './orbits';

const TOLERANCE = 1e-7;
const MOST = { windows: 60, returns: 8, intervals: 250, divisor: 6 };
/** The returns, or the periods of a forcing, of each transient that is waited out when Newton's method has failed. */
const TRANSIENTS = [0, 2, 20, 200];
/** A return counts if it misses by less than this part of the orbit's swing. */
const NEAR = 0.4;

/** The ends of the steps of a run from a state. */
export function stepsFrom(system: System, start: Float64Array, end: number, tick: Tick): Snapshot[] {
  return stepsOf(replaced(system, { initial: start }), { start: 0, end }, TOLERANCE, tick);
}

export function rateAt({ firstOrder }: System, y: Float64Array, t = 0): Float64Array {
  const rate = new Float64Array(y.length);
  firstOrder.evaluate(t, y, NO_VECTOR, rate);
  return rate;
}

/** For each component, whether a whole turn of it changes nothing. Under a forcing, part of a turn must change something. */
function anglesOf(system: System, y: Float64Array): boolean[] {
  const probes = [1, 2].map((k) => y.map((value, i) => value * (1 + scattered(k + i)) + scattered(3 * k + i)));
  const repeats = (i: number, angle: number): boolean =>
    probes.every((probe) => {
      const [own, turned] = [0, angle].map((turn) =>
        rateAt(
          system,
          probe.map((value, j) => (j === i ? value + turn : value)),
          0.3,
        ),
      );
      return own.every((rate, j) => Math.abs(rate - turned[j]) <= 1e-9 * Math.abs(rate));
    });
  return Array.from(y, (_, i) => repeats(i, 2 * Math.PI) && !(system.firstOrder.usesTime && repeats(i, 1)));
}

function windingOf(angles: readonly boolean[], from: Float64Array, to: Float64Array): Float64Array {
  return from.map((value, i) => (angles[i] ? 2 * Math.PI * Math.round((to[i] - value) / (2 * Math.PI)) : 0));
}

/** A time at which a run passes its start again, and by how much it misses. */
export interface Return {
  readonly period: number;
  readonly miss: number;
  readonly winding: Float64Array;
}

function returnsIn(system: System, steps: readonly Snapshot[]): Return[] {
  const [{ state: start }] = steps;
  const [angles, flow] = [anglesOf(system, start), rateAt(system, start)];
  const [low, high] = [start.slice(), start.slice()];
  const returns: Return[] = [];
  steps.forEach(({ t, state }, at) => {
    state.forEach((value, i) => ([low[i], high[i]] = [Math.min(low[i], value), Math.max(high[i], value)]));
    if (at < 2) return;
    const swings = high.map((value, i) => Math.min(value - low[i], angles[i] ? 2 * Math.PI : Infinity) || Infinity);
    const winding = windingOf(angles, start, state);
    const [before, now] = [steps[at - 1].state, state].map((y) =>
      y.map((value, i) => (value - start[i] - winding[i]) / swings[i]),
    );
    const [a, b] = [before, now].map((offset) =>
      offset.reduce((sum, value, i) => sum + (value * flow[i]) / swings[i], 0),
    );
    if (!(a < 0 && b >= 0) || t === steps[at - 1].t) return;
    const share = a / (a - b);
    const miss = maxNorm(before.map((value, i) => value + share * (now[i] - value)));
    if (miss < NEAR) returns.push({ period: steps[at - 1].t + share * (t - steps[at - 1].t), miss, winding });
  });
  return returns;
}

/** The time in which a state changes much, by its rate or by its Jacobian. */
function timeScale(system: System, y: Float64Array): number {
  const jacobian = new Float64Array(y.length ** 2);
  stretched(system, 0, 1).jacobian(0, y, jacobian);
  return 1 / (fastestRate(jacobian) || maxNorm(rateAt(system, y)) / (maxNorm(y) || 1) || 1);
}

/** Starts, each with its likely period: the initial values first, and then where transients lead. */
export function* nearReturns(system: System, tick: Tick): Generator<Return & { readonly start: Float64Array }> {
  let start = system.initial;
  let window = 8 * timeScale(system, start);
  for (const waited of TRANSIENTS) {
    if (waited > 0) start = stepsFrom(system, start, (waited * window) / MOST.returns, tick).at(-1)!.state;
    let returns: Return[] = [];
    for (
      let round = 0, turns = 0;
      round < MOST.windows && returns.length < MOST.returns / 2 && turns < 4 * MOST.returns;
      round++
    ) {
      const steps = stepsFrom(system, start, (window *= round > 0 ? 4 : 1), tick);
      returns = returnsIn(system, steps);
      turns = Math.max(
        ...Array.from(
          start,
          (_, i) =>
            steps.filter(
              ({ state }, at) =>
                at > 1 && (state[i] - steps[at - 1].state[i]) * (steps[at - 1].state[i] - steps[at - 2].state[i]) < 0,
            ).length,
        ),
      );
      if (
        steps.at(-1)!.t < window ||
        !(maxNorm(rateAt(system, steps.at(-1)!.state)) > 1e-12 * maxNorm(rateAt(system, start)))
      )
        break;
    }
    if (returns.length > 0) window = MOST.returns * returns[0].period;
    // A start that lies on a longer orbit comes back far more closely after that one's period.
    const closest = returns.slice(0, MOST.returns).find(({ miss }) => Math.max(miss, 1e-3) < returns[0].miss / 20);
    for (const found of new Set([closest ?? [], returns.slice(0, waited > 2 ? 2 : 1)].flat()))
      yield { ...found, start, period: sharpened(system, start, found, tick) };
  }
}

/** Newton's method for the time of a return. Its error moves every front of the guess, which may be very narrow. */
function sharpened(system: System, start: Float64Array, { period: rough, winding }: Return, tick: Tick): number {
  let period = rough;
  for (let round = 0; round < 2; round++) {
    const steps = stepsFrom(system, start, period, tick);
    const [{ state }, sizes] = [steps.at(-1)!, peaksOf(steps.map((step) => step.state))];
    const [before, after] = [steps.at(-2) ?? steps[0], steps.at(-1)!];
    // In a stiff system the chord is a better direction than the field.
    const flow = state.map((value, i) => (value - before.state[i]) / (after.t - before.t) / (sizes[i] || 1));
    const miss = state.map((value, i) => (start[i] + winding[i] - value) / (sizes[i] || 1));
    const change = dotProduct(miss, flow) / dotProduct(flow, flow);
    if (!(Math.abs(change) < period / 20)) break;
    period += change;
  }
  return period;
}

/** A run of one period on a mesh that follows its steps, bent so that it closes. */
function closedRun(
  system: System,
  start: Float64Array,
  period: number,
  tick: Tick,
  given?: Float64Array,
): { mesh: Mesh; values: Float64Array; winding: Float64Array; gap: number } | undefined {
  const steps = stepsFrom(system, start, period, tick);
  const last = steps.at(-1)!;
  if (last.t !== period) return undefined;
  const dense = new Mesh(Float64Array.from(new Set(steps.map(({ t }) => t / period))));
  const widest = maxNorm(dense.points.subarray(1).map((_, j) => dense.width(j)));
  // Stiff steps are as long as a polynomial of the mesh's degree allows, and differ a hundredfold.
  const isGraded =
    steps.filter(({ t }, at) => at > 0 && t - steps[at - 1].t < (widest * period) / 30).length > steps.length / 8;
  const shares = dense.points
    .subarray(1)
    .map((_, j) =>
      Math.min(
        MOST.intervals / dense.intervals,
        dense.width(j) > widest / 2 ? (isGraded ? 1 / 3 : 1 / 12) : isGraded ? 1 : 1 / 3,
      ),
    );
  const mesh = dense.adapted(shares, system.firstOrder.usesTime ? breaksOf(system) : []);
  const states = [
    start,
    ...statesAt(
      replaced(system, { initial: start }),
      tabulate(mesh.count - 1, (index) => period * mesh.place(index + 1)),
      TOLERANCE,
      tick,
    ),
  ];
  const winding = given ?? windingOf(anglesOf(system, start), start, last.state);
  if (states.length < mesh.count) return undefined;
  const bent = (s: number, index: number): Float64Array =>
    states[index].map((value, i) => value - s * (last.state[i] - start[i] - winding[i]));
  return {
    mesh,
    values: mesh.sample(bent, start.length),
    winding,
    gap: scaledDistance(
      bent(0, mesh.count - 1),
      start.map((value, i) => value + winding[i]),
      peaksOf(states).map((peak) => peak || 1),
    ),
  };
}

/** The watched quantities that the flow keeps, and that are independent of each other. */
export function conservedBy(system: System, states: readonly Float64Array[]): OrbitKind['held'] {
  const scales = peaksOf(states).map((peak) => peak || 1);
  const n = scales.length;
  const probes = [1, 2, 3].map((k) => states[Math.floor(scattered(k) * states.length)]);
  const held: { index: number; size: number; value: number; gradient: Float64Array }[] = [];
  system.watched.invariants.forEach((_, index) => {
    const gradients = probes.map((y) => gradientOf(system, index, y, scales));
    const isKept = probes.every((y, k) => {
      const terms = rateAt(system, y).map((rate, i) => (rate / scales[i]) * gradients[k][i]);
      return Math.abs(terms.reduce((a, b) => a + b)) <= 1e-6 * maxNorm(terms);
    });
    const columns = [...held.map(({ gradient }) => gradient), gradients[0]];
    if (!isKept || columns.length >= n) return;
    const [, r] = orthogonalFactors(
      new Float64Array(n * columns.length).map(
        (_, at) => columns[at % columns.length][Math.floor(at / columns.length)],
      ),
      n,
      columns.length,
    );
    const size = maxNorm(gradients[0]);
    if (Math.abs(r[columns.length ** 2 - 1]) > 1e-4 * size)
      held.push({ index, size, value: watchedValues(system, system.initial)[index], gradient: gradients[0] });
  });
  return held.map(({ index, size, value }) => ({ index, size, value }));
}

export interface OrbitSearch {
  readonly course: Course;
  /** Of the parameter. */
  readonly value: number;
  readonly target: number;
  /** The invariant that is the parameter, if one is. */
  readonly followed?: number;
}

/** Sets up an orbit at one value of the parameter. A component that dies out is measured by the `least` size. */
export function setupOf(family: OrbitKind, value: number, least?: Float64Array): Setup {
  return (mesh, guess) => {
    const collocation = new Orbits(
      family,
      mesh,
      guess,
      sizesOn(mesh, guess, family.size, true).map((size, i) => Math.max(size, least?.[i] ?? 0)),
    );
    const row = parameterAxis(collocation).map((unit) => unit && 1 / unit);
    return { collocation, borders: [...collocation.anchoring(guess), { row, value: value * row[row.length - 1] }] };
  };
}

/** The largest k for which an orbit is a shorter one run k times. */
export function repeatsOf(orbits: Orbits, x: Float64Array, within = 1e-5): number {
  const { scales, family } = orbits;
  const repeats = (k: number): boolean =>
    [0, 0.3 / k, 0.7 / k].every((s) => {
      const [now, later] = [orbits.valueAt(x, s), orbits.valueAt(x, s + 1 / k)];
      return now.every((value, i) => Math.abs(later[i] - value - family.winding[i] / k) <= within * scales[i]);
    });
  return tabulate(MOST.divisor, (k) => MOST.divisor - k).find((k) => k === 1 || repeats(k))!;
}

function solveFrom(
  system: System,
  search: OrbitSearch,
  start: Float64Array,
  period: number,
  isForced: boolean,
  winding?: Float64Array,
): OnMesh | undefined {
  const { course, value, target, followed } = search;
  const n = start.length;
  const run = closedRun(system, start, period, course.tick, winding);
  if (!run) return undefined;
  const states = tabulate(run.mesh.count, (index) => run.values.slice(index * n, (index + 1) * n));
  const held = isForced
    ? []
    : conservedBy(system, states).map((one) => (one.index === followed ? { ...one, value: undefined } : one));
  const family = { course, size: n, laps: isForced ? 1 : undefined, winding: run.winding, held, target };
  const guess = Float64Array.from([...run.values, ...(isForced ? [] : [period]), ...held.map(() => 0), value]);
  const found = solveOnMeshes(
    setupOf(family, value, isForced ? undefined : sizesOn(run.mesh, guess, n, true).map((size) => 1e-3 * size)),
    run.mesh,
    guess,
    {
      target,
      kept: breaksIn(family, guess),
      // A finer mesh does not help a guess that is far from closing.
      mostFailures: run.gap > 1e-5 && !isForced ? 1 : undefined,
      tick: course.tick,
    },
  );
  if (!found || isForced) return found;

  // Newton's method may have fallen onto an equilibrium, or onto an orbit that is run several times.
  const [orbits, { x }] = [found.collocation as Orbits, found];
  const [before, after] = [sizesOn(run.mesh, guess, n, true), sizesOn(orbits.mesh, x, n, true)];
  if (after.every((swing, i) => swing <= 1e-5 * before[i]) || maxNorm(orbits.errors()) > 1e-4) return undefined;
  const repeats = repeatsOf(orbits, x);
  return repeats === 1
    ? found
    : solveFrom(
        system,
        search,
        orbits.valueAt(x, 0),
        orbits.periodOf(x) / repeats,
        false,
        run.winding.map((turn) => turn / repeats),
      );
}

/** A cycle of unknown period. Newton's method is tried before a transient has died, so unstable ones are found too. */
export function freeOrbit(system: System, search: OrbitSearch): OnMesh | undefined {
  for (const { start, period, winding } of nearReturns(system, search.course.tick)) {
    const found = solveFrom(system, search, start, period, false, winding);
    if (found) return found;
  }
  return undefined;
}

/** An orbit with the period of the forcing, perhaps one that rotates. `first` is a start that is known to lie on one. */
export function forcedOrbit(system: System, search: OrbitSearch, first = system.initial): OnMesh | undefined {
  const period = system.settings.time.value.end;
  for (const waited of TRANSIENTS) {
    const [start] = waited > 0 ? statesAt(system, [waited * period], TOLERANCE, search.course.tick) : [first];
    const found = start && solveFrom(system, search, start, period, true);
    if (found) return found;
  }
  return undefined;
}
