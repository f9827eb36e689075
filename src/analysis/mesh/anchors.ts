// A solution found on a mesh is shown as a run, like any other. Where a run would lose it, the run is set back on it.

import type { Conditions, Role } from '../../compile/events';
import type { VectorFunction } from '../../compile/functions';
import { replaced } from '../../compile/replace';
import type { Hybrid, System } from '../../compile/system';
import { eigenvalues } from '../../numerics/eigen/eigenvalues';
import { tabulate } from '../../numerics/vector';
import { handleFor, intervalAt } from '../../program/lookup';
import type { Span } from '../../solve/integrator/integrator';
import { PLACES } from './mesh';
import type { OnMesh } from './solve';

/** Times within a run, in its direction, with the state at each. */
export interface Anchors {
  readonly times: Float64Array;
  readonly states: readonly Float64Array[];
}

/** Between two anchors an error grows by about e to this power. */
const GROWTH = 3;
const MOST_ANCHORS = 50_000;

export function anchorsOf({ collocation, x }: OnMesh, { start, end }: Span): Anchors {
  const { mesh, jacobians, problem } = collocation;
  const growths = tabulate(mesh.intervals, (j) => {
    const rates = [1, PLACES - 1].flatMap((k) => [
      ...(eigenvalues(jacobians[j * PLACES + k], problem.size)?.real ?? []),
    ]);
    return Math.max(1e-9, ...rates) * mesh.width(j);
  });
  const each = Math.max(GROWTH, growths.reduce((a, b) => a + b) / MOST_ANCHORS);
  const places = mesh.adapted(growths.map((growth) => growth / each)).points.slice(1, -1);
  return {
    times: places.map((s) => start + s * (end - start)),
    states: Array.from(places, (s) => collocation.valueAt(x, s)),
  };
}

function plain(outputs: number, evaluate: VectorFunction['evaluate']): VectorFunction {
  const zero = (): VectorFunction => plain(outputs, (_t, _x, _v, out) => out.fill(0));
  return {
    outputs,
    usesTime: true,
    usesVelocity: false,
    work: outputs,
    evaluate,
    tape: () => undefined,
    rounding: zero,
  };
}

/** One more output after those of a function. */
function extended(code: VectorFunction | undefined, last: (t: number) => number): VectorFunction {
  const count = code?.outputs ?? 0;
  const whole = plain(count + 1, (t, x, v, out) => {
    code?.evaluate(t, x, v, out.subarray(0, count));
    out[count] = last(t);
  });
  return { ...whole, rounding: () => extended(code?.rounding(), Math.abs) };
}

/** The system with a reset at each anchor. */
export function anchored(system: System, { times, states }: Anchors): System {
  if (times.length === 0) return system;
  const levels = times.toSorted();
  const handle = handleFor(levels, levels);
  const values = plain(system.initial.length, (t, _x, _v, out) => {
    const above = Math.min(intervalAt(handle, t), levels.length - 1);
    const nearest = above > 0 && t - levels[above - 1] < levels[above] - t ? above - 1 : above;
    out.set(states[times[0] === levels[0] ? nearest : levels.length - 1 - nearest]);
  });
  const targets = tabulate(values.outputs, (i) => i);
  const role: Role = { kind: 'reset', direction: undefined, range: system.settings.time.range, targets, values };
  const hybrid = (literal?: boolean): Hybrid => {
    const own = system.hybrid(literal);
    const inTime: Conditions = {
      items: [...(own.inTime?.items ?? []), { cells: levels, count: 1, role }],
      values: extended(own.inTime?.values, (t) => t),
      usesState: false,
      isAffine: () => false,
      rates: () => extended(own.inTime?.rates(), () => 1),
      secondRates: () => extended(own.inTime?.secondRates(), () => 0),
    };
    return { ...own, inTime };
  };
  return replaced(system, { jumps: true, hybrid });
}
