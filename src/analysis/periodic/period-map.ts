import { replaced } from '../../compile/replace';
import type { System } from '../../compile/system';
import { BandedLU } from '../../numerics/banded-lu';
import { eigenvalues } from '../../numerics/eigen/eigenvalues';
import { peaksOf } from '../../solve/estimate/parts';
import { maxDistance, maxNorm, scattered, tabulate } from '../../numerics/vector';
import type { Convergence, Ode } from '../collocation/collocation';
import { Elements, type Flow, unitFlow } from '../collocation/elements';
import { jumpsOf, stretchesOf } from '../collocation/jumps';
import type { Orbit } from '../findings';
import { type Tick, statesAt } from '../trials';

/** Takes a state through one period. The columns of the result are those of the monodromy matrix. */
export type PeriodMap = (start: Float64Array) => Flow | undefined;

const ELEMENTS = { degree: 11, most: 20_000 };
const DIFFERENCES = { step: 1e-5, tolerance: 1e-12 };
const SIZE_LOOKS = 16;
const SHOOTING = { iterations: 20, closed: 1e-10, leastShare: 1 / 40 };

/** The largest magnitude of each component over a period from this start, or 1 for one that stays at 0. */
export function sizesOver(system: System, start: Float64Array, tick: Tick): Float64Array {
  const period = system.settings.time.value.end;
  const times = tabulate(SIZE_LOOKS, (j) => (period * (j + scattered(j))) / SIZE_LOOKS);
  const states = statesAt(replaced(system, { initial: start }), times, 1e-4, tick);
  return peaksOf([start, ...states]).map((size) => size || 1);
}

/** The largest distance between two states, each component against its size. */
export function scaledDistance(a: Float64Array, b: Float64Array, sizes: Float64Array): number {
  return maxNorm(a.map((value, i) => (value - b[i]) / sizes[i]));
}

/** The variational equation misses what a jump in the force does to nearby orbits, which differences of runs see. */
function byDifferences(system: System, period: number, tick: Tick): PeriodMap {
  const endFrom = (start: Float64Array): Float64Array =>
    statesAt(replaced(system, { initial: start }), [period], DIFFERENCES.tolerance, tick)[0] ?? start.map(() => NaN);
  return (start) => {
    const sizes = sizesOver(system, start, tick);
    const state = endFrom(start);
    const columns = unitFlow(start).columns.map((unit, k) => {
      const step = DIFFERENCES.step * sizes[k];
      const [above, below] = [step, -step].map((by) => endFrom(start.map((value, i) => value + by * unit[i])));
      return above.map((value, i) => (value - below[i]) / (2 * step));
    });
    return [state, ...columns].every((vector) => Number.isFinite(maxNorm(vector))) ? { state, columns } : undefined;
  };
}

export function periodMapOf(system: System, ode: Ode, tick: Tick): PeriodMap {
  const period = system.settings.time.value.end;
  if (system.switches.inState || system.jumps) return byDifferences(system, period, tick);
  const elements = new Elements(ode, ELEMENTS.degree, ELEMENTS.most, tick);
  const stretches = stretchesOf(0, period, jumpsOf(system, true));
  return (start) =>
    stretches.reduce<Flow | undefined>((flow, [from, to]) => flow && elements.advance(flow, from, to), unitFlow(start));
}

/** Newton's method for a state that a period takes to itself. */
export function fixedPointOf(
  map: PeriodMap,
  guess: Float64Array,
  sizes: Float64Array,
): Convergence & { readonly start: Float64Array } {
  const lu = new BandedLU(guess.length, guess.length);
  let [start, flow] = [guess, map(guess)];
  for (let iterations = 0; ; iterations++) {
    const residual = flow ? maxDistance(flow.state, start) : Infinity;
    const miss = flow ? scaledDistance(flow.state, start, sizes) : Infinity;
    const converged = miss <= SHOOTING.closed * Math.max(1, maxNorm(start.map((value, i) => value / sizes[i])));
    if (!flow || converged || iterations === SHOOTING.iterations) return { start, converged, iterations, residual };
    lu.setToIdentity();
    flow.columns.forEach((column, k) => column.forEach((slope, i) => lu.add(i, k, (-slope * sizes[k]) / sizes[i])));
    lu.factor();
    const from = start;
    const step = flow.state.map((value, i) => (value - from[i]) / sizes[i]);
    lu.solve(step);
    for (let share = 1; start === from; share /= 2) {
      if (share < SHOOTING.leastShare || !Number.isFinite(maxNorm(step)))
        return { start, converged, iterations, residual };
      const trial = from.map((value, i) => value + share * step[i] * sizes[i]);
      flow = map(trial);
      if (flow && scaledDistance(flow.state, trial, sizes) < miss) start = trial;
    }
  }
}

export function multipliersOf({ columns }: Flow): Orbit['multipliers'] {
  const spectrum = eigenvalues(Float64Array.from(columns.flatMap((column) => [...column])), columns.length);
  return columns
    .map((_, at) => [spectrum?.real[at] ?? NaN, spectrum?.imaginary[at] ?? NaN] as const)
    .sort((a, b) => Math.hypot(...b) - Math.hypot(...a) || b[1] - a[1]);
}
