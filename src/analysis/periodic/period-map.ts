import { replaced } from '../../compile/replace';
import type { System } from '../../compile/system';
import { eigenvalues } from '../../numerics/eigen/eigenvalues';
import { type Convergence, dampedNewton } from '../../numerics/newton';
import { solveAnyRank } from '../../numerics/small-systems';
import { maxDistance, maxNorm, NO_VECTOR, scattered, tabulate } from '../../numerics/vector';
import { peaksOf } from '../../solve/estimate/parts';
import type { Ode } from '../collocation/collocation';
import { Elements, type Flow, unitFlow } from '../collocation/elements';
import { jumpsOf, stretchesOf } from '../collocation/jumps';
import type { Orbit } from '../findings';
import { statesAt, type Tick } from '../trials';

/** Takes a state through one period. The columns of the result are those of the monodromy matrix. */
export type PeriodMap = (start: Float64Array) => Flow | undefined;

const ELEMENTS = { degree: 11, most: 20_000 };
const DIFFERENCES = { step: 1e-5, tolerance: 1e-12 };
const SIZE_LOOKS = 16;
const SHOOTING = { iterations: 20, closed: 1e-10 };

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
export function byDifferences(
  system: System,
  period: number,
  tick: Tick,
): (start: Float64Array, sizes?: Float64Array) => Flow | undefined {
  const endFrom = (start: Float64Array): Float64Array =>
    statesAt(replaced(system, { initial: start }), [period], DIFFERENCES.tolerance, tick)[0] ?? start.map(() => NaN);
  return (start, sizes = sizesOver(system, start, tick)) => {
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
  { iterations, closed } = SHOOTING,
): Convergence & { readonly start: Float64Array } {
  const n = guess.length;
  const start = guess.slice();
  let flow: Flow | undefined;
  let [step, miss] = [NO_VECTOR as Float64Array, Infinity];
  const isClosed = (): boolean => miss <= closed * Math.max(1, maxNorm(start.map((value, i) => value / sizes[i])));
  const outcome = dampedNewton(
    {
      residual() {
        flow = map(start);
        return (miss = flow ? scaledDistance(flow.state, start, sizes) : Infinity);
      },
      solve() {
        const { columns, state } = flow!;
        const rows = tabulate(n, (i) => [
          ...columns.map((column, k) => Number(i === k) - (column[i] * sizes[k]) / sizes[i]),
          (state[i] - start[i]) / sizes[i],
        ]);
        step = isClosed()
          ? new Float64Array(n)
          : solveAnyRank(Float64Array.from(rows.flat()), n, n + 1, new Float64Array(n).fill(1)).solutions[0];
      },
      move(share) {
        step.forEach((value, i) => (start[i] += share * value * sizes[i]));
        return maxNorm(step);
      },
    },
    { iterations, stalled: 1e-13 },
  );
  return { ...outcome, start, converged: isClosed(), residual: flow ? maxDistance(flow.state, start) : Infinity };
}

export function multipliersOf({ columns }: Flow): Orbit['multipliers'] {
  const spectrum = eigenvalues(Float64Array.from(columns.flatMap((column) => [...column])), columns.length);
  return columns
    .map((_, at) => [spectrum?.real[at] ?? NaN, spectrum?.imaginary[at] ?? NaN] as const)
    .sort((a, b) => Math.hypot(...b) - Math.hypot(...a) || b[1] - a[1]);
}
