import { replaced } from '../../compile/replace';
import type { System, VectorFunction } from '../../compile/system';
import { dampedNewton } from '../../numerics/newton';
import { solveInPlace } from '../../numerics/small-systems';
import { dotProduct, maxNorm, tabulate } from '../../numerics/vector';
import type { Plan } from '../../solve/plan';
import type { Run, Snapshot } from '../../solve/run';
import { solve } from '../../solve/solve';
import type { Series, ViewOptions } from '../types';

/** The file's problem from another state, by the same method and step, up to the same end. */
export function runFrom(plan: Plan, { t, state }: Snapshot, { onProgress }: ViewOptions): [Plan, Run] {
  const { settings } = plan.system;
  const { start, end } = settings.time.value;
  const time = { ...settings.time, value: { start: t, end } };
  const system = replaced(plan.system, { initial: state, settings: { ...settings, time } });
  const steps = plan.steps && Math.max(1, Math.round((plan.steps * (end - t)) / (end - start)));
  const moved = { ...plan, system, steps };
  return [moved, solve(moved, { skipError: true, onProgress })];
}

/**
 * The state on the section that has two components as given. The others move as little as they can from those of a
 * crossing, to stay on the section and to keep the energy. Nothing if the energy does not reach that far.
 */
export function onSection(
  system: System,
  crossing: Snapshot,
  axes: readonly Series[],
  point: readonly number[],
): Snapshot | undefined {
  const { t } = crossing;
  const state = crossing.state.slice();
  const valueOf = (code: VectorFunction, at: Float64Array): number => {
    const out = new Float64Array(code.outputs);
    code.evaluate(t, at, at.subarray(system.size), out);
    return out[0];
  };
  const free = tabulate(state.length, (i) => i).filter((i) => !axes.includes(i));
  const scale = maxNorm(state) || 1;
  const gradientOf = (code: VectorFunction): number[] =>
    free.map((i) => {
      const [ahead, behind] = [1, -1].map((sign) => valueOf(code, state.with(i, state[i] + 1e-6 * sign * scale)));
      return (ahead - behind) / (2e-6 * scale);
    });
  const isConservative = system.watched.invariants[0] === 'energy' && !system.balance();
  const kept = [system.section!.distance, ...(isConservative ? [system.watched.values] : [])].filter((code) =>
    gradientOf(code).some((slope) => slope !== 0),
  );
  const levels = kept.map((code) => valueOf(code, state));
  axes.forEach((series, at) => (state[series] = point[at]));
  const misses = (): number[] => kept.map((code, k) => valueOf(code, state) - levels[k]);
  if (kept.length === 0) return { t, state };

  let correction: number[] = [];
  const { converged } = dampedNewton(
    {
      residual: () => Math.hypot(...misses()),
      solve() {
        const gradients = kept.map(gradientOf);
        const n = kept.length;
        const rows = Float64Array.from(
          misses().flatMap((miss, k) => [...gradients.map((other) => dotProduct(gradients[k], other)), -miss]),
        );
        solveInPlace(rows, n, n + 1);
        correction = free.map((_, j) => gradients.reduce((sum, row, k) => sum + row[j] * rows[k * (n + 1) + n], 0));
      },
      move(share) {
        free.forEach((i, j) => (state[i] += share * correction[j]));
        return Math.hypot(...correction) / scale;
      },
    },
    { iterations: 50 },
  );
  return converged ? { t, state } : undefined;
}
