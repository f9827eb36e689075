// Problems with conditions at both ends of their range.

import type { Field } from '../compile/functions';
import type { System } from '../compile/system';
import { warningAt } from '../language/diagnostic';
import { forEachEntry } from '../numerics/sparse';
import { maxNorm, NO_VECTOR } from '../numerics/vector';
import type { Plan } from '../solve/plan';
import type { RunOptions } from '../solve/run';
import { brief } from '../text/numbers';
import { jumpsOf } from './collocation/jumps';
import type { Solution } from './findings';
import { type Instance, scalesFor, stretched } from './mesh/boundary-problem';
import { MeshCollocation } from './mesh/collocation';
import { fastestRate } from './mesh/linear-step';
import { Mesh } from './mesh/mesh';
import { runAlong, withHalvedMesh } from './mesh/shown';
import { type OnMesh, type Setup, sizesOn, solveOnMeshes } from './mesh/solve';
import { tickOf } from './trials';
import { unsolved } from './unsolved';

/** For the highest terms on the mesh. The errors between its points are smaller. */
export const MESH_TARGET = 1e-10;
const FIRST_INTERVALS = 16;
const LENGTHENING = { first: 1 / 64, least: 1.02 };

/** The sizes of a guess's components, and sizes for those that are 0. */
export function scalesOn(
  mesh: Mesh,
  guess: Float64Array,
  n: number,
  { jacobian }: Pick<Instance, 'jacobian'>,
): Float64Array {
  const matrix = new Float64Array(n * n);
  jacobian(0.4, mesh.valueAt(guess, n, 0.4), matrix);
  const rate = Math.max(1, fastestRate(matrix)) || 1;
  return scalesFor(
    sizesOn(mesh, guess, n),
    matrix.map((entry) => entry / rate),
  );
}

/** The times of a system's jumps and pulses, as parts of its range. */
export function breaksOf(system: System): number[] {
  const { start, end } = system.settings.time.value;
  return end > start ? jumpsOf(system, true).map((time) => (time - start) / (end - start)) : [];
}

/** Each component on the line between the values that conditions give it. A velocity that has none is that line's slope. */
function straightLine({ size, initial }: System, conditions: Field, length: number): (s: number) => Float64Array {
  const n = initial.length;
  const ends = new Float64Array(2 * n);
  const misses = new Float64Array(n);
  conditions.evaluate(0, ends, NO_VECTOR, misses);
  const { rowStart, columns, values } = conditions.jacobian(0, ends, NO_VECTOR).byPosition;
  ends.fill(NaN);
  misses.forEach((miss, row) => {
    if (rowStart[row + 1] - rowStart[row] === 1) ends[columns[rowStart[row]]] = -miss / values[rowStart[row]];
  });
  const endOf = (i: number, side: number): number =>
    [ends[i + side * n], ends[i + (1 - side) * n]].find(Number.isFinite) ?? NaN;
  const line = (i: number, s: number): number => (1 - s) * endOf(i, 0) + s * endOf(i, 1);
  return (s) =>
    initial.map(
      (_, i) =>
        (i >= size && Number.isNaN(line(i, s)) ? (line(i - size, 1) - line(i - size, 0)) / length : line(i, s)) || 0,
    );
}

export function twoPointSolution(plan: Plan, conditions: Field, options: RunOptions): Solution {
  const started = performance.now();
  const tick = tickOf(options);
  const { system } = plan;
  const n = system.initial.length;
  const { value: span, range } = system.settings.time;
  const length = span.end - span.start;
  const setupFor =
    (share: number): Setup =>
    (mesh, guess) => {
      const equations = stretched(system, span.start, share * length);
      const scales = scalesOn(mesh, guess, n, equations);
      const weights = new Float64Array(n);
      const ends = Float64Array.of(...guess.subarray(0, n), ...guess.subarray(-n));
      forEachEntry(
        conditions.jacobian(0, ends, NO_VECTOR).byPosition,
        (row, column, slope) => (weights[row] += Math.abs(slope) * scales[column % n]),
      );
      const misses = (first: Float64Array, last: Float64Array): Float64Array => {
        const out = new Float64Array(n);
        conditions.evaluate(0, Float64Array.of(...first, ...last), NO_VECTOR, out);
        return out.map((miss, row) => miss / (weights[row] || 1));
      };
      return {
        collocation: new MeshCollocation({ size: n, at: () => ({ ...equations, conditions: misses }) }, mesh, scales),
        borders: [],
      };
    };
  const solveFor = (share: number, from?: OnMesh): ReturnType<typeof solveOnMeshes> => {
    const kept = share === 1 ? breaksOf(system) : [];
    const before = from?.collocation.mesh;
    const mesh = before?.adapted(new Float64Array(before.intervals).fill(1), kept) ?? Mesh.even(FIRST_INTERVALS, kept);
    const guess = before
      ? mesh.takeOver(before, from!.x, n)
      : mesh.sample(straightLine(system, conditions, share * length), n);
    return solveOnMeshes(setupFor(share), mesh, guess, { target: share === 1 ? MESH_TARGET : 1e-5, kept, tick });
  };

  let found = solveFor(1);
  // Over a short range the solution is near the straight line.
  let [reached, factor] = [LENGTHENING.first, 2];
  let shorter = found?.isResolved ? undefined : solveFor(reached);
  while (shorter && reached < 1 && factor > LENGTHENING.least) {
    const share = Math.min(1, factor * reached);
    const next = solveFor(share, shorter);
    if (next?.isResolved) [shorter, reached, factor] = [next, share, Math.min(2, factor ** 1.5)];
    else factor = Math.sqrt(factor);
  }
  if (reached === 1) found = shorter;
  if (!found || maxNorm(found.collocation.errors()) > 1e-4) {
    const progress = shorter
      ? `With the same conditions there is one up to ${system.settings.variable} = ${brief(span.start + reached * length, 4)}, where it ends in a fold or a resonance, or becomes too ill-conditioned.`
      : 'Check that the conditions can be met, and that they decide every unknown.';
    return unsolved(plan, options, started, range, `No solution of this two-point problem was found. ${progress}`);
  }
  const remarks = isIsolated(found)
    ? []
    : [
        warningAt(
          'not-isolated',
          range,
          'Curves far from this one meet the conditions to within rounding too, so this one cannot be trusted. The problem has a family of solutions, or is ill-conditioned. To find an eigenvalue, use shoot:.',
        ),
      ];
  return runAlong(plan, ...withHalvedMesh(setupFor(1), found), { isTwoPoint: true }, options, { started, remarks });
}

/** Whether a step along the weakest direction of the Jacobian leaves the equations. */
function isIsolated({ collocation, x }: OnMesh): boolean {
  collocation.residual(x, []);
  const direction = collocation.linearise(x, []).nullVector();
  const share = 1e-3 / maxNorm(direction.map((value, at) => value / collocation.units[at]));
  return (
    collocation.residual(
      x.map((value, at) => value + share * direction[at]),
      [],
    ) > 1e-12
  );
}
