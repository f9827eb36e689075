import { builtIn } from '../methods/catalogue';
import type { Method } from '../methods/method';
import { remember } from '../numerics/memo';
import { rowSumNorm } from '../numerics/sparse';
import { basisOf } from '../solve/basis/choose';
import { eigenvaluesOf } from '../solve/frequency/of-matrix';
import type { Plan } from '../solve/plan';
import type { Run } from '../solve/run';
import { isImplicit } from '../solve/tuning';
import { amplification, type StepMatrix } from './amplification';

export const Stability = { outside: 0, stable: 1, periodic: 2, unstable: 3 } as const;

/** How a method behaves on q'' + omega^2 q = -eps q, over V = (h omega)^2 from 0 and z = h^2 eps. */
export interface StabilityRegion {
  readonly columns: number;
  readonly rows: number;
  readonly vMax: number;
  readonly zMin: number;
  readonly zMax: number;
  /** A `Stability` for the centre of each cell, row by row from `zMin`. Where V + z <= 0 nothing oscillates. */
  readonly kinds: Uint8Array;
  /** The V of this problem's modes at this step, thinned to one for each column; for a fitted method, v^2. */
  readonly modes: Float64Array;
}

/** A determinant this close to 1 is 1: the rest is rounding. */
const ROUNDING = 1e-11;
const MOST_ROUNDING = 1e-4;

export function classify({ trace, determinant, largestTerm }: StepMatrix): number {
  const slack = Math.min(MOST_ROUNDING, ROUNDING * Math.max(1, trace * trace, largestTerm / 100));
  if (!(determinant <= 1 + slack && Math.abs(trace) <= 1 + determinant + slack)) return Stability.unstable;
  return determinant >= 1 - slack ? Stability.periodic : Stability.stable;
}

/** The method behind a run's name, which for `auto` has only whole-number parameters. */
function methodOf({ method }: Plan, run: Run): Method {
  if (method) return method;
  const [id, ...values] = run.method.split(/[(,)]\s*/).filter(Boolean);
  return builtIn(
    id,
    Object.fromEntries(values.map((pair) => pair.split('=')).map(([name, value]) => [name, Number(value)])),
  );
}

function modesOf({ system }: Plan, { step, frequency }: Run): number[] {
  if (frequency !== undefined) return [(step * frequency) ** 2];
  const matrix = system.secondOrder?.matrix;
  if (!matrix) return [];
  return (eigenvaluesOf(matrix, basisOf(matrix)) ?? [rowSumNorm(matrix)])
    .map((value) => step * step * value)
    .filter((V) => V >= 0);
}

/** A round bound that shows the method's first gaps in stability, and the problem's modes if they are near. */
function extentOf({ order, form }: Method, implicit: boolean, modes: readonly number[]): number {
  const classical = implicit ? 2 * order * order : 4 * order;
  const own = form === 'adapted' ? Math.max(50, (order * order) / 2) : Math.max(12, classical);
  const top = modes.reduce((largest, V) => Math.max(largest, V), 0);
  const wanted = Math.max(own, Math.min(1.15 * top, 16 * own));
  const unit = 10 ** Math.floor(Math.log10(wanted)) / 2;
  return unit * Math.ceil(wanted / unit);
}

/** The stability region of the method that ran, from its own tableau. */
export function stabilityRegion(
  plan: Plan,
  run: Run,
  grid: { columns: number; rows: number },
): StabilityRegion | undefined {
  const { columns, rows } = grid;
  const method = methodOf(plan, run);
  const modes = modesOf(plan, run);
  const vMax = extentOf(method, isImplicit(method, plan.system), modes);
  const { start, end } = plan.system.settings.time.value;
  const firstStep = { time: start, length: Math.sign(end - start) * run.step };
  const kinds = new Uint8Array(columns * rows);
  // Most methods see only V + z, of which the grid has few different values.
  const bySum = method.form === 'adapted' || method.fitted ? undefined : new Map<number, number>();
  for (let column = 0; column < columns; column++) {
    const V = (vMax * (column + 0.5)) / columns;
    const matrixAt = amplification(method, V, firstStep);
    for (let row = 0; row < rows; row++) {
      const z = vMax * ((2 * (row + 0.5)) / rows - 1);
      const kind = (): number => (V + z > 0 ? classify(matrixAt(z)) : Stability.outside);
      kinds[row * columns + column] = bySum ? remember(bySum, Math.round((1e9 * (V + z)) / vMax), kind) : kind();
    }
  }
  const byColumn = new Map(modes.map((V) => [Math.min(columns, Math.floor((V * columns) / vMax)), V]));
  return { columns, rows, vMax, zMin: -vMax, zMax: vMax, kinds, modes: Float64Array.from(byColumn.values()).sort() };
}
