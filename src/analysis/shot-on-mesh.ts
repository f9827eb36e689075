import type { Shooting } from '../compile/system';
import { maxDistance, maxNorm, tabulate } from '../numerics/vector';
import { MOST_COMPONENTS } from '../solve/periodicity';
import type { Plan } from '../solve/plan';
import type { Run, RunOptions } from '../solve/run';
import type { Findings, Solution } from './findings';
import { type Instance, stretched, variantsOf } from './mesh/boundary-problem';
import { MeshCollocation } from './mesh/collocation';
import { Mesh } from './mesh/mesh';
import { runAlong, withHalvedMesh } from './mesh/shown';
import { type Setup, solveOnMeshes } from './mesh/solve';
import { statesAt, tickOf, type Verdict } from './trials';
import { breaksOf, MESH_TARGET, scalesOn } from './two-point';

/** A run whose end is off by this part of the solution's size has lost the curve. */
const LOST = 1e-6;
const FIRST_INTERVALS = 24;

/**
 * In a boundary layer or a decaying tail, the last digits of the value decide where a run goes. Collocation holds the
 * curve at both ends, so the run can be led along it. A file that names its steps is left with what they give.
 */
export function finishedOnMesh(
  plan: Plan,
  run: Run,
  { name }: Shooting,
  findings: Findings,
  options: RunOptions,
  verdict: Verdict,
): Solution | undefined {
  const { system, method, steps } = plan;
  const n = system.initial.length;
  const tick = tickOf(options);
  const { start, end } = system.settings.time.value;
  if (method || steps || system.stop || system.jumps || n > MOST_COMPONENTS || !run.finished) return undefined;
  const mesh = Mesh.even(FIRST_INTERVALS, breaksOf(system));
  const times = tabulate(mesh.count - 1, (index) => start + (end - start) * mesh.place(index + 1));
  const { value, error = 0 } = findings.shot!;
  const systemAt = variantsOf(system, name);
  const [own, other] = [system, systemAt(value + Math.max(error, 1e-15 * Math.abs(value))) ?? system].map((one, k) => [
    one.initial,
    ...statesAt(one, times, k ? 1e-12 : plan.tolerance, tick),
  ]);
  let size = 0;
  const lostAt = own.findIndex(
    (y, at) => !other[at] || maxDistance(y, other[at]) > LOST * (size = Math.max(size, maxNorm(y))),
  );
  if (lostAt < 1) return undefined;

  // From the smallest state near there on, the guess stays where it is.
  const held = own
    .slice(0, lostAt)
    .reduceRight((best, y, at) => (at === best - 1 && maxNorm(y) < maxNorm(own[best]) ? at : best), lostAt - 1);
  const guess = mesh.sample((_, index) => own[Math.min(index, held)], n, [value]);
  const setup: Setup = (on, x) => {
    const scales = Float64Array.of(...scalesOn(on, x, n, stretched(system, start, end - start)), Math.abs(value) || 1);
    const at = ([trial]: Float64Array): Instance | undefined => {
      const varied = systemAt(trial);
      const span = varied?.settings.time.value;
      if (!varied || !span) return undefined;
      const conditions: Instance['conditions'] = (first, last) => {
        const miss = new Float64Array(1);
        varied.shoot!.distance.evaluate(span.end, last, last.subarray(system.size), miss);
        return Float64Array.of(
          ...first.map((y, i) => (y - varied.initial[i]) / scales[i]),
          miss[0] / maxNorm(scales, n),
        );
      };
      return { ...stretched(varied, span.start, span.end - span.start), conditions };
    };
    return { collocation: new MeshCollocation({ size: n, at }, on, scales), borders: [] };
  };
  const found = solveOnMeshes(setup, mesh, guess, { target: MESH_TARGET, kept: breaksOf(system), tick });
  const isSameRoot = found?.isResolved && Math.abs(found.x.at(-1)! - value) <= 100 * error + 1e-7 * Math.abs(value);
  return isSameRoot ? runAlong(plan, ...withHalvedMesh(setup, found), findings, options, verdict) : undefined;
}
