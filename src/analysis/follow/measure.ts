import type { System } from '../../compile/system';
import type { OverRun } from '../../language/check/context';
import { type Complex, polar } from '../../numerics/complex';
import type { PolarValue } from '../../numerics/eigen/product';
import { leastBetween } from '../../numerics/roots';
import { maxNorm, tabulate } from '../../numerics/vector';
import type { Mesh } from '../mesh/mesh';
import { sizesOn } from '../mesh/solve';
import { type BranchPoint, parameterOf, unstableCount } from './family';
import { type OrbitKind, Orbits } from './orbits';
import type { FollowedPoint } from './types';

const MOST_MEASURED = 6;
/** The states that are kept of an orbit hold about this many numbers at most, and are at least so many. */
const KEPT = { numbers: 1200, states: 48 };

/** What a diagram draws of each solution. */
export function measureNames(system: System): string[] {
  const own = system.follow?.results ?? [];
  return own.length > 0 ? [...own] : tabulate(Math.min(system.size, MOST_MEASURED), (i) => system.componentName(i));
}

/** The greatest value of a function on an orbit, near the greatest of those on its mesh. */
function peakOf(mesh: Mesh, values: readonly number[], at: (s: number) => number, sign: number): number {
  const best = values.reduce((most, value, index) => (sign * value > sign * values[most] ? index : most), 0);
  const last = mesh.count - 1;
  const around =
    best % last === 0
      ? [
          [0, 1],
          [last - 1, last],
        ]
      : [[best - 1, best + 1]];
  const peaks = around.map(
    ([from, to]) => -leastBetween((s) => -sign * at(s), mesh.place(from), mesh.place(to), -Infinity, 18).y,
  );
  return sign * Math.max(sign * values[best], ...peaks);
}

type Reduce = (kind: OverRun, of: (t: number, y: Float64Array) => number) => number;

function reducerOf({ equations, x }: BranchPoint): Reduce {
  if (!(equations instanceof Orbits))
    return (kind, of) => (kind === 'rms' ? Math.abs(of(0, x.slice(0, -1))) : of(0, x.slice(0, -1)));
  const { mesh, family } = equations;
  const period = equations.periodOf(x);
  const states = tabulate(mesh.count, (index) => x.subarray(index * family.size, (index + 1) * family.size));
  return (kind, of) => {
    const values = states.map((y, index) => of(period * mesh.place(index), y));
    const mean = (power: number): number =>
      values.reduce((sum, value, index) => sum + mesh.weight(index) * value ** power, 0);
    if (kind === 'max' || kind === 'min')
      return peakOf(mesh, values, (s) => of(period * s, equations.valueAt(x, s)), kind === 'max' ? 1 : -1);
    return kind === 'last' ? values.at(-1)! : kind === 'mean' ? mean(1) : Math.sqrt(mean(2));
  };
}

function statesOf(orbits: Orbits, x: Float64Array): FollowedPoint['orbit'] {
  const { mesh, family } = orbits;
  const count = Math.max(KEPT.states, Math.min(5 * mesh.intervals, KEPT.numbers / family.size));
  const { points } = mesh.adapted(new Float64Array(mesh.intervals).fill(count / mesh.intervals));
  return {
    times: points.map((s) => s * orbits.periodOf(x)),
    states: Float64Array.from([...points].flatMap((s) => [...orbits.valueAt(x, s)])),
  };
}

export function measured(point: BranchPoint, system: System): FollowedPoint {
  const { equations, x, exponents } = point;
  const { size, initial, follow } = system;
  const reduce = reducerOf(point);
  const extremes = (i: number): number[] => (['min', 'max'] as const).map((kind) => reduce(kind, (_, y) => y[i]));
  let bounds: number[][];
  if (follow && follow.results.length > 0) {
    const code = follow.reduced();
    const out = new Float64Array(code.outputs);
    const numbers = follow.reductions.map((kind, k) =>
      reduce(kind, (t, y) => (code.evaluate(t, y, y.subarray(size), out), out[k])),
    );
    const [low, high] = [follow.leastFrom(numbers), follow.resultsFrom(numbers)];
    bounds = Array.from(high, (value, at) => [low[at], value]);
  } else bounds = tabulate(Math.min(size, MOST_MEASURED), extremes);

  const [low, high] = [0, 1].map((side) => Float64Array.from(bounds, (pair) => pair[side]));
  const common = {
    value: parameterOf(point),
    state: x.slice(0, initial.length),
    stable: exponents && unstableCount(point) === 0,
    low,
    high,
  };
  if (!(equations instanceof Orbits))
    return { ...common, spectrum: exponents?.map(({ growth, angle }) => [growth, angle]) ?? [] };
  const swings = sizesOn(equations.mesh, x, initial.length, true).subarray(0, size);
  const widest = swings.indexOf(maxNorm(swings));
  const [least, greatest] = follow?.results.length || widest >= bounds.length ? extremes(widest) : bounds[widest];
  return {
    ...common,
    period: equations.periodOf(x),
    amplitude: (greatest - least) / 2,
    spectrum: exponents
      ? withTrivial(
          equations.family,
          exponents.map(({ growth, angle }) => ({ log: growth, angle })),
        )
      : [],
    orbit: statesOf(equations, x),
  };
}

/** All multipliers, the largest first: these, and the ones that a flow and its invariants make 1. */
export function withTrivial({ size }: OrbitKind, values: readonly PolarValue[]): Complex[] {
  const all = [...values, ...tabulate(size - values.length, () => ({ log: 0, angle: 0 }))];
  const isReal = (angle: number): boolean => angle === 0 || Math.abs(angle) === Math.PI;
  return all
    .sort((a, b) => (Math.abs(b.log - a.log) > 1e-12 ? b.log - a.log : b.angle - a.angle))
    .map(({ log, angle }) =>
      isReal(angle) ? [Math.min(Number.MAX_VALUE, Math.exp(log)) * Math.cos(angle), 0] : polar(Math.exp(log), angle),
    );
}
